// The explorer's six pairs of pictures. Each pair says what it loses.
import { counted, html, memory, percent, say } from "../base/dom.js";
import {
  centred, distances, fisherDistance, forceLayout, geodesic, kernel, masses, normalise, planeLayout, rankCorrelation,
  straightLine, sum, trace,
} from "../base/maths.js";
import { firstTurn, Globe } from "../draw/globe.js";
import { Heat } from "../draw/heat.js";
import { Plane } from "../draw/plane.js";
import { cornersOf } from "./corners.js";
import { Meaning } from "./meaning.js";
import { WALKER } from "./model.js";

/** @typedef {import("../base/maths.js").Vector} Vector */
/** @typedef {import("../draw/picture.js").Scene} Scene */

const WALKER_LOOK = { colour: "var(--ink)", symbol: "circle-open" };
const METRICS = [{ isFisher: false, space: "The simplex", name: "Euclidean" }, { isFisher: true, space: "The Fisher sphere", name: "Fisher" }];
const ENDS = ["mean:arithmetic", "mean:geometric"];

/**
 * Places in the unit square, the same for one seed every time (Park and Miller's generator).
 * @param {number} count
 * @param {number} seed
 */
function scattered(count, seed) {
  let state = 7919 * (seed + 1);
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return Array.from({ length: count + 2 }, () => [next(), next()]).slice(2);
}

/**
 * The floor of the smallest triangle that holds `places`, with a margin.
 * @param {Vector[]} places
 */
function floorAround(places) {
  const lowest = [0, 1, 2].map((corner) => Math.min(...places.map((place) => place[corner])));
  return lowest.map((least) => Math.max(least - Math.max(0.08 * (1 - sum(lowest)), 1e-3), 0));
}

export class Pictures {
  /**
   * @param {import("./model.js").Model} model
   * @param {import("../base/links.js").Links} links
   */
  constructor(model, links) {
    const { session } = model, turn = (session.local.turn ??= firstTurn());
    this.model = model;
    this.links = links;
    this.globes = ["simplex", "sphere"].map((name) => new Globe(name, turn, () => session.redraw()));
    this.planes = METRICS.map(({ name }) => new Plane(`${name.toLowerCase()}-plane`));
    this.heats = METRICS.map(({ name }) => new Heat(`${name.toLowerCase()}-kernel`, links, (pick) => session.commit({ pick })));
    this.meaning = new Meaning(model, links);
    this.all = [...this.meaning.balls, ...this.globes, ...this.planes, ...this.heats];
    this.node = html("div", { class: "pair" }, ...this.all.map(({ node }) => node));
    this.loss = html("p", { class: "loss" });
    this.sizes = ["", ""];
    this.memories = { corners: memory(), scene: memory(), drawn: [memory(), memory()], planes: memory(), kernels: memory(), layouts: memory() };
    /** @type {{seed: number, places: number[][]}[]} Each force layout as it was, from which a change of weights goes on. */
    this.settled = [];
  }

  /** The means that are drawn, and the point that feedback goes through. */
  get meanIds() {
    const { means, centre } = this.model.session.state, picked = this.model.picked.filter((id) => id.startsWith("mean:"));
    const named = [...means, centre].filter(Boolean).map((name) => `mean:${name}`);
    return [...new Set([WALKER, ...named, ...picked])].filter((id) => this.model.point(id));
  }

  /**
   * @param {(id: string) => Vector} place
   * @param {string[]} meanIds
   * @returns {Required<Omit<Scene, "notes">>}
   */
  scene(place, meanIds) {
    const { model } = this, { weights, out } = model, { centre, alpha } = model.session.state;
    const dots = model.documents.map(({ docno, judgment }, at) => ({
      id: model.ids[at], at: place(model.ids[at]), text: String(at + 1), kind: out.includes(docno) ? `${judgment} out` : judgment, weight: weights[at],
    }));
    // Where only the first can wear their numbers, the picked ones must be among them.
    const { picked } = model;
    dots.sort((a, b) => picked.indexOf(b.id) - picked.indexOf(a.id));
    const marks = meanIds.map((id) => {
      const look = model.looks.get(id.slice(5));
      if (look) return { id, at: place(id), look, text: look.short };
      return { id, at: place(id), look: WALKER_LOOK, size: 11, text: !centre && alpha % 1 ? model.centreName : undefined };
    });
    return { dots, marks, curves: [] };
  }

