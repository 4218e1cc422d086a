// One query's terrain, with a probe that shows what any point of it retrieves.
import { arrowStep, fill, html, memory, onDrag, percent, say, set, signed, svg } from "../base/dom.js";
import { Links } from "../base/links.js";
import { clamp } from "../base/maths.js";
import { moveTo } from "../draw/paths.js";
import { roundLength } from "../draw/plane.js";
import { badge, judgmentKey } from "../draw/symbols.js";
import { showBars } from "../parts/bars.js";
import { tabs } from "../parts/controls.js";
import { documentText, idOf, showRanking } from "../parts/documents.js";
import { BEST, landmarkLook, TerrainMap } from "./map.js";

/** @typedef {import("../parts/documents.js").Document} Document */

const THIRDS = { relevant: "Relevant documents", collection: "The collection", query: "The query" };
const NAMED = ["arithmetic", "geometric", "frechet"];
const SNAP = 10; // pixels within which the probe takes a landmark before a point of the grid

/** Python's answer for one third point. A stop is a point of the grid or a landmark, and has a real retrieval. */
class Land {
  /**
   * @param {any} answer
   * @param {any} data
   */
  constructor(answer, data) {
    this.answer = answer;
    /** @type {number[]} */
    this.values = answer.values;
    /** @type {number[][]} */
    const grid = answer.ys.flatMap((/** @type {number} */ y) => answer.xs.map((/** @type {number} */ x) => [x, y]));
    const own = data.means.filter((/** @type {any} */ mean) => mean.own).map((/** @type {any} */ mean) => mean.name);
    /** @type {{name: string, x: number, y: number, off: number, stop: number}[]} */
    this.landmarks = answer.landmarks.map((/** @type {any} */ landmark, /** @type {number} */ at) => ({ ...landmark, stop: grid.length + at }));
    this.named = [...NAMED, ...own, answer.axis, answer.third];
    this.places = [...grid, ...this.landmarks.map(({ x, y }) => [x, y])];
    this.gridSize = grid.length;
    this.origin = this.stopOf("arithmetic");
    this.central = this.stopOf("frechet");
    // Of equal peaks, the nearest to the centre counts.
    const peak = Math.max(...this.values.slice(0, grid.length)), centre = this.places[this.central];
    this.best = this.nearest(centre, grid.map((_, stop) => stop).filter((stop) => this.values[stop] === peak));
  }

  /** @param {string} name */
  stopOf(name) {
    return this.landmarks.find((landmark) => landmark.name === name)?.stop ?? this.gridSize;
  }

  /**
   * @param {number[]} at
   * @param {number[]} stops
   */
  nearest(at, stops) {
    return stops.reduce((best, stop) => (this.distance(at, stop) < this.distance(at, best) ? stop : best));
  }

  /**
   * @param {number[]} at
   * @param {number} stop
   */
  distance(at, stop) {
    return Math.hypot(at[0] - this.places[stop][0], at[1] - this.places[stop][1]);
  }

  /**
   * The stop for a place: one of the `landmarks` if it is within `reach`, or else a point of the grid.
   * @param {number[]} at
   * @param {number[]} landmarks
   * @param {number} reach
   */
  snap(at, landmarks, reach) {
    const landmark = this.nearest(at, landmarks);
    return this.distance(at, landmark) <= reach ? landmark : this.nearest(at, Array.from({ length: this.gridSize }, (_, stop) => stop));
  }
}

/**
 * What the map shows, in a sentence.
 * @param {Land} land
 * @param {any} data
 */
function headline(land, data) {
  const { values, central, best, answer } = land, [here, there] = [central, best].map((stop) => values[stop]);
  const name = (/** @type {string} */ key) => ({ relevant: "the relevant documents" })[key] ?? landmarkLook(key, data.means).short;
  if (!data.hasRelevant) return `GM changes ${percent(values[land.stopOf("geometric")])} of AM’s ranking, and ${name(answer.third)} changes ${percent(values[land.stopOf(answer.third)])}`;
  if (there - here < 0.005) return `No point of this map retrieves better than the most central one (AP ${here.toFixed(2)})`;
  const [right, up] = [0, 1].map((axis) => land.places[best][axis] - land.places[central][axis]);
  const [step, landmark] = 1.5 * Math.abs(up) > Math.abs(right) ? [up, answer.third] : [right, answer.axis];
  const way = `${step > 0 ? "towards" : "away from"} ${name(landmark)}`;
  return `The most central point has AP ${here.toFixed(2)}; the best has ${there.toFixed(2)}, ${way}`;
}

