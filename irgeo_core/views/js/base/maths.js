// All the mathematics that the views repeat from irgeo_core.geometry. The tests compare it with the core.

/** @typedef {Float64Array | number[]} Vector */

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/**
 * `Array.from(…, f)`, at the speed of a loop.
 * @param {number} size
 * @param {(at: number) => number} value
 */
export function vector(size, value) {
  const result = new Float64Array(size);
  for (let at = 0; at < size; at++) result[at] = value(at);
  return result;
}

/** @param {Vector} values */
export function sum(values) {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
}

/**
 * @param {Vector} x
 * @param {Vector} y
 */
export function dot(x, y) {
  let total = 0;
  for (let at = 0; at < x.length; at++) total += x[at] * y[at];
  return total;
}

/** @param {Vector} values */
export function normalise(values) {
  const total = sum(values);
  return vector(values.length, (at) => (total > 0 ? values[at] / total : 1 / values.length));
}

/** @param {Vector} p */
export function root(p) {
  return vector(p.length, (at) => Math.sqrt(p[at]));
}

/** @param {Vector} x */
export function squared(x) {
  return normalise(vector(x.length, (at) => x[at] ** 2));
}

/**
 * Σ weight × row. A row of weight 0 counts for nothing, even where it is infinite.
 * @param {Vector[]} rows
 * @param {Vector} weights
 */
export function mix(rows, weights) {
  const total = new Float64Array(rows[0].length);
  rows.forEach((row, index) => {
    const weight = weights[index];
    if (weight) for (let at = 0; at < total.length; at++) total[at] += weight * row[at];
  });
  return total;
}

/**
 * @param {Vector} p
 * @param {Vector} q
 */
export function euclideanDistance(p, q) {
  let total = 0;
  for (let at = 0; at < p.length; at++) total += (p[at] - q[at]) ** 2;
  return Math.sqrt(total);
}

/**
 * @param {Vector} p
 * @param {Vector} q
 */
export function fisherDistance(p, q) {
  return 4 * Math.asin(euclideanDistance(root(p), root(q)) / 2);
}

/**
 * The point a share `alpha` along the great circle from p to q.
 * @param {Vector} p
 * @param {Vector} q
 * @param {number} alpha
 */
export function geodesic(p, q, alpha) {
  const angle = fisherDistance(p, q) / 2;
  if (angle < 1e-12) return Float64Array.from(p);
  return squared(mix([root(p), root(q)], [Math.sin((1 - alpha) * angle), Math.sin(alpha * angle)]));
}

/**
 * @param {Vector} p
 * @param {Vector} q
 * @param {number} alpha
 */
export function straightLine(p, q, alpha) {
  return mix([p, q], [1 - alpha, alpha]);
}

/**
 * @param {(alpha: number) => Vector} point
 * @param {number} [steps]
 */
export function trace(point, steps = 24) {
  return Array.from({ length: steps + 1 }, (_, at) => point(at / steps));
}

/** @param {Vector[]} rows */
export function gram(rows) {
  const products = rows.map(() => new Float64Array(rows.length));
  rows.forEach((row, i) => {
    for (let j = 0; j <= i; j++) products[i][j] = products[j][i] = dot(row, rows[j]);
  });
  return products;
}

/** @param {number} cosine */
function angleOf(cosine) {
  return Math.acos(Math.min(cosine, 1));
}

/** @param {number} angle */
function stretch(angle) {
  return angle > 1e-9 ? angle / Math.sin(angle) : 1;
}

/** @param {Vector} logs */
function fromLogs(logs) {
  let top = -Infinity;
  for (const log of logs) top = Math.max(top, log);
  return top > -Infinity ? normalise(vector(logs.length, (at) => Math.exp(logs[at] - top))) : undefined;
}

/**
 * W(exp(x)), with Lambert's W, by Newton's method.
 * @param {number} x
 */
function wrightOmega(x) {
  let w = x > 1 ? x - Math.log(x) : Math.exp(x) / (1 + Math.exp(x));
  for (let step = 0; step < 5; step++) w *= (1 + x - Math.log(w)) / (1 + w);
  return w;
}

/** Distributions whose means are wanted for many weights. What no weight changes is computed once. */
export class Sample {
  /** @param {Vector[]} points */
  constructor(points) {
    this.points = points;
    this.roots = points.map(root);
    this.logs = points.map((p) => vector(p.length, (at) => Math.log(p[at])));
    this.gram = gram(this.roots);
  }

