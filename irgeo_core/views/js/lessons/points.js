// The pictures of teaching/lessons/points.py.
import { percent } from "../base/dom.js";
import { normalise, straightLine, sum } from "../base/maths.js";
import { view as explorer } from "../explorer/main.js";
import { BRIEF_EXPLORER, Inset } from "./frame/inset.js";
import { lesson } from "./frame/slide.js";
import { along, COLOURS, listed, mark, onTriangle, shares, WORDS } from "./frame/triangle.js";

const DRAGGED_LENGTH = 20; // words

const counting = onTriangle(({ settings: { virus, vaccine, count } }) => {
  // A document of no words would be no point.
  const counts = [virus, vaccine, virus + vaccine ? count : Math.max(count, 1)], point = normalise(counts), length = sum(counts);
  return {
    caption: WORDS.map((word, at) => `${counts[at]} × ${word}`).join(", "),
    scene: { marks: [mark(shares(point), point, { id: "document", size: 10, direction: -Math.PI / 2 })] },
    hold: {
      at: point, label: `The document, at ${shares(point)}`,
      to(p) {
        const [first, firstTwo] = [p[0], p[0] + p[1]].map((share) => Math.round(DRAGGED_LENGTH * share));
        return { virus: first, vaccine: firstTwo - first, count: DRAGGED_LENGTH - firstTwo };
      },
    },
    values: { counts: listed(counts), length, doubled: 2 * length, point: shares(point) },
    solved: virus === 0 && vaccine === counts[2],
  };
});

const smoothing = onTriangle(({ settings: { mu }, given: { lengths, own, collection } }) => {
  /** @type {number[]} */
  const borrowed = lengths.map((/** @type {number} */ length) => mu / (length + mu));
  const [short, long] = borrowed.map((share) => straightLine(own, collection, share));
  const documents = mu
    ? [mark("Short", short, { direction: Math.PI }), mark("Long", long, { colour: COLOURS.other, symbol: "diamond", direction: 0 })]
    : [mark("Short and long", own, { direction: -2.2 })];
  return {
    caption: `Each document borrows ${mu} words`,
    scene: { marks: [...documents, mark("Collection", collection, { colour: COLOURS.grey, symbol: "square", direction: 0 })], curves: [{ kind: "dotted", lines: [[own, collection]] }] },
    hold: {
      at: short, label: "The short document",
      to(p) {
        const share = Math.min(along(p, own, collection), 0.99);
        return { mu: (lengths[0] * share) / (1 - share) };
      },
    },
    values: { short: percent(borrowed[0]), long: percent(borrowed[1]) },
  };
});

/** @type {import("./frame/slide.js").Drawing} */
function realText() {
  const hidden = ".picture.sphere, .heading span, .outcome, .panels, .mark, .loupe, .curves .walk { display: none; } .stage { --height: var(--picture-height); }";
  const inset = new Inset(explorer, BRIEF_EXPLORER + hidden);
  return { node: inset.node, draw: ({ found }) => (inset.show(found), {}) };
}

export const view = lesson({ counting, smoothing, realText });
