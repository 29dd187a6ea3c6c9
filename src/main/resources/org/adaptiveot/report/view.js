"use strict";

/**
 * What the plan and the 3-D view share: a canvas with its buttons, scale bar and north arrow. Both are drawn into the
 * picture, so no stretching can make them wrong. Places are in metres from the cloud's corner.
 *
 * A subclass has paintScene(pen), project(place), pointAt(x, y), pixelsPerMetre(), showAll(), show(object),
 * drag(right, down, sliding) and zoomBy(factor, x, y). Its user sets onPick, onHover and onDraw.
 */
class View {
  /** A4 between the margins, in CSS pixels. */
  static PAPER_WIDTH = 690;

  constructor(id, name, help) {
    Object.assign(this, { name, help, arrows: true, bearing: 0, note: "", labels: [] });
    this.canvas = Dom.make("canvas", { tabIndex: 0, role: "application", ariaLabel: `${name}. ${help} Enter reads the point in the middle.` });
    const button = (text, ariaLabel, act) => Dom.make("button", { ariaLabel, onclick: () => { act(); this.draw(); } }, text);
    const zoom = (factor) => () => this.zoomBy(factor, this.width / 2, this.height / 2);
    this.frame = Dom.make("div", { id, className: "frame" }, this.canvas, Dom.make("div", { className: "zoom" },
      button("+", "Zoom in", zoom(1.5)), button("−", "Zoom out", zoom(1 / 1.5)), button("All", "Show the whole site", () => this.showAll())));
    listenToGestures(this);
    new ResizeObserver(() => this.canvas.clientWidth !== this.width && this.draw()).observe(this.frame);
  }

  /** Takes the canvas's size, and tells whether it has one. */
  measure() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const first = !this.width;
    if (width && height) {
      Object.assign(this, { width, height });
      first && this.showAll();
    }
    return width > 0;
  }

  draw() {
    if (this.measure()) {
      this.render(devicePixelRatio);
    }
  }

  /** Draws once for all the moves of a frame. */
  drawSoon() {
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(() => this.draw());
  }

  /** The whole site at the paper's size, whatever the window's. */
  printed(height) {
    const copy = Object.assign(Object.create(this), { canvas: Dom.make("canvas"), width: View.PAPER_WIDTH, height, onPaper: true });
    copy.showAll();
    copy.render(2);
    return copy.canvas;
  }

  render(ratio) {
    const { canvas, width, height } = this;
    Object.assign(canvas, { width: width * ratio, height: height * ratio });
    const pen = canvas.getContext("2d");
    pen.scale(ratio, ratio);
    this.note = "";
    this.paintScene(pen);
    this.onDraw(pen, this);

    const length = Figures.round(Math.min(130, width / 4) / this.pixelsPerMetre());
    const pixels = length * this.pixelsPerMetre();
    const scale = Figures.length(length) + (this.isPerspective ? " in the middle" : "");
    Pen.stroke(pen, new Path2D(`M12 ${height - 16}v6h${pixels}v-6`), 2);
    Pen.label(pen, scale, 10, height - 36);
    this.note && Pen.label(pen, this.note, width - 8 - Pen.labelWidth(pen, this.note), height - 24);
    const [east, north, path] = [11 * Math.sin(this.bearing), 11 * Math.cos(this.bearing), new Path2D()];
    Pen.arrow(path, [width - 22 - east, 22 + north], [width - 22 + east, 22 - north], 8);
    Pen.stroke(pen, path, 1.8);
    Pen.label(pen, "N", width - 58, 14);
    Object.assign(canvas.dataset, { scale, scalePixels: pixels, note: this.note });
  }
}
