// The pictures of teaching/lessons/geodesic.py.
import { html } from "../base/dom.js";
import { view as explorer } from "../explorer/main.js";
import { view as terrainView } from "../terrain/one.js";
import { axis, onChart } from "./frame/chart.js";
import { BRIEF_EXPLORER, Inset } from "./frame/inset.js";
import { lesson } from "./frame/slide.js";
import { mark, meanMark } from "./frame/triangle.js";

// The globe, with the words that it adds beside it and the ranking under it. The score waits for the answer.
const GLOBE = `${BRIEF_EXPLORER}
  .picture.simplex, span.walk, .movers { display: none; }
  :host([data-veiled]) .outcome { visibility: hidden; }
  .outcome { padding-left: 0.7em; }
  .card { position: absolute; right: 0; z-index: 2; width: 19.5em; }
  .panels { display: block; margin: 0; }
  .panels .list { max-height: none; }
  .panels .bar:nth-child(n + 11) { display: none; }
  @container (min-width: 36em) {
    .view { display: grid; grid-template-columns: minmax(0, 1.6fr) minmax(0, 1fr); gap: 0 1em; }
    .panels { grid-area: 1 / 2; }
    .outcome, .footnotes, .note { grid-column: 1 / -1; }
    .panels .bar { height: 2.1em; }
  }
  @container (max-width: 36em) {
    .card { position: fixed; inset: auto 0.5em 0.5em; width: auto; }
    .panels .bar:nth-child(n + 7), :host([data-veiled]) .outcome { display: none; }
  }`;
const TERRAIN = `
  h2, .toolbar, .saves, .readout small, .probed .track, .footnotes .key, .probed .row:nth-child(n + 9) { display: none; }
  .stage { --height: var(--map-height); }
  .probed .word { flex: 1; }
  .terrain .canvas { touch-action: none; }
  @container (min-width: 36em) { .stage { flex-direction: row; } .probed .row { height: 1.75em; } .ground { flex: 2; } }
  @container (max-width: 36em) { .probed .list, .probed h4:last-of-type { display: none; } }`;

/** @type {import("./frame/slide.js").Drawing} */
function expansion() {
  const inset = new Inset(explorer, `${GLOBE} .track .tick { display: none; }`);
  return {
    node: inset.node,
    draw({ found, revealed }) {
      inset.node.toggleAttribute("data-veiled", !revealed);
      inset.show(found);
      return {};
    },
  };
}

/** @type {import("./frame/slide.js").Drawing} */
function walk() {
  const inset = new Inset(explorer, `${GLOBE} :host([data-veiled]) .track .tick { display: none; }`);
  return {
    node: inset.node,
    draw({ found, settings, revealed }) {
      inset.node.toggleAttribute("data-veiled", !revealed);
      inset.show(found).preview({ alpha: Math.round(20 * settings.walk) / 20, centre: "" });
      return {};
    },
  };
}

const bowl = onChart(({ found: { phi, means }, settings: { alpha } }) => {
  /** @type {number[][]} */
  const line = phi.map((/** @type {number} */ value, /** @type {number} */ at) => [at / (phi.length - 1), value]);
  const low = Math.min(...phi), span = Math.max(...phi) - low || 1e-3, here = line[Math.round(alpha * (line.length - 1))];
  return {
    caption: `At α = ${here[0]}, Φ is ${here[1].toFixed(4)}`,
    across: axis("Position α on the path", 0, 1),
    up: axis("Φ (lower is more central)", low - 0.15 * span, low + 1.1 * span),
    scene: { curves: [{ kind: "arc", lines: [line] }], marks: [meanMark(means[0], line[0], 0), meanMark(means[1], line[line.length - 1], Math.PI), mark("", here, { id: "here" })] },
    hold: { at: here, label: "A centre on the path", to: ([x]) => ({ alpha: x }) },
  };
});

/**
 * Whether the probe has left the centre, and is nearly as high as the map goes.
 * @param {any} land The terrain's answer. Its values run over the grid, and then the landmarks.
 * @param {number[]} probe
 */
function isOnTop({ xs, ys, values, landmarks }, probe) {
  /** @type {number[][]} */
  const places = [...ys.flatMap((/** @type {number} */ y) => xs.map((/** @type {number} */ x) => [x, y])), ...landmarks.map((/** @type {any} */ { x, y }) => [x, y])];
  const size = xs.length * ys.length, centre = size + landmarks.findIndex((/** @type {any} */ { name }) => name === "frechet");
  const apart = places.map(([x, y]) => Math.hypot(x - probe[0], y - probe[1])), stop = apart.indexOf(Math.min(...apart));
  return apart[centre] > 1e-4 && values[stop] >= values[centre] + 0.8 * (Math.max(...values.slice(0, size)) - values[centre]);
}

/** @type {import("./frame/slide.js").Drawing} */
function terrain(stage) {
  const inset = new Inset(terrainView, TERRAIN, () => stage.session.redraw()), before = bowl(stage);
  return {
    node: html("div", {}, before.node, inset.node),
    draw(moment) {
      before.node.hidden = moment.revealed;
      inset.node.hidden = !moment.revealed;
      if (!moment.revealed) return before.draw(moment);
      const [land] = moment.found.message.answers, { x, y } = land.landmarks.find((/** @type {any} */ { name }) => name === "frechet");
      return { solved: isOnTop(land, inset.show(moment.found, { probe: [x, y] }).state.probe) };
    },
  };
}

export const view = lesson({ expansion, walk, terrain });