  /**
   * The Fréchet function in the Fisher metric.
   * @param {Vector} centre
   * @param {Vector} weights
   */
  phi(centre, weights) {
    const x = root(centre);
    return dot(weights, this.roots.map((y) => (4 * Math.asin(euclideanDistance(x, y) / 2)) ** 2));
  }

  /**
   * A built-in mean, for weights that sum to 1. It is undefined where zeros leave it none.
   * @param {string} name
   * @param {Vector} weights
   * @param {{alpha?: number | string, beta?: number}} [settings]
   * @returns {Float64Array | undefined}
   */
  mean(name, weights, { alpha = "grid", beta = 0.5 } = {}) {
    if (name === "arithmetic") return mix(this.points, weights);
    if (name === "frechet") return this.frechetMean(weights);
    if (name === "power" && beta !== 0) return this.powerMean(weights, beta);
    const am = mix(this.points, weights), gm = fromLogs(mix(this.logs, weights));
    if (!gm || name === "geometric" || name === "power") return gm;
    if (name === "select") return this.phi(am, weights) > this.phi(gm, weights) + 1e-20 ? gm : am;
    if (name === "geodesic") return geodesic(am, gm, typeof alpha === "number" ? alpha : this.bestAlpha(am, gm, weights, alpha));
    return name === "jeffreys" ? jeffreysCentroid(am, gm) : undefined;
  }

  /**
   * Where Φ is least between AM and GM: on the grid of 0.1, or anywhere if `where` is "exact".
   * @param {Vector} am
   * @param {Vector} gm
   * @param {Vector} weights
   * @param {string} where
   */
  bestAlpha(am, gm, weights, where) {
    const angle = fisherDistance(am, gm) / 2;
    if (angle < 1e-9) return 0;
    const cosines = [root(am), root(gm)].map((end) => this.roots.map((y) => dot(end, y)));
    const phi = (/** @type {number} */ alpha) => {
      const parts = [1 - alpha, alpha].map((share) => Math.sin(share * angle) / Math.sin(angle));
      return dot(weights, mix(cosines, parts).map((cosine) => angleOf(cosine) ** 2));
    };
    if (where === "grid") {
      const values = Array.from({ length: 11 }, (_, step) => phi(step / 10));
      return values.indexOf(Math.min(...values)) / 10;
    }
    let low = 0, high = 1;
    while (high - low > 1e-7) {
      const third = (high - low) / 3;
      if (phi(low + third) < phi(high - third)) high -= third;
      else low += third;
    }
    return low;
  }

  /**
   * The fixed point of √c ∝ Σ w (θ / sin θ) √p, found on the Gram matrix.
   * @param {Vector} weights
   */
  frechetMean(weights) {
    let parts = Float64Array.from(weights);
    for (let step = 0, change = 1; step < 200 && change > 1e-12; step++) {
      const products = mix(this.gram, parts), length = Math.sqrt(dot(parts, products));
      const next = normalise(vector(parts.length, (at) => weights[at] * stretch(angleOf(products[at] / length))));
      change = euclideanDistance(next, parts);
      parts = next;
    }
    return squared(mix(this.roots, parts));
  }

  /**
   * @param {Vector} weights
   * @param {number} beta
   */
  powerMean(weights, beta) {
    const rows = this.logs.filter((_, at) => weights[at]), shares = Array.from(weights).filter(Boolean);
    return fromLogs(vector(rows[0].length, (word) => {
      let top = -Infinity, total = 0;
      for (const row of rows) top = Math.max(top, beta * row[word]);
      if (!Number.isFinite(top)) return -Infinity;
      for (let at = 0; at < rows.length; at++) total += shares[at] * Math.exp(beta * rows[at][word] - top);
      return (top + Math.log(total)) / beta;
    }));
  }
}

/**
 * c = AM / W(exp(1 + L) AM / GM), with the L at which c sums to 1 (Nielsen 2013).
 * @param {Float64Array} am
 * @param {Float64Array} gm
 */
function jeffreysCentroid(am, gm) {
  if (am.some((chance, at) => chance > 0 && !gm[at])) return undefined;
  const ratios = vector(am.length, (at) => (am[at] ? Math.log(am[at] / gm[at]) : 0));
  let level = -dot(am, ratios) / 2, centroid = am;
  for (let step = 0, excess = 1; step < 30 && Math.abs(excess) > 1e-13; step++) {
    const omegas = ratios.map((ratio) => wrightOmega(1 + level + ratio));
    centroid = am.map((chance, at) => chance / omegas[at]);
    excess = sum(centroid) - 1;
    level += excess / dot(centroid, omegas.map((omega) => 1 / (1 + omega)));
  }
  return normalise(centroid);
}

