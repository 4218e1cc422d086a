// The explorer's numbers: the documents, their weights, their means, and the query that feedback makes.
import { memory } from "../base/dom.js";
import { distances, dot, expand, geodesic, gram, normalise, root, Sample, vector } from "../base/maths.js";
import { idOf } from "../parts/documents.js";

/** @typedef {import("../base/maths.js").Vector} Vector */
/** @typedef {import("../parts/documents.js").Document & {terms: number[], counts: number[], own: number, borrowed: number}} Document */
/** @typedef {{top: string[], ap: number | null}} Ranking */

export const WALKER = "mean:walk";

export class Model {
  /**
   * @param {any} data
   * @param {import("../base/session.js").Session} session
   */
  constructor(data, session) {
    this.data = data;
    this.session = session;
    /** @type {string[]} */
    this.words = data.words;
    /** @type {Document[]} */
    this.documents = data.documents;
    this.ids = this.documents.map(idOf);
    /** @type {Map<string, import("../draw/symbols.js").Mean & {own: boolean}>} */
    this.looks = new Map(data.means.map((/** @type {any} */ mean) => [mean.name, mean]));
    /** @type {Map<string, number>} Each spelling's coordinate. */
    this.places = new Map([...data.forms, ...this.words.map((word, at) => [word, at])]);
    const known = data.frequencies.reduce((/** @type {number} */ total, /** @type {number} */ count) => total + count, 0);
    this.background = Float64Array.from([...data.frequencies, data.total - known], (count) => count / data.total);
    this.query = this.spread(data.query, 1 / data.query.counts.reduce((/** @type {number} */ a, /** @type {number} */ b) => a + b));
    this.sample = new Sample(this.documents.map((document) => this.modelOf(document)));
    this.flats = this.sample.points.map((p) => this.flat(p));
    this.memories = { flatGram: memory(), apart: memory(), weights: memory(), means: memory(), centre: memory(), query: memory() };
  }

  /**
   * @param {{terms: number[], counts: number[]}} counted
   * @param {number} share What one occurrence is worth.
   */
  spread({ terms, counts }, share) {
    const p = new Float64Array(this.background.length);
    terms.forEach((term, at) => (p[term] = share * counts[at]));
    return p;
  }

  /** @param {Document} document */
  modelOf(document) {
    const own = this.spread(document, document.own);
    return vector(own.length, (at) => own[at] + document.borrowed * this.background[at]);
  }

  /**
   * Coordinates whose Euclidean distances are those over the whole vocabulary, though the last holds many words.
   * @param {Vector} p
   */
  flat(p) {
    const scaled = Float64Array.from(p);
    scaled[p.length - 1] *= this.data.restLength;
    return scaled;
  }

  /**
   * The inner products among the documents and then `others`: of square roots for Fisher, else of the points.
   * @param {Vector[]} others
   * @param {boolean} isFisher
   * @returns {Vector[]}
   */
  products(others, isFisher) {
    const rows = isFisher ? this.sample.roots : this.flats, more = others.map((p) => (isFisher ? root(p) : this.flat(p)));
    const among = isFisher ? this.sample.gram : /** @type {Vector[]} */ (this.memories.flatGram([], () => gram(this.flats)));
    const across = more.map((x) => [...rows, ...more].map((y) => dot(x, y)));
    return [...among.map((row, at) => [...row, ...across.map((products) => products[at])]), ...across];
  }

  /** @returns {Float64Array[]} The Fisher distances among the documents. */
  get apart() {
    return this.memories.apart([], () => distances(this.sample.gram, true));
  }

  /** Each document's weight before normalising, whether or not it is left out. */
  get sizes() {
    const { weights, alike } = this.session.state, changed = new Map(weights);
    const usual = (/** @type {number} */ at) => (alike ? 1 / this.ids.length : this.data.weights[at]);
    return this.documents.map(({ docno }, at) => /** @type {number} */ (changed.get(docno) ?? usual(at)));
  }

