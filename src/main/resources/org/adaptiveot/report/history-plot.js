"use strict";

/** One value of one place against time, as an SVG figure. */
class HistoryPlot {
  static BOX = { left: 52, top: 6, width: 316, height: 118 };

  /** Stops have a time, and `label` turns a time into text. */
  constructor(stops, label) {
    Object.assign(this, { stops, label, end: stops.at(-1).time });
  }

  /** Values are in metres and NaN where unknown. The band is what counts as no change. */
  figure(title, values, { band, onset, now }) {
    const { left, top, width, height } = HistoryPlot.BOX;
    const known = [0, ...values, ...band, ...band.map((value) => -value)].filter(Number.isFinite);
    const [low, high] = [Math.min(...known), Math.max(...known, 1e-6)];
    const [unit, name] = high - low < 0.2 ? [0.001, "mm"] : [1, "m"];
    const x = (time) => left + 6 + (width - 12) * time / this.end;
    const y = (value) => top + 6 + (height - 12) * (high - value) / (high - low);
    const figure = document.createElement("figure");
    figure.innerHTML = `<figcaption></figcaption><svg viewBox="0 0 380 146" role="img"></svg>`;
    const svg = figure.lastChild;
    figure.firstChild.textContent = `${title}, ${name}`;
    svg.setAttribute("aria-label", `${title} against time`);
    const add = (tag, attributes, text = "") => {
      const element = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
      Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
      element.textContent = text;
    };
    const corners = (series) => series.flatMap((value, k) => Number.isFinite(value) ? [[x(this.stops[k].time), y(value)]] : []);

    const step = Figures.round((high - low) / 2.5);
    for (let k = Math.ceil(low / step); k * step <= high; k++) {
      add("path", { class: "grid", d: `M${left} ${y(k * step)}h${width}` });
      add("text", { class: "end", x: left - 4, y: y(k * step) + 4 }, Figures.text(k * step / unit, 3));
    }
    for (const share of [0.08, 0.5, 0.92]) {
      const time = Math.round(share * this.end) || share * this.end;
      add("text", { x: x(time), y: top + height + 15 }, this.label(time));
      add("path", { class: "grid", d: `M${x(time)} ${top}v${height + 3}` });
    }
    add("polygon", { class: "band", points: [...corners(band), ...corners(band.map((value) => -value)).reverse()].join(" ") });
    for (const [kind, time] of Object.entries({ onset, now }).filter(([, time]) => Number.isFinite(time))) {
      add("path", { class: kind, d: `M${x(time)} ${top}v${height}` });
    }
    add("polyline", { class: "course", points: corners(values).join(" ") });
    corners(values).forEach(([cx, cy]) => add("circle", { cx, cy, r: 2.4 }));
    add("rect", { x: left, y: top, width, height });
    return figure;
  }
}