/**
 * Feedback's query: the centre's `count` likeliest words, renormalised, mixed with the query's own model.
 * @param {Vector} centre Its last coordinate, all other words together, is never kept.
 * @param {Vector} query
 * @param {number} count
 * @param {number} queryShare
 */
export function expand(centre, query, count, queryShare) {
  const rounded = Float32Array.from(centre.slice(0, -1)); // so that rounding error does not decide between equals
  const least = rounded.slice().sort()[Math.max(rounded.length - count, 0)];
  let room = count - rounded.filter((chance) => chance > least).length;
  const kept = vector(centre.length, (at) => (rounded[at] > least || (rounded[at] === least && room-- > 0) ? centre[at] : 0));
  return mix([normalise(kept), query], [1 - queryShare, queryShare]);
}

/**
 * A distribution's mass on each group of coordinates.
 * @param {Vector} p
 * @param {number[][]} groups
 */
export function masses(p, groups) {
  return groups.map((group) => sum(group.map((at) => p[at])));
}

/**
 * Distances from the inner products of square roots (Fisher) or of the points themselves (Euclidean).
 * @param {Vector[]} products
 * @param {boolean} isFisher
 */
export function distances(products, isFisher) {
  return products.map((row, i) => vector(row.length, (j) => {
    const square = products[i][i] + products[j][j] - 2 * row[j];
    const chord = square > 1e-13 * products[i][i] ? Math.sqrt(square) : 0;
    return isFisher ? 4 * Math.asin(chord / 2) : chord;
  }));
}

/**
 * exp(-distance² / 4t), with the t that gives the median pair 1/e.
 * @param {Float64Array[]} apart
 */
export function kernel(apart) {
  const squares = Float64Array.from(apart.flatMap((row) => Array.from(row.filter(Boolean), (d) => d * d))).sort();
  const median = squares.length ? (squares[squares.length >> 1] + squares[(squares.length - 1) >> 1]) / 2 : 1;
  return apart.map((row) => row.map((d) => Math.exp((-d * d) / median)));
}

/**
 * The inner products of points as seen from the `centre`th: its tangent plane (Fisher), or plain differences.
 * @param {Vector[]} products
 * @param {number} centre
 * @param {boolean} isFisher
 */
export function centred(products, centre, isFisher) {
  const own = products[centre], scales = vector(own.length, (at) => 2 * stretch(angleOf(own[at])));
  return products.map((row, i) => vector(row.length, (j) =>
    isFisher ? scales[i] * scales[j] * (row[j] - own[i] * own[j]) : row[j] - own[i] - own[j] + own[centre]));
}

/**
 * Every point's coordinate along the direction that keeps most of the first `fit`, on the first one's side.
 * @param {Vector[]} products
 * @param {number} fit
 */
function mainCoordinates(products, fit) {
  const rows = products.slice(0, fit);
  let parts = vector(fit, (at) => Math.sin(at + 1));
  for (let step = 0, change = 1; step < 500 && change > 1e-7; step++) {
    const image = mix(rows, parts).subarray(0, fit), length = Math.sqrt(dot(image, image));
    if (length < 1e-14) return new Float64Array(products.length);
    const next = image.map((part) => part / length);
    change = euclideanDistance(next, parts);
    parts = next;
  }
  const image = mix(rows, parts), length = Math.sqrt(Math.abs(dot(parts, image)));
  return image.map((part) => (image[0] < 0 ? -part : part) / length);
}

/**
 * Points in the plane whose first axis runs from the `start`th to the `end`th, and whose second keeps most of the
 * first `fit`. `kept` is the share of their squared length that it shows.
 * @param {Vector[]} products
 * @param {number} start
 * @param {number} end
 * @param {number} fit
 */
export function planeLayout(products, start, end, fit) {
  const along = mix([products[end], products[start]], [1, -1]), square = along[end] - along[start];
  const xs = square > 1e-13 ? along.map((part) => part / Math.sqrt(square)) : mainCoordinates(products, fit);
  const ys = mainCoordinates(products.map((row, i) => vector(row.length, (j) => row[j] - xs[i] * xs[j])), fit);
  const total = sum(vector(fit, (at) => products[at][at])), shown = sum(vector(fit, (at) => xs[at] ** 2 + ys[at] ** 2));
  return { places: Array.from(xs, (x, at) => [x, ys[at]]), kept: total > 1e-13 ? Math.min(shown / total, 1) : 1 };
}

