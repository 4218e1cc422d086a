// From left to right, what feedback does: documents, then words, then a ranking.
import { counted, fill, html, keyed, memory, percent, say, set, signed } from "../base/dom.js";
import { clamp, vector } from "../base/maths.js";
import { badge } from "../draw/symbols.js";
import { showBars } from "../parts/bars.js";
import { checkbox, meanButton, slider, toggled } from "../parts/controls.js";
import { idOf, showRanking } from "../parts/documents.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("../base/maths.js").Vector} Vector */

const WORDS = 12;

/**
 * The coordinates of the `count` greatest positive values. The last, all other words together, is not a word.
 * @param {Vector} values
 * @param {number} count
 */
export function greatest(values, count) {
  const places = [];
  for (let at = 0; at < values.length - 1; at++) if (values[at] > 1e-12) places.push(at);
  return places.sort((a, b) => values[b] - values[a]).slice(0, count);
}

/**
 * A box that leaves the `at`th document out, and a slider for its share. The others keep their proportions.
 * @param {Model} model
 * @param {number} at
 */
export function weightControls(model, at) {
  const { session } = model, { docno } = model.documents[at];
  const box = checkbox(`Use document ${at + 1}`, (isIn) => session.commit({ out: toggled(model.out, docno, !isIn) }));
  const move = (/** @type {number} */ position) => {
    const others = model.sizes.reduce((total, size, index) => (index === at || !model.weights[index] ? total : total + size), 0);
    const share = clamp(position ** 2, 0, 0.999), size = Number(((others * share) / (1 - share)).toPrecision(6));
    if (!others) return void (range.valueAsNumber = 1);
    const weights = session.state.weights.filter((/** @type {[string, number]} */ [other]) => other !== docno);
    return session.preview({ weights: [...weights, [docno, size]], out: toggled(model.out, docno, false) });
  };
  // The slider moves the share's square root, so that light documents can be set finely too.
  const range = slider(`Weight of document ${at + 1}`, { step: 0.02, move, drop: () => session.commit() }), share = html("span", { class: "amount" });
  return {
    box, slider: range, share,
    draw() {
      const weight = model.weights[at];
      box.checked = !model.out.includes(docno);
      box.disabled = weight === 1 && model.weights.filter(Boolean).length === 1;
      range.valueAsNumber = Math.sqrt(weight);
      say(share, box.checked ? percent(weight) : "out");
    },
  };
}

/** @param {Model} model */
export function documentsPanel(model) {
  const { session, documents } = model, controls = documents.map((_, at) => weightControls(model, at)), last = memory();
  const rows = documents.map((document, at) => html("div", { class: "row", "data-id": idOf(document) }, controls[at].box,
    html("button", { class: "open", title: document.title }, badge(document.judgment, String(at + 1)), html("span", { class: "title" }, document.title)),
    controls[at].slider, controls[at].share));
  const alike = html("button", { class: "quiet", onclick: () => session.commit({ weights: [], alike: true }) }, "All alike");
  const reset = html("button", { class: "quiet", onclick: () => session.commit({ weights: [], out: [], alike: false }) }, "Reset");
  const list = html("div", { class: "list" }, ...rows);
  // Writing to a row that is out of sight would cost a drag as much as the pictures do.
  const draw = () => last([model.weights, session.state.out, list.scrollTop], () => {
    const first = Math.floor(list.scrollTop / (list.scrollHeight / rows.length)) || 0;
    controls.slice(first, first + 20).forEach((each) => each.draw());
    reset.disabled = !session.state.weights.length && !session.state.out.length && !session.state.alike;
  });
  set(list, { onscroll: draw });
  const title = html("h3", {}, counted(documents.length, "feedback document"));
  return { node: html("section", { class: "panel documents" }, html("header", {}, title, alike, reset), list), draw };
}

/**
 * The words that rise most, and those that fall most, from one expanded query to another.
 * @param {Model} model
 * @param {Vector} from
 * @param {Vector} to
 */
function changes(model, from, to) {
  return [{ kind: "up", verb: "▲ rise", sign: 1 }, { kind: "down", verb: "▼ fall", sign: -1 }].map(({ kind, verb, sign }) => {
    const places = greatest(vector(from.length, (at) => (model.query[at] ? 0 : sign * (to[at] - from[at]) - 1e-6)), 4);
    const chips = places.map((at) => html("span", { class: "chip", "data-id": `word:${model.words[at]}` }, model.words[at]));
    return places.length > 0 && html("div", { class: `chips ${kind}` }, html("span", { class: `move ${kind}` }, verb), ...chips);
  });
}

