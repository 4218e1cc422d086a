// The same documents on the Fisher sphere and on an encoder's: who is near in words, and who in meaning.
import { fill, html, memory, set } from "../base/dom.js";
import { arc, Ball } from "../draw/ball.js";
import { badge } from "../draw/symbols.js";

/** @typedef {{first: string, second: string, words: number, meaning: number, words_rank: number, meaning_rank: number, shared: string}} Pair */
/** @typedef {{places: number[][], angles: number[][], trust: number | null, pair: Pair}} Sphere The query is last. */
/** @typedef {{docnos: string[], spheres: Sphere[], pairs: number, agreement: number | null, notes: string[]}} Spheres */

export const QUERY = "query:";
const SIDES = [
  { name: "words", other: "meaning", title: "Words", remark: "the Fisher sphere" },
  { name: "meaning", other: "words", title: "Meaning", remark: "the encoder’s sphere" },
];
const QUERY_LOOK = { colour: "var(--ink)", symbol: "star" };
const NEAREST = 3;

/**
 * The documents nearest to one row, by the true angles.
 * @param {Sphere} sphere
 * @param {number} row
 */
function nearest({ angles }, row) {
  const others = [...Array(angles.length - 1).keys()].filter((other) => other !== row);
  return others.sort((one, other) => angles[row][one] - angles[row][other]);
}

export class Meaning {
  /**
   * @param {import("./model.js").Model} model
   * @param {import("../base/links.js").Links} links
   */
  constructor(model, links) {
    const { session } = model, turn = (session.local.ballTurn ??= { yaw: 0, pitch: 0 });
    this.model = model;
    this.links = links;
    this.balls = SIDES.map(({ name }) => new Ball(`${name}-sphere`, turn).turnable(() => session.redraw()));
    this.cards = SIDES.map(({ name }) => html("section", { class: `odd-pair ${name}`, "data-id": `pair:${name}`, tabindex: 0 }));
    this.balls.forEach((ball, side) => ball.node.append(this.cards[side]));
    this.memories = { cards: memory(), drawn: memory() };
  }

  /** Python's answer: the spheres, or the `problem` that stands in their way. */
  get answer() {
    const { answers, state } = this.model.session;
    return answers.find((answer) => answer.model === state.model);
  }

  /** @returns {string[]} The documents that are drawn, and then the query. */
  get ids() {
    const docnos = this.model.session.state.view === "meaning" ? this.answer?.meaning?.docnos : undefined;
    return docnos ? [...docnos.map((/** @type {string} */ docno) => `doc:${docno}`), QUERY] : [];
  }

  /**
   * A feedback document wears its rank, and one that only the encoder found a letter.
   * @param {string} id
   */
  label(id) {
    const rank = this.model.ids.indexOf(id) + 1;
    return rank ? String(rank) : String.fromCharCode(97 + this.ids.filter((each) => !this.model.ids.includes(each)).indexOf(id));
  }

  /**
   * The two documents of a pair's card.
   * @param {string} id
   */
  related(id) {
    const pair = this.answer?.meaning?.spheres[SIDES.findIndex(({ name }) => id === `pair:${name}`)]?.pair;
    return pair ? [`doc:${pair.first}`, `doc:${pair.second}`] : [];
  }

  /**
   * For a tip: who is nearest on each sphere.
   * @param {string} id
   */
  neighbours(id) {
    const { ids } = this, row = ids.indexOf(id);
    return row < 0 ? [] : SIDES.map(({ name }, side) => {
      const labels = nearest(this.answer.meaning.spheres[side], row).slice(0, NEAREST).map((other) => this.label(ids[other]));
      return html("small", { class: `near ${name}` }, `nearest in ${name}: ${labels.join(", ")}`);
    });
  }

