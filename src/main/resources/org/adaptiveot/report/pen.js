"use strict";

/** Lines over a picture. */
const Pen = {
  /** A dark line with a light rim, which shows on any colour. */
  stroke(pen, path, width) {
    pen.lineJoin = pen.lineCap = "round";
    for (const [colour, extra] of [["#ffffffa0", 1.6], ["#1c2530", 0]]) {
      Object.assign(pen, { strokeStyle: colour, lineWidth: width + extra });
      pen.stroke(path);
    }
  },

  labelWidth(pen, text) {
    pen.font = "600 11px system-ui, sans-serif";
    return pen.measureText(text).width + 8;
  },

  /** Text on a small plate, 16 pixels high. */
  label(pen, text, left, top, dark = false) {
    pen.fillStyle = dark ? "#1c2530" : "#ffffffd9";
    pen.beginPath();
    pen.roundRect(left, top, Pen.labelWidth(pen, text), 16, 4);
    pen.fill();
    pen.fillStyle = dark ? "#fff" : "#1c2530";
    pen.fillText(text, left + 4, top + 12);
  },

  /** Adds an arrow between two pixels to a path, unless it is too short to see or an end is missing. */
  arrow(path, from, to, longestHead = 6) {
    const length = from && to && Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (!(length >= 3)) {
      return;
    }
    const head = Math.min(longestHead, length / 2);
    path.moveTo(from[0], from[1]);
    path.lineTo(to[0], to[1]);
    for (const turn of [-0.5, 0.5]) {
      const angle = Math.atan2(to[1] - from[1], to[0] - from[0]) + turn;
      path.moveTo(to[0], to[1]);
      path.lineTo(to[0] - head * Math.cos(angle), to[1] - head * Math.sin(angle));
    }
  },
};
