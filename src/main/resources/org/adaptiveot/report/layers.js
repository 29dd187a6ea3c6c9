"use strict";

/** The map's rasters: unpacking them, reading a cell, and colouring them over the hillshade. */
class Layers {
  /** Each layer has its ColourScale in scales. */
  static async unpack(data, scales) {
    const cells = {};
    for (const [name, packed] of Object.entries(data.layers)) {
      cells[name] = await Deflated.bytes(packed, data.columns * data.rows);
    }
    return new Layers(data, cells, scales);
  }

  constructor(data, cells, scales) {
    Object.assign(this, { data, cells, scales });
    this.pictures = new Map();
    this.metres = Array.from({ length: 256 }, (_, code) =>
      code === 128 ? NaN : data.longest * ((code < 128 ? code : code - 256) / 127) ** 3);
  }

  /** The index of the cell at a place given in cells, or -1 outside the map. */
  cellAt(x, y) {
    const { columns, rows } = this.data;
    return x >= 0 && x < columns && y >= 0 && y < rows ? Math.floor(y) * columns + Math.floor(x) : -1;
  }

  /** A place of the survey, in cells. */
  inCells([x, y]) {
    return [(x - this.data.west) / this.data.cell, (this.data.north - y) / this.data.cell];
  }

  length(name, cell) {
    return this.metres[this.cells[name][cell]];
  }

  motion(cell) {
    return ["dx", "dy", "dz"].map((name) => this.length(name, cell));
  }

  picture(layer) {
    if (!this.pictures.has(layer)) {
      this.pictures.set(layer, this.paint(layer));
    }
    return this.pictures.get(layer);
  }

  value(layer, cell) {
    if (layer === "change") {
      return this.cells.change[cell] <= ChangeSite.UNKNOWN ? this.cells.change[cell] : NaN;
    }
    return layer === "distance" ? this.length("height", cell) : Math.hypot(...this.motion(cell));
  }

  paint(layer) {
    const { columns, rows } = this.data;
    const image = new ImageData(columns, rows);
    for (let cell = 0; cell < columns * rows; cell++) {
      const shade = this.cells.shade[cell];
      const value = this.value(layer, cell);
      const colour = shade || !Number.isNaN(value) ? this.scales[layer].colour(value) : null;
      const light = (shade || 180) / 255;
      for (let band = 0; band < 3; band++) {
        image.data[4 * cell + band] = colour ? (colour >> (16 - 8 * band) & 255) * (0.65 + 0.45 * light) : 85 + 175 * light;
      }
      image.data[4 * cell + 3] = shade || colour ? 255 : 0;
    }
    const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
    canvas.getContext("2d").putImageData(image, 0, 0);
    return canvas;
  }
}
