// The pictures of teaching/lessons/metric.py.
import { memory, percent, set } from "../base/dom.js";
import { countChances, fisherDistance, geodesic, mistakeRate, ring, ringDistortion, squared, straightLine, sum, trace } from "../base/maths.js";
import { firstTurn, Globe } from "../draw/globe.js";
import { axis, onChart } from "./frame/chart.js";
import { lesson } from "./frame/slide.js";
import { COLOURS, lettered, listed, mark, onTriangle, shares, spot, toSpot, WORDS } from "./frame/triangle.js";

/** @typedef {import("../base/maths.js").Vector} Vector */

const noticing = onChart(({ settings: { rate }, given: { gap, length, rates }, revealed }) => {
  const wrong = (/** @type {number} */ at) => percent(mistakeRate(at / 100, (at + gap) / 100, length)), most = 0.7 * length;
  const [a, b] = [rate, rate + gap].map((each) => countChances(each / 100, length).slice(0, most + 1));
  const area = (/** @type {Vector} */ chances) => [[[0, 0], ...Array.from(chances, (chance, count) => [count, chance]), [most, 0]]];
  const [first, second] = [a, b].map((chances) => [chances.indexOf(Math.max(...chances)), Math.max(...chances)]);
  return {
    caption: revealed ? `The best guess is wrong in ${wrong(rate)} of games` : "Who wrote these 200 words?",
    across: axis(`Times that “mosquito” occurs`, 0, most),
    up: axis("Chance", 0, Math.max(1.15 * first[1], 0.1), (value) => `${Math.round(100 * value)}%`),
    scene: {
      curves: [{ kind: "area own", lines: area(a) }, { kind: "area other", lines: area(b) }],
      marks: [mark(`A: ${rate}%`, first, { id: "a", size: 6, direction: -2.4 }), mark(`B: ${rate + gap}%`, second, { id: "b", size: 5, colour: COLOURS.other, symbol: "diamond", direction: -0.6 })],
    },
    hold: { at: first, label: "Author A's curve", to: ([count]) => ({ rate: (100 * count) / length }) },
    values: { other: rate + gap, rare: wrong(rates[0]), common: wrong(rates[1]) },
  };
});

/**
 * @param {Vector} centre
 * @param {number} radius
 */
function circle(centre, radius) {
  return ring(centre, () => radius).map(squared);
}

const ruler = onTriangle(({ settings: { height, side }, given: { centres, radius, small }, revealed }) => {
  const point = spot(height, side), own = circle(point, radius);
  const spans = (/** @type {Vector[]} */ line) => [0, 1, 2].map((word) => 100 * (Math.max(...line.map((p) => p[word])) - Math.min(...line.map((p) => p[word]))));
  return {
    caption: `Its ring spans ${spans(own).map((span) => span.toFixed(1)).join(", ")} points`,
    scene: {
      marks: [mark("", point, { id: "document", size: 3 })],
      curves: [{ kind: "thin third", lines: revealed ? centres.map((/** @type {Vector} */ centre) => circle(centre, radius)) : [] }, { kind: "area own", lines: [own] }],
    },
    hold: { at: point, label: `The document, at ${shares(point)}`, to: toSpot("height", "side") },
    values: { point: shares(point), exact: listed(point), tall: spans(own)[2].toFixed(1), middle: spans(circle(spot(33, 50), radius))[2].toFixed(1) },
    solved: Math.max(...spans(own)) < small,
  };
});

/** The triangle with each probability raised to a power: flat at 1, and the sphere at a half. */
class Sheet extends Globe {
  exponent = 1;

  /** @param {Vector} p */
  inSpace(p) {
    return this.seen(Array.from(p, (chance) => Math.max(chance, 0) ** this.exponent));
  }
}

/** @type {import("./frame/slide.js").Drawing} */
function sphere({ session }) {
  const sheet = new Sheet("sheet", firstTurn(), () => session.redraw());
  return {
    node: sheet.node,
    draw({ settings: { exponent }, given: { centres, radius }, revealed }) {
      const [flat, bent] = [1, exponent].map((power) => ringDistortion(centres, power).toFixed(1));
      if (sheet.exponent !== exponent) Object.assign(sheet, { exponent, lastGround: memory() });
      sheet.measure();
      sheet.caption(revealed ? `The longest radius is ${bent} × the shortest` : "Drag to turn the sheet", "", "The bent triangle. The arrow keys turn it.");
      const rings = centres.map((/** @type {Vector} */ centre) => circle(centre, radius));
      sheet.draw({ curves: [{ kind: "area own", lines: rings }] }, { morph: 1, magnifies: false, corners: WORDS.map((word) => ({ words: [word] })) });
      set(sheet.node, { "data-ball": revealed && exponent === 0.5 ? "shown" : "hidden" });
      return { values: { flat, bent } };
    },
  };
}

const shortestPath = onTriangle(({ settings: { shared }, given: { sides }, revealed }) => {
  const [a, b] = sides.map((/** @type {number} */ side) => spot(shared, side)), middle = geodesic(a, b, 0.5);
  const straight = trace((share) => straightLine(a, b, share), 400), length = sum(straight.slice(1).map((p, at) => fisherDistance(straight[at], p)));
  return {
    caption: revealed ? "The straight line, and the geodesic" : "The straight line from A to B",
    scene: {
      dots: lettered([a, b]),
      marks: revealed ? [mark(`Halfway: ${percent(middle[2])}`, middle, { id: "middle", size: 6, direction: -Math.PI / 2 })] : [],
      curves: [{ kind: "chord", lines: [[a, b]] }, { kind: "arc", lines: revealed ? [trace((share) => geodesic(a, b, share))] : [] }],
    },
    hold: { at: a, label: "Document A", to: (p) => ({ shared: 100 * p[2] }) },
    values: { ends: listed([a, b]), halfway: percent(middle[2]), arc: fisherDistance(a, b).toFixed(2), straight: length.toFixed(2) },
  };
});

export const view = lesson({ noticing, ruler, sphere, shortestPath });
