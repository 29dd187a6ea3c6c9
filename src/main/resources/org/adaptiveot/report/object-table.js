"use strict";

/** The objects as a table that sorts and filters. Its user sets onChoose and onFilter. */
class ObjectTable {
  constructor(site) {
    const { objects } = site;
    Object.assign(this, { objects, shown: objects, table: Dom.byId("objects") });
    const known = (value, text) => value === null || value === undefined ? "" : text(value);
    const columns = [
      ["id", "No.", ({ id }) => `${id}`],
      ["kind", "What and where", (object) => ObjectTable.what(site, object)],
      site.timeline && ["to_epoch", "When", (one) =>
        Dom.make("div", {}, Dom.make("span", {}, `${one.from_date ?? one.from_name} to`), " ", Dom.make("span", {}, one.to_date ?? one.to_name))],
      ["volume", "Volume, m³", (one) => known(one.volume, (volume) => Figures.bounded(volume, one.volume_uncertainty))],
      objects.some(({ motion }) => motion !== null) && ["motion", "Motion, m", (one) => known(one.motion, (motion) => Figures.bounded(motion, one.motion_uncertainty))],
      ["surface_area", "Area, m²", (one) => known(one.surface_area, Figures.text)],
      !site.timeline && ["depth", "Depth, m", (one) => one.kind === "moved" ? "" : known(one.depth, Figures.text)],
    ].filter(Boolean);
    this.table.tHead.insertRow().append(...columns.map(([key, title]) =>
      Dom.make("th", { className: key, scope: "col", abbr: title }, Dom.make("button", { onclick: ({ target }) => this.sort(key, target.parentNode) }, title))));
    this.rows = new Map(objects.map((object) => [object, Dom.make("tr",
      { tabIndex: -1, onclick: () => this.onChoose(object), onkeydown: (event) => this.press(event, object) },
      ...columns.map(([key, title, content]) => {
        const cell = Dom.make("td", { className: key }, content(object));
        cell.dataset.label = title;
        return cell;
      }))]));
    this.table.tBodies[0].append(...this.rows.values());

    for (const key of ["kind", "type"]) {
      Dom.byId(key).append(...[...new Set(objects.map((object) => object[key]))].sort().map((value) => new Option(value)));
    }
    Dom.byId("filters").oninput = () => {
      this.filter();
      this.onFilter();
    };
    Dom.byId("download").onclick = () => downloadCsv("objects.csv", this.inOrder().map(({ properties }) => properties));
    Dom.byId("listing").hidden = !objects.length;
    this.total = site.data.objectCount;
    this.filter();
  }

  static what(site, { kind, type, centre, arrows, rotation, radius, volume, volume_uncertainty: doubt }) {
    const at = (place) => site.written(place, Math.min(0.1, radius / 10));
    const [from, to] = arrows[0] ?? [];
    const where = {
      displaced: () => `from ${at(from)}\nto ${at(to)}${rotation >= 0.5 ? `, turned by ${Figures.text(rotation)}°` : ""}`,
      broken: () => `from ${at(centre)}\ninto ${arrows.length} parts, the first at ${at(to)}`,
      consolidated: () => `from ${arrows.length} parts\nto ${at(to)}`,
    }[to && kind]?.() ?? at(centre);
    return Dom.make("div", {}, Dom.swatch(Site.KIND_COLOURS[kind]), `${kind}${type && type !== "other" && type !== "unknown" ? ` ${type}` : ""}`,
      kind !== "moved" && volume <= doubt && Dom.make("em", {}, " doubtful"), Dom.make("small", {}, where));
  }

  inOrder() {
    const byRow = new Map(this.shown.map((object) => [this.rows.get(object), object]));
    return [...this.table.tBodies[0].rows].map((row) => byRow.get(row)).filter(Boolean);
  }

  filter() {
    const [kind, type, least] = ["kind", "type", "least"].map((id) => Dom.byId(id).value);
    const passes = (one) => (!kind || one.kind === kind) && (!type || one.type === type) && !(one.volume < +least);
    this.shown = this.objects.filter(passes);
    this.rows.forEach((row, object) => row.classList.toggle("filtered", !passes(object)));
    const [shown, listed, total] = [this.shown.length, this.objects.length, this.total].map((count) => count.toLocaleString("en"));
    Dom.byId("shown").textContent = shown === listed ? "" : `${shown} shown of`;
    Dom.byId("listed").textContent = listed === total ? listed : `the largest ${listed} of ${total}; objects.csv has them all`;
    this.makeTabStop(this.inOrder()[0]);
  }

  sort(key, heading) {
    const was = heading.ariaSort;
    const sign = (was ? was === "descending" : ["id", "kind", "to_epoch"].includes(key)) ? 1 : -1;
    this.table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const sorted = [...this.objects].sort(({ [key]: a }, { [key]: b }) =>
      a === null || b === null ? (a === null) - (b === null) : sign * ((a > b) - (a < b)));
    this.table.tBodies[0].append(...sorted.map((object) => this.rows.get(object)));
    this.makeTabStop(this.inOrder()[0]);
  }

  /** Marks an object's row, and scrolls the table to it, but never the page. */
  mark(object) {
    this.rows.forEach((row, other) => row.setAttribute("aria-current", other === object));
    this.makeTabStop(object);
    const [row, box] = [this.rows.get(object), this.table.parentNode].map((element) => element.getBoundingClientRect());
    const top = box.top + this.table.tHead.offsetHeight;
    if (row.bottom <= top || row.top >= box.bottom) {
      this.table.parentNode.scrollTop += row.top - top;
    }
  }

  /** Tab passes the table in one step, and the arrow keys move within it. */
  makeTabStop(object) {
    this.rows.forEach((row, other) => { row.tabIndex = other === object ? 0 : -1; });
  }

  press(event, object) {
    const order = this.inOrder();
    const here = order.indexOf(object);
    const next = order[{ Enter: here, " ": here, ArrowDown: here + 1, ArrowUp: here - 1, Home: 0, End: order.length - 1 }[event.key]];
    if (next) {
      event.preventDefault();
      this.rows.get(next).focus();
      this.onChoose(next);
    }
  }
}
