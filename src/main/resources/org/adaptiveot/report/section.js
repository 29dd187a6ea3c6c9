"use strict";

/** Both epochs' points in a thin upright slab that cuts across the surface, drawn to equal scales. */
class Section {
  static FRAME = { left: 62, top: 6, width: 306, height: 200 };
  static EPOCHS = new ColourScale([[0, "#d55e00", "before"], [1, "#0072b2", "after"]]);
  static WINDS = ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

  /** Cuts through a ball. With a course, the slab follows that; otherwise it holds the surface's normal. */
  constructor(cloud, centre, radius, course) {
    const near = cloud.near(centre, radius);
    this.along = Section.heading(cloud, centre, near, course);
    const across = Vector.cross(this.along, [0, 0, 1]);
    const half = Math.max(radius / 40, 1.5 * Cloud.quantile(near.map((i) => cloud.gaps[i]), 0.5));
    this.reach = Math.max(1.4 * radius, 6 * half);
    this.thickness = 2 * half;
    this.points = cloud.near(centre, 2 * this.reach).flatMap((i) => {
      const offset = Vector.minus(cloud.place(i), centre);
      const [x, z] = [Vector.dot(offset, this.along), cloud.corner[2] + cloud.places[3 * i + 2]];
      const inside = Math.abs(Vector.dot(offset, across)) <= half && Math.max(Math.abs(x), Math.abs(offset[2])) <= this.reach;
      return inside ? [{ x, z, epoch: cloud.values.epoch[i] }] : [];
    });
  }

  static heading(cloud, centre, near, course) {
    const normal = Vector.unit(cloud.mean(near, (i) => cloud.normal(i)));
    const motion = cloud.mean(near, (i) => SpacePanel.motion(cloud, i));
    const level = (vector, share) => vector && Math.hypot(vector[0], vector[1]) > share * Vector.length(vector);
    let heading = [level(course, 0.1) && course, level(normal, 0.5) && normal, level(motion, 0.5) && motion].find(Boolean);
    if (!heading) {
      // On level ground or a roof: the way in which the surface bends most, as across a ridge or a tunnel.
      const [xx, yy, xy] = cloud.mean(near, (i) => {
        const [x, y] = cloud.normal(i);
        return [x * x, y * y, x * y];
      });
      const angle = Math.atan2(2 * xy, xx - yy) / 2;
      heading = [Math.cos(angle), Math.sin(angle)];
    }
    return Vector.unit([heading[0], heading[1], 0]);
  }

  showIn(figure, title) {
    const { left, top, width, height } = Section.FRAME;
    const [xs, zs] = ["x", "z"].map((key) => this.points.map((point) => point[key]).sort((a, b) => a - b));
    const [[x, spanX], [z, spanZ]] = [xs, zs].map((sorted) =>
      sorted.length ? [(sorted[0] + sorted.at(-1)) / 2, sorted.at(-1) - sorted[0]] : [0, 0]);
    const scale = 0.94 / Math.max(spanX / width, spanZ / height, this.thickness / height);
    const right = (value) => (left + width / 2 + (value - x) * scale).toFixed(1);
    const down = (value) => (top + height / 2 - (value - z) * scale).toFixed(1);
    const step = Figures.round(85 / scale);
    const ticks = (middle, pixels) => {
      const first = Math.ceil((middle - pixels / 2 / scale) / step);
      return Array.from({ length: Math.floor((middle + pixels / 2 / scale) / step) - first + 1 }, (_, k) => (first + k) * step);
    };
    const label = (value) => Figures.text(value, 9);
    const wind = Section.WINDS[Math.round(Math.atan2(this.along[1], this.along[0]) / (Math.PI / 4) + 8) % 8];
    figure.innerHTML = `<figcaption></figcaption><svg viewBox="0 0 380 ${height + 40}" role="img" aria-label="A section">
      ${ticks(x, width).map((at) => `<path class="grid" d="M${right(at)} ${top}v${height}"/>
        <text x="${right(at)}" y="${top + height + 14}">${label(at)}</text>`).join("")}
      ${ticks(z, height).map((at) => `<path class="grid" d="M${left} ${down(at)}h${width}"/>
        <text class="end" x="${left - 4}" y="${down(at)}" dy="4">${label(at)}</text>`).join("")}
      <rect x="${left}" y="${top}" width="${width}" height="${height}"/>
      <text x="${left + width / 2}" y="${height + 36}">towards the ${wind} (m), in a slab of ${Figures.length(this.thickness)}</text>
      <text transform="translate(10 ${top + height / 2}) rotate(-90)">height (m)</text>
      ${Section.EPOCHS.steps.map(([epoch, colour, name]) => `<path class="${name}" stroke="${colour}" stroke-width="2.6"
        stroke-linecap="round" stroke-opacity="0.65" d="${this.points.filter((point) => point.epoch === epoch)
          .map((point) => `M${right(point.x)} ${down(point.z)}h0`).join("")}"/>`).join("")}
      </svg><div class="legend"></div>`;
    figure.firstChild.textContent = title;
    Section.EPOCHS.showIn(figure.lastChild);
  }
}
