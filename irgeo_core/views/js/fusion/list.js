// The fused list, whose rows slide to their new places; and in words, why the means differ.
import { fill, html, memory, say, set } from "../base/dom.js";
import { badge, icon } from "../draw/symbols.js";
import { documentText, idOf } from "../parts/documents.js";
import { TOP } from "./model.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("./model.js").Document} Document */

const MOST_ROWS = 20;

/** @param {number} rank */
function ordinal(rank) {
  const endings = /** @type {Record<string, string>} */ ({ one: "st", two: "nd", few: "rd" });
  return rank ? `${rank}${endings[new Intl.PluralRules("en", { type: "ordinal" }).select(rank)] ?? "th"}` : "unlisted";
}

/**
 * Where each part and each mean puts a document.
 * @param {Model} model
 * @param {Document} document
 */
export function ranksOf(model, { place }) {
  return {
    parts: model.parts.map(({ name, ranks }) => `${ordinal(ranks[place])} in ${name}`),
    means: model.means.map(({ name, short }) => `${short} ${ordinal(model.now[name].ranks[place])}`),
  };
}

/** @param {Model} model */
export function fusedList(model) {
  const list = html("div", { class: "rows" }), title = html("h3");
  const heads = model.parts.map(({ name, colour }, at) => html("b", { class: "part own", "data-id": `part:${at}`, title: name, style: `--own:${colour}` }, name));
  /** @type {Map<Document, HTMLElement>} */
  const rows = new Map();
  const make = (/** @type {Document} */ document) => list.appendChild(html("button", { class: "row", "data-id": idOf(document), "aria-pressed": "false" },
    html("span"), html("span", { class: "title", title: document.title }, document.title),
    ...model.parts.map(({ ranks, colour }) => {
      const rank = ranks[document.place], strength = rank ? Math.max(62 - 11 * Math.log2(rank), 0) : 0;
      return html("span", { class: "own", style: `background:color-mix(in srgb,${colour} ${strength.toFixed(0)}%,transparent)` }, String(rank || "–"));
    })));
  return {
    node: html("section", { class: "panel fused" }, html("header", {}, title, ...heads), list),
    draw() {
      const { look } = model, { order, ranks } = model.now[look.name], height = 1.9 * parseFloat(getComputedStyle(list).fontSize);
      const count = Math.min(Math.max(Math.floor(list.clientHeight / height), TOP), MOST_ROWS);
      for (const document of order.slice(0, count + 5).map((place) => model.byPlace.get(place))) {
        if (document && !rows.has(document)) rows.set(document, make(document));
      }
      say(title, `Fused by ${look.short}`);
      for (const [document, row] of rows) {
        const rank = ranks[document.place], isListed = rank > 0 && rank <= count;
        if (isListed && row.dataset.rank !== String(rank)) fill(row.children[0], badge(document.judgment, String(rank)));
        set(row, { "data-rank": isListed ? rank : null, inert: isListed ? null : "", style: `translate:0 ${100 * ((isListed ? rank : count + 1) - 1)}%` });
      }
    },
    /** Puts the rows in their order for the keyboard and screen readers. Moving a node would end its slide, so this waits for a rest. */
    settle() {
      const sorted = [...rows.values()].sort((one, other) => Number(one.dataset.rank ?? 99) - Number(other.dataset.rank ?? 99));
      if (!list.matches(":focus-within") && sorted.some((row, at) => row !== list.children[at])) list.append(...sorted);
    },
  };
}

/**
 * The document in the top of one mean that the other puts lowest.
 * @param {Model} model
 * @param {string} keen
 * @param {string} other
 */
export function favourite(model, keen, other) {
  const rank = (/** @type {string} */ mean, /** @type {number} */ place) => model.now[mean].ranks[place] || 1001;
  const fall = (/** @type {number} */ place) => rank(other, place) / (rank(keen, place) + 2);
  const places = model.now[keen].order.slice(0, TOP).filter((place) => rank(other, place) > rank(keen, place));
  return model.byPlace.get(places.sort((one, next) => fall(next) - fall(one))[0]);
}

/**
 * Two documents that show how AM and GM differ, or else the one that is open.
 * @param {Model} model
 */
export function reasons(model) {
  const node = html("div", { class: "reasons" }), last = memory();
  const example = (/** @type {string} */ keen, /** @type {string} */ other, /** @type {string} */ heading, /** @type {import("../base/dom.js").Child[]} */ ...formula) => {
    const [look, rival] = [keen, other].map((mean) => model.means.find(({ name }) => name === mean) ?? model.look), document = favourite(model, keen, other);
    const top = html("h3", {}, icon(look), heading, html("small", {}, ...formula));
    if (!document) return html("section", {}, top, html("p", {}, `Here ${look.short} lifts no document above where ${rival.short} has it.`));
    const [own, theirs] = [keen, other].map((mean) => model.now[mean].ranks[document.place]);
    return html("section", {}, top,
      html("button", { class: "row", "data-id": idOf(document) }, badge(document.judgment, ""), html("span", { class: "title" }, document.title)),
      html("p", {}, `is ${new Intl.ListFormat("en").format(ranksOf(model, document).parts)}. `, html("b", {}, `${look.short} puts it ${ordinal(own)}`), `; ${rival.short}, ${ordinal(theirs)}.`));
  };
  const opened = (/** @type {Document} */ document) => html("section", { class: "opened" },
    html("button", { class: "quiet close", "aria-label": "Close the document", onclick: () => model.session.commit({ doc: "" }) }, "✕"),
    html("h3", {}, badge(document.judgment, ""), document.title),
    html("small", {}, Object.values(ranksOf(model, document)).flat().join(" · ")), documentText(document));
  return {
    node,
    draw() {
      const document = model.byId.get(`doc:${model.session.state.doc}`);
      last([model.now, document], () => (document ? fill(node, opened(document)) : fill(node,
        example("arithmetic", "geometric", "AM adds: one large chance is enough", "AM = Σ wᵢ pᵢ"),
        example("geometric", "arithmetic", "GM multiplies: no chance may be small", "GM ∝ Π pᵢ", html("sup", {}, "wᵢ")))));
    },
  };
}
