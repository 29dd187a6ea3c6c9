"use strict";

/** The 3-D view of a series, with its time slider, the chosen place's history, and the objects. */
class SeriesPanel {
  static DAY = 86400000;
  static FRAME_MILLIS = 600;
  static TREND_COLOURS = { unknown: "#8a8f98", steady: "#e69f00", accelerating: "#c2185b", slowing: "#009e73", sudden: "#0072b2" };
  static ONSET_COLOURS = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"];

  constructor(panel, cloud, data) {
    const part = (selector) => panel.querySelector(selector);
    const view = new CloudView(part(".frame"), cloud);
    Object.assign(this, { cloud, data, part, view, slider: part("#slider"), unit: data.start === null ? "epoch" : "day" });
    this.plot = new HistoryPlot(data.stops, (time) => this.when(time));
    this.scales = this.colourScales();
    this.slider.max = data.stops.length - 1;
    this.slider.value = this.slider.max;
    this.slider.oninput = () => this.draw();
    part(".controls").onchange = () => this.draw();
    part("#play").onclick = () => this.play(!this.timer);
    part(".readout").textContent = `${CloudView.HINT} Click a place for its history. `
      + `The view holds ${Figures.text(cloud.size)} places, the changed ones more densely.`;
    view.onPick = (place) => { if (place >= 0) { this.choose(place); } };
    view.onDraw = (pen) => this.annotate(pen);
    this.listEvents();
    this.choose(this.typicalChange());
  }

  /** A value of every place at a stop. All are zero at the first. */
  at(name, stop) {
    return this.cloud.values[name + stop] ?? new Float32Array(this.cloud.size);
  }

  when(time) {
    if (this.data.start === null) {
      return `epoch ${Figures.text(time)}`;
    }
    const text = new Date(this.data.start + time * SeriesPanel.DAY).toISOString();
    return this.data.stops.at(-1).time > 10 ? text.slice(0, 10) : text.slice(5, 16).replace("T", " ");
  }

  colourScales() {
    const { stops, trends } = this.data;
    const { rate, onset } = this.cloud.values;
    const last = stops.length - 1;
    const least = Cloud.quantile(this.at("lod", 1).filter((lod) => lod > 0), 0.5) || this.cloud.step;
    const motions = this.at("motion", last).filter((length) => length > 2 * least);
    const rates = rate.filter((value, i) => onset[i] >= 0 && Number.isFinite(value)).map(Math.abs);
    const colours = SeriesPanel.ONSET_COLOURS;
    const from = (k) => stops[last].time * k / colours.length;
    return {
      distance: ColourScale.signed(least),
      motion: ColourScale.rising(Math.max(Cloud.quantile(motions, 0.95), 10 * least)),
      rate: ColourScale.rising(1000 * (Cloud.quantile(rates, 0.95) || least), `mm/${this.unit}`),
      trend: new ColourScale(trends.map((label, k) => [k, SeriesPanel.TREND_COLOURS[label] ?? null, label])),
      onset: new ColourScale(colours.map((colour, k) => [from(k), colour, `from ${this.when(from(k))}`])),
    };
  }

  /** A place of the changing ground that is faster than most, so that the page opens on a history. */
  typicalChange() {
    const { rate, onset } = this.cloud.values;
    const changed = this.cloud.few.filter((i) => onset[i] >= 0);
    changed.sort((i, j) => (Math.abs(rate[i]) || 0) - (Math.abs(rate[j]) || 0));
    return changed[Math.floor(0.9 * changed.length)] ?? 0;
  }

