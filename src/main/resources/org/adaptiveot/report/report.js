"use strict";

/** Joins the two views, the object table and the sections. */
(async () => {
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);
  const cloud = await Cloud.unpack(JSON.parse(byId("scene").textContent));
  const least = data.least || cloud.step;
  const lengths = ColourScale.signed(least);
  const scales = {
    change: new ColourScale(data.classes.map(({ name, colour }, code) => [code, name === "stable" ? null : colour, name])),
    distance: lengths,
    height: lengths,
    motion: ColourScale.rising(SpacePanel.typicalMotion(cloud) || 100 * least),
    stable: Blocks.SCALE,
  };
  for (const object of data.objects) {
    object.radius = Math.max(0.8 * Math.sqrt(object.area ?? 0), object.kind === "moved" ? 0 : 0.7 * (object.depth ?? 0), cloud.step);
  }
  const panels = {
    space: new SpacePanel(byId("space"), cloud, data, scales),
    plan: new PlanPanel(byId("plan"), await Layers.unpack(data, scales)),
  };
  let [shown, chosen] = [];

  function open(name) {
    for (const other of Object.keys(panels)) {
      byId(other).hidden = other !== name;
      byId(`show-${other}`).setAttribute("aria-selected", other === name);
    }
    shown = panels[name];
    shown.draw();
    if (chosen) {
      shown.show(chosen);
    }
  }

  function cut(object, figure) {
    const [from, to] = [object.arrows[0] ?? object.centre, object.arrows[0]?.slice(3) ?? object.centre]
      .map((end) => panels.space.local(end));
    const course = Vector.minus(to, from);
    new Section(cloud, Vector.plus(from, course, 0.5), object.radius + Vector.length(course) / 2, course)
      .showIn(figure, `Object ${object.id}, ${object.kind}`);
  }

  for (const name of Object.keys(panels)) {
    byId(`show-${name}`).onclick = () => open(name);
  }
  const { view } = panels.space;
  view.onPick = (i) => {
    if (i >= 0) {
      const [, , pixelsPerMetre] = view.project(cloud.place(i));
      new Section(cloud, cloud.place(i), 90 / pixelsPerMetre).showIn(byId("section"), "Where you clicked");
    }
  };
  showObjects(byId("objects"), data, (object) => {
    chosen = object;
    shown.show(object);
    cut(object, byId("section"));
    shown.view.canvas.scrollIntoView({ block: "nearest" });
  });
  data.objects.slice(0, 7).forEach((object, k) =>
    cut(object, k ? byId("sections").lastChild.appendChild(document.createElement("figure")) : byId("section")));
  byId("sections").hidden = data.objects.length < 2;
  open(cloud.shape() === "ground" ? "plan" : "space");
  document.body.dataset.ready = "true";
})();
