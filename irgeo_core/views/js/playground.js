// Documents of three words, to drag on the triangle or on the sphere.
import { arrowStep, fill, html, keyed, memory, onDrag, percent, say, set } from "./base/dom.js";
import { Links } from "./base/links.js";
import {
  clamp, dot, euclideanDistance, fisherDistance, geodesic, normalise, phiContour, ring, Sample, squared, straightLine, trace,
} from "./base/maths.js";
import { firstTurn, Globe } from "./draw/globe.js";
import { icon } from "./draw/symbols.js";
import { meanKey, morphControl, slider, tabs, toggled } from "./parts/controls.js";

/** @typedef {import("./base/maths.js").Vector} Vector */
/** @typedef {import("./draw/symbols.js").Mean & {own: boolean}} Mean */

const LAYERS = { means: "Markers", paths: "Paths", contours: "Contours of Φ", rings: "Equal circles" };
const RADII = [0.25, 0.5, 0.75, 1, 1.25, 1.5]; // Φ's contours lie about this far from its least

/** @param {number} at */
function letter(at) {
  return String.fromCharCode(65 + at);
}

/**
 * Unit vectors as distributions, with a gap wherever they leave the octant.
 * @param {Vector[]} line
 */
function inside(line) {
  return line.map((x) => (Math.min(...x) >= 0 ? squared(x) : undefined));
}

/** @param {number} radius */
function evenRings(radius) {
  const centres = [];
  for (let a = 1; a < 9; a++) for (let b = 1; a + b < 10; b++) centres.push(normalise([a, b, 10 - a - b].map((part) => part ** 1.6)));
  return centres.map((centre) => inside(ring(centre, () => radius)));
}

