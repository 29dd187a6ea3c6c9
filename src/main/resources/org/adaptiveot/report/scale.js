"use strict";

/** Numbers as people read them, at any scale of survey. */
const Figures = {
  /** The largest of 1, 2, 5, 10, ... that does not pass a length. */
  round(most) {
    const decade = 10 ** Math.floor(Math.log10(most * 1.000001));
    return +([5, 2, 1].find((digit) => digit * decade <= most * 1.000002) * decade).toPrecision(1);
  },

  /** So many significant digits, and every digit of a whole part. */
  text(value, digits = 2) {
    const options = Math.abs(value) >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
    return (value + 0).toLocaleString("en", options).replace("-", "−");
  },

  length(metres) {
    const size = Math.abs(metres);
    const [unit, name] = size >= 1000 ? [1000, "km"] : size > 0 && size < 0.0995 ? [0.001, "mm"] : [1, "m"];
    return `${Figures.text(metres / unit)} ${name}`;
  },
};

/** A small coloured square, for legends. */
function swatch(colour) {
  const square = document.createElement("i");
  square.style.background = colour ?? "#d0d0d0";
  return square;
}

/** Colours in steps. Each step is [from, colour, label], and no colour means the bare surface. */
class ColourScale {
  constructor(steps) {
    this.steps = steps;
    this.colours = steps.map(([, colour]) => colour && parseInt(colour.slice(1), 16));
  }

  /** Red for loss and blue for gain, in steps of 1, 3, 10, ... from about the least length that means something. */
  static signed(least, unit = "m") {
    const first = Math.round(2 * Math.log10(least));
    const [a, b, c, d] = [0, 1, 2, 3].map((k) => +(10 ** ((first + k) / 2)).toPrecision(1));
    const text = Figures.text;
    return new ColourScale([
      [-Infinity, "#67001f", `below ${text(-d)}`], [-d, "#b2182b", text(-d)], [-c, "#d6604d", text(-c)],
      [-b, "#f4a582", text(-b)], [-a, null, `±${text(a)}`], [a, "#92c5de", text(b)], [b, "#4393c3", text(c)],
      [c, "#2166ac", text(d)], [d, "#053061", `above ${text(d)} ${unit}`]]);
  }

  /** Yellow to violet, in steps of 1, 2, 5, ... up to a large length. */
  static rising(large, unit = "m") {
    const edges = [Figures.round(large)];
    while (edges.length < 7) {
      edges.unshift(Figures.round(0.9 * edges[0]));
    }
    const colours = ["#fde725", "#90d743", "#35b779", "#21918c", "#31688e", "#443983", "#440154"];
    return new ColourScale([[0, null, `under ${Figures.text(edges[0])}`], ...edges.map((from, k) =>
      [from, colours[k], k < 6 ? Figures.text(edges[k + 1]) : `above ${Figures.text(from)} ${unit}`])]);
  }

  /** A value's colour as 0xrrggbb, or null. */
  colour(value) {
    let step = this.steps.length - 1;
    while (step >= 0 && !(value >= this.steps[step][0])) {
      step--;
    }
    return this.colours[step] ?? null;
  }

  showIn(legend) {
    legend.replaceChildren(...this.steps.map(([, colour, label]) => {
      const entry = document.createElement("span");
      entry.append(swatch(colour), label);
      return entry;
    }));
  }
}
