// A gauge's charts.
import { call } from "./api.js";
import { axis, colour, dateAxis, draw, line, subject } from "./charts.js";

const DAY = 86_400_000;
const HISTOGRAMS_ONLY = "This gauge sends counted cycles, which do not show this.";
const days = call("GET", subject.url);

function chart(id, isUsable, otherwise, make) {
  draw(id, async () => {
    const all = await days;
    const usable = all.filter(isUsable);
    return usable.length ? make(usable, usable.map((each) => each.day)) : all.length ? otherwise : "No data yet.";
  });
}

const bars = (x, y, hovertemplate) => [{ type: "bar", x, y, width: x.length > 100 ? DAY : 0.8 * DAY, marker: { color: colour("measured") }, hovertemplate }];

chart("stress", (day) => day.mean_mpa !== null, HISTOGRAMS_ONLY, (rows, x) => {
  const [top, bottom] = ["maximum_mpa", "minimum_mpa"].map((name) => rows.map((row) => row[name]));
  const span = { ...bars(x, top.map((value, index) => value - bottom[index]), "%{base:.0f} to %{y:.0f} MPa<extra></extra>")[0], base: bottom };
  const mean = { name: "Mean", x, y: rows.map((row) => row.mean_mpa), mode: "markers", marker: { size: 5, color: colour("ink") }, hovertemplate: "%{y:.0f} MPa" };
  return {
    traces: [{ ...span, name: "Lowest to highest of the day", marker: { color: colour("pale") } }, mean],
    layout: { xaxis: dateAxis(), yaxis: axis("Stress, MPa") },
  };
});

chart("damage", () => true, "", (rows, x) => ({
  traces: bars(x, rows.map((row) => row.damage), "%{x}: %{y:.2r}<extra></extra>"),
  layout: { xaxis: dateAxis(), yaxis: axis("Damage a day, as CDR") },
}));

chart("paired", (day) => day.paired_measured > 0 && day.paired_predicted > 0, "No measured hour has a known sea state to predict from.", (rows, text) => {
  const [x, y] = ["paired_predicted", "paired_measured"].map((name) => rows.map((row) => row[name]));
  const high = 2 * Math.max(...x, ...y);
  const ends = [Math.max(Math.min(...x, ...y) / 2, high / 1e5), high];
  const scale = { type: "log", range: ends.map(Math.log10), dtick: 1 };
  const marker = { size: 6, color: colour("measured"), opacity: rows.length > 100 ? 0.35 : 0.9 };
  return {
    traces: [
      { name: "A day", x, y, text, mode: "markers", marker, hovertemplate: "%{text}: measured %{y:.2r}, predicted %{x:.2r}<extra></extra>" },
      line("Equal", ends, ends, { color: colour("inspect"), width: 1.5, dash: "dash" }, { hoverinfo: "skip" }),
    ],
    layout: { xaxis: axis("Predicted damage, as CDR", scale), yaxis: axis("Measured damage, as CDR", scale) },
  };
});

chart("vibration", (day) => day.vibration_share !== null, HISTOGRAMS_ONLY, (rows, x) => ({
  traces: bars(x, rows.map((row) => 100 * row.vibration_share), "%{x}: %{y:.0f}%<extra></extra>"),
  layout: { xaxis: dateAxis(), yaxis: axis("Of the day's damage, %", { rangemode: "tozero" }) },
}));
