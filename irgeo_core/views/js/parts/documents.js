// Documents as text: a row of a list, a tip, and the whole.
import { html, keyed, say, set } from "../base/dom.js";
import { badge, JUDGMENTS } from "../draw/symbols.js";

/**
 * @typedef {object} Document
 * @property {string} docno
 * @property {string} title
 * @property {import("../draw/symbols.js").Judgment} judgment
 * @property {(string | [string, number])[]} [text] In pieces. A marked word comes with 1 if the query has it, else 0.
 * @property {number} [length] How long the whole text is, if only its start is given.
 */
/** @typedef {{document: Document, rank: number, before?: number, number?: string}} Listed
 * `before` is the rank that it moved from, and `number` what it wears in the pictures. */

/** @param {Document} document */
export function idOf(document) {
  return `doc:${document.docno}`;
}

/**
 * @param {Document} document
 * @param {string[]} facts
 */
export function documentTip(document, ...facts) {
  return [html("b", {}, document.title), html("small", {}, [JUDGMENTS[document.judgment], ...facts].join(" · "))];
}

/** @param {Document} document */
export function documentText({ text = [], length }) {
  const pieces = text.map((piece) => (typeof piece === "string" ? piece : html("mark", { class: piece[1] ? "asked" : "added" }, piece[0])));
  const rest = length ? html("small", {}, ` … (the start of ${length.toLocaleString("en")} characters)`) : null;
  return html("div", { class: "text", tabindex: 0, role: "document" }, ...pieces, rest);
}

/**
 * @param {number} rank
 * @param {number} [before] Infinity if the document was not listed.
 */
export function movement(rank, before) {
  if (before === undefined || before === rank) return { text: "", kind: "" };
  if (before === Infinity) return { text: "new", kind: "up" };
  return before > rank ? { text: `▲${before - rank}`, kind: "up" } : { text: `▼${rank - before}`, kind: "down" };
}

/**
 * Shows a ranking in `list`. The row of a document that stays is kept, and so is its focus.
 * @param {HTMLElement} list
 * @param {Listed[]} listed
 */
export function showRanking(list, listed) {
  const make = (/** @type {string} */ id, /** @type {number} */ at) => html("button", { class: "row", "data-id": id, "aria-pressed": "false" },
    html("span", { class: "rank" }), badge(listed[at].document.judgment, listed[at].number ?? ""), html("span", { class: "title", title: listed[at].document.title }, listed[at].document.title), html("span"));
  keyed(list, listed.map(({ document }) => idOf(document)), make).forEach((row, at) => {
    const { rank, before } = listed[at], { text, kind } = movement(rank, before);
    say(row.children[0], String(rank));
    say(set(row.children[3], { class: `move ${kind}` }), text);
  });
}
