"use strict";

/** The plan: the map with its controls, scales and readout. */
class PlanPanel {
  constructor(panel, layers) {
    const view = new MapView(panel.querySelector("canvas"), layers);
    Object.assign(this, { layers, view, data: layers.data, part: (selector) => panel.querySelector(selector) });
    view.onDraw = () => this.showScales();
    this.part(".controls").onchange = () => this.draw();
    const [closer, farther, all] = panel.querySelectorAll(".zoom button");
    closer.onclick = () => view.zoomBy(1.5);
    farther.onclick = () => view.zoomBy(1 / 1.5);
    all.onclick = () => view.showAll();
    this.describe(-1, -1);
    view.canvas.addEventListener("pointermove", (event) => this.describe(...view.toCells(event.offsetX, event.offsetY)));
  }

  draw() {
    const view = this.view;
    view.layer = this.part("[name=layer]:checked").value;
    view.arrows = this.part("[name=arrows]").checked;
    view.outlines = this.part("[name=outlines]").checked;
    this.layers.scales[view.layer].showIn(this.part(".legend"));
    view.centre ? view.draw() : view.showAll();
  }

  show(object) {
    const ends = object.arrows.flatMap((arrow) => [arrow, arrow.slice(3)]).map((end) => this.layers.inCells(end));
    const [xs, ys] = [0, 1].map((axis) =>
      [...object.outline.filter((_, k) => k % 2 === axis).map((at) => at / 100), ...ends.map((end) => end[axis])]);
    this.view.chosen = object;
    this.view.show([Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)], 2.2);
  }

  showScales() {
    const { view, data } = this;
    const length = Figures.round(130 * data.cell / view.zoom);
    this.part(".scale-bar").style.width = `${length * view.zoom / data.cell}px`;
    this.part(".scale-bar").textContent = Figures.length(length);
    this.part(".note").replaceChildren();
    if (view.arrows && view.typicalMotion) {
      const motion = Figures.round(1.5 * view.typicalMotion);
      const pixels = motion * view.pixelsPerMetreOfMotion();
      this.part(".note").innerHTML = `<svg width="${pixels + 2}" height="10" fill="none" stroke="#1c2530"`
        + ` stroke-width="1.4"><path d="M0 5h${pixels}m-5-3l5 3-5 3"/></svg>${Figures.length(motion)} of motion`;
    }
  }

  describe(x, y) {
    const { layers, data } = this;
    const cell = layers.cellAt(x, y);
    const [height, motion] = [layers.length("height", cell), layers.motion(cell)];
    const metres = (value) => Math.abs(value) >= data.longest ? `beyond ${Figures.text(data.longest)}` : Figures.text(value);
    const decimals = Math.max(1, Math.ceil(-Math.log10(data.cell)));
    this.part(".readout").textContent = !layers.className(cell)
      ? `Drag to pan, scroll to zoom. A cell is ${Figures.length(data.cell)}. Motion is relative to the stable ground.`
      : [
        `x ${(data.west + x * data.cell).toFixed(decimals)}, y ${(data.north - y * data.cell).toFixed(decimals)}`,
        layers.className(cell),
        !Number.isNaN(height) && `height change about ${metres(height)} m`,
        !motion.some(Number.isNaN) && `motion about (${motion.map(metres).join(", ")}) m`,
      ].filter(Boolean).join(" · ");
  }
}