  /** @returns {Float64Array} */
  get weights() {
    const { weights, out, alike } = this.session.state;
    return this.memories.weights([weights, out, alike], () => {
      const sizes = this.sizes.map((size, at) => (out.includes(this.documents[at].docno) ? 0 : size));
      return normalise(sizes.some(Boolean) ? sizes : this.data.weights);
    });
  }

  /** @returns {string[]} The documents that are left out. A link may name them all, and then none is. */
  get out() {
    return this.documents.filter(({ docno }, at) => !this.weights[at] && this.session.state.out.includes(docno)).map(({ docno }) => docno);
  }

  /** Python's answer for the present weights, if it has come. */
  get answer() {
    const { weights } = this;
    return this.session.answers.find((answer) => answer.weights && weights.every((weight, at) => Math.abs(weight - answer.weights[at]) < 1e-9));
  }

  /**
   * A mean for the present weights. A user's own is Python's to compute, so it waits for the answer.
   * @param {string} name
   * @returns {Vector | undefined}
   */
  mean(name) {
    if (this.looks.get(name)?.own) return new Map(this.answer?.points).get(name);
    /** @type {Map<string, Vector | undefined>} */
    const found = this.memories.means([this.weights], () => new Map());
    if (!found.has(name)) found.set(name, this.sample.mean(name, this.weights, this.data.settings));
    return found.get(name);
  }

  /** AM and GM. Python has refused documents that have no GM. */
  get ends() {
    const am = /** @type {Vector} */ (this.mean("arithmetic"));
    return [am, this.mean("geometric") ?? am];
  }

  /** @returns {Vector} The point that feedback goes through. */
  get centre() {
    const { centre, alpha } = this.session.state, [am, gm] = this.ends;
    return (centre && this.mean(centre)) || this.memories.centre([am, alpha], () => geodesic(am, gm, alpha));
  }

  get centreName() {
    const { centre, alpha } = this.session.state;
    if (centre && this.mean(centre)) return this.looks.get(centre)?.short ?? centre;
    return { 0: "AM", 1: "GM" }[/** @type {number} */ (alpha)] ?? `α = ${alpha.toFixed(2)}`;
  }

  /** @param {Vector} centre */
  expanded(centre) {
    return expand(centre, this.query, this.data.settings.terms, this.data.settings.weight);
  }

  /**
   * What the centre, or a named mean, retrieves. It is undefined until Python has answered.
   * @returns {Ranking | undefined}
   */
  ranking(name = this.session.state.centre, answer = this.answer) {
    if (!answer) return undefined;
    return name ? new Map(answer.means).get(name) : answer.path[answer.alphas.indexOf(this.session.state.alpha)];
  }

  /**
   * A feedback document, or one that a ranking has brought in.
   * @param {string} id
   * @returns {Document | undefined}
   */
  document(id) {
    const isIt = (/** @type {Document} */ document) => idOf(document) === id;
    return this.documents.find(isIt) ?? this.session.answers.map((answer) => answer.documents.find(isIt)).find(Boolean);
  }

  /**
   * The distribution of a feedback document or a mean.
   * @param {string} id
   */
  point(id) {
    if (id === WALKER) return this.centre;
    return id.startsWith("mean:") ? this.mean(id.slice(5)) : this.sample.points[this.ids.indexOf(id)];
  }

  /** @param {string} id */
  name(id) {
    if (id === WALKER) return this.centreName;
    return id.startsWith("mean:") ? (this.looks.get(id.slice(5))?.short ?? id) : `document ${this.ids.indexOf(id) + 1}`;
  }

  /** @returns {string[]} The last two of the picks that still exist. */
  get picked() {
    return this.session.state.pick.filter((/** @type {string} */ id) => this.point(id) || this.document(id)).slice(-2);
  }

  /** The two picked distributions, if there are two. */
  get pair() {
    const [p, q] = this.picked.map((id) => this.point(id));
    return p && q ? [p, q] : undefined;
  }
}
