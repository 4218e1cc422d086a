// The markers of means, and the three looks of a judgment.
import { html, svg } from "../base/dom.js";

/** @typedef {{name: string, label: string, short: string, meaning: string, colour: string, symbol: string}} Mean */
/** @typedef {"relevant" | "not-relevant" | "unjudged"} Judgment */

/** @type {Record<string, string>} Outlines of radius about 1, under Plotly's names. */
const SHAPES = {
  square: "M-.82-.82H.82V.82H-.82Z",
  diamond: "M0-1.2L1.05 0L0 1.2L-1.05 0Z",
  circle: "M-1 0A1 1 0 0 0 1 0A1 1 0 0 0-1 0Z",
  cross: "M-.36-1.1H.36V-.36H1.1V.36H.36V1.1H-.36V.36H-1.1V-.36H-.36Z",
  x: "M0-.5L.53-1.03L1.03-.53L.5 0L1.03.53L.53 1.03L0 .5L-.53 1.03L-1.03.53L-.5 0L-1.03-.53L-.53-1.03Z",
  star: "M0-1.35L.4-.55L1.28-.42L.64.2L.8 1.09L0 .67L-.8 1.09L-.64.2L-1.28-.42L-.4-.55Z",
};

/** @type {Record<string, string>} */
export const JUDGMENTS = { relevant: "relevant", "not-relevant": "not relevant", unjudged: "unjudged" };

/**
 * @param {{colour: string, symbol: string}} look
 * @param {number} radius
 */
export function symbol({ colour, symbol: name }, radius) {
  const [shape, open] = name.split("-");
  const paint = open ? { fill: "none", stroke: colour, "stroke-width": 2.2 / radius } : { fill: colour, "stroke-width": 2.5 / radius };
  return svg("path", { class: open ? "symbol" : "symbol solid", d: SHAPES[shape] ?? SHAPES.circle, transform: `scale(${radius})`, ...paint });
}

/**
 * A marker to stand in a line of text.
 * @param {{colour: string, symbol: string}} look
 */
export function icon(look) {
  return svg("svg", { class: "icon", viewBox: "-8 -8 16 16", "aria-hidden": "true" }, symbol(look, 6));
}

/**
 * @param {Judgment} judgment
 * @param {string} text
 */
export function badge(judgment, text) {
  return html("span", { class: `badge ${judgment}` }, text, html("span", { class: "unseen" }, ` (${JUDGMENTS[judgment]})`));
}

export function judgmentKey() {
  const items = Object.entries(JUDGMENTS).map(([name, words]) => html("span", {}, html("i", { class: `badge ${name}` }), words));
  return html("span", { class: "key" }, ...items);
}
