"use strict";

/** Many surveys: the first one's places, each with its history. */
class SeriesSite extends Site {
  static TRENDS = {
    stable: [null, "unchanged"],
    steady: ["#e69f00", "changing steadily"],
    accelerating: ["#b2182b", "speeding up"],
    slowing: ["#009e73", "slowing"],
    sudden: ["#0072b2", "changed suddenly"],
    fluctuating: ["#56b4e9", "going to and fro"],
    unknown: [ColourScale.UNMEASURED, "not measured"],
  };
  static ONSET_COLOURS = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"];

  static async open(cloud, data) {
    return new SeriesSite(cloud, data);
  }

  constructor(cloud, data) {
    super(cloud, data);
    Object.assign(this, { views: [new CloudView(cloud)], timeline: new Timeline(data), zeros: new Float32Array(cloud.size) });
    const { stops, trends } = data;
    const { rate, onset } = cloud.values;
    const last = stops.length - 1;
    const least = Cloud.quantile(this.at("lod", 1).filter((lod) => lod > 0), 0.5) || cloud.step;
    const rates = rate.filter((value, i) => onset[i] >= 0 && Number.isFinite(value)).map(Math.abs);
    const count = Math.min(last, SeriesSite.ONSET_COLOURS.length);
    const edge = (k) => Math.round(last * k / count);
    this.scales = {
      distance: ColourScale.signed(least, this.at("distance", last)),
      motion: ColourScale.rising(Math.max(Cloud.quantile(this.at("motion", last).filter((length) => length > 2 * least), 0.95), 10 * least)),
      rate: ColourScale.rising(1000 * (Cloud.quantile(rates, 0.95) || least), "not measured in the last survey"),
      trend: new ColourScale(trends.map((label, k) => [k, ...SeriesSite.TRENDS[label]]), { unmeasured: "" }),
      onset: new ColourScale([[-1, null, "no onset"], ...SeriesSite.ONSET_COLOURS.slice(0, count).map((colour, k) =>
        [stops[edge(k)].time, colour, `by ${this.timeline.label(edge(k + 1))}`])]),
    };
    // The page opens on the history of a place that is faster than most.
    const changed = cloud.few.filter((i) => onset[i] >= 0).sort((i, j) => (Math.abs(rate[i]) || 0) - (Math.abs(rate[j]) || 0));
    this.firstPoint = changed[Math.floor(0.9 * changed.length)];
  }

  /** A value of every place at a stop. All are zero at the first. */
  at(name, stop = this.timeline.stop) {
    return this.cloud.values[name + stop] ?? this.zeros;
  }

  trendOf(i) {
    return this.data.trends[this.cloud.values.trend[i]];
  }

  /** Whether a stop measured what a place's rate is of: its motion, or else its distance. */
  isSeen(i, stop) {
    return !Number.isNaN(this.at(this.cloud.values.follows[i] ? "motion" : "distance", stop)[i]);
  }

  layers() {
    const [first, now] = this.epochNames();
    return [
      ["distance", "Distance", `Change across the surface from ${first} to ${now}, in metres: red is loss, and blue is gain.`],
      ["motion", "Motion", `How far the surface moved from ${first} to ${now}, in metres.`],
      ["trend", "Trend", `How each place that had changed by ${now} behaves over the whole series.`],
      ["onset", "Onset", "When each place began to change."],
      ["rate", "Latest rate", `How fast each place was changing at the last survey, in mm per ${this.timeline.unit}.`],
    ];
  }

  colour(view, layer) {
    const { trend, onset, rate } = this.cloud.values;
    const [distance, lod, motion, doubt] = ["distance", "lod", "motion", "motion_uncertainty"].map((name) => this.at(name));
    const { stops, trends } = this.data;
    const [time, stable] = [stops[this.timeline.stop].time, trends.indexOf("stable")];
    const isUnknown = (i) => this.trendOf(i) === "unknown";
    const value = {
      distance: (i) => Math.abs(distance[i]) <= lod[i] ? 0 : distance[i],
      motion: (i) => motion[i] <= doubt[i] ? 0 : motion[i],
      trend: (i) => onset[i] >= time ? stable : trend[i],
      onset: (i) => isUnknown(i) ? NaN : onset[i] < time ? onset[i] : -1,
      rate: (i) => !this.isSeen(i, stops.length - 1) ? NaN : onset[i] >= 0 ? 1000 * Math.abs(rate[i] || 0) : 0,
    }[layer];
    view.paint((i) => this.scales[layer].colour(value(i)));
  }

