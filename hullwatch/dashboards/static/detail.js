// A detail's charts.
import { call } from "./api.js";
import { axis, colour, dateAxis, draw, line, plain, subject } from "./charts.js";

const SOURCES = { carried_in: "Carried in", assumed: "Assumed", predicted: "Predicted", measured: "Measured" };
const EVENTS = { inspection: ["Inspection", "circle-open"], fracture: ["Fracture", "x"], repair: ["Repair", "square"] };
const HEADINGS = [
  [180, "Head", "measured", "solid"], [0, "Following", "carried_in", "solid"],
  [135, "Stbd bow", "predicted", "solid"], [225, "Port bow", "predicted", "dot"],
  [90, "Stbd beam", "inspect", "solid"], [270, "Port beam", "inspect", "dot"],
  [45, "Stbd quarter", "pale", "solid"], [315, "Port quarter", "pale", "dot"],
];
const YEARS_AHEAD = 10;
const DIGITS = { hovertemplate: "%{y:.2r}" };

const outlook = subject.risk ? call("GET", subject.risk).then(([own]) => own) : Promise.resolve(null);
const stresses = call("GET", `${subject.url}/stresses`);
const ahead = ({ forecast }) => forecast.filter((point) => parseInt(point.date) <= parseInt(forecast[0].date) + YEARS_AHEAD);
const column = (rows, name) => rows.map((row) => row[name]);

function layers(points) {
  const x = [points[0].start, ...column(points, "end")];
  return Object.entries(SOURCES).flatMap(([source, name]) => {
    const y = [0, ...points.map((point) => point.cdr_by_source[source])];
    const look = { stackgroup: "cdr", fillcolor: colour(source), ...DIGITS };
    return y.some(Boolean) ? [line(name, x, y, { width: 0, color: colour(source) }, look)] : [];
  });
}

function band(points, isCalibrated) {
  const [x, none] = [column(points, "date"), { width: 0 }];
  return [
    line("P10", x, column(points, "p10"), none, { showlegend: false, ...DIGITS }),
    line("P10 to P90", x, column(points, "p90"), none, { fill: "tonexty", fillcolor: "#5b9cc633", hovertemplate: "%{y:.2r}<extra>P90</extra>" }),
    line(isCalibrated ? "Forecast, calibrated" : "Forecast", x, column(points, "p50"), { color: colour("link"), width: 2 }, DIGITS),
  ];
}

function events(top) {
  const all = subject.events.split(" ").map((each) => each.split(","));
  return Object.entries(EVENTS).flatMap(([kind, [name, symbol]], row) => {
    const x = all.filter(([own]) => own === kind).map(([, day]) => day);
    const marker = { symbol, size: 9, color: colour("ink"), line: { width: symbol === "circle-open" ? 2 : 0 } };
    const look = { mode: "markers", marker, hovertemplate: `${name}<extra></extra>` };
    return x.length ? [{ name, x, y: x.map(() => top * (0.96 - 0.06 * row)), ...look }] : [];
  });
}

draw("cdr", async () => {
  const [points, risk] = await Promise.all([call("GET", `${subject.url}/history`), outlook]);
  if (!points.length) return "The ship has no service yet.";
  const [allowable, future] = [Number(subject.allowable), risk ? ahead(risk) : []];
  const span = [points[0].start, future.at(-1)?.date ?? points.at(-1).end];
  const highest = Math.max(...column(points, "cdr"), ...column(future, "p50"));
  // A young detail's curve would be lost under an allowable that is far above it.
  const top = 1.2 * (highest > allowable / 10 ? Math.max(highest, allowable) : highest || allowable);
  const [from, now, end] = [subject.designFrom, points.at(-1).end, span[1]].map(Date.parse);
  const design = [0, (subject.design * (end - from)) / Math.max(now - from, 1)];
  const quiet = { hoverinfo: "skip" };
  return {
    traces: [
      ...layers(points),
      ...(risk ? band(future, risk.calibration) : []),
      ...(design[1] ? [line("Design", [subject.designFrom, span[1]], design, { color: colour("ink"), width: 1.5, dash: "dot" }, quiet)] : []),
      line(`Allowable ${allowable}`, span, [allowable, allowable], { color: colour("repair"), width: 1.5, dash: "dash" }, quiet),
      ...events(top),
    ],
    layout: { hovermode: "x unified", xaxis: dateAxis({ range: span }), yaxis: axis("CDR", { range: [0, top] }) },
  };
});

