// Two rankings joined by threads. A click on a document shows its text, and each word's share of its two scores.
import { counted, fill, html, memory, percent, set, svg } from "./base/dom.js";
import { Links } from "./base/links.js";
import { badge, JUDGMENTS, judgmentKey } from "./draw/symbols.js";
import { showBars } from "./parts/bars.js";
import { tabs, toggled } from "./parts/controls.js";
import { documentText, idOf } from "./parts/documents.js";

/** @typedef {import("./parts/documents.js").Document & {ranks: (number | null)[]}} Ranked */

/** @param {number | null} rank */
function place(rank) {
  return rank === null ? "not retrieved" : `rank ${rank}`;
}

/**
 * How a document moves from the left ranking to the right one.
 * @param {Ranked} document
 * @param {number} side
 */
function move({ ranks: [left, right] }, side) {
  if (left === right) return "";
  const isUp = (right ?? Infinity) < (left ?? Infinity), other = side ? left : right;
  const text = other === null ? ["dropped", "new"][side] : `${isUp ? "▲" : "▼"} ${["to", "from"][side]} ${other}`;
  return html("span", { class: `move ${isUp ? "up" : "down"}` }, text);
}

/**
 * @param {{word: string, original: boolean}[]} words
 * @param {(word: any) => number} value
 * @param {(value: number) => string} spell
 */
function bars(words, value, spell) {
  const rows = words.map((each) => ({ word: each.word, value: value(each), text: spell(value(each)), kind: each.original ? "asked" : "added" }));
  return showBars(html("div", { class: "bars" }), rows);
}

/** @type {import("./base/session.js").View} */
export function view(root, data, session) {
  /** @type {Ranked[]} */
  const documents = data.documents;
  const isJudged = data.sides[0].measures !== null, lastLists = memory(), lastReading = memory();
  const links = new Links(root, {
    pick(id) {
      if (!id.startsWith("doc:")) return;
      session.commit({ doc: id.slice(4) });
      // On a phone the card lies under the lists.
      if (reading.getBoundingClientRect().top > lists.getBoundingClientRect().bottom) reading.scrollIntoView({ block: "nearest" });
    },
  });
  const lists = html("div", { class: "rankings" }), missed = html("details", { class: "missed" }), reading = html("aside", { class: "card" });
  const depths = tabs("Documents listed", { 10: "Top 10", 20: "Top 20", 50: "Top 50" }, (top) => session.commit({ top }));
  const queries = data.sides.map((/** @type {any} */ side) => html("section", { class: "panel" },
    html("header", {}, html("h3", {}, `${side.label} searches for ${counted(side.wordCount, "word")}`)),
    bars(side.words, ({ weight }) => weight, (weight) => String(Number(weight.toPrecision(2))))));
  const wordKey = html("span", { class: "key" }, html("mark", {}, "the query’s own"), html("mark", { class: "added" }, "added by feedback"));
  root.append(html("div", { class: "inspection" },
    html("div", { class: "listing" }, lists, html("div", { class: "toolbar" }, depths.node, isJudged && judgmentKey()), missed),
    reading, html("div", { class: "searches" }, ...queries, wordKey)));

  /**
   * @param {Ranked} document
   * @param {number} side
   */
  function row(document, side) {
    const mark = (/** @type {Event} */ event) => (event.stopPropagation(), session.commit({ marked: toggled(session.state.marked, document.docno) }));
    return html("div", { class: "row", "data-id": idOf(document) },
      html("button", { class: "open", title: `${document.docno}: ${document.title}` },
        badge(document.judgment, String(document.ranks[side])), html("span", { class: "title" }, document.title), move(document, side)),
      html("button", { class: "quiet star", value: document.docno, title: "Mark as relevant", "aria-label": `Mark as relevant: ${document.title}`, onclick: mark }));
  }

  /** @param {number} count */
  function drawLists(count) {
    const isIn = (/** @type {Ranked} */ { ranks }, /** @type {number} */ side) => (ranks[side] ?? Infinity) <= count;
    const tops = [0, 1].map((side) => documents.filter((each) => isIn(each, side)).sort((a, b) => Number(a.ranks[side]) - Number(b.ranks[side])));
    const rows = Math.max(...tops.map((top) => top.length), 1);
    const threads = [...new Set(tops.flat())].map((document) => {
      const [from, to] = document.ranks.map((rank) => Math.min(rank ?? Infinity, rows + 2) - 0.5);
      return svg("path", { class: document.judgment, "data-id": idOf(document), d: `M0 ${from}C.5 ${from} .5 ${to} 1 ${to}` });
    });
    const heads = data.sides.map((/** @type {any} */ { label, spec, measures }) => html("header", {}, html("h3", { title: spec }, label),
      measures && html("small", {}, html("b", {}, `AP ${measures.AP.toFixed(3)}`), ` · ${Math.round(10 * measures["P@10"])} of the top 10`)));
    const [left, right] = tops.map((top, side) => html("div", { class: ["left", "right"][side] }, ...top.map((document) => row(document, side)), !top.length && "Nothing is retrieved."));
    fill(lists, heads[0], html("span"), heads[1], left,
      html("div", { class: "threads" }, svg("svg", { viewBox: `0 0 1 ${rows}`, preserveAspectRatio: "none", "aria-hidden": "true" }, ...threads)), right);
    const absent = documents.filter((each) => each.judgment === "relevant" && !isIn(each, 0) && !isIn(each, 1));
    const total = data.relevant - new Set(tops.flat().filter(({ judgment }) => judgment === "relevant")).size;
    missed.hidden = !absent.length;
    fill(missed, html("summary", {}, `${counted(total, "relevant document")} in neither list`),
      ...absent.map((document) => html("button", { class: "row", "data-id": idOf(document) },
        html("span", { class: "title" }, document.title), html("small", {}, document.ranks.map(place).join(" → ")))));
  }

  /** @param {any} answer */
  function drawReading(answer) {
    const ranks = documents.find(({ docno }) => docno === answer.docno)?.ranks;
    const splits = answer.splits.flatMap((/** @type {any} */ { score, words }, /** @type {number} */ side) => [
      html("h4", {}, html("b", {}, data.sides[side].label), `: ${ranks ? `${place(ranks[side])}, ` : ""}score ${score.toFixed(3)}`),
      words.length ? bars(words.slice(0, 5), ({ share }) => share, percent) : html("small", {}, "No word of its query adds to the score."),
    ]);
    fill(reading, html("h3", { "data-id": idOf(answer) }, html("span", {}, answer.title)),
      html("small", {}, `${JUDGMENTS[answer.judgment]} · id ${answer.docno}. A bar is a word’s share of what the document gains by its matches.`),
      ...splits, html("h4", {}, "Its text"), documentText(answer));
    reading.scrollTop = 0;
  }

  return () => {
    const { doc, top, marked } = session.state, answer = session.answers.find(({ docno }) => docno === doc);
    lastLists([top], () => drawLists(Number(top)));
    if (answer) lastReading([doc], () => drawReading(answer));
    reading.classList.toggle("stale", !answer);
    for (const star of /** @type {NodeListOf<HTMLButtonElement>} */ (lists.querySelectorAll(".star"))) {
      set(star, { "aria-pressed": String(marked.includes(star.value)) }).textContent = marked.includes(star.value) ? "★" : "☆";
    }
    depths.show(top);
    links.light([`doc:${doc}`]);
  };
}