/** @param {Model} model */
export function wordsPanel(model) {
  const list = html("div", { class: "bars" }), movers = html("div", { class: "movers" }), last = memory(), lastEnds = memory();
  const colours = ["arithmetic", "geometric"].map((name) => model.looks.get(name)?.colour ?? "");
  const added = (/** @type {Vector} */ centre) => model.expanded(centre).map((weight, at) => (model.query[at] ? 0 : weight));

  function atEnds() {
    const [am, gm] = model.ends.map(added);
    const lines = changes(model, am, gm);
    const none = greatest(am, 1).length ? "AM and GM add the same words." : "Feedback adds no words with these settings.";
    fill(movers, ...(lines.some(Boolean) ? [html("small", {}, "The greatest changes from AM to GM:"), ...lines] : [html("small", {}, none)]));
    return [am, gm];
  }

  return {
    node: html("section", { class: "panel words" }, html("header", {}, html("h3", {}, "→ add these words")), list, movers),
    draw: () => last([model.weights, model.centre], () => {
      /** @type {Float64Array[]} */
      const [am, gm] = lastEnds([model.weights], atEnds), now = added(model.centre);
      // The rows keep their order along the walk, so that only the bars move.
      const places = greatest(vector(now.length, (at) => Math.max(am[at], gm[at], model.session.state.centre ? now[at] : 0)), WORDS);
      const trend = (/** @type {number} */ at) => (Math.abs(now[at] - am[at]) < 0.02 * am[at] ? "" : now[at] > am[at] ? "up" : "down");
      const bars = places.map((at) => ({
        word: model.words[at], value: now[at], text: `${(100 * now[at]).toFixed(2)}%`, kind: trend(at),
        ticks: [am, gm].map((end, side) => ({ value: end[at], colour: colours[side] })),
      }));
      showBars(list, bars, Math.max(...places.flatMap((at) => [am[at], gm[at], now[at]])));
    }),
  };
}

/**
 * The walk from AM to GM and what it retrieves, in one line under the pictures; and that ranking as a list.
 * @param {Model} model
 */
export function rankingPanels(model) {
  const { session, data } = model, last = memory();
  const walk = slider("Walk from the arithmetic to the geometric mean", {
    step: 0.05, move: (alpha) => session.preview({ alpha, centre: "" }), drop: () => session.commit(),
  });
  const [am, gm] = ["arithmetic", "geometric"].map((name) => meanButton(/** @type {any} */ (model.looks.get(name))));
  const strip = html("div", { class: "strip tipped", "aria-hidden": "true" }), score = html("output", { class: "score" });
  const list = html("div", { class: "list" }), title = html("h3");
  const moving = html("div", { class: "moving" }), lastMoving = memory(), lastStart = memory();
  const line = html("div", { class: "outcome" }, html("span", { class: "walk" }, am, walk, gm), html("span", { class: "arrow" }, "retrieves"), strip, score);
  const bar = html("div", { class: "walking" }, line, moving);
  const node = html("section", { class: "panel ranking" }, html("header", {}, title), list);

  /** @param {import("./model.js").Ranking} ranking */
  function show({ top, ap }) {
    const listed = top.map((docno, at) => ({
      document: /** @type {import("./model.js").Document} */ (model.document(`doc:${docno}`)), rank: at + 1, before: data.baseline.top.indexOf(docno) + 1 || Infinity,
      number: String(model.ids.indexOf(`doc:${docno}`) + 1 || "+"),
    }));
    showRanking(list, listed);
    const ids = listed.map(({ document }) => idOf(document));
    keyed(strip, ids, (id, at) => set(badge(listed[at].document.judgment, listed[at].number), { "data-id": id }));
    if (ap === null) return fill(score, "no judgments, so no score");
    if (!data.relevant) return fill(score, "none is judged relevant");
    const change = html("span", { class: `move ${ap >= data.baseline.ap ? "up" : "down"}` }, signed(ap - data.baseline.ap));
    return fill(score, html("abbr", { title: "Average precision: 1 when all relevant documents come first" }, "AP"), html("b", {}, ap.toFixed(3)), change, "by feedback");
  }

  return {
    bar, node,
    draw() {
      const ranking = model.ranking();
      walk.valueAsNumber = session.state.alpha;
      walk.classList.toggle("idle", Boolean(session.state.centre));
      say(title, `→ and ${model.centreName} ranks these first`);
      for (const part of [strip, list]) part.classList.toggle("stale", !ranking);
      moving.hidden = !session.state.alpha && !session.state.centre;
      lastMoving([model.centre, moving.hidden], () => moving.hidden ||
        fill(moving, ...changes(model, lastStart([model.weights], () => model.expanded(model.ends[0])), model.expanded(model.centre))));
      last([ranking], () => {
        if (ranking) return show(ranking);
        return fill(score, session.isLive ? "retrieving…" : "a new ranking needs irgeo itself");
      });
    },
  };
}
