"use strict";

/** The points in 3-D. */
class CloudView extends View {
  static ARROW_GAP = 38;

  /** On paper the eye stands so much farther off that one scale holds throughout the picture. */
  static FLATTENING = 40;

  /** `motionOf` gives a point's motion for the arrows, if there are to be any. */
  constructor(cloud, motionOf) {
    super("space", "3-D view", "Drag or use the arrow keys to turn, with shift or two fingers to pan. Scroll, pinch, + or − to zoom.");
    Object.assign(this, { cloud, motionOf, culled: true, growth: 1.3, colours: new Int32Array(cloud.size) });
  }

  /** Colours every point by a function of its index: 0xrrggbb, null for the bare surface, or false to hide it. */
  paint(colourOf) {
    for (let i = 0; i < this.cloud.size; i++) {
      const colour = colourOf(i);
      this.colours[i] = colour === false ? -1 : colour ?? Splats.BARE;
    }
  }

  showAll() {
    const flat = this.onPaper && this.cloud.shape() !== "inside";
    this.camera = Camera.overlooking(this.cloud, this.width / this.height, flat ? CloudView.FLATTENING : 1);
    this.isPerspective = !flat;
  }

  /** Faces an object from the air's side, a little from the south where that is straight above. */
  show({ middle, span }) {
    const around = this.cloud.near(middle, Math.min(2 * span, this.reachOfOneSide(middle)));
    const normal = Vector.unit(this.cloud.mean(around, (i) => this.cloud.normal(i)));
    const from = normal[2] > 0.85 || !around.length || this.cloud.shape() === "ground" ? [0, -0.8, 1] : normal;
    this.camera = new Camera(middle, from, 4.4 * Camera.NORMAL_LENS * span);
  }

  /** In a tunnel, the far wall must not vote on which way the near one faces. */
  reachOfOneSide(centre) {
    const { cloud } = this;
    const lengths = cloud.few.map((i) => Vector.length(Vector.minus(cloud.place(i), centre)));
    return cloud.shape() === "inside" ? Cloud.quantile(lengths, 0.005) : Infinity;
  }

  project(place) {
    return this.camera.project(place, this.width, this.height);
  }

  pixelsPerMetre() {
    return this.camera.lens * this.height / this.camera.range;
  }

  pointAt(x, y) {
    return this.splats?.ownerAt(x, y) ?? -1;
  }

  placeAt(x, y) {
    return this.pointAt(x, y) < 0 ? null : this.cloud.place(this.pointAt(x, y));
  }

  /** The smallest of the objects that hold the point at a pixel. */
  objectAt(x, y, objects) {
    const place = this.placeAt(x, y);
    return place && Site.holding(objects, place);
  }

  drag(right, down, sliding) {
    sliding ? this.camera.slide(-right / this.height, down / this.height) : this.camera.turn(-0.006 * right, 0.006 * down);
  }

  zoomBy(factor, x, y) {
    this.camera.approach(factor, this.placeAt(x, y) ?? undefined);
  }

  paintScene(pen) {
    const { width, height } = this;
    if (this.splats?.width !== width || this.splats.height !== height || this.onPaper) {
      this.splats = new Splats(width, height);
    }
    const picture = Dom.make("canvas", { width, height });
    picture.getContext("2d").putImageData(this.splats.draw(this.cloud, this.camera, this.colours, this), 0, 0);
    pen.drawImage(picture, 0, 0);
    this.bearing = this.camera.heading + Math.PI / 2;
    if (this.arrows && this.motionOf) {
      Pen.stroke(pen, this.arrowField(), 1.1);
    }
  }

  /** The motion of the points that show on a lattice of pixels, enlarged. What outruns the lattice has its own arrow. */
  arrowField() {
    const { cloud, motionOf } = this;
    const [path, gap, points] = [new Path2D(), CloudView.ARROW_GAP, []];
    for (let y = gap / 2; y < this.height; y += gap) {
      for (let x = gap / 2; x < this.width; x += gap) {
        const i = this.pointAt(x, y);
        if (i >= 0 && Vector.length(motionOf(i)) > 0) {
          points.push(i);
        }
      }
    }
    const pixels = points.map((i) => Vector.length(motionOf(i)) * this.project(cloud.place(i))[2]);
    const factor = points.length && Figures.round(1.2 * gap / Cloud.quantile(pixels, 0.9));
    if (factor >= 1) {
      this.note = factor > 1 ? `thin arrows: motion × ${Figures.text(factor)}` : "";
      for (const i of points.filter((_, k) => pixels[k] * factor < 3 * gap)) {
        Pen.arrow(path, this.project(cloud.place(i)), this.project(Vector.plus(cloud.place(i), motionOf(i), factor)));
      }
    }
    return path;
  }
}