/**
 * Fruchterman and Reingold's (1991) steps, on the complete graph whose edges pull with the weights `pulls`.
 * @param {Vector[]} pulls
 * @param {number[][]} start
 * @param {number} steps
 * @param {number} stride How far a point goes in the first step. Later ones are shorter.
 */
export function forceLayout(pulls, start, steps, stride) {
  const count = start.length, scale = Math.sqrt(count);
  let places = start;
  for (let step = 0; step < steps; step++) {
    const before = places, length = stride * (1 - step / (steps + 1));
    places = before.map(([x, y], i) => {
      let right = 0, up = 0;
      for (let j = 0; j < count; j++) {
        const dx = x - before[j][0], dy = y - before[j][1], apart = Math.max(Math.sqrt(dx * dx + dy * dy), 0.01);
        const push = 1 / count / apart ** 2 - scale * pulls[i][j] * apart;
        right += push * dx;
        up += push * dy;
      }
      const share = length / Math.max(Math.hypot(right, up), 0.01);
      return [x + share * right, y + share * up];
    });
  }
  return places;
}

/**
 * Spearman's correlation, or undefined where one side does not vary.
 * @param {number[]} first
 * @param {number[]} second
 */
export function rankCorrelation(first, second) {
  const [x, y] = [first, second].map((values) => {
    const order = values.map((_, at) => at).sort((a, b) => values[a] - values[b]), ranks = new Float64Array(values.length);
    for (let from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && values[order[to]] - values[order[from]] < 1e-12) to++;
      for (let at = from; at < to; at++) ranks[order[at]] = (from + to - order.length) / 2;
    }
    return ranks;
  });
  const spread = Math.sqrt(dot(x, x) * dot(y, y));
  return spread ? dot(x, y) / spread : undefined;
}

/**
 * Around a distribution of three words, the closed curve whose Fisher distance in each direction is `reach`'s answer.
 * `reach` is given the ray: a function from a distance to a unit vector, which may leave the octant.
 * @param {Vector} p
 * @param {(ray: (distance: number) => Float64Array) => number} reach
 */
export function ring(p, reach) {
  const x = root(p), pole = [0, 0, 0];
  pole[x.indexOf(Math.min(...x))] = 1;
  const u = mix([pole, x], [1, -dot(pole, x)].map((part) => part / Math.sqrt(1 - dot(pole, x) ** 2)));
  const v = [0, 1, 2].map((at) => x[(at + 1) % 3] * u[(at + 2) % 3] - x[(at + 2) % 3] * u[(at + 1) % 3]);
  return trace((share) => {
    const turn = 2 * Math.PI * share;
    const ray = (/** @type {number} */ d) =>
      mix([x, u, v], [Math.cos(d / 2), Math.sin(d / 2) * Math.cos(turn), Math.sin(d / 2) * Math.sin(turn)]);
    return ray(reach(ray));
  }, 60);
}

/**
 * A contour of the Fréchet function of three-word documents, as unit vectors. Φ grows along each ray from its least.
 * @param {Sample} sample
 * @param {Vector} weights
 * @param {Vector} centre The Fréchet mean.
 * @param {number} level
 */
export function phiContour(sample, weights, centre, level) {
  return ring(centre, (ray) => {
    let low = 0, high = Math.PI;
    while (high - low > 1e-4) {
      const middle = (low + high) / 2, x = ray(middle);
      if (dot(weights, sample.roots.map((y) => (2 * angleOf(dot(x, y))) ** 2)) < level) low = middle;
      else high = middle;
    }
    return low;
  });
}

// The seminar's small examples, after geometry/worked_examples.py.

/**
 * The chance that a word occurs 0, 1, … `length` times in a text of that length.
 * @param {number} probability
 * @param {number} length
 */
export function countChances(probability, length) {
  let chances = Float64Array.of(1);
  for (let word = 0; word < length; word++) {
    const before = chances;
    chances = vector(word + 2, (count) => (1 - probability) * (before[count] ?? 0) + probability * (before[count - 1] ?? 0));
  }
  return chances;
}

/**
 * How often the best guess is wrong about which of two probabilities of a word wrote a text.
 * @param {number} first
 * @param {number} second
 * @param {number} length
 */
