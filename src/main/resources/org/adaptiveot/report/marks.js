"use strict";

/** What is drawn over either view: the objects with their numbers, the section's line, and the pinned point. */
const Marks = {
  BUTTONS: { width: 40, height: 112 },

  draw(pen, view, { objects, chosen, line, pin }) {
    const joins = new Path2D();
    for (const object of objects) {
      view.outline && Pen.stroke(pen, view.outline(object), object === chosen ? 2.5 : 0.8);
      view.arrows && object.arrows.forEach(([from, to]) => Pen.arrow(joins, view.project(from), view.project(to), 9));
    }
    Pen.stroke(pen, joins, 2);
    chosen && !view.outline && Marks.ring(pen, view.project(chosen.centre), chosen.radius);
    pin && Marks.ring(pen, view.project(pin), 0);
    const ends = line.map((end) => view.project(end)).filter(Boolean);
    pen.setLineDash([7, 5]);
    ends.length === 2 && Pen.stroke(pen, new Path2D(`M${ends[0].slice(0, 2)}L${ends[1].slice(0, 2)}`), 1.4);
    pen.setLineDash([]);
    ends.forEach(([x, y], k) => Pen.label(pen, "AB"[k], x - 8, y - 8));
    view.labels = Marks.numbers(pen, view, objects, chosen);
  },

  ring(pen, pixel, radius) {
    if (pixel) {
      const path = new Path2D();
      path.arc(pixel[0], pixel[1], Math.max(6, radius * pixel[2]), 0, 2 * Math.PI);
      Pen.stroke(pen, path, 1.6);
    }
  },

  /** Each stands just off its object's centre, unless it would cover a larger one's. Returns their boxes. */
  numbers(pen, view, objects, chosen) {
    const boxes = [];
    for (const object of new Set([chosen, ...objects].filter(Boolean))) {
      const [x, y] = view.project(object.centre) ?? [];
      // Half a number would be read as another, so none crosses the edge or slips under the zoom buttons.
      const [length, high] = [Pen.labelWidth(pen, object.id), Math.max(0, y - 20)];
      const margin = !view.onPaper && high < Marks.BUTTONS.height ? Marks.BUTTONS.width : 0;
      const box = { object, left: Math.min(x + 4, view.width - length), top: high, width: length };
      const clear = boxes.every(({ left, top, width }) => Math.abs(top - box.top) > 22 || left > box.left + box.width + 6 || box.left > left + width + 6);
      if (x > margin && x < view.width && y > 0 && y < view.height && clear) {
        Pen.label(pen, object.id, box.left, box.top, object === chosen);
        boxes.push(box);
      }
    }
    return boxes;
  },

  numberAt: ({ labels }, x, y) => labels.find(({ left, top, width }) => x >= left && x <= left + width && y >= top && y <= top + 16)?.object,
};
