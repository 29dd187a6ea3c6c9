"use strict";

/** Opens the page, and draws its map anew for paper. */
(async () => {
  const [data, scene] = ["data", "scene"].map((id) => JSON.parse(Dom.byId(id).textContent));
  const cloud = await Cloud.unpack(scene);
  document.body.classList.add(data.stops ? "series" : "change");
  const explorer = window.explorer = new Explorer(await (data.stops ? SeriesSite : ChangeSite).open(cloud, data));
  // The map gets what the text leaves of page 1, which is judged by the widest of the usual fonts.
  const room = (selector, columns, pixels) => [...document.querySelectorAll(selector)]
    .reduce((sum, { textContent }) => sum + pixels * Math.ceil(textContent.length / columns) + 5, 0);
  const text = room("h1", 45, 31) + room(".headline", 70, 21) + room("h1 + style + p, #findings :is(h2, p, li)", 100, 16);
  const prepare = () => Dom.byId("paper").replaceChildren(explorer.view.printed(Math.max(200, Math.min(560, 880 - text))));
  addEventListener("beforeprint", prepare);
  prepare();
  document.body.dataset.ready = "true";
})();
