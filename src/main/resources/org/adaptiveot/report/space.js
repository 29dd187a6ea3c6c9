"use strict";

/** The 3-D view of the change, with its controls, arrows and readout. */
class SpacePanel {
  static ARROW_GAP = 38;

  constructor(panel, cloud, data, scales) {
    const view = new CloudView(panel.querySelector(".frame"), cloud);
    Object.assign(this, { cloud, data, scales, view, part: (selector) => panel.querySelector(selector) });
    this.part("[value=stable]").disabled = !data.blocks.length;
    view.onDraw = (pen) => this.annotate(pen);
    view.onHover = (point) => this.describe(point);
    this.part(".controls").onchange = () => this.draw();
    this.describe(-1);
  }

  static motion({ values: { dx, dy, dz } }, i) {
    return [dx[i], dy[i], dz[i]];
  }

  /** The 95th percentile of what moved, or zero. */
  static typicalMotion(cloud) {
    const { dx, dy, dz } = cloud.values;
    return Cloud.quantile(dx.map((_, i) => Math.hypot(dx[i], dy[i], dz[i])).filter((length) => length > 0), 0.95);
  }

  draw() {
    const { epoch, change, distance, dx, dy, dz } = this.cloud.values;
    const [layer, only] = [this.part("[name=colour]:checked").value, this.part("[name=epoch]").value];
    const value = {
      change: (i) => change[i],
      distance: (i) => distance[i],
      motion: (i) => Math.hypot(dx[i], dy[i], dz[i]),
      stable: (i) => (this.verdicts ??= Blocks.verdicts(this.cloud, this.data.blocks))[i],
    }[layer];
    const scale = this.scales[layer];
    scale.showIn(this.part(".legend"));
    this.view.culled = !this.part("[name=backs]").checked;
    // The gaps are those between the points of both epochs.
    this.view.growth = only ? 2.1 : 1.6;
    this.view.paint((i) => (!only || epoch[i] === +only) && scale.colour(value(i)));
  }

  show(object) {
    const ends = object.arrows.flatMap((arrow) => [arrow.slice(0, 3), arrow.slice(3)]).map((end) => this.local(end));
    const places = [this.local(object.centre), ...ends];
    const middle = [0, 1, 2].map((axis) => (Math.min(...places.map((p) => p[axis])) + Math.max(...places.map((p) => p[axis]))) / 2);
    const spread = Math.max(...places.map((place) => Vector.length(Vector.minus(place, middle))));
    this.chosen = object;
    this.view.show(middle, object.radius + 0.6 * spread);
  }

  local(place) {
    return Vector.minus(place.slice(0, 3), this.cloud.corner);
  }

  annotate(pen) {
    const { view, chosen } = this;
    this.part(".note").textContent = "";
    if (this.part("[name=arrows]").checked) {
      const joins = new Path2D();
      for (const arrow of this.data.objects.flatMap((object) => object.arrows)) {
        Pen.arrow(joins, view.project(this.local(arrow)), view.project(this.local(arrow.slice(3))), 9);
      }
      Pen.stroke(pen, this.arrowField(), 1.1);
      Pen.stroke(pen, joins, 2);
    }
    if (chosen) {
      view.ring(pen, this.local(chosen.centre), chosen.radius);
    }
  }

  /** The motion of the points that show on a lattice of pixels, enlarged. What outruns the lattice has its own arrow. */
  arrowField() {
    const { view, cloud } = this;
    const [path, gap, points] = [new Path2D(), SpacePanel.ARROW_GAP, []];
    for (let y = gap / 2; y < view.canvas.height; y += gap) {
      for (let x = gap / 2; x < view.canvas.width; x += gap) {
        const i = view.pointAt(x, y);
        if (i >= 0 && Vector.length(SpacePanel.motion(cloud, i)) > 0) {
          points.push(i);
        }
      }
    }
    if (!points.length) {
      return path;
    }
    const pixels = points.map((i) => Vector.length(SpacePanel.motion(cloud, i)) * view.project(cloud.place(i))[2]);
    const factor = Figures.round(1.2 * gap / Cloud.quantile(pixels, 0.9));
    if (factor >= 1) {
      this.part(".note").textContent = factor > 1 ? `thin arrows: motion × ${Figures.text(factor)}` : "";
      for (const i of points.filter((_, k) => pixels[k] * factor < 3 * gap)) {
        Pen.arrow(path, view.project(cloud.place(i)), view.project(Vector.plus(cloud.place(i), SpacePanel.motion(cloud, i), factor)));
      }
    }
    return path;
  }

  describe(i) {
    const { cloud, data } = this;
    const { epoch, change, distance } = cloud.values;
    const decimals = Math.max(0, Math.ceil(-Math.log10(cloud.step)));
    const motion = SpacePanel.motion(cloud, i);
    this.part(".readout").textContent = i < 0
      ? `${CloudView.HINT} Click for a section. The view holds ${Figures.text(cloud.size)} points, the changed ones first.`
      : [
        Vector.plus(cloud.corner, cloud.place(i)).map((value, axis) => `${"xyz"[axis]} ${value.toFixed(decimals)}`).join(", "),
        `${epoch[i] ? "after" : "before"}, ${data.classes[change[i]].name}`,
        !Number.isNaN(distance[i]) && `distance ${Figures.length(distance[i])}`,
        Vector.length(motion) > 0 && `motion (${motion.map((value) => Figures.text(value)).join(", ")}) m`,
      ].filter(Boolean).join(" · ");
  }
}
