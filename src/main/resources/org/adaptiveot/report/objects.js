"use strict";

/** The sortable table of objects. Choosing a row calls back with its object. */
function showObjects(table, data, choose) {
  const columns = [["id", "No."], ["kind", "Kind"], ["type", "Type"], ["area", "Area\nm²", 2], ["depth", "Depth\nm", 2],
    ["volume", "Volume\nm³", 2], ["motion", "Motion\nm", 2], ["confidence", "Confi-\ndence", 2]];
  const classOf = { displaced: "moved", broken: "removed", consolidated: "appeared" };
  const body = table.tBodies[0];
  const written = (value, digits) => value === undefined ? "" : digits === undefined ? value : Figures.text(value, digits);

  const rows = data.objects.map((object) => {
    const row = body.insertRow();
    columns.forEach(([key, , digits]) => { row.insertCell().textContent = written(object[key], digits); });
    row.cells[1].prepend(swatch(data.classes.find(({ name }) => name === (classOf[object.kind] ?? object.kind)).colour));
    row.cells[1].style.textAlign = row.cells[2].style.textAlign = "left";
    row.title = [object.uncertainty > 0 && `volume ±${Figures.text(object.uncertainty)} m³`,
      object.rotation >= 0 && `turned by ${Figures.text(object.rotation)}°`].filter(Boolean).join(", ");
    row.tabIndex = 0;
    row.onclick = () => {
      body.querySelector(".chosen")?.classList.remove("chosen");
      row.classList.add("chosen");
      choose(object);
    };
    row.onkeydown = (event) => { if (event.key === "Enter") { row.click(); } };
    return { object, row };
  });
  if (!rows.length) {
    Object.assign(body.insertRow().insertCell(),
      { colSpan: columns.length, textContent: "No region was removed, appeared or moved." });
  }

  for (const [key, title, digits] of columns) {
    const heading = table.tHead.rows[0].appendChild(document.createElement("th"));
    heading.append(Object.assign(document.createElement("button"), { textContent: title }));
    heading.onclick = () => {
      const was = heading.getAttribute("aria-sort");
      const sign = (was ? was === "descending" : digits === undefined) ? 1 : -1;
      table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const order = (a, b) => digits === undefined ? a.localeCompare(b, "en", { numeric: true }) : a - b;
      rows.sort(({ object: { [key]: a } }, { object: { [key]: b } }) =>
        a === undefined || b === undefined ? (a === undefined) - (b === undefined) : sign * order(a, b));
      body.append(...rows.map(({ row }) => row));
    };
  }
}