draw("risk", async () => {
  const risk = await outlook;
  if (!risk) return "The risk is not worked out yet.";
  if (risk.open_fractures.length) return "This detail is cracked. Its risk counts again from the repair.";
  const [points, floor] = [ahead(risk), 1e-5];
  const [x, y] = [column(points, "date"), points.map((point) => Math.max(point.within_a_year, floor))];
  const ticks = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1];
  const odds = (value) => `1 in ${Number((1 / value).toPrecision(2)).toLocaleString("en")}`;
  const range = [Math.min(...y, risk.target) / 3, Math.min(3 * Math.max(...y, risk.target), 1)].map(Math.log10);
  const text = y.map((value) => (value > floor ? "" : "under ") + odds(value));
  return {
    traces: [
      line("With no further inspection", x, y, { color: colour("link"), width: 2 }, { text, hovertemplate: "%{x}: %{text}<extra></extra>" }),
      line("Target", [x[0], x.at(-1)], [risk.target, risk.target], { color: colour("repair"), width: 1.5, dash: "dash" }, { hoverinfo: "skip" }),
    ],
    layout: {
      xaxis: dateAxis(),
      yaxis: axis("Through by then or a year later", { type: "log", range: [Math.floor(range[0]), Math.ceil(range[1])], tickvals: ticks, ticktext: ticks.map(odds) }),
    },
  };
});

draw("ranges", async () => {
  const { bins, curve } = await stresses;
  if (!bins.length) return "No stress cycle has been counted yet.";
  const y = bins.map((bin) => (bin.from_mpa + bin.to_mpa) / 2);
  const hovertemplate = "%{x:.2s} cycles near %{y} MPa";
  const all = { type: "bar", orientation: "h", name: "All cycles", x: bins.map((bin) => bin.measured + bin.predicted + bin.assumed), y };
  // On a logarithmic axis bars cannot be stacked.
  const measured = { name: "Of those, measured", x: column(bins, "measured"), y, mode: "markers", marker: { size: 5, color: colour("measured") } };
  const worst = bins.reduce((one, other) => (other.damage > one.damage ? other : one));
  return {
    traces: [
      { ...all, marker: { color: colour("pale") }, hovertemplate },
      ...(measured.x.some(Boolean) ? [{ ...measured, hovertemplate }] : []),
      line(`Cycles to failure, ${plain(curve)}`, column(bins, "cycles_to_failure"), y, { color: colour("repair"), width: 2 }, { hovertemplate }),
    ],
    layout: { xaxis: axis("Cycles", { type: "log", range: [0, 10], dtick: 1 }), yaxis: axis("Stress range, MPa", { range: [0, bins.at(-1).to_mpa] }) },
    note: `Ranges of ${worst.from_mpa} to ${worst.to_mpa} MPa did the most. These are wave cycles, without changes of loading or corrections.`,
  };
});

const loading = document.getElementById("rao-loading");

async function rao() {
  const curves = (await stresses).rao.filter((curve) => curve.loading === loading.value);
  const alike = new Map(); // Curves that would hide each other are drawn once, under all their names.
  for (const [heading, name, hue, dash] of HEADINGS) {
    const curve = curves.find((each) => each.heading_deg === heading);
    const key = String(curve?.mpa_per_m);
    if (alike.has(key)) alike.get(key).name += `, ${name.toLowerCase()}`;
    else if (curve) alike.set(key, line(name, curve.omega_rad_s, curve.mpa_per_m, { color: colour(hue), width: 1.6, dash }, DIGITS));
  }
  const traces = [...alike.values()];
  const peak = Math.max(...curves.flatMap((curve) => curve.mpa_per_m));
  const last = Math.max(...curves.map((curve) => curve.omega_rad_s[curve.mpa_per_m.findLastIndex((value) => value > peak / 20)] ?? 0));
  return {
    traces,
    layout: { hovermode: "x unified", showlegend: true, xaxis: axis("Wave frequency, rad/s", { range: [0, Math.min(1.1 * last, 4) || 2] }), yaxis: axis("MPa a metre of wave amplitude", { rangemode: "tozero" }) },
    note: `At ${curves[0].speed_kn.toFixed(0)} kn, with the SCF and any corrosion so far.`,
  };
}

draw("rao", rao);
loading.addEventListener("change", () => draw("rao", rao));