  /** @param {Spheres} found */
  drawCards({ spheres, pairs }) {
    SIDES.forEach(({ name, other }, side) => {
      const { pair } = spheres[side], values = /** @type {Record<string, any>} */ (pair);
      if (values[`${name}_rank`] >= values[`${other}_rank`]) return fill(this.cards[side], `No pair is nearer in ${name} than in ${other}.`);
      const rows = [pair.first, pair.second].map((docno) => {
        const id = `doc:${docno}`, document = /** @type {import("./model.js").Document} */ (this.model.document(id));
        return html("button", { class: "row", "data-id": id }, badge(document.judgment, this.label(id)), html("span", { class: "title", title: document.title }, document.title));
      });
      const ranks = SIDES.map((each) => `${values[each.name].toFixed(0)}° in ${each.name}, pair ${values[`${each.name}_rank`]} of ${pairs}`);
      return fill(this.cards[side], html("h3", { title: ranks.join("; ") }, html("i"), `Near in ${name}, not in ${other}`,
        html("small", { class: "title" }, pair.shared ? `both say ${pair.shared}` : "no word in common")), ...rows);
    });
  }

  /**
   * @param {Spheres} found
   * @param {number} side
   * @param {number} row Of what is pointed at or picked, or -1.
   */
  drawBall({ spheres }, side, row) {
    const { model, ids } = this, ball = this.balls[side], { places } = spheres[side], count = ids.length - 1;
    const line = (/** @type {number} */ from, /** @type {number} */ to) => arc(places[from], places[to]);
    const dots = ids.slice(0, count).map((id, at) => ({ id, at: places[at], text: this.label(id), kind: model.document(id)?.judgment ?? "" }));
    const ties = { kind: "ties", lines: row < 0 ? dots.map((_, at) => line(at, nearest(spheres[side], at)[0])) : [] };
    // Both spheres' choices are drawn on each, so that what is short on one is seen to be long on the other.
    const choices = SIDES.map(({ name }, chooser) => {
      const { pair } = spheres[chooser], [first, second] = [pair.first, pair.second].map((docno) => ids.indexOf(`doc:${docno}`));
      const lines = row < 0 ? [line(first, second)] : nearest(spheres[chooser], row).slice(0, NEAREST).map((other) => line(row, other));
      return { kind: `near ${name}`, lines };
    });
    ball.aim(places, 0.5);
    ball.draw({ dots, marks: [{ id: QUERY, at: places[count], look: QUERY_LOOK, text: "query", size: 8 }], curves: [ties, ...choices] });
  }

  /**
   * Draws, and gives the sentence on what is lost.
   * @param {string[]} sizes
   */
  draw(sizes) {
    const { answer, ids, model } = this, { session } = model, /** @type {Spheres | undefined} */ found = answer?.meaning;
    const absence = answer?.problem ?? (session.isLive ? "The documents are being encoded…" : "This file was saved without embeddings. Open this picture in irgeo, and save it again.");
    this.balls.forEach((ball, side) => {
      const { title, remark, name } = SIDES[side];
      ball.caption(title, remark, `The documents and the query, by their nearness in ${name}. The arrow keys turn it.`);
      set(ball.svg, { visibility: found ? null : "hidden" });
    });
    this.memories.cards([found, absence], () => (found ? this.drawCards(found) : this.cards.forEach((card, side) => fill(card, side ? absence : ""))));
    if (!found) return "";
    const row = [...this.links.pointed, ...model.picked.toReversed()].map((id) => ids.indexOf(id)).find((at) => at >= 0) ?? -1;
    this.memories.drawn([found, row, ...sizes, ...Object.values(session.local.ballTurn)], () => SIDES.forEach((_, side) => this.drawBall(found, side, row)));
    const trusts = found.spheres.map(({ trust }) => trust?.toFixed(2) ?? "none").join(" and ");
    const agreement = found.agreement === null ? "" : ` Words and meaning agree at ${found.agreement.toFixed(2)}.`;
    return `Letters: found by meaning alone. Thin lines: each one’s true nearest. Differences are stretched; their rank correlations with the true ones are ${trusts}.${agreement} ${found.notes.join(" ")}`;
  }
}
