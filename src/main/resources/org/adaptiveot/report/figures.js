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

  /** A value and its uncertainty, both to the uncertainty's second digit, as Figures.java writes them. */
  bounded(value, uncertainty) {
    if (!(uncertainty > 0)) {
      return Figures.text(value, 3);
    }
    const last = Math.floor(Math.log10(uncertainty.toPrecision(2))) - 1;
    const digits = Math.max(0, -last);
    const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
    return [value, uncertainty].map((one) => (Math.round(one / 10 ** last) * 10 ** last + 0).toLocaleString("en", options)).join("\u00a0±\u00a0").replace("-", "−");
  },

  unit: (metres) => Math.abs(metres) > 0 && Math.abs(metres) < 0.0995 ? [0.001, "mm"] : [1, "m"],

  length(metres) {
    const [unit, name] = Math.abs(metres) >= 1000 ? [1000, "km"] : Figures.unit(metres);
    return `${Figures.text(metres / unit)} ${name}`;
  },

  boundedLength(metres, uncertainty) {
    const [unit, name] = Figures.unit(Math.max(Math.abs(metres), uncertainty || 0));
    return `${Figures.bounded(metres / unit, uncertainty / unit)}\u00a0${name}`;
  },

  /** Coordinates to the decimal of a length, as a GIS takes them. */
  place: (xyz, finest) => xyz.map((value) => value.toFixed(Math.max(0, Math.ceil(-Math.log10(finest))))).join(", "),

  /** The compass direction of a vector. */
  wind: ([east, north]) => ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"][
    Math.round(Math.atan2(north, east) / (Math.PI / 4) + 8) % 8],

  capital: (text) => text[0].toUpperCase() + text.slice(1),
};
