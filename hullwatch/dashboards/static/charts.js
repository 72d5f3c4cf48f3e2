// The look that all charts share.
const style = getComputedStyle(document.documentElement);
export const colour = (name) => style.getPropertyValue(`--${name}`).trim();
export const subject = document.getElementById("subject").dataset;

// Plotly reads tags in a label, and %{...} in a template.
export const plain = (text) => text.replace(/[&<>%]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const axis = (title, more = {}) => ({
  title: { text: title, standoff: 8, font: { size: 12 } },
  gridcolor: colour("line"),
  linecolor: colour("line"),
  zeroline: false,
  automargin: true,
  ticklabelstandoff: 4,
  exponentformat: "power",
  ...more,
});
export const dateAxis = (more) => axis("Date", { type: "date", showgrid: false, hoverformat: "%-d %b %Y", ...more });
export const line = (name, x, y, look, more) => ({ name, x, y, mode: "lines", line: look, ...more });

// `make` gives {traces, layout, note}, or words where there is nothing to draw.
export async function draw(id, make) {
  const place = document.getElementById(id);
  if (!place) return;
  const made = await make(place).catch((error) => `This could not be drawn. ${error.message}`);
  if (typeof made === "string") {
    Plotly.purge(place);
    Object.assign(place, { className: "none", role: "note", ariaLabel: null, textContent: made });
    return;
  }
  const layout = {
    margin: { l: 8, r: 12, t: 4, b: 4 },
    font: { family: getComputedStyle(place).fontFamily, size: 12, color: colour("soft") },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" },
    hoverlabel: { namelength: -1 },
    ...made.layout,
  };
  await Plotly.react(place, made.traces, layout, { displayModeBar: false, responsive: true, showTips: false });
  document.getElementById(`${id}-note`).textContent = made.note ?? "";
}