export function mistakeRate(first, second, length) {
  const others = countChances(second, length);
  return sum(countChances(first, length).map((chance, count) => Math.min(chance, others[count]))) / 2;
}

/**
 * Draw p as p^exponent: the longest radius of any tiny Fisher ring around `centres`, over the shortest.
 * @param {Vector[]} centres
 * @param {number} exponent
 */
export function ringDistortion(centres, exponent) {
  const bent = (/** @type {Vector} */ p) => vector(3, (at) => p[at] ** exponent);
  const radii = centres.flatMap((p) => ring(p, () => 1e-6).map((x) => euclideanDistance(bent(squared(x)), bent(p))));
  return Math.max(...radii) / Math.min(...radii);
}

/**
 * Gradient descent on Φ, which goes half of the mean pull at each step. The start comes first.
 * @param {Vector[]} points
 * @param {Vector} weights
 * @param {Vector} start
 * @param {number} steps
 */
export function frechetSteps(points, weights, start, steps) {
  const walk = [start], roots = points.map(root);
  for (let step = 0; step < steps; step++) {
    const x = root(walk[step]), pulls = roots.map((y) => mix([y, x], [1, -dot(x, y)].map((part) => part * stretch(angleOf(dot(x, y))))));
    const pull = mix(pulls, weights), angle = Math.sqrt(dot(pull, pull)) / 2;
    walk.push(squared(mix([x, pull], [Math.cos(angle), 0.5 / stretch(angle)])));
  }
  return walk;
}

/**
 * Plain EM for PLSI, from some topics and even mixtures. The start comes first.
 * @param {number[][]} counts
 * @param {Vector[]} start
 * @param {number} steps
 */
export function emSteps(counts, start, steps) {
  const history = [];
  let topics = start, mixtures = counts.map(() => normalise(start.map(() => 1)));
  for (let step = 0; step <= steps; step++) {
    const [words, shares] = [topics, mixtures], models = shares.map((mixture) => mix(words, mixture));
    history.push({ topics, models, logLikelihood: sum(counts.map((row, d) => dot(row, models[d].map(Math.log)))) / sum(counts.flat()) });
    const expected = counts.map((row, d) => words.map((topic, z) => vector(row.length, (w) => (row[w] * shares[d][z] * topic[w]) / models[d][w])));
    mixtures = expected.map((rows) => normalise(rows.map(sum)));
    topics = words.map((_, z) => normalise(mix(expected.map((rows) => rows[z]), counts.map(() => 1))));
  }
  return history;
}

/**
 * A few of geometry/divergences.py's formulas, for distributions with no zero.
 * @param {Vector} q
 * @param {Vector} p
 * @param {string} name
 */
export function compareModels(q, p, name) {
  const total = (/** @type {(a: number, b: number) => number} */ term) => sum(vector(q.length, (at) => term(q[at], p[at])));
  if (name === "kl") return total((a, b) => a * Math.log(a / b));
  if (name === "arithmetic") return dot(q, p);
  if (name === "harmonic") return 1 / total((a, b) => a / b);
  if (name === "hellinger") return euclideanDistance(root(q), root(p));
  if (name === "total-variation") return total((a, b) => Math.abs(a - b));
  if (name === "jensen-shannon") return total((a, b) => a * Math.log((2 * a) / (a + b)) + b * Math.log((2 * b) / (a + b)));
  if (name === "neyman") return total((a, b) => (a - b) ** 2 / b);
  throw new Error(`No formula ${name}`);
}

/**
 * The Fisher kernel of two texts at a single model.
 * @param {Vector} model
 * @param {Vector} first
 * @param {Vector} second
 */
export function multinomialKernel(model, first, second) {
  return sum(vector(model.length, (at) => (first[at] * second[at]) / model[at])) - 1;
}

/**
 * θ of two words.
 * @param {Vector} table Neither, the second only, the first only, and both.
 */
export function pairTheta(table) {
  return Math.log((table[0] * table[3]) / (table[1] * table[2]));
}

/**
 * The table of two words that are each in a `share` of the chunks, and have this θ.
 * @param {number} share
 * @param {number} theta
 */
export function pairTable(share, theta) {
  // The chance of one word alone solves (share - alone)(1 - share - alone) = exp(θ) alone².
  const variance = share * (1 - share), alone = (2 * variance) / (1 + Math.sqrt(1 + 4 * Math.expm1(theta) * variance));
  return [1 - share - alone, alone, alone, share - alone];
}
