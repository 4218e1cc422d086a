// The pictures of teaching/lessons/divergences.py.
import { memory } from "../base/dom.js";
import { compareModels, fisherDistance } from "../base/maths.js";
import { axis, onChart } from "./frame/chart.js";
import { lesson } from "./frame/slide.js";
import { COLOURS, contours, listed, mark, onTriangle, shares, spot, toSpot } from "./frame/triangle.js";

/** @typedef {import("../base/maths.js").Vector} Vector */

const OUTSIDE = [0.25, 0.5, 0.7, 0.85, 0.95]; // the share of the triangle's area that lies outside each contour
const TOP = 0.02; // the share of all documents that may beat one at the top
const VISIBLE = 0.02; // the least advantage that the chart can show
const TRIED = Array.from({ length: 98 }, (_, a) => Array.from({ length: 98 - a }, (_, b) => [a + 1, b + 1, 98 - a - b].map((part) => part / 100))).flat();
const lastRanking = memory();

/**
 * All documents, as one formula ranks them.
 * @param {Vector} query
 * @param {string} name
 * @param {boolean} isSimilarity
 * @returns {{merit: (p: Vector) => number, merits: number[], best: Vector, lines: Vector[][]}}
 */
function ranking(query, name, isSimilarity) {
  return lastRanking([query, name], () => {
    const merit = (/** @type {Vector} */ p) => (isSimilarity ? 1 : -1) * compareModels(query, p, name);
    const documents = [query, ...TRIED], merits = documents.map(merit), sorted = merits.toSorted((a, b) => a - b);
    const levels = OUTSIDE.map((share) => sorted[Math.floor(share * sorted.length)] + 1e-9);
    return { merit, merits, best: documents[merits.indexOf(sorted[sorted.length - 1])], lines: contours(merit, levels) };
  });
}

/** @param {Vector} query */
function queryMark(query) {
  return mark("Query", query, { direction: -Math.PI / 2 });
}

const missingWord = onTriangle(({ settings: { missing }, given: { query }, revealed }) => {
  const point = spot(missing, 62.5), there = compareModels(query, point, "kl").toFixed(3);
  return {
    caption: revealed ? `KL from the query to the document: ${there}` : "Contours of KL around the query",
    scene: {
      curves: [{ kind: "thin level", lines: ranking(query, "kl", false).lines }],
      marks: [queryMark(query), mark("Document", point, { colour: COLOURS.other, symbol: "diamond", direction: -0.3 })],
    },
    hold: { at: point, label: "The document", to: (p) => ({ missing: 100 * p[2] }) },
    values: { there, exact: listed(point), back: compareModels(point, query, "kl").toFixed(3), fisher: fisherDistance(query, spot(0, 62.5)).toFixed(2) },
  };
});

const favourite = onTriangle(({ settings: { measure, spam_up: up, spam_across: across }, given: { query, isSimilarity, labels }, revealed }) => {
  const { merit, merits, best, lines } = ranking(query, measure, isSimilarity[measure]), spam = spot(up, across);
  const beaten = merits.filter((other) => other > merit(spam) + 1e-12).length, solved = beaten < TOP * merits.length;
  const right = best === query ? 0 : best[0] > 0.9 ? 1 : 2, marks = [queryMark(query)];
  if (revealed) marks.push(mark("Spam", spam, { colour: COLOURS.other, symbol: "diamond", direction: -0.3 }));
  if (revealed && solved) marks.push(mark("Best", best, { colour: COLOURS.third, symbol: "star", direction: 0.3 }));
  return {
    caption: revealed ? `Your spam ranks ${(beaten + 1).toLocaleString("en")} of ${merits.length.toLocaleString("en")}` : "Documents on one contour tie",
    scene: { curves: [{ kind: "thin level", lines }], marks },
    hold: revealed ? { at: spam, label: `Your spam, at rank ${beaten + 1}`, to: toSpot("spam_up", "spam_across") } : undefined,
    values: { label: labels[measure], formula: Object.keys(labels).indexOf(measure), reason: right, best: shares(best), argbest: isSimilarity[measure] ? "argmax" : "argmin" },
    right,
    solved,
  };
});

const rarity = onChart(({ settings: { measure }, given: { rarities, curves, labels }, revealed }) => {
  const line = (/** @type {string} */ name) => rarities.map((/** @type {number} */ times, /** @type {number} */ at) => [Math.log10(times), curves[name][at]]);
  const tenfold = rarities.indexOf(10), advantage = curves[measure][tenfold];
  const rival = revealed ? [mark(labels[measure], line(measure)[tenfold], { id: "rival", colour: COLOURS.other, symbol: "diamond", size: 6, direction: 1 })] : [];
  return {
    caption: "Above zero, the match on this word wins",
    across: { title: "This word, compared with the other", low: -2, high: 2, ticks: [[-1.5, "commoner"], [0, "equal"], [1, "10× rarer"], [2, "100×"]] },
    up: axis("Advantage", -1, 1),
    scene: {
      curves: [{ kind: "arc", lines: [line("kl")] }, { kind: "rival", lines: revealed ? [line(measure)] : [] }],
      marks: [mark("KL", line("kl")[tenfold], { size: 6, direction: -2.2 }), ...rival],
    },
    values: {
      label: labels[measure], formula: Object.keys(labels).indexOf(measure), reason: advantage === 0 ? 0 : Math.abs(advantage) < VISIBLE ? 1 : 2,
      advantage: advantage ? advantage.toFixed(Math.abs(advantage) < VISIBLE ? 5 : 2) : 0, kl: curves.kl[tenfold].toFixed(2),
    },
    right: advantage > 0 ? 0 : advantage < 0 ? 1 : 2,
  };
});

export const view = lesson({ missingWord, favourite, rarity });