  draw() {
    const stop = +this.slider.value;
    const { name, date, time, epoch } = this.data.stops[stop];
    const { trend, onset, rate } = this.cloud.values;
    const [distance, lod, motion] = ["distance", "lod", "motion"].map((value) => this.at(value, stop));
    const begun = (i) => onset[i] < time;
    const layer = this.part("[name=colour]:checked").value;
    const value = {
      distance: (i) => Math.abs(distance[i]) > lod[i] ? distance[i] : NaN,
      motion: (i) => motion[i],
      trend: (i) => begun(i) || trend[i] === 0 ? trend[i] : NaN,
      onset: (i) => begun(i) ? onset[i] : NaN,
      rate: (i) => begun(i) ? 1000 * Math.abs(rate[i]) : NaN,
    }[layer];
    const now = this.part("#now");
    now.textContent = now.title = date && !name.includes(date) ? `${date} ${name}` : name;
    this.slider.setAttribute("aria-valuetext", now.textContent);
    this.rows.forEach((row, k) => row.classList.toggle("later", this.data.events[k].epoch > epoch));
    this.scales[layer].showIn(this.part(".legend"));
    this.view.culled = !this.part("[name=backs]").checked;
    this.view.paint((i) => this.scales[layer].colour(value(i)));
    this.describe(time);
  }

  play(on) {
    clearInterval(this.timer);
    this.part("#play").textContent = on ? "Pause" : "Play";
    this.timer = on && setInterval(() => {
      this.slider.value = (+this.slider.value + 1) % this.data.stops.length;
      this.draw();
      if (this.slider.value === this.slider.max) {
        this.play(false);
      }
    }, SeriesPanel.FRAME_MILLIS);
  }

  choose(place, event) {
    Object.assign(this, { place, event });
    this.draw();
  }

  describe(now) {
    const { cloud, data, place } = this;
    const [trend, onset, rate] = ["trend", "onset", "rate"].map((name) => cloud.values[name][place]);
    const course = (name) => data.stops.map((_, stop) => stop ? cloud.values[name + stop][place] : 0);
    const decimals = Math.max(0, Math.ceil(-Math.log10(cloud.step)));
    const caption = document.createElement("p");
    const verdict = caption.appendChild(document.createElement("b"));
    verdict.textContent = [
      data.trends[trend].replace(/^./, (letter) => letter.toUpperCase()),
      onset >= 0 && `onset about ${this.when(onset)}`,
      onset >= 0 && Number.isFinite(rate) && `now ${Figures.length(rate)}/${this.unit}`,
    ].filter(Boolean).join(", ");
    caption.append(document.createElement("br"),
      Vector.plus(cloud.corner, cloud.place(place)).map((value, axis) => `${"xyz"[axis]} ${value.toFixed(decimals)}`).join(", "));
    const lods = course("lod").map((lod, stop) => stop ? lod : NaN);
    this.part("#history").replaceChildren(caption,
      this.plot.figure("Distance and level of detection", course("distance"), { band: lods, onset, now }),
      this.plot.figure("Length of the motion", course("motion"), { band: [], onset, now }));
  }

  annotate(pen) {
    const { view, cloud, event } = this;
    view.ring(pen, cloud.place(this.place));
    if (event) {
      view.ring(pen, Vector.minus(event.centre, cloud.corner), event.radius);
    }
  }

  listEvents() {
    const body = this.part("#events tbody");
    this.rows = this.data.events.map((event) => {
      const row = body.insertRow();
      for (const text of [event.kind, event.from, event.to, Figures.text(event.volume)]) {
        row.insertCell().textContent = text;
      }
      row.tabIndex = 0;
      row.onclick = () => this.visit(event);
      row.onkeydown = ({ key }) => { if (key === "Enter") { this.visit(event); } };
      return row;
    });
  }

  /** Goes to an object's time and place. */
  visit(event) {
    const { cloud } = this;
    const centre = Vector.minus(event.centre, cloud.corner);
    let [nearest, least] = [0, Infinity];
    for (let i = 0; i < cloud.size; i++) {
      const gap = Vector.length(Vector.minus(cloud.place(i), centre));
      [nearest, least] = gap < least ? [i, gap] : [nearest, least];
    }
    this.slider.value = this.data.stops.findIndex((stop) => stop.epoch >= event.epoch);
    this.view.show(centre, Math.max(event.radius, 4 * cloud.gaps[nearest]));
    this.choose(nearest, event);
  }
}

(async () => {
  const read = (id) => JSON.parse(document.getElementById(id).textContent);
  window.series = new SeriesPanel(document.querySelector(".series"), await Cloud.unpack(read("scene")), read("data"));
})();