  /** @param {string} view "themes" or "exact". */
  corners(view) {
    const { model } = this, { state } = model.session;
    const inputs = [view, state.left_theme, state.right_theme, state.top_theme, state.left_words, state.right_words];
    return this.memories.corners(inputs, () => {
      const { groups } = cornersOf(model, view), names = groups.map((group, at) => ({ id: `corner:${at}`, words: group.map((place) => model.words[place]) }));
      const reduce = (/** @type {Vector} */ p) => {
        const parts = masses(p, groups);
        return normalise(view === "themes" ? parts : [...parts, Math.max(1 - sum(parts), 0)]);
      };
      const places = model.sample.points.map(reduce), share = sum(model.sample.points.map((p) => sum(masses(p, groups)))) / places.length;
      const pairs = (/** @type {(i: number, j: number) => number} */ apart) => places.flatMap((_, i) => places.slice(0, i).map((_, j) => apart(i, j)));
      const agreement = rankCorrelation(pairs((i, j) => fisherDistance(places[i], places[j])), pairs((i, j) => model.apart[i][j]));
      const words = `${counted(groups.flat().length, "word")}, ${percent(share)} of the documents’ probability`;
      const trust = agreement === undefined ? "" : ` Distances have a rank correlation of ${agreement.toFixed(2)} with the true ones.`;
      const loss = view === "themes"
        ? `The themes hold ${words}; the rest is left out.${trust}`
        : `Exact places for two groups of words and all the rest, which hide the differences within each.${trust}`;
      return { reduce, places, loss, names: view === "themes" ? names : [...names, { words: ["all other words"] }] };
    });
  }

  /** @param {string} view "themes" or "exact". */
  drawGlobes(view) {
    const { model } = this, { state, local } = model.session;
    if (!model.data.themes.length) return "These documents have fewer than three words between them, and a triangle needs three.";
    const corners = this.corners(view), { reduce, places, loss, names } = corners;
    const visitors = [...new Set([...this.links.pointed, ...model.picked])].filter((id) => !model.ids.includes(id) && model.document(id));
    const inputs = [corners, model.weights, model.answer, model.centre, state.means, state.pick, state.out, state.zoom, visitors.join()];
    const { scene, floor } = this.memories.scene(inputs, () => {
      const place = (/** @type {string} */ id) => places[model.ids.indexOf(id)] ?? reduce(/** @type {Vector} */ (model.point(id)));
      const made = this.scene(place, this.meanIds), [am, gm] = model.ends, [p, q] = model.pair ? model.picked.map(place) : [];
      made.curves = [
        { kind: "walk", lines: [trace((alpha) => reduce(geodesic(am, gm, alpha)), 6)] },
        { kind: "chord", lines: p ? [trace((alpha) => straightLine(p, q, alpha))] : [] },
        { kind: "arc", lines: p ? [trace((alpha) => geodesic(p, q, alpha))] : [] },
      ];
      for (const id of visitors) {
        const document = /** @type {import("./model.js").Document} */ (model.document(id));
        made.dots.unshift({ id, at: reduce(model.modelOf(document)), text: "", kind: `${document.judgment} visitor` });
      }
      return { scene: made, floor: view === "exact" && state.zoom ? floorAround(places) : undefined };
    });
    const alt = `${counted(places.length, "document")} and their means, between ${names.map((/** @type {any} */ { words }) => words[0]).join(", ")}`;
    const bent = local.morph > 0.5 ? "bent: the edges stretch most" : "AM and GM are the arithmetic and geometric means";
    this.globes[0].caption("The simplex", bent, `The triangle: ${alt}`);
    this.globes[1].caption("The Fisher sphere", "drag to turn it", `The sphere: ${alt}. The arrow keys turn it.`);
    this.globes.forEach((globe, side) => {
      const morph = side ? 1 : local.morph, turn = morph ? [local.turn.yaw, local.turn.pitch] : [];
      this.memories.drawn[side]([scene, morph, this.sizes[side], ...turn], () => globe.draw(scene, { morph, whole: side === 1, floor, corners: names }));
    });
    return floor ? `${loss} Zoomed in to where the rest has ${percent(floor[2])} or more.` : loss;
  }

