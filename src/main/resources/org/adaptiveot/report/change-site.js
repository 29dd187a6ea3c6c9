"use strict";

/** Two surveys: a sample of both epochs' points, and the rasters. */
class ChangeSite extends Site {
  static CLASSES = [[null, "unchanged"], ["#f0e442", "moved"], ["#d55e00", "removed"], ["#0072b2", "appeared"], [ColourScale.UNMEASURED, "not measured"]];
  static MOVED = 1;
  static UNKNOWN = 4;

  static async open(cloud, data) {
    const site = new ChangeSite(cloud, data);
    const plan = new MapView(await Layers.unpack(data.map, site.scales), site);
    const space = new CloudView(cloud, site.motionOf);
    site.views = cloud.shape() === "ground" ? [plan, space] : [space, plan];
    return site;
  }

  constructor(cloud, data) {
    super(cloud, data);
    const { dx, dy, dz } = cloud.values;
    this.motionOf = (i) => [dx[i], dy[i], dz[i]];
    this.least = data.least || cloud.step;
    const moved = dx.map((_, i) => Math.hypot(dx[i], dy[i], dz[i])).filter((length) => length > 0);
    this.scales = {
      change: new ColourScale(ChangeSite.CLASSES.map((step, code) => [code, ...step]), { unmeasured: "" }),
      distance: ColourScale.signed(this.least, cloud.values.distance),
      motion: ColourScale.rising(Cloud.quantile(moved, 0.95) || 100 * this.least),
      stable: Blocks.SCALE,
    };
  }

  /** Each is [key, name, caption]. */
  layers(view) {
    const inPlan = view instanceof MapView;
    return [
      ["change", "What changed", `What happened to the surface.${this.objects.length ? " Numbers are those of the table of objects." : ""}`],
      ["distance", inPlan ? "Height change" : "Distance", `${inPlan ? "Change of height" : "Change across the surface"} in metres: red is loss, and blue is gain.`],
      ["motion", "Motion", "How far the surface moved, in metres, relative to the stable ground."],
      !inPlan && this.data.blocks.length && ["stable", "Stable ground", "Where the alignment of the two surveys was tested."],
    ].filter(Boolean);
  }

  colour(view, layer) {
    const { epoch, change, distance, lod, dx, dy, dz } = this.cloud.values;
    if (view instanceof MapView) {
      view.layer = layer;
      return;
    }
    const value = {
      change: (i) => change[i],
      distance: (i) => Math.abs(distance[i]) <= lod[i] ? 0 : distance[i],
      motion: (i) => change[i] === ChangeSite.UNKNOWN ? NaN : Math.hypot(dx[i], dy[i], dz[i]),
      stable: (i) => (this.verdicts ??= Blocks.verdicts(this.cloud, this.data.blocks))[i],
    }[layer];
    const only = Dom.byId("epoch").value;
    view.growth = only ? 2.1 : 1.6; // the gaps are those between the points of both epochs
    view.paint((i) => (!only || epoch[i] === +only) && this.scales[layer].colour(value(i)));
  }

  epochNames() {
    return ["before", "after"];
  }

  surfaces(i) {
    return [[this.cloud.values.epoch[i], this.cloud.place(i)]];
  }

  reading(i) {
    return [this.cloud.values.distance[i], this.cloud.values.lod[i]];
  }

  describe(i) {
    const { epoch, change, motion_uncertainty: doubt } = this.cloud.values;
    const motion = this.motionOf(i);
    return [
      this.coordinates(i),
      `${this.epochNames()[epoch[i]]}, ${ChangeSite.CLASSES[change[i]][1]}`,
      Site.change(...this.reading(i)),
      Vector.length(motion) > 0 && `motion ${Figures.boundedLength(Vector.length(motion), doubt[i])} (east, north, up: ${motion.map((one) => Figures.text(one, 3)).join(", ")})`,
    ].filter(Boolean).join(" · ");
  }
}
