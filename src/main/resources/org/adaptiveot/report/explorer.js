"use strict";

/** Joins a Site's views, its table, the readout and the section, so that a choice in one shows in all. */
class Explorer {
  static GALLERY = 6;
  static DRAWN = "Section from A to B";

  constructor(site) {
    Object.assign(this, { site, table: new ObjectTable(site), pinned: site.firstPoint, clicks: null });
    for (const view of site.views) {
      view.tab = Dom.make("button", { onclick: () => this.open(view) }, view.name);
      view.onPick = (x, y) => this.pick(x, y);
      view.onHover = (x, y) => this.read(view.pointAt(x, y));
      view.onDraw = (pen, drawn) => Marks.draw(pen, drawn, this.marks(drawn));
      view.canvas.onpointerleave = () => this.read(-1);
      Dom.byId("frames").append(view.frame);
      site.views.length > 1 && Dom.byId("tabs").append(view.tab);
    }
    this.table.onChoose = (object) => {
      this.view.show(object);
      this.choose(object);
    };
    this.table.onFilter = () => this.view.draw();
    Dom.byId("options").onchange = Dom.byId("layers").onchange = () => this.paint();
    Dom.byId("draw").onclick = () => this.awaitClicks(this.clicks ? null : []);
    Dom.byId("copy").onclick = () => {
      getSelection().selectAllChildren(Dom.byId("readout"));
      document.execCommand("copy");
    };
    Dom.byId("unpin").onclick = () => this.pin(undefined);
    addEventListener("keydown", ({ key }) => key === "Escape" && (this.clicks ? this.awaitClicks(null) : this.pin(undefined)));
    const largest = [...site.objects].sort((a, b) => b.volume - a.volume).slice(0, Explorer.GALLERY);
    this.fillGallery(largest);
    if (site.timeline) {
      site.timeline.go(site.timeline.stops.length - 1);
      site.timeline.onChange = () => {
        this.paint();
        this.pin(this.pinned);
        this.section && this.cut(this.section, this.sectionTitle);
      };
    }
    this.cut(largest[0] ? Section.through(site, largest[0]) : this.acrossTheSite(), largest[0] ? Explorer.title(largest[0]) : "Section across the site");
    this.open(site.views[0]);
    this.pin(this.pinned);
  }

  /** In a series, each section is of the survey that first showed its object: a later one may not. */
  fillGallery(objects) {
    for (const object of objects) {
      const section = Section.through(this.site, object);
      this.site.timeline?.go(this.site.stopOf(object));
      section.points.length && Dom.byId("gallery").lastElementChild.append(this.figure(section, Explorer.title(object), 360));
    }
    Dom.byId("gallery").hidden = !Dom.byId("gallery").querySelector("figure");
  }

  static title({ id, kind }) {
    return `Section through object ${id}, ${kind}`;
  }

  acrossTheSite() {
    const { cloud } = this.site;
    const middle = cloud.mean(cloud.few, (i) => cloud.place(i));
    const span = Cloud.quantile(cloud.few.map((i) => Vector.length(Vector.minus(cloud.place(i), middle))), 0.5);
    return Section.through(this.site, { middle, span: span || 1, arrows: [], depth: 0 });
  }

  /** On paper, all objects show and nothing is chosen. */
  marks({ onPaper }) {
    const objects = (onPaper ? this.site.objects : this.table.shown).filter((object) => this.site.isPresent(object));
    const pin = this.pinned >= 0 && (!onPaper || this.site.timeline) && this.site.cloud.place(this.pinned);
    const printed = this.sectionTitle === Explorer.DRAWN ? this.section.ends : [];
    return { objects, pin, chosen: !onPaper && this.chosen, line: onPaper ? printed : this.clicks ?? this.section.ends };
  }

  open(view) {
    const layer = this.layer;
    this.view = view;
    for (const other of this.site.views) {
      other.frame.hidden = other !== view;
      other.tab.setAttribute("aria-pressed", other === view);
    }
    Dom.byId("layers").replaceChildren(...this.site.layers(view).map(([value, name], k) =>
      Dom.make("label", {}, Dom.make("input", { type: "radio", name: "layer", value, checked: !k || value === layer }), name)));
    Dom.byId("options").dataset.view = view.frame.id;
    view.measure() && this.chosen && view.show(this.chosen);
    this.paint();
    this.read(-1);
  }

  get layer() {
    return document.querySelector("[name=layer]:checked")?.value;
  }

  paint() {
    const { site, view, layer } = this;
    Object.assign(view, { arrows: Dom.byId("arrows").checked, culled: !Dom.byId("backs").checked });
    site.colour(view, layer);
    Dom.byId("legend").replaceChildren(...site.scales[layer].legend());
    Dom.byId("caption").textContent = site.layers(view).find(([key]) => key === layer)[2];
    this.table.rows.forEach((row, object) => row.classList.toggle("later", !site.isPresent(object)));
    view.draw();
  }

  /** `point` is the one that was clicked, if the choice came from a view. */
  choose(object, point) {
    this.chosen = object;
    this.table.mark(object);
    const pinned = point ?? this.site.visit(object);
    this.cut(Section.through(this.site, object), Explorer.title(object));
    this.pin(pinned);
  }

  pick(x, y) {
    const { view, site } = this;
    const place = this.clicks && view.placeAt(x, y);
    if (place && !this.clicks.some((first) => Vector.length(Vector.minus(first, place)) < site.cloud.step)) {
      this.clicks.push(place);
      this.clicks.length === 2 && this.cut(Section.between(site.cloud, ...this.clicks), Explorer.DRAWN);
      this.awaitClicks(this.clicks.length === 2 ? null : this.clicks);
    } else if (!this.clicks) {
      const numbered = Marks.numberAt(view, x, y);
      const object = numbered ?? view.objectAt(x, y, this.marks(view).objects);
      const point = view.pointAt(x, y) < 0 ? undefined : view.pointAt(x, y);
      object ? this.choose(object, numbered ? undefined : point) : this.pin(point);
    }
  }

  awaitClicks(clicks) {
    this.clicks = clicks;
    Dom.byId("draw").setAttribute("aria-pressed", !!clicks);
    clicks && this.view.canvas.focus({ preventScroll: true });
    this.read(-1);
    this.view.draw();
  }

  figure(section, title, width) {
    return SectionPlot.figure(this.site, section, title, width, (point) => {
      const object = Site.holding(this.table.shown, this.site.cloud.place(point));
      object && this.table.mark(this.chosen = object);
      this.pin(point);
    });
  }

  cut(section, title) {
    Object.assign(this, { section, sectionTitle: title });
    Dom.byId("section").classList.toggle("drawn", title === Explorer.DRAWN);
    Dom.byId("section").replaceChildren(this.figure(section, title, Dom.byId("section").clientWidth || 500));
  }

  pin(point) {
    this.pinned = point;
    Dom.byId("pinned").hidden = !(point >= 0);
    this.site.inspect(point);
    this.read(-1);
    this.view.draw();
  }

  /** The readout tells of the pinned point, or else of the one under the pointer. */
  read(hovered) {
    const point = this.pinned >= 0 ? this.pinned : hovered;
    Dom.byId("readout").textContent = this.clicks ? `Click where the section ${this.clicks.length ? "ends" : "begins"}, or press Enter for the middle of the view.`
      : point >= 0 ? this.site.describe(point) : `${this.view.help} Click or tap a point to read it.`;
  }
}
