"use strict";

/** Colours in steps. Each step is [from, colour, label], and no colour means the bare surface. NaN is not measured. */
class ColourScale {
  static BARE = "#d0d0d0";
  static UNMEASURED = "#cc79a7";

  /** A ramp's labels stand at the lower edges of its steps. */
  constructor(steps, { ramp = false, unmeasured = "not measured" } = {}) {
    Object.assign(this, { steps, ramp, unmeasured });
    this.colours = steps.map(([, colour]) => colour && parseInt(colour.slice(1), 16));
    this.missing = unmeasured ? parseInt(ColourScale.UNMEASURED.slice(1), 16) : null;
  }

  /** Red for loss and blue for gain, from about the least length that means something up to the larger distances. */
  static signed(least, distances) {
    const large = Cloud.quantile(distances.map(Math.abs).filter((size) => size > 3 * least), 0.75);
    const first = Math.round(2 * Math.log10(least));
    const stride = Math.max(1, (Math.floor(2 * Math.log10(large)) - first) / 3);
    const sizes = [0, 1, 2, 3].map((k) => +(10 ** (Math.round(first + k * stride) / 2)).toPrecision(1));
    const edges = [-Infinity, ...sizes.map((size) => -size).reverse(), ...sizes];
    const colours = ["#67001f", "#b2182b", "#d6604d", "#f4a582", null, "#92c5de", "#4393c3", "#2166ac", "#053061"];
    return new ColourScale(edges.map((from, k) => [from, colours[k], k ? Figures.text(from) : ""]), { ramp: true });
  }

  /** Yellow to violet, in steps of 1, 2, 5, ... up to a large length. */
  static rising(large, unmeasured) {
    const edges = [Figures.round(large)];
    while (edges.length < 7) {
      edges.unshift(Figures.round(0.9 * edges[0]));
    }
    const colours = [null, "#fde725", "#90d743", "#35b779", "#21918c", "#31688e", "#443983", "#440154"];
    return new ColourScale([0, ...edges].map((from, k) => [from, colours[k], Figures.text(from)]), { ramp: true, unmeasured });
  }

  /** A value's colour as 0xrrggbb, or null. */
  colour(value) {
    let step = this.steps.length - 1;
    while (step >= 0 && !(value >= this.steps[step][0])) {
      step--;
    }
    return step < 0 ? this.missing : this.colours[step];
  }

  legend() {
    const entry = (colour, label) => Dom.make("span", {}, Dom.swatch(colour ?? ColourScale.BARE), this.ramp ? Dom.make("b", {}, label) : label);
    const entries = this.steps.map(([, colour, label]) => entry(colour, label));
    return [
      ...(this.ramp ? [Dom.make("div", { className: "ramp" }, ...entries)] : entries),
      this.unmeasured ? Dom.make("span", {}, Dom.swatch(ColourScale.UNMEASURED), this.unmeasured) : "",
    ];
  }
}