/** @type {import("../base/session.js").View} */
export function view(root, data, session) {
  const map = new TerrainMap("terrain"), lastLand = memory(), lastMap = memory(), lastProbe = memory(), lastText = memory();
  /** @type {Land | undefined} */
  let land;
  const spell = (/** @type {number} */ value, digits = 2) => (data.hasRelevant ? value.toFixed(digits) : percent(value));
  const measure = data.hasRelevant ? "average precision" : "change from AM’s ranking";
  const drawn = () => land?.landmarks.filter(({ name }) => session.local.allMeans || land?.named.includes(name)) ?? [];
  const stops = () => drawn().map(({ stop }) => stop);
  const probed = (/** @type {Land} */ { best, central }) => (session.state.probe.length ? land?.snap(session.state.probe, stops(), 1e-4) : undefined) ?? (data.hasRelevant ? best : central);
  const probeAt = (/** @type {number} */ stop) => session.preview({ probe: land?.places[stop].map((part) => Number(part.toFixed(5))) });
  const stopOf = (/** @type {string} */ id) => (id === "place:best" ? land?.best : land?.stopOf(id.slice(6)));

  const links = new Links(root, {
    describe([id]) {
      const stop = stopOf(id), off = land?.landmarks.find((each) => each.stop === stop)?.off ?? 0;
      if (!land || stop === undefined || !id.startsWith("place:")) return undefined;
      const meaning = id === "place:best" ? "The best of this map’s points. The judgments chose it, so it is no method." : landmarkLook(id.slice(6), data.means).meaning;
      const facts = `${measure} ${spell(land.values[stop], 3)} · Φ ${land.answer.phi[stop].toFixed(4)}`;
      return [html("b", {}, facts), html("small", {}, meaning, off > 0.0005 && ` It lies ${off.toFixed(3)} off the map, and its value is its own.`)];
    },
    pick(id) {
      const stop = id.startsWith("place:") ? stopOf(id) : undefined;
      if (stop !== undefined) probeAt(stop);
      if (stop !== undefined) session.commit();
      if (id.startsWith("doc:")) open(id === session.local.open ? "" : id);
    },
    clear: () => open(""),
  });
  const open = (/** @type {string} */ id) => ((session.local.open = id), session.redraw());

  const probe = svg("g", { class: "probe" }, svg("circle", { r: 15 }), svg("circle", { r: 15 }));
  const follow = (/** @type {PointerEvent} */ event) => {
    const reach = (SNAP * (map.bounds[2] - map.bounds[0])) / map.box[2];
    if (land) probeAt(land.snap(map.coordinates(map.pointer(event)), stops(), reach));
  };
  onDrag(map.svg, { move: follow, end: () => session.commit() });
  set(map.svg, {
    tabindex: 0, role: "application",
    onclick: (/** @type {PointerEvent} */ event) => /** @type {Element} */ (event.target).closest("[data-id]") || (follow(event), session.commit()),
    onkeydown(/** @type {KeyboardEvent} */ event) {
      const step = arrowStep(event);
      if (!step || !land) return;
      const size = land.answer.xs.length, from = land.snap(land.places[probed(land)], stops(), -1);
      probeAt(clamp(Math.floor(from / size) - step[1], 0, size - 1) * size + clamp((from % size) + step[0], 0, size - 1));
      session.commit();
    },
  });
  map.svg.insertBefore(probe, map.labels);

  const choose = (/** @type {string} */ third) => session.commit({ third, probe: [] });
  const thirds = tabs("The third point", Object.fromEntries(Object.entries(THIRDS).filter(([name]) => data.thirds.includes(name))), choose);
  const options = data.documents.map((/** @type {Document} */ { docno, title }, /** @type {number} */ at) => html("option", { value: `document:${docno}` }, `${at + 1}. ${title.slice(0, 60)}`));
  const menu = html("select", { "aria-label": "A document as the third point", onchange: () => choose(menu.value) }, html("option", { value: "", disabled: "" }, "A document…"), ...options);
  const everyMean = html("input", { type: "checkbox", onchange: () => ((session.local.allMeans = everyMean.checked), session.redraw()) });
  const title = html("h2"), notes = html("p", { class: "loss" }), status = html("p", { class: "note", role: "status" });
  const readout = html("output", { class: "readout" }), words = html("div", { class: "bars" }), list = html("div", { class: "list" });
  const reader = html("aside", { class: "card reader" });
  const side = html("section", { class: "probed" }, readout, html("h4", {}, "It adds these words"), words, html("h4", {}, "and ranks these first (▲▼ from AM’s ranking)"), list);
  const stage = html("div", { class: "stage" }, html("div", { class: "ground" }, map.node, reader), side);
  root.append(title, html("div", { class: "toolbar" }, "Map through AM, GM and", thirds.node, menu, html("label", {}, everyMean, "every mean")),
    status, stage, html("div", { class: "footnotes" }, notes, data.isJudged ? judgmentKey() : ""));
  everyMean.checked = Boolean(session.local.allMeans);

  /** @param {Land} land */
  function drawMap(land) {
    const { answer, places, values, best, central } = land, isWorse = data.hasRelevant && values[best] - values[central] >= 0.005;
    /** @type {Record<string, number>} */
    const directions = { arithmetic: 2.4, geometric: 0.7, frechet: Math.PI / 2 };
    /** @type {import("../draw/picture.js").Mark[]} */
    const marks = drawn().map(({ name, stop }) => {
      const look = landmarkLook(name, data.means), text = `${stop === central ? "most central" : look.short} ${spell(values[stop])}`;
      return { id: `place:${name}`, at: places[stop], look, text, size: 8, direction: directions[name] ?? -0.6 };
    });
    if (isWorse) marks.unshift({ id: "place:best", at: places[best], look: BEST, size: 12, text: `best ${spell(values[best])}`, direction: 0 });
    const [left, bottom, right] = [answer.xs[0], answer.ys[0], answer.xs.at(-1)], length = roundLength((right - left) / 6);
    const start = [left + 0.025 * (right - left), bottom + 0.03 * (right - left)], end = [start[0] + length, start[1]];
    const curves = [
      { kind: "path", lines: [[places[land.origin], places[land.stopOf("geometric")]], [start, end]] },
      { kind: "way", lines: isWorse ? [[places[central], places[best]]] : [] },
    ];
    map.caption("The terrain", "drag the probe", `A contour map of ${measure}. ${headline(land, data)}. The arrow keys move the probe.`);
    map.draw(answer, { marks, curves, notes: [{ at: end, gap: 4, words: [`${length} Fisher`], direction: 0, kind: "plain" }] }, measure, true);
    say(title, headline(land, data));
    const why = data.hasRelevant ? "" : `${data.isJudged ? "No document is judged relevant" : "This query has no judgments"}, so the map shows what share of the top 20 is new, averaged over depths. `;
    const oracle = answer.third === "relevant" ? " The third point comes from the judgments: it is an oracle, not a method." : "";
    say(notes, `${why}${land.gridSize} real retrievals on an exact slice of the Fisher sphere. It leaves out every other direction and all beyond its edge, and gives 0 to a word that would fall below it.${oracle}`);
  }

  /**
   * @param {Land} land
   * @param {number} stop
   */
  function drawProbe({ answer, values, places, origin, landmarks, best }, stop) {
    const name = landmarks.find((each) => each.stop === stop)?.name, here = stop === best && data.hasRelevant ? "the best point" : "the probe";
    const change = values[stop] - data.baseline, before = answer.top[origin];
    set(probe, { transform: moveTo(map.place(places[stop])) });
    fill(readout,
      html("span", {}, `At ${name ? landmarkLook(name, data.means).short : here}`), html("b", {}, `${data.hasRelevant ? "AP" : "change"} ${spell(values[stop], 3)}`),
      html("small", {}, `${Math.hypot(...places[stop]).toFixed(2)} from AM · Φ ${answer.phi[stop].toFixed(3)}`),
      data.hasRelevant && html("small", { class: `move ${change < 0 ? "down" : "up"}` }, `${signed(change)} by feedback`));
    /** @type {import("../parts/bars.js").Bar[]} */
    const bars = answer.terms[stop].map((/** @type {number} */ term, /** @type {number} */ at) =>
      ({ word: answer.words[term], value: answer.weights[stop][at], text: `${(100 * answer.weights[stop][at]).toFixed(1)}%` }));
    showBars(words, bars.filter(({ value }) => value > 0));
    showRanking(list, answer.top[stop].map((/** @type {number} */ each, /** @type {number} */ at) =>
      ({ document: answer.documents[each], rank: at + 1, before: before.indexOf(each) + 1 || Infinity })));
  }

  return () => {
    const { third } = session.state, answer = session.answers.find(({ question }) => question === third);
    const waiting = session.isLive ? "Retrieving…" : "This file has no map for that point. A new one needs irgeo itself.";
    say(status, answer ? (answer.problem ?? answer.notes.join(" ")) : waiting);
    status.hidden = !status.textContent || (Boolean(land) && session.isLive && !answer);
    thirds.show(third);
    menu.value = options.some((/** @type {HTMLOptionElement} */ { value }) => value === third) ? third : "";
    if (answer && !answer.problem) land = lastLand([land?.answer.question === third ? land?.answer : answer], () => new Land(answer, data));
    stage.hidden = !land;
    stage.classList.toggle("stale", land?.answer.question !== third);
    if (!land) return;
    const now = land, size = map.measure();
    lastMap([now, size, session.local.allMeans], () => drawMap(now));
    lastProbe([now, size, probed(now)], () => drawProbe(now, probed(now)));
    /** @type {Document | undefined} */
    const opened = now.answer.documents.find((/** @type {Document} */ document) => idOf(document) === session.local.open);
    reader.hidden = !opened;
    lastText([opened], () => opened && fill(reader,
      html("button", { class: "quiet close", "aria-label": "Close", onclick: () => open("") }, "✕"),
      html("h3", {}, badge(opened.judgment, ""), html("span", {}, opened.title)), documentText(opened),
      session.isLive && html("button", { onclick: () => (open(""), choose(`document:${opened.docno}`)) }, "Map towards this document")));
    links.light(opened ? [idOf(opened)] : []);
  };
}
