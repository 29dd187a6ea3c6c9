"use strict";

/** The plan: the rasters over a hillshade, with the objects' outlines and arrows of motion. */
class MapView extends View {
  static ARROW_GAP = 34;
  static LONGEST_ARROW = 200;
  static CLOSEST = 80;
  static PICKING_PIXELS = 20;

  constructor(layers, { cloud, objects, least }) {
    super("plan", "Plan", "Drag or use the arrow keys to pan. Scroll, pinch, + or − to zoom.");
    Object.assign(this, { layers, cloud, grid: layers.data });
    this.joined = this.findJoined(objects);
    this.typicalMotion = this.findTypicalMotion(least);
  }

  inCells(place) {
    return this.layers.inCells(Vector.plus(place, this.cloud.corner));
  }

  /** The cells at both ends of the displaced objects, which have arrows of their own. */
  findJoined(objects) {
    const joined = new Set();
    for (const { arrows: [arrow], radius } of objects.filter(({ kind }) => kind === "displaced")) {
      const reach = Math.ceil(2 * radius / this.grid.cell);
      for (const [x, y] of arrow.map((end) => this.inCells(end))) {
        for (let down = -reach; down <= reach; down++) {
          for (let right = -reach; right <= reach; right++) {
            joined.add(this.layers.cellAt(x + right, y + down));
          }
        }
      }
    }
    return joined;
  }

  isCarried(cell) {
    return this.layers.cells.change[cell] === ChangeSite.MOVED && !this.joined.has(cell);
  }

  /** The 95th percentile of what moved sideways: the length that fills the gap between arrows. */
  findTypicalMotion(least) {
    const lengths = [];
    for (let cell = 0; cell < this.grid.columns * this.grid.rows; cell++) {
      const length = this.isCarried(cell) && Math.hypot(...this.layers.motion(cell).slice(0, 2));
      if (length > 0) {
        lengths.push(length);
      }
    }
    return lengths.length ? Math.max(least, Cloud.quantile(lengths, 0.95)) : 0;
  }

  showAll() {
    this.centre = [this.grid.columns / 2, this.grid.rows / 2];
    this.zoom = Math.min(this.width / this.grid.columns, this.height / this.grid.rows);
  }

  show({ middle, span }) {
    this.centre = this.inCells(middle);
    this.zoom = Math.min(MapView.CLOSEST, Math.min(this.width, this.height) * this.grid.cell / (3.5 * span));
  }

  toCells(x, y) {
    return [this.centre[0] + (x - this.width / 2) / this.zoom, this.centre[1] + (y - this.height / 2) / this.zoom];
  }

  toPixels(x, y) {
    return [(x - this.centre[0]) * this.zoom + this.width / 2, (y - this.centre[1]) * this.zoom + this.height / 2];
  }

  project(place) {
    return [...this.toPixels(...this.inCells(place)), this.pixelsPerMetre()];
  }

  pixelsPerMetre() {
    return this.zoom / this.grid.cell;
  }

  /** The place under a pixel, at the height of the nearest point. */
  placeAt(x, y) {
    const [right, down] = this.toCells(x, y);
    const { west, north, cell } = this.grid;
    const place = Vector.minus([west + right * cell, north - down * cell, 0], this.cloud.corner);
    return [place[0], place[1], this.cloud.place(this.cloud.nearestInPlan(place, Infinity))[2]];
  }

  /** The nearest point, and one of the class that the map shows there if there is such a one. */
  pointAt(x, y) {
    const { cloud, layers } = this;
    const shown = layers.cells.change[layers.cellAt(...this.toCells(x, y))];
    const [place, reach] = [this.placeAt(x, y), Math.max(MapView.PICKING_PIXELS / this.pixelsPerMetre(), 2 * this.grid.cell)];
    const alike = cloud.nearestInPlan(place, reach, (i) => cloud.values.change[i] === shown);
    return alike < 0 ? cloud.nearestInPlan(place, reach) : alike;
  }

  objectAt(x, y, objects) {
    const pen = Dom.make("canvas").getContext("2d");
    return objects.filter((object) => pen.isPointInPath(this.outline(object), x, y)).sort((a, b) => a.radius - b.radius)[0];
  }

  drag(right, down) {
    this.centre = [this.centre[0] - right / this.zoom, this.centre[1] - down / this.zoom];
  }

  /** Zooms so that the place under a pixel stays there. */
  zoomBy(factor, x, y) {
    const held = this.toCells(x, y);
    const farthest = 100 / Math.max(this.grid.columns, this.grid.rows);
    this.zoom = Math.max(farthest, Math.min(this.zoom * factor, Math.max(this.zoom, MapView.CLOSEST)));
    const [nowX, nowY] = this.toPixels(...held);
    this.drag(x - nowX, y - nowY);
  }

  paintScene(pen) {
    pen.imageSmoothingEnabled = this.zoom < 6;
    pen.drawImage(this.layers.picture(this.layer), ...this.toPixels(0, 0), this.grid.columns * this.zoom, this.grid.rows * this.zoom);
    if (this.arrows && this.typicalMotion) {
      this.paintArrows(pen);
    }
  }

  outline({ outline = [] }) {
    const path = new Path2D();
    for (let k = 0; k < outline.length; k += 2) {
      path.lineTo(...this.toPixels(outline[k] / 100, outline[k + 1] / 100));
    }
    path.closePath();
    return path;
  }

  /** Arrows over moved ground, on a lattice that is fixed to the map so that panning is steady. */
  paintArrows(pen) {
    const [path, gap] = [new Path2D(), MapView.ARROW_GAP / this.zoom];
    const pixelsPerMetre = 0.85 * MapView.ARROW_GAP / this.typicalMotion;
    const [[left, top], [right, bottom]] = [this.toCells(0, 0), this.toCells(this.width, this.height)];
    for (let y = gap * (Math.floor(top / gap) + 0.5); y < bottom; y += gap) {
      for (let x = gap * (Math.floor(left / gap) + 0.5); x < right; x += gap) {
        const cell = this.layers.cellAt(x, y);
        const [east, north] = this.isCarried(cell) ? Vector.times(this.layers.motion(cell), pixelsPerMetre) : [];
        if (Math.hypot(east, north) < MapView.LONGEST_ARROW) {
          const [across, down] = this.toPixels(x, y);
          Pen.arrow(path, [across - east / 2, down + north / 2], [across + east / 2, down - north / 2]);
        }
      }
    }
    const sample = Figures.round(1.5 * this.typicalMotion);
    this.note = `${Figures.length(sample)} of motion`;
    Pen.arrow(path, [this.width - 12 - sample * pixelsPerMetre, this.height - 32], [this.width - 12, this.height - 32]);
    Pen.stroke(pen, path, 1.4);
  }
}