  epochNames() {
    return [0, this.timeline.stop].map((stop) => this.timeline.label(stop));
  }

  /** The later surface lies along the place's normal. */
  surfaces(i) {
    const [place, distance] = [this.cloud.place(i), this.at("distance")[i]];
    return [[0, place], [1, Vector.plus(place, Vector.unit(this.cloud.normal(i)), distance)]].slice(0, Number.isNaN(distance) ? 1 : 2);
  }

  reading(i) {
    return [this.at("distance")[i], this.at("lod")[i]];
  }

  describe(i) {
    const [motion, doubt] = [this.at("motion")[i], this.at("motion_uncertainty")[i]];
    return [this.coordinates(i), this.epochNames()[1], Site.change(...this.reading(i)),
      motion > doubt && `motion ${Figures.boundedLength(motion, doubt)}`].filter(Boolean).join(" · ");
  }

  isPresent(object) {
    return object.to_epoch <= this.data.stops[this.timeline.stop].epoch;
  }

  stopOf(object) {
    return this.data.stops.findIndex(({ epoch }) => epoch >= object.to_epoch);
  }

  /** Goes to an object's time, and returns the nearest place whose history shows what happened to it, or -1. */
  visit(object) {
    const { cloud, data: { stops } } = this;
    const stop = this.stopOf(object);
    const earlier = stops.findLastIndex(({ epoch }) => epoch <= object.from_epoch);
    const sign = { appeared: 1, moved: 0 }[object.kind] ?? -1;
    const step = (i) => this.at("distance", stop)[i] - (this.at("distance", earlier)[i] || 0);
    const shows = (i) => sign ? sign * step(i) > this.at("lod", stop)[i] : this.at("motion", stop)[i] > this.at("motion_uncertainty", stop)[i];
    const inTime = (i) => cloud.values.onset[i] >= stops[earlier].time;
    const start = object.arrows[0]?.[0] ?? object.centre;
    const gap = (i) => Vector.length(Vector.minus(cloud.place(i), start));
    const changed = cloud.near(start, Math.max(1.5 * object.radius, object.depth))
      .filter((i) => cloud.values.onset[i] <= stops[stop].time || this.trendOf(i) === "fluctuating").sort((i, j) => gap(i) - gap(j));
    this.timeline.go(stop);
    return changed.find((i) => shows(i) && inTime(i)) ?? changed.find(shows) ?? changed.find(inTime) ?? -1;
  }

  /** Shows a place's history. */
  inspect(i) {
    const panel = Dom.byId("history");
    if (!(i >= 0)) {
      const why = i < 0 ? "The page holds a sample of the places, and none of them shows this object's change. " : "";
      return panel.replaceChildren(Dom.make("p", {}, `${why}Click a place for its history.`));
    }
    const { timeline, data: { stops }, cloud: { values } } = this;
    const [onset, rate] = [values.onset[i], values.rate[i]];
    const course = (name) => stops.map((_, stop) => this.at(name, stop)[i]);
    const seen = stops.findLastIndex((_, stop) => this.isSeen(i, stop));
    const verdict = [
      Figures.capital(SeriesSite.TRENDS[this.trendOf(i)][1]),
      onset >= 0 && `${this.trendOf(i) === "sudden" && !Number.isFinite(rate) ? "" : "began "}${timeline.when(onset)}`,
      seen < stops.length - 1 ? `${values.follows[i] ? "motion " : ""}last measured in ${timeline.label(seen)}` : onset >= 0 && Number.isFinite(rate)
        && `now ${values.follows[i] ? "moving" : "the distance changes"} by ${Figures.boundedLength(rate, values.rate_uncertainty[i])} per ${timeline.unit}`,
    ].filter(Boolean).join(", ");
    const plot = (title, name, doubt) => historyPlot(timeline, title, course(name), [NaN, ...course(doubt).slice(1)], onset, panel.clientWidth || 500);
    panel.replaceChildren(
      Dom.make("p", {}, Dom.make("b", {}, `${verdict}.`), ` At ${this.coordinates(i)}. The band is too small to detect; the dashed line is the onset.`),
      plot("Change across the surface", "distance", "lod"), plot("Motion", "motion", "motion_uncertainty"));
  }
}
