"use strict";

/** A Section as a figure: both surveys' points, and beside them their difference with its level of detection. */
const SectionPlot = {
  COLOURS: ["#d55e00", "#0072b2"],
  HEIGHT: 264,
  BINS: 24,

  /** `onPick` gets the point nearest to a click. */
  figure(site, section, title, width, onPick) {
    const { cloud } = site;
    const tall = section.along[2] === 1;
    const turned = (pair) => tall ? pair.reverse() : pair;
    const dots = section.points.flatMap((i) => site.surfaces(i).map(([epoch, place]) => ({ i, epoch, at: section.coordinates(place, cloud.corner) })));
    const readings = dots.filter(({ epoch }) => !epoch).map(({ i, at }) => [at[0], ...site.reading(i)]);
    const svg = Dom.svg("svg", { viewBox: `0 0 ${width} ${SectionPlot.HEIGHT}`, role: "img", "aria-label": title });
    const [main, side] = tall
      ? [[56, 6, 0.62 * (width - 76), 224], [66 + 0.62 * (width - 76), 6, 0.38 * (width - 76), 224]]
      : [[56, 6, width - 66, 144], [56, 158, width - 66, 72]];

    // Equal scales, unless the relief would then be too flat to see or too high to fit.
    const [long, short] = turned(main.slice(2));
    let lengths = Chart.range(section.ends.map((end) => section.coordinates(end, cloud.corner)[0]));
    let ways = Chart.range(dots.map(({ at }) => at[1]), section.thickness / 20);
    const fit = short / (ways[1] - ways[0]) / (long / (lengths[1] - lengths[0]));
    const factor = fit >= 3 ? Figures.round(Math.min(fit, 100)) : 1;
    lengths = Chart.widened(lengths, (lengths[1] - lengths[0]) / Math.min(1, fit));
    ways = Chart.widened(ways, short / long * (lengths[1] - lengths[0]) / factor);

    const band = SectionPlot.band(readings);
    const differences = Chart.range([0, ...readings.map(([, distance]) => distance), ...band.map(([, lod]) => lod)]);
    const [unit, unitName] = Figures.unit((differences[1] - differences[0]) / 2);
    const [profile, change] = [[main, ways], [side, differences]].map(([box, range]) => new Chart(svg, box, ...turned([lengths, range])));
    const ticks = Chart.ticks(lengths, long, tall ? 24 : 44);
    const bare = ticks.map(([value]) => [value, ""]);
    const outwards = section.out[2] === 1 ? "height, m" : "out of the face, m";
    if (tall) {
      profile.axes(Chart.ticks(ways, short, 36), ticks, outwards, "height, m");
      change.axes(Chart.ticks(differences, side[2], 30, unit), bare, `change, ${unitName}`);
    } else {
      profile.axes(bare, Chart.ticks(ways, short, 20), "", outwards);
      change.axes(ticks, Chart.ticks(differences, side[3], 14, unit), `m towards the ${Figures.wind(section.along)}`, `change, ${unitName}`);
    }
    change.plot("band", band.map(turned));
    change.plot("dots", readings.map(([at, distance]) => turned([at, distance])), { stroke: "#1c2530" });
    SectionPlot.COLOURS.forEach((stroke, k) =>
      profile.plot("dots", dots.filter(({ epoch }) => epoch === k).map(({ at }) => turned([...at])), { stroke, "data-epoch": k }));
    svg.onclick = ({ clientX, clientY }) => {
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
      const gap = ({ at }) => Math.hypot(profile.x(at[+tall]) - x, profile.y(at[+!tall]) - y);
      dots.length && onPick(dots.reduce((best, dot) => gap(dot) < gap(best) ? dot : best).i);
    };

    const keys = [...site.epochNames().map((name, k) => [SectionPlot.COLOURS[k], name]), ["#c6dcea", "too small to detect"]];
    const stretch = factor > 1 ? `${tall || section.out[2] !== 1 ? "depths" : "heights"} stretched ${factor} times` : "true to scale";
    return Dom.make("figure", {},
      Dom.make("figcaption", {}, title, Dom.make("small", {}, ` ${dots.length ? stretch : "no points"}, ${Figures.length(section.thickness).replace(" ", "\u00a0")}\u00a0thick`)), svg,
      Dom.make("div", { className: "legend" }, ...keys.map(([colour, name]) => Dom.make("span", {}, Dom.swatch(colour), name))));
  },

  /** The outline of plus and minus the median level of detection, along the section. */
  band(readings) {
    const known = readings.filter(([, , lod]) => lod > 0).sort((a, b) => a[0] - b[0]);
    const size = Math.max(3, Math.ceil(known.length / SectionPlot.BINS));
    const upper = Array.from({ length: Math.ceil(known.length / size) }, (_, k) => known.slice(k * size, (k + 1) * size))
      .flatMap((bin) => [bin[0], bin.at(-1)].map(([at]) => [at, Cloud.quantile(bin.map(([, , lod]) => lod), 0.5)]));
    return [...upper, ...upper.map(([at, lod]) => [at, -lod]).reverse()];
  },
};
