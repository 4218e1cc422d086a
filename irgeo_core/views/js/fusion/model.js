// One query's pool of documents, and its fusion at any weights: what irgeo_core.ranking.scoring.pooling computes.
import { memory } from "../base/dom.js";
import { fisherDistance, mix, normalise, Sample, vector } from "../base/maths.js";

/** @typedef {import("../base/maths.js").Vector} Vector */
/** @typedef {{name: string, spec: string, colour: string, scores: number[], ranks: number[]}} Part A rank of 0 is not listed. */
/** @typedef {import("../parts/documents.js").Document & {place: number}} Document */
/** @typedef {{point: Vector | undefined, order: number[], ranks: Int32Array, ap: number}} Fused RRF has no point. */

export const TOP = 10;
export const CONSTANT = 60;
const DEPTH = 1000;

export class Model {
  /**
   * @param {any} data
   * @param {import("../base/session.js").Session} session
   */
  constructor(data, session) {
    this.data = data;
    this.session = session;
    /** @type {Part[]} */
    this.parts = data.parts;
    /** @type {import("../draw/symbols.js").Mean[]} */
    this.means = data.means;
    /** @type {Document[]} */
    this.documents = data.documents;
    this.byPlace = new Map(this.documents.map((document) => [document.place, document]));
    this.byId = new Map(this.documents.map((document) => [`doc:${document.docno}`, document]));
    this.size = this.parts[0].scores.length;
    /** @type {Map<string, {places: number[], sample: Sample}>} */
    this.pools = new Map();
    this.whole = this.pool(this.parts.map(() => 1)).sample;
    this.memories = { now: memory(), curves: memory() };
  }

  get look() {
    return this.means.find(({ name }) => name === this.session.state.fuse) ?? this.means[0];
  }

  weightsAt(share = this.session.state.share, third = this.session.state.last) {
    return this.parts.length === 2 ? [1 - share, share] : [(1 - share) * (1 - third), share * (1 - third), third];
  }

  /**
   * The documents that the parts with any weight list, and each part's distribution over them.
   * @param {number[]} weights
   */
  pool(weights) {
    const used = this.parts.filter((_, at) => weights[at] > 0), key = weights.map(Boolean).join();
    const known = this.pools.get(key);
    if (known) return known;
    const places = [...Array(this.size).keys()].filter((place) => used.some(({ ranks }) => ranks[place]));
    const points = this.parts.map(({ scores }) => normalise(places.map((place) => Math.exp(Math.max(scores[place], -690)))));
    const made = { places, sample: new Sample(points) };
    this.pools.set(key, made);
    return made;
  }

  /**
   * @param {string} mean
   * @param {number[]} weights
   * @returns {Fused}
   */
  fuse(mean, weights) {
    const { places, sample } = this.pool(weights), point = sample.mean(mean, weights), count = weights.filter(Boolean).length;
    const reciprocal = (/** @type {Part} */ { ranks }) => places.map((place) => (ranks[place] ? count / (CONSTANT + ranks[place]) : 0));
    // Like trec_eval, scores are compared in single precision.
    const scores = Float32Array.from(point ? vector(point.length, (at) => Math.log(point[at])) : mix(this.parts.map(reciprocal), weights));
    const order = [...places.keys()].sort((one, other) => scores[other] - scores[one]).slice(0, DEPTH).map((at) => places[at]);
    const ranks = new Int32Array(this.size);
    order.forEach((place, at) => (ranks[place] = at + 1));
    const found = /** @type {number[]} */ (this.data.hits).map((place) => ranks[place]).filter(Boolean).sort((one, other) => one - other);
    return { point, order, ranks, ap: found.reduce((total, rank, at) => total + (at + 1) / rank, 0) / (this.data.relevant || 1) };
  }

  /** @returns {Record<string, Fused>} Every mean's fusion at the present weights. */
  get now() {
    const weights = this.weightsAt();
    return this.memories.now(weights, () => Object.fromEntries(this.means.map(({ name }) => [name, this.fuse(name, weights)])));
  }

  /** @returns {Record<string, number[]> | undefined} Each mean's AP at even steps of the slider. */
  get precisions() {
    if (this.data.relevant === null) return undefined;
    const steps = this.parts.length === 2 ? 50 : 20;
    return this.memories.curves([this.weightsAt()[2]], () => Object.fromEntries(this.means.map(({ name }) =>
      [name, Array.from({ length: steps + 1 }, (_, step) => this.fuse(name, this.weightsAt(step / steps)).ap)])));
  }

  /** @returns {Record<string, number[]> | undefined} The same for MAP, once Python has answered. */
  get meanPrecisions() {
    return this.session.answers.find(({ third }) => third === (this.weightsAt()[2] ?? 0))?.map;
  }

  /**
   * Each mean ranks as Σ cᵢ pᵢ^power does, or as Σ cᵢ log pᵢ where the power is 0.
   * @param {string} mean
   * @param {number[]} weights
   */
  formula(mean, weights) {
    if (mean !== "frechet") return { power: mean === "arithmetic" ? 1 : 0, shares: normalise(weights) };
    const centre = this.whole.frechetMean(weights), angles = this.whole.points.map((p) => fisherDistance(p, centre) / 2 + 1e-9);
    return { power: 0.5, shares: normalise(angles.map((angle, at) => (weights[at] * angle) / Math.sin(angle))) };
  }
}
