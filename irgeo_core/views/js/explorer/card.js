// What a pick opens: a document's text, a mean's words, or what lies between two of them.
import { fill, html, memory, percent, signed } from "../base/dom.js";
import { euclideanDistance, fisherDistance, root, sum, vector } from "../base/maths.js";
import { badge, icon, JUDGMENTS } from "../draw/symbols.js";
import { showBars } from "../parts/bars.js";
import { documentText } from "../parts/documents.js";
import { WALKER } from "./model.js";
import { greatest, weightControls } from "./panels.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("../base/maths.js").Vector} Vector */

/**
 * @param {Model} model
 * @param {string} id
 */
function heading(model, id) {
  const document = model.document(id), look = model.looks.get(id.slice(5)), rank = model.ids.indexOf(id) + 1;
  if (document) return html("h3", { "data-id": id }, badge(document.judgment, rank ? String(rank) : ""), html("span", {}, document.title));
  return html("h3", { "data-id": id }, look && icon(look), html("span", {}, look?.label ?? `The centre, at ${model.centreName}`));
}

/**
 * @param {Model} model
 * @param {Vector} values
 * @param {number} count
 * @param {(value: number) => string} spell
 * @param {number} [longest]
 */
function wordBars(model, values, count, spell, longest) {
  const bars = greatest(values, count).map((at) => ({ word: model.words[at], value: values[at], text: spell(values[at]) }));
  return showBars(html("div", { class: "bars" }), bars, longest);
}

/**
 * Two distributions are far by the words whose square roots differ most, and near by those that both use more than the collection does.
 * @param {Model} model
 * @param {Vector[]} pair
 */
function comparison(model, [p, q]) {
  const [x, y] = [p, q].map(root), gaps = vector(x.length, (at) => (x[at] - y[at]) ** 2), total = sum(gaps);
  const shared = vector(x.length, (at) => Math.max(Math.min(p[at], q[at]) - model.background[at], 0));
  const sides = [1, -1].map((sign) => vector(x.length, (at) => (sign * (x[at] - y[at]) > 1e-9 ? gaps[at] / total : 0)));
  const longest = Math.max(...sides.map((side) => side[greatest(side, 1)[0]] ?? 0));
  const near = greatest(shared, 7).map((at) => html("span", { class: "chip", "data-id": `word:${model.words[at]}` }, model.words[at]));
  const length = (/** @type {string} */ kind, /** @type {string} */ label, /** @type {number} */ value) =>
    html("div", { class: `length ${kind}` }, html("i"), label, html("b", {}, value.toFixed(value < 0.1 ? 4 : 3)));
  return [
    length("chord", "chord, Euclidean", euclideanDistance(model.flat(p), model.flat(q))),
    length("arc", "arc, Fisher", fisherDistance(p, q)),
    html("small", {}, "Both are over all words, and not only those pictured."),
    html("h4", {}, "Near, because both say"),
    html("div", { class: "chips near" }, ...(near.length ? near : ["no word more than the collection does"])),
    ...sides.flatMap((side, at) => (greatest(side, 1).length
      ? [html("h4", { title: "Each word’s share of the squared distance between the square roots" }, `Far, because ${model.name(model.picked[at])} says more`),
        wordBars(model, side, 3, percent, longest)]
      : [])),
  ];
}

/**
 * @param {Model} model
 * @param {string} id
 */
function meanFacts(model, id) {
  const { session } = model, name = id === WALKER ? session.state.centre : id.slice(5), point = /** @type {Vector} */ (model.point(id));
  const look = id === WALKER ? undefined : model.looks.get(name), ap = model.ranking(name)?.ap ?? null;
  const added = model.expanded(point).map((weight, at) => (model.query[at] ? 0 : weight));
  return [
    html("p", {}, look ? `It ${look.meaning}.` : "Feedback goes through this point."),
    html("div", { class: "length phi" }, "Φ, its mean squared Fisher distance", html("b", {}, model.sample.phi(point, model.weights).toFixed(4))),
    ap !== null && html("div", { class: "length ap" }, "average precision", html("b", {}, `${ap.toFixed(3)} (${signed(ap - model.data.baseline.ap)})`)),
    html("h4", {}, "The words that it adds"),
    wordBars(model, added, 6, percent),
    look && html("button", { onclick: () => session.commit({ centre: name }) }, `Retrieve through ${look.short}`),
  ];
}

/** @param {Model} model */
export function card(model) {
  const { session } = model, last = memory(), lastFacts = memory();
  const head = html("div"), facts = html("div", { class: "facts" }), text = html("div");
  const close = html("button", { class: "quiet close", "aria-label": "Close", onclick: () => (node.closest("div")?.focus({ preventScroll: true }), session.commit({ pick: [] })) }, "✕");
  const node = html("aside", { class: "card", "aria-label": "What is picked", hidden: "" }, close, head, facts, text);
  /** @type {ReturnType<typeof weightControls> | undefined} */
  let controls;

  /** @param {string[]} picked */
  function open(picked) {
    const id = picked[picked.length - 1], document = model.document(id), at = model.ids.indexOf(id), isAlone = picked.length === 1;
    controls = isAlone && at >= 0 ? weightControls(model, at) : undefined;
    fill(head, ...picked.map((each) => heading(model, each)),
      isAlone && document && html("small", {}, `${JUDGMENTS[document.judgment]} · id ${document.docno}${at < 0 ? " · not a feedback document" : ""}`),
      controls && html("div", { class: "weighing" }, html("label", {}, controls.box, "weight"), controls.slider, controls.share),
      isAlone && model.point(id) && html("p", { class: "hint" }, "Pick a second document or mean to compare."));
    fill(text, document && !isAlone && html("h4", {}, `The text of ${model.name(id)}`), document && documentText(document));
    node.classList.toggle("two", !isAlone);
    node.scrollTop = 0;
  }

  return {
    node,
    draw() {
      const { picked, pair } = model, [id] = picked;
      if (!picked.length) return;
      last([picked.join(), picked.includes(WALKER) && model.centreName], () => open(picked));
      lastFacts([picked.join(), model.weights, model.centre, model.answer], () => {
        if (pair) fill(facts, ...comparison(model, pair));
        else fill(facts, ...(id.startsWith("mean:") ? meanFacts(model, id) : []));
      });
      controls?.draw();
    },
  };
}
