"use strict";

/** A panel of an SVG figure: two ranges in a box [left, top, width, height]. */
class Chart {
  constructor(svg, box, xRange, yRange) {
    Object.assign(this, { svg, box, xRange, yRange });
  }

  /** The range of the finite values, with a margin. */
  static range(values, least = 1e-6) {
    const known = values.filter(Number.isFinite);
    const [low, high] = known.length ? [Cloud.quantile(known, 0), Cloud.quantile(known, 1)] : [0, 0];
    return Chart.widened([low, high], 1.1 * Math.max(high - low, least));
  }

  static widened([low, high], span) {
    return [(low + high - span) / 2, (low + high + span) / 2];
  }

  /** Round values in a range, as [value, label], at least some pixels apart. */
  static ticks([low, high], pixels, gap, unit = 1) {
    const step = Figures.round(2.5 * gap * (high - low) / pixels);
    const first = Math.ceil(low / step);
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => [(first + k) * step, Figures.text((first + k) * step / unit, 7)]);
  }

  x(value) {
    return +(this.box[0] + this.box[2] * (value - this.xRange[0]) / (this.xRange[1] - this.xRange[0])).toFixed(1);
  }

  y(value) {
    return +(this.box[1] + this.box[3] * (this.yRange[1] - value) / (this.yRange[1] - this.yRange[0])).toFixed(1);
  }

  add(...parts) {
    return this.svg.appendChild(Dom.svg(...parts));
  }

  /** Ticks are [value, label], and a title may be missing. */
  axes(xTicks, yTicks, xTitle, yTitle) {
    const [left, top, width, height] = this.box;
    for (const [value, label] of xTicks) {
      this.add("path", { class: "grid", d: `M${this.x(value)} ${top}v${height}` });
      this.add("text", { x: this.x(value), y: top + height + 13 }, label);
    }
    for (const [value, label] of yTicks) {
      this.add("path", { class: "grid", d: `M${left} ${this.y(value)}h${width}` });
      this.add("text", { class: "end", x: left - 4, y: this.y(value) + 4 }, label);
    }
    this.add("rect", { x: left, y: top, width, height });
    this.add("text", { x: left + width / 2, y: top + height + 28 }, xTitle);
    this.add("text", { transform: `translate(10 ${top + height / 2}) rotate(-90)` }, yTitle);
  }

  /** Pairs [x, y] as "dots", or joined as a "course" or a "band". Those that are not finite are left out. */
  plot(shape, pairs, attributes = {}) {
    const corners = pairs.filter((pair) => pair.every(Number.isFinite)).map(([x, y]) => `${this.x(x)} ${this.y(y)}`);
    const d = corners.map((corner, k) => shape === "dots" ? `M${corner}h0` : `${k ? "L" : "M"}${corner}`).join("");
    this.add("path", { class: shape, d, ...attributes });
  }
}
