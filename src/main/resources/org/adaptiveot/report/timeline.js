"use strict";

/** A series' slider, and the names of its times. */
class Timeline {
  static FRAME_MILLIS = 600;

  constructor({ stops, dated }) {
    Object.assign(this, { stops, slider: Dom.byId("slider"), unit: dated ? "day" : "survey" });
    Object.assign(this.slider, { max: stops.length - 1, value: stops.length - 1, oninput: () => this.go(this.stop) });
    Dom.byId("play").onclick = () => this.play(!this.timer);
    this.onChange = () => {};
    this.go(this.stop);
  }

  get stop() {
    return +this.slider.value;
  }

  label(stop) {
    return this.stops[stop].date ?? this.stops[stop].name;
  }

  /** The first stop at or after a time. */
  stopAfter(time) {
    return Math.max(1, this.stops.findIndex((stop) => stop.time >= time));
  }

  /** An estimated time, as the two surveys around it. */
  when(time) {
    return `between ${this.label(this.stopAfter(time) - 1)} and ${this.label(this.stopAfter(time))}`;
  }

  go(stop) {
    const { name, date } = this.stops[stop];
    const now = Dom.byId("now");
    this.slider.value = stop;
    this.slider.ariaValueText = now.textContent = date ?? name;
    now.title = name;
    this.onChange();
  }

  play(on) {
    clearInterval(this.timer);
    Dom.byId("play").textContent = on ? "Pause" : "Play";
    this.timer = on && setInterval(() => {
      this.go((this.stop + 1) % this.stops.length);
      this.stop === this.stops.length - 1 && this.play(false);
    }, Timeline.FRAME_MILLIS);
  }
}