/** @type {import("./base/session.js").View} */
export function view(root, data, session) {
  const { limits, words } = data, { local } = session, turn = (local.turn ??= firstTurn());
  /** @type {Mean[]} */
  const looks = data.means;
  const globes = ["simplex", "sphere"].map((name) => new Globe(name, turn, () => session.redraw()));
  const lastNumbers = memory(), lastScene = memory(), lastTable = memory(), lastDrawn = [memory(), memory()], rings = evenRings(data.ringRadius);
  /** @returns {number[][]} Three probabilities and a weight for each document. */
  const rows = () => session.state.points;
  const chosen = () => Math.min(local.chosen ?? 0, rows().length - 1);

  /** @returns {{points: Vector[], weights: Vector, sample: Sample, means: Map<string, Vector | undefined>}} */
  function numbers() {
    const answer = session.answers.find((each) => JSON.stringify(each.rows) === JSON.stringify(rows()));
    return lastNumbers([rows(), session.state.beta, answer], () => {
      const points = rows().map((row) => normalise(row.slice(0, 3))), weights = normalise(rows().map((row) => row[3])), sample = new Sample(points);
      const mean = (/** @type {Mean} */ { name, own }) => (own ? new Map(answer?.points).get(name) : sample.mean(name, weights, { beta: session.state.beta }));
      return { points, weights, sample, means: new Map(looks.map((look) => [look.name, mean(look)])) };
    });
  }
  const point = (/** @type {string} */ id) => (id.startsWith("mean:") ? numbers().means.get(id.slice(5)) : numbers().points[id.charCodeAt(4) - 65]);
  const name = (/** @type {string} */ id) => looks.find((look) => id === `mean:${look.name}`)?.short ?? id.slice(4);
  const shares = (/** @type {Vector} */ p) => words.map((/** @type {string} */ word, /** @type {number} */ at) => `${word} ${percent(p[at])}`).join(", ");
  /** @returns {string[]} */
  const picked = () => session.state.pick.filter(point).slice(-2);

  /**
   * @param {number} at
   * @param {Vector} p
   */
  function change(at, p, weight = rows()[at][3]) {
    const kept = normalise(Array.from(p, (chance) => Math.max(chance - limits.probability, 0))).map((part) => limits.probability + part * (1 - 3 * limits.probability));
    const row = [...kept, clamp(weight, limits.lightest, limits.heaviest)].map((value) => Number(value.toFixed(3)));
    local.chosen = at;
    session.preview({ points: rows().toSpliced(at, 1, row) });
  }
  const reweigh = (/** @type {number} */ weight) => change(chosen(), numbers().points[chosen()], weight);

  /** @param {Vector} p */
  function add(p) {
    if (rows().length >= limits.documents) return;
    change(rows().length, p, 1);
    local.focus = true;
    session.commit();
  }

  function remove() {
    if (rows().length > 1) session.commit({ points: rows().toSpliced(chosen(), 1), pick: [] });
  }

  const links = new Links(root, {
    describe: ([id]) => (point(id) ? [html("b", {}, looks.find((look) => id === `mean:${look.name}`)?.label ?? `Document ${name(id)}`), html("small", {}, shares(/** @type {Vector} */ (point(id))))] : undefined),
    pick: (id) => session.commit({ pick: toggled(picked(), id).slice(-2) }),
    clear: () => session.commit({ pick: [] }),
  });

  for (const globe of globes) {
    const documentOf = (/** @type {Event} */ event) => (/** @type {Element} */ (event.target).closest(".movable")?.getAttribute("data-id")?.charCodeAt(4) ?? 0) - 65;
    const choose = (/** @type {Event} */ event) => documentOf(event) >= 0 && ((local.chosen = documentOf(event)), session.redraw(), true);
    onDrag(globe.svg, { start: choose, move: (event) => change(chosen(), globe.distributionAt(globe.pointer(event))), end: () => session.commit() });
    set(globe.patch, { onclick: (/** @type {PointerEvent} */ event) => add(globe.distributionAt(globe.pointer(event))) });
    set(globe.svg, { role: "group" });
    set(globe.dots, {
      onfocusin: choose,
      onkeydown(/** @type {KeyboardEvent} */ event) {
        const step = arrowStep(event), factor = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key], id = `doc:${letter(chosen())}`;
        const [x, y] = globe.placeOrRim(numbers().points[chosen()]);
        if (step) change(chosen(), globe.distributionAt([x + 7 * step[0], y + 7 * step[1]]));
        else if (factor) reweigh(factor * rows()[chosen()][3]);
        else if (event.key === "Enter") session.preview({ pick: toggled(picked(), id).slice(-2) });
        else if (event.key === "Delete" || event.key === "Backspace") return remove();
        else return undefined;
        return session.commit();
      },
    });
  }

  const layers = tabs("Show", LAYERS, (layer) => session.commit({ show: toggled(session.state.show, layer) })), means = meanKey(looks, session);
  const weight = slider("The chosen document’s weight", { step: 0.025, move: (position) => reweigh(10 ** (2 * position - 1)), drop: () => session.commit() });
  const free = () => normalise([0, 1, 2].map((corner) => 1.3 + Math.cos(2.4 * rows().length + (2 * Math.PI * corner) / 3)));
  const adder = html("button", { onclick: () => add(free()) }, "Add a document"), remover = html("button", { onclick: remove }, "Remove");
  const reset = html("button", { onclick: () => session.commit({ points: data.opening, pick: [] }) }, "Reset");
  const current = html("output"), amount = html("span", { class: "amount" }), lengths = html("span", { class: "lengths" }), body = html("tbody");
  const heads = ["Mean", ...words, "Φ, flat", "Φ, sphere", "What it does"].map((text) => html("th", { scope: "col" }, text));
  root.append(
    html("div", { class: "toolbar" }, layers.node, morphControl(session), means.node),
    html("div", { class: "stage" }, html("div", { class: "pair" }, ...globes.map(({ node }) => node))),
    html("div", { class: "toolbar editing detail" }, current, html("label", {}, "weight", weight, amount), remover, adder, reset),
    html("div", { class: "footnotes detail" }, html("p", { class: "loss" }, "Drag a document, or click a free place to add one. Click two to measure them. Keys: Tab, arrows, +, −, Enter, Delete."), lengths),
    html("div", { class: "table detail", tabindex: 0, role: "region", "aria-label": "Every mean" }, html("table", {}, html("thead", {}, html("tr", {}, ...heads)), body)));

  /** @returns {import("./draw/picture.js").Scene} */
  function scene() {
    const { points, weights, sample, means: centres } = numbers(), { show, means: named } = session.state, ids = picked();
    const dots = points.map((at, index) => ({ id: `doc:${letter(index)}`, at, text: letter(index), kind: "movable", weight: weights[index] }));
    const marks = looks.filter((look) => (show.includes("means") && named.includes(look.name)) || ids.includes(`mean:${look.name}`)).flatMap((look) => {
      const at = centres.get(look.name);
      return at ? [{ id: `mean:${look.name}`, at, look, text: look.short, size: look.name === "select" ? 12 : 7 }] : [];
    });
    let pairs = show.includes("paths") ? points.flatMap((p, i) => points.slice(0, points.length > 3 ? Math.min(i, 1) : i).map((q) => [q, p])) : [];
    if (ids.length === 2) pairs = [/** @type {Vector[]} */ (ids.map(point))];
    const centre = /** @type {Vector} */ (centres.get("frechet")), least = sample.phi(centre, weights);
    const curves = [
      { kind: "contours", lines: show.includes("contours") ? RADII.map((radius) => inside(phiContour(sample, weights, centre, least + radius ** 2))) : [] },
      { kind: "circles", lines: show.includes("rings") ? rings : [] },
      { kind: "chord", lines: pairs.map(([p, q]) => trace((alpha) => straightLine(p, q, alpha))) },
      { kind: "arc", lines: pairs.map(([p, q]) => trace((alpha) => geodesic(p, q, alpha))) },
    ];
    const measured = ids.length === 2 ? ids : ["doc:A", "doc:B"], [p, q] = measured.map(point);
    const length = (/** @type {string} */ kind, /** @type {string} */ label, /** @type {number} */ value) => html("span", { class: `length ${kind}` }, html("i"), label, html("b", {}, value.toFixed(3)));
    fill(lengths, ...(p && q ? [measured.map(name).join(" to "), length("chord", "straight", euclideanDistance(p, q)), length("arc", "geodesic", fisherDistance(p, q))] : []));
    return { dots, marks, curves };
  }

  function drawTable() {
    const { points, weights, sample, means: centres } = numbers();
    const values = looks.map(({ name: key }) => {
      const c = centres.get(key);
      return c ? [...c, dot(weights, points.map((p) => euclideanDistance(p, c) ** 2)), sample.phi(c, weights)] : [];
    });
    const least = [3, 4].map((column) => Math.min(...values.map((row) => row[column] ?? Infinity)));
    const make = (/** @type {string} */ key, /** @type {number} */ at) => html("tr", { "data-id": `mean:${key}` },
      html("th", { scope: "row" }, html("button", { class: "mean quiet" }, icon(looks[at]), looks[at].label)), ...Array.from({ length: 5 }, () => html("td")), html("td", {}, looks[at].meaning));
    keyed(body, looks.map((look) => look.name), make).forEach((row, at) => Array.from(row.children).slice(1, 6).forEach((cell, column) =>
      say(set(cell, { class: values[at][column] - least[column - 3] < 1e-12 ? "least" : null }), values[at][column]?.toFixed(3) ?? "…")));
  }

  return () => {
    root.classList.toggle("brief", !session.state.details);
    const sizes = globes.map((globe) => globe.measure()), { state } = session, { points } = numbers();
    const made = lastScene([numbers(), state.show, state.means, state.pick], scene), corners = words.map((/** @type {string} */ word) => ({ words: [word] }));
    globes[0].caption("The simplex", "each document is its three probabilities", "The documents and their means on the triangle");
    globes[1].caption("The Fisher sphere", "their square roots; drag to turn", "The documents and their means on the sphere. The arrow keys turn it.");
    globes.forEach((globe, side) => {
      const morph = side ? 1 : local.morph;
      lastDrawn[side]([made, morph, sizes[side], morph && turn.yaw, morph && turn.pitch], () => globe.draw(made, { morph, whole: side === 1, corners }));
      for (const node of globe.dots.children) {
        const id = node.getAttribute("data-id") ?? "";
        set(node, { tabindex: side ? -1 : 0, role: "application", "aria-label": `Document ${name(id)}: ${shares(/** @type {Vector} */ (point(id)))}` });
      }
    });
    if (local.focus) /** @type {SVGElement | null} */ (globes[0].dots.querySelector(`[data-id="doc:${letter(chosen())}"]`))?.focus({ preventScroll: true });
    local.focus = false;
    lastTable([numbers()], drawTable);
    say(current, `${letter(chosen())}: ${shares(points[chosen()])}`);
    say(amount, `× ${Number(rows()[chosen()][3].toFixed(2))}`);
    weight.valueAsNumber = (Math.log10(rows()[chosen()][3]) + 1) / 2;
    adder.disabled = points.length >= limits.documents;
    remover.disabled = points.length <= 1;
    layers.show(...state.show);
    means.draw();
    links.light(picked());
  };
}
