"use strict";

/** The canvas: which part of the map it shows, how the user moves it, and what is drawn on it. */
class MapView {
  static ARROW_GAP = 34;
  static LONGEST_ARROW = 200;
  static CLOSEST = 80;

  constructor(canvas, layers) {
    Object.assign(this, { canvas, layers, data: layers.data, layer: "change", arrows: true, outlines: true });
    this.chosen = null;
    this.onDraw = () => {};
    this.joined = this.findJoined();
    this.typicalMotion = this.findTypicalMotion();
    this.listen();
  }

  /** The cells at both ends of the displaced objects, which have arrows of their own. */
  findJoined() {
    const { layers, data } = this;
    const joined = new Set();
    for (const { arrows: [arrow], radius } of data.objects.filter(({ kind }) => kind === "displaced")) {
      const reach = Math.ceil(2 * radius / data.cell);
      for (const [x, y] of [arrow, arrow.slice(3)].map((end) => layers.inCells(end))) {
        for (let down = -reach; down <= reach; down++) {
          for (let right = -reach; right <= reach; right++) {
            joined.add(layers.cellAt(x + right, y + down));
          }
        }
      }
    }
    return joined;
  }

  isCarried(cell) {
    return this.layers.className(cell) === "moved" && !this.joined.has(cell);
  }

  /** The 95th percentile of what moved sideways: the length that fills the gap between arrows. */
  findTypicalMotion() {
    const lengths = [];
    for (let cell = 0; cell < this.data.columns * this.data.rows; cell++) {
      const length = this.isCarried(cell) && Math.hypot(...this.layers.motion(cell).slice(0, 2));
      if (length > 0) {
        lengths.push(length);
      }
    }
    return lengths.length ? Math.max(this.data.least, Cloud.quantile(lengths, 0.95)) : 0;
  }

  pixelsPerMetreOfMotion() {
    return 0.85 * MapView.ARROW_GAP / this.typicalMotion;
  }

  showAll() {
    this.show([0, 0, this.data.columns, this.data.rows], 1);
  }

  /** Shows a box, given in cells, with room around it. */
  show([left, top, right, bottom], room) {
    this.centre = [(left + right) / 2, (top + bottom) / 2];
    const fit = Math.min(this.canvas.clientWidth / (right - left), this.canvas.clientHeight / (bottom - top));
    this.zoom = Math.min(fit / room, room > 1 ? MapView.CLOSEST : Infinity);
    this.draw();
  }

  toCells(x, y) {
    return [this.centre[0] + (x - this.canvas.clientWidth / 2) / this.zoom,
      this.centre[1] + (y - this.canvas.clientHeight / 2) / this.zoom];
  }

  toPixels(x, y) {
    return [(x - this.centre[0]) * this.zoom + this.canvas.clientWidth / 2,
      (y - this.centre[1]) * this.zoom + this.canvas.clientHeight / 2];
  }

  pan(right, down) {
    this.centre = [this.centre[0] - right / this.zoom, this.centre[1] - down / this.zoom];
    this.draw();
  }

  /** Zooms so that the place under a pixel stays there. */
  zoomBy(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const held = this.toCells(x, y);
    const farthest = 100 / Math.max(this.data.columns, this.data.rows);
    this.zoom = Math.max(farthest, Math.min(this.zoom * factor, Math.max(this.zoom, MapView.CLOSEST)));
    const [nowX, nowY] = this.toPixels(...held);
    this.pan(x - nowX, y - nowY);
  }

  listen() {
    const canvas = this.canvas;
    let last = null;
    canvas.addEventListener("pointerdown", (event) => {
      last = event;
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (last?.pointerId === event.pointerId) {
        this.pan(event.clientX - last.clientX, event.clientY - last.clientY);
        last = event;
      }
    });
    canvas.addEventListener("lostpointercapture", () => { last = null; });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
    }, { passive: false });
    const keys = {
      ArrowLeft: () => this.pan(60, 0), ArrowRight: () => this.pan(-60, 0),
      ArrowUp: () => this.pan(0, 60), ArrowDown: () => this.pan(0, -60),
      "+": () => this.zoomBy(1.5), "-": () => this.zoomBy(1 / 1.5),
    };
    canvas.addEventListener("keydown", (event) => {
      if (keys[event.key] && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        keys[event.key]();
      }
    });
    addEventListener("resize", () => this.draw());
  }

  draw() {
    const canvas = this.canvas;
    if (!canvas.clientWidth) {
      return;
    }
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.imageSmoothingEnabled = this.zoom < 6;
    pen.drawImage(this.layers.picture(this.layer), ...this.toPixels(0, 0),
      this.data.columns * this.zoom, this.data.rows * this.zoom);
    for (const object of this.data.objects) {
      if (this.outlines || object === this.chosen) {
        Pen.stroke(pen, this.outline(object), object === this.chosen ? 2.5 : 0.8);
      }
    }
    if (this.arrows && this.typicalMotion) {
      Pen.stroke(pen, this.arrowField(), 1.4);
    }
    if (this.arrows) {
      const joins = new Path2D();
      for (const arrow of this.data.objects.flatMap((object) => object.arrows)) {
        Pen.arrow(joins, ...[arrow, arrow.slice(3)].map((end) => this.toPixels(...this.layers.inCells(end))), 9);
      }
      Pen.stroke(pen, joins, 2);
    }
    this.onDraw();
  }

  outline({ outline }) {
    const path = new Path2D();
    for (let k = 0; k < outline.length; k += 2) {
      path.lineTo(...this.toPixels(outline[k] / 100, outline[k + 1] / 100));
    }
    path.closePath();
    return path;
  }

  /** Arrows over moved ground, on a lattice that is fixed to the map so that panning is steady. */
  arrowField() {
    const path = new Path2D();
    const gap = MapView.ARROW_GAP / this.zoom;
    const [left, top] = this.toCells(0, 0);
    const [right, bottom] = this.toCells(this.canvas.clientWidth, this.canvas.clientHeight);
    for (let y = gap * (Math.floor(top / gap) + 0.5); y < bottom; y += gap) {
      for (let x = gap * (Math.floor(left / gap) + 0.5); x < right; x += gap) {
        const cell = this.layers.cellAt(x, y);
        if (this.isCarried(cell)) {
          const [east, north] = this.layers.motion(cell).map((metres) => metres * this.pixelsPerMetreOfMotion());
          const [right, down] = this.toPixels(x, y);
          if (Math.hypot(east, north) < MapView.LONGEST_ARROW) {
            Pen.arrow(path, [right - east / 2, down + north / 2], [right + east / 2, down - north / 2]);
          }
        }
      }
    }
    return path;
  }
}
