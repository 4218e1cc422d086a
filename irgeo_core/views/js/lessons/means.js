// The pictures of teaching/lessons/means.py.
import { percent } from "../base/dom.js";
import { fisherDistance, frechetSteps, geodesic, normalise, phiContour, Sample, squared, trace } from "../base/maths.js";
import { lesson } from "./frame/slide.js";
import { COLOURS, lettered, listed, mark, meanMark, onTriangle, shares, spot, toSpot } from "./frame/triangle.js";

/** @typedef {import("../base/maths.js").Vector} Vector */

const RADII = [0.15, 0.35, 0.55, 0.75, 0.95]; // Φ's contours lie about this far from its least

/**
 * The arithmetic, geometric and Fréchet means of three documents.
 * @param {Vector[]} points
 * @param {number} weight The third's, where the others have one each.
 */
function centres(points, weight) {
  const sample = new Sample(points), weights = normalise([1, 1, weight]);
  const [am, gm, frechet] = ["arithmetic", "geometric", "frechet"].map((name) => /** @type {Vector} */ (sample.mean(name, weights)));
  return { sample, weights, am, gm, frechet };
}

const veto = onTriangle(({ settings, given: { means } }) => {
  const points = [[0.34, 0.06, 0.6], [0.06, 0.34, 0.6], spot(settings.veto, 50)], { am, gm } = centres(points, 1);
  return {
    caption: `“mosquito”: AM ${percent(am[2])}, GM ${percent(gm[2])}`,
    scene: { dots: lettered(points), marks: [meanMark(means[0], am, 0), meanMark(means[1], gm, Math.PI)] },
    hold: { at: points[2], label: "Document C", to: (p) => ({ veto: 100 * p[2] }) },
    values: { points: listed(points), am: percent(am[2]), gm: percent(gm[2]) },
  };
});

const centrality = onTriangle(({ settings: { weight, up, across }, given: { points, means }, revealed }) => {
  const { sample, weights, am, gm, frechet } = centres(points, weight), own = spot(up, across);
  const [atAm, atGm, least, atOwn] = [am, gm, frechet, own].map((centre) => sample.phi(centre, weights)), solved = atOwn < Math.min(atAm, atGm);
  const marks = [meanMark(means[0], am, -0.5), meanMark(means[1], gm, 2.6)];
  if (revealed) marks.push(mark("You", own, { size: 6, direction: -Math.PI / 2 }));
  if (revealed && solved) marks.push(meanMark(means[2], frechet, Math.PI));
  const rings = revealed ? RADII.map((radius) => phiContour(sample, weights, frechet, least + radius ** 2)) : [];
  return {
    caption: revealed ? `Φ: AM ${atAm.toFixed(3)}, GM ${atGm.toFixed(3)}, you ${atOwn.toFixed(3)}` : "Three documents and two means",
    scene: { dots: lettered(points, weights), marks, curves: [{ kind: "thin level", lines: rings.map((line) => line.map((x) => (Math.min(...x) >= 0 ? squared(x) : undefined))) }] },
    hold: revealed ? { at: own, label: `Your point, where Φ is ${atOwn.toFixed(3)}`, to: toSpot("up", "across") } : undefined,
    values: { am: atAm.toFixed(3), gm: atGm.toFixed(3), least: least.toFixed(3) },
    right: atGm < atAm ? 1 : 0,
    solved,
  };
});

const iteration = onTriangle(({ settings, given: { points, means, starts, moves } }) => {
  const { sample, weights, am, frechet } = centres(points, settings.weight), start = spot(settings.start_up, settings.start_across);
  const walks = [start, ...starts].map((from) => frechetSteps(points, weights, from, moves)), here = walks.map((walk) => walk[settings.move]);
  const { colour, symbol } = means[2], gap = Math.max(...walks.map((walk) => fisherDistance(walk[moves], frechet)));
  return {
    caption: `The walkers' Φ: ${here.map((at) => sample.phi(at, weights).toFixed(3)).join(", ")}`,
    scene: {
      dots: lettered(points, weights),
      marks: [
        meanMark(means[0], am, -0.5), mark(settings.move ? "Its start" : "", start, { id: "start", size: 3, colour: COLOURS.grey }),
        ...here.map((at, index) => mark(index ? "" : "Walker", at, { id: `walker:${index}`, colour, symbol, direction: Math.PI })),
      ],
      curves: [
        { kind: "dotted", lines: points.map((/** @type {Vector} */ p) => trace((share) => geodesic(here[0], p, share))) },
        { kind: "trail", lines: walks.map((walk) => walk.slice(0, settings.move + 1)) },
      ],
    },
    hold: { at: start, label: "The first walker's start", to: toSpot("start_up", "start_across") },
    values: { gap: (Math.ceil(1e4 * gap) / 1e4).toFixed(4), centre: shares(frechet) },
  };
});

export const view = lesson({ veto, centrality, iteration });