  drawProjections() {
    const { model } = this, { meanIds } = this, count = model.ids.length, { state } = model.session;
    const ids = [...model.ids, ...new Set([...ENDS, "mean:frechet", ...meanIds])], [p, q] = model.pair ?? [];
    /** @type {{scene: Scene, kept: number}[]} */
    const views = this.memories.planes([model.weights, model.answer, model.centre, state.means, state.pick, state.out], () => {
      const paths = p ? [straightLine, geodesic].map((path) => trace((alpha) => path(p, q, alpha), 8)) : [];
      const others = [...ids.slice(count).map((id) => model.point(id) ?? model.ends[0]), ...paths.flat()];
      return METRICS.map(({ isFisher }) => {
        const products = centred(model.products(others, isFisher), isFisher ? count + 2 : count, isFisher);
        const { places, kept } = planeLayout(products, count, count + 1, count), scene = this.scene((id) => places[ids.indexOf(id)], meanIds);
        const lines = [places.slice(count, count + 2), places.slice(ids.length, ids.length + 9), places.slice(ids.length + 9)];
        scene.curves = ["walk", "chord", "arc"].map((kind, at) => ({ kind, lines: [lines[at]] }));
        return { scene, kept };
      });
    });
    views.forEach(({ scene, kept }, side) => {
      const { isFisher, space, name } = METRICS[side];
      const title = isFisher ? "The sphere’s tangent plane" : space;
      this.planes[side].caption(title, `keeps ${percent(kept)} of the spread`, `${title}: the documents and their means, over all words`);
      this.memories.drawn[side]([scene, this.sizes[side]], () => this.planes[side].draw(scene, `${name} distance`));
    });
    return "All words at once, in a plane through each metric’s centre. AM to GM runs left to right at its true length; the rest of the spread points out of the page.";
  }

  /** @returns {Float64Array[][]} Each metric's kernel among the documents, AM and GM. */
  get kernels() {
    const { model } = this;
    return this.memories.kernels([model.weights], () => METRICS.map(({ isFisher }) => kernel(distances(model.products(model.ends, isFisher), isFisher))));
  }

  drawLayouts() {
    const { model, kernels } = this, { seed, out, pick } = model.session.state, ids = [...model.ids, ...ENDS];
    /** @type {Scene[]} */
    const scenes = this.memories.layouts([kernels, seed, out, pick], () => kernels.map((pulls, side) => {
      const before = this.settled[side]?.seed === seed ? this.settled[side].places : undefined;
      const places = before ? forceLayout(pulls, before, 8, 0.004) : forceLayout(pulls, scattered(ids.length, seed), 150, 0.1);
      const place = (/** @type {string} */ id) => places[ids.indexOf(id)], scene = this.scene(place, ENDS);
      const spokes = ENDS.map((end) => ({ kind: `spokes ${end.slice(5)}`, lines: model.ids.map((id) => [place(end), place(id)]) }));
      this.settled[side] = { seed, places };
      return { ...scene, curves: [...spokes, { kind: "chord", lines: [model.picked.map(place)] }] };
    }));
    scenes.forEach((scene, side) => {
      const { space, isFisher } = METRICS[side];
      this.planes[side].caption(space, `pulled together by the ${isFisher ? "diffusion" : "heat"} kernel`, `${space}: a force layout of the documents, AM and GM`);
      this.memories.drawn[side]([scene, this.sizes[side]], () => this.planes[side].draw(scene));
    });
    return "Seo and Croft’s figure 2: every pair pulls together as strongly as the kernel says. It keeps no true distance, so trust only what survives a new start.";
  }

  drawKernels() {
    const { model } = this, { out } = model;
    const headings = [
      ...model.documents.map(({ judgment, docno }, at) => ({ id: model.ids[at], text: String(at + 1), kind: out.includes(docno) ? `${judgment} out` : judgment })),
      ...ENDS.map((id) => ({ id, text: model.name(id), kind: id.slice(5) })),
    ];
    this.kernels.forEach((values, side) => {
      const { space, isFisher } = METRICS[side], name = isFisher ? "diffusion kernel" : "heat kernel";
      this.heats[side].caption(space, `the ${name}: stronger is nearer`, `The ${name} between the documents, AM and GM`);
      this.heats[side].draw(values, headings);
    });
    return "exp(−distance² / 4t) for every pair, over all words. Each map takes the t that gives its median pair 1/e, so it loses the distances’ scale and every direction.";
  }

  /** Shows the pair that the state asks for, and measures it. Nothing else may be drawn before this. */
  measure() {
    const { view } = this.model.session.state;
    const shown = { projection: this.planes, layout: this.planes, kernel: this.heats, meaning: this.meaning.balls }[/** @type {string} */ (view)] ?? this.globes;
    for (const picture of this.all) picture.node.hidden = !(/** @type {unknown[]} */ (shown).includes(picture));
    this.sizes = shown.map((picture) => picture.measure());
  }

  draw() {
    const { view } = this.model.session.state;
    /** @type {Record<string, () => string>} Each draws, and gives the sentence on what is lost. */
    const others = {
      projection: () => this.drawProjections(), layout: () => this.drawLayouts(), kernel: () => this.drawKernels(),
      meaning: () => this.meaning.draw(this.sizes),
    };
    say(this.loss, others[view]?.() ?? this.drawGlobes(view));
  }
}
