// The pictures of teaching/lessons/fusion.py.
import { fill, html, memory } from "../base/dom.js";
import { Links } from "../base/links.js";
import { Sample } from "../base/maths.js";
import { badge, judgmentKey } from "../draw/symbols.js";
import { view as fusion } from "../fusion/main.js";
import { documentText, idOf } from "../parts/documents.js";
import { Inset } from "./frame/inset.js";
import { lesson } from "./frame/slide.js";
import { COLOURS, listed, mark, meanMark, onTriangle, shares, spot, toSpot } from "./frame/triangle.js";

/** @typedef {import("../parts/documents.js").Document & {hasWord: boolean}} Document */

const BRIEF_FUSION = `
  .board > .picture, .reasons section:not(.opened), .saves, .loss, .toolbar > :not(.choice) { display: none; }
  .board { grid-template: var(--board-height) / minmax(0, 1fr) minmax(0, 1fr); height: auto; }
  .fused { grid-row: auto; }
  :host([data-veiled]) .measure, [data-id="mean:rrf"] { display: none; }
  @container (max-width: 36em) { .board { grid-template: 24em 22em / minmax(0, 1fr); } }`;

/** @type {import("./frame/slide.js").Drawing} */
function beyondWords({ root, session }) {
  const columns = html("div", { class: "columns" }), reader = html("div", { class: "reading" }), last = memory();
  const links = new Links(root, { pick: (id) => ((session.local.open = session.local.open === id ? "" : id), session.redraw()) });
  return {
    node: html("div", { class: "sheet-of-lists" }, columns, judgmentKey(), reader),
    draw({ found, revealed }) {
      /** @type {Document[][]} */
      const lists = found.lists, opened = lists.flat().find((document) => idOf(document) === session.local.open);
      const row = (/** @type {Document} */ document, /** @type {number} */ at) => html("button", { class: "row", "data-id": idOf(document), "aria-pressed": "false" },
        badge(document.judgment, String(at + 1)), html("span", { class: "title", title: document.title }, document.title), !document.hasWord && html("small", { class: "chip" }, "no query word"));
      last([found, revealed], () => fill(columns, ...lists.map((list, side) =>
        html("div", {}, html("b", {}, found.names[side]), ...(side && !revealed ? [html("p", { class: "veil" }, "Predict first")] : list.map(row))))));
      fill(reader, opened && documentText(opened));
      links.light(opened ? [idOf(opened)] : []);
      return { values: { against: found.hasEncoder ? 1 : 0 } };
    },
  };
}

const rankings = onTriangle(({ settings: { bet_up: up, bet_across: across }, given: { first, means }, revealed }) => {
  const second = spot(up, across), sample = new Sample([first, second]);
  const [am, gm] = ["arithmetic", "geometric"].map((name) => /** @type {Float64Array} */ (sample.mean(name, [0.5, 0.5])));
  const [byAm, byGm] = [am, gm].map((mean) => mean.indexOf(Math.max(...mean))), middle = [1 / 3, 1 / 3, 1 / 3];
  return {
    caption: revealed ? `AM ranks ${"ABC"[byAm]} first, and GM ${"ABC"[byGm]}` : "Dotted lines mark where two documents tie",
    scene: {
      curves: [{ kind: "dotted", lines: [[0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]].map((side) => [middle, side]) }],
      marks: [
        mark("Words", first, { colour: COLOURS.grey, direction: Math.PI }), mark("Meaning", second, { direction: 0 }),
        ...(revealed ? [meanMark(means[0], am, 2.2), meanMark(means[1], gm, -Math.PI / 2)] : []),
      ],
    },
    hold: { at: second, label: `The ranker Meaning, at ${shares(second)}`, to: toSpot("bet_up", "bet_across") },
    values: { am: shares(am), gm: shares(gm), am_first: "ABC"[byAm], gm_first: "ABC"[byGm], bets: listed([first, second]) },
    right: byGm,
    solved: byAm === 1 && byGm === 1,
  };
}, ["document A", "document B", "document C"]);

/** @type {import("./frame/slide.js").Drawing} */
function fusing() {
  const inset = new Inset(fusion, BRIEF_FUSION);
  return {
    node: inset.node,
    draw({ found, revealed }) {
      inset.node.toggleAttribute("data-veiled", !revealed);
      inset.show(found);
      return {};
    },
  };
}

export const view = lesson({ beyondWords, rankings, fusing });
