"use strict";

/** One length of one place against time. Values are NaN where unknown, and the band is what counts as no change. */
function historyPlot(timeline, title, values, band, onset, width) {
  const times = timeline.stops.map(({ time }) => time);
  const range = Chart.range([0, ...values, ...band, ...band.map((value) => -value)]);
  const [unit, name] = Figures.unit((range[1] - range[0]) / 2);
  const svg = Dom.svg("svg", { viewBox: `0 0 ${width} 112`, role: "img", "aria-label": `${title} against time` });
  const chart = new Chart(svg, [44, 4, width - 66, 88], Chart.range(times), range);
  const ticks = [];
  times.forEach((time, stop) => {
    const label = timeline.label(stop).replace(/^.+(.{15})$/, "…$1");
    if (!stop || (chart.x(time) - chart.x(ticks.at(-1)[0]) > 7 * label.length + 12 && chart.x(time) + 3 * label.length < width)) {
      ticks.push([time, label]);
    }
  });
  chart.axes(ticks, Chart.ticks(range, 88, 15, unit));
  const dated = (series) => series.map((value, stop) => [times[stop], value]);
  chart.plot("band", [...dated(band), ...dated(band.map((value) => -value)).reverse()]);
  chart.plot("onset", range.map((value) => [onset, value]));
  chart.plot("now", range.map((value) => [times[timeline.stop], value]));
  chart.plot("course", dated(values));
  chart.plot("dots", dated(values), { stroke: "#0072b2", style: "stroke-width: 5; stroke-opacity: 1" });
  return Dom.make("figure", {}, Dom.make("figcaption", {}, `${title}, ${name}`), svg);
}
