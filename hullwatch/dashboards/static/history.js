// Draws a detail's CDR over time, stacked by source.
const chart = document.getElementById("history");
const colour = (name) => getComputedStyle(chart).getPropertyValue(`--${name}`).trim();
const SOURCES = { carried_in: "Carried in", assumed: "Assumed", predicted: "Predicted", measured: "Measured" };

function layers(points) {
  const x = [points[0].start, ...points.map((point) => point.end)];
  return Object.entries(SOURCES).flatMap(([source, name]) => {
    const y = [0, ...points.map((point) => point.cdr_by_source[source])];
    if (!y.some((value) => value > 0)) return [];
    const look = { fillcolor: colour(source), line: { width: 0, color: colour(source) } };
    return [{ x, y, name, mode: "lines", stackgroup: "cdr", hovertemplate: "%{y:.2r}", ...look }];
  });
}

function layout(points) {
  const allowable = Number(chart.dataset.allowable);
  const highest = Math.max(...points.map((point) => point.cdr));
  // A young detail's curve would be lost under an allowable that is far above it.
  const showsLimit = highest > allowable / 10;
  const limit = { xref: "paper", x0: 0, x1: 1, y0: allowable, y1: allowable, type: "line" };
  const label = { text: `Allowable ${allowable}`, textposition: "start", font: { color: colour("repair") } };
  const design = {
    type: "line",
    x0: chart.dataset.designFrom,
    y0: 0,
    x1: points.at(-1).end,
    y1: Number(chart.dataset.design),
    line: { color: colour("ink"), width: 1.5, dash: "dot" },
  };
  const top = 1.1 * (showsLimit ? Math.max(highest, allowable) : highest || allowable);
  // The label sits where the line is still in view.
  const seen = 0.8 * Math.min(1, top / design.y1);
  const [from, to] = [design.x0, design.x1].map(Date.parse);
  const named = { text: "Design", x: new Date(from + seen * (to - from)).toISOString(), y: seen * design.y1 };
  return {
    margin: { l: 52, r: 8, t: 8, b: 28 },
    font: { family: getComputedStyle(chart).fontFamily, size: 12, color: colour("soft") },
    showlegend: false,
    hovermode: "x unified",
    xaxis: { showgrid: false, hoverformat: "%d %b %Y" },
    yaxis: {
      title: { text: "CDR" },
      gridcolor: colour("line"),
      zeroline: false,
      ticklabelstandoff: 6,
      range: [0, top],
    },
    shapes: [
      ...(showsLimit ? [{ ...limit, label, line: { color: colour("repair"), width: 1.5, dash: "dash" } }] : []),
      ...(design.y1 ? [design] : []),
    ],
    annotations: design.y1 ? [{ ...named, showarrow: false, xanchor: "right", yanchor: "bottom", font: { color: colour("ink") } }] : [],
  };
}

async function draw() {
  const reply = await fetch(chart.dataset.url);
  const points = await reply.json();
  if (!reply.ok) chart.textContent = points.detail;
  else if (!points.length) chart.textContent = "The ship has no service yet.";
  else Plotly.newPlot(chart, layers(points), layout(points), { displayModeBar: false, responsive: true });
}

draw();
