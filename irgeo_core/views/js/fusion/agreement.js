// Each document by what two sides think of it, and the line that it must cross to enter a mean's top ten.
import { fill, set, svg } from "../base/dom.js";
import { normalise, sum, trace, vector } from "../base/maths.js";
import { textWidth } from "../draw/labels.js";
import { pathOf } from "../draw/paths.js";
import { Picture } from "../draw/picture.js";
import { idOf } from "../parts/documents.js";
import { favourite } from "./list.js";
import { CONSTANT, TOP } from "./model.js";

/** @typedef {import("../base/maths.js").Vector} Vector */

/** @type {Record<string, string>} */
const TITLES = {
  arithmetic: "AM takes either’s word", frechet: "The Fréchet mean lies between", geometric: "GM demands agreement", rrf: "RRF sees only ranks",
};
const TICKS = [1, 3, 10, 30, 100, 300];
const FAR = 60; // in log probability, well outside any picture
const UNLISTED = 2000; // the rank at which a document that a part does not list is drawn
const BEYOND = 1400; // a rank between that and the last listed

/** @param {number} rank 0 for a document that is not listed. */
function worth(rank) {
  return rank ? 1 / (CONSTANT + rank) : 0;
}

/**
 * The logarithm of a power mean, from logarithms.
 * @param {number[]} logs
 * @param {{power: number, shares: Vector}} formula
 */
function logMean(logs, { power, shares }) {
  const total = sum(logs.map((log, at) => shares[at] * (power ? Math.exp(power * log) : log)));
  return power ? Math.log(total) / power : total;
}

/**
 * All the places (x, y) whose power mean has the logarithm `level`, from the top left to the bottom right.
 * @param {number} level
 * @param {number} power
 * @param {number} share That of x.
 */
function contour(level, power, share) {
  if (share < 1e-6) return [[level - FAR, level], [level + FAR, level]];
  if (share > 1 - 1e-6 || !power) return [-FAR, FAR].map((step) => [level + step * (1 - share), level - step * share]);
  return trace((along) => {
    const part = 1 / (1 + Math.exp(-30 * (2 * along - 1) ** 3 - 4 * (2 * along - 1)));
    return [level + Math.log(part / share) / power, level + Math.log((1 - part) / (1 - share)) / power];
  }, 80);
}

/** @param {Vector} values */
function descending(values) {
  return Float64Array.from(values).sort().reverse();
}

export class Agreement {
  /** @param {import("./model.js").Model} model */
  constructor(model) {
    this.model = model;
    this.picture = new Picture("agreement");
    this.region = svg("path", { class: "region" });
    this.crowd = svg("path", { class: "crowd" });
    this.lines = svg("g", { class: "curves" });
    this.axes = svg("g", { class: "scales" });
    this.window = svg("svg", {}, this.region, this.crowd, this.lines);
    this.picture.ground.append(this.window, this.axes);
  }

  /** The first part against the rest, which have become one under the chosen mean. RRF has ranks for axes. */
  sides() {
    const { model } = this, [xs, ...rest] = model.whole.logs;
    if (model.look.name === "rrf") {
      const [first, ...others] = model.parts, shares = normalise(model.weightsAt().slice(1));
      const joint = (/** @type {number} */ place) => sum(others.map(({ ranks }, at) => shares[at] * worth(ranks[place])));
      const logRank = (/** @type {number} */ value) => -Math.log(Math.min(1 / value - CONSTANT, UNLISTED));
      return [first.ranks.map((rank) => logRank(worth(rank))), vector(xs.length, (place) => logRank(joint(place)))];
    }
    if (rest.length === 1) return [xs, rest[0]];
    const { power, shares } = model.formula(model.look.name, model.weightsAt()), own = { power, shares: normalise(shares.slice(1)) };
    return [xs, vector(xs.length, (place) => logMean(rest.map((logs) => logs[place]), own))];
  }

  /**
   * Halfway between the last document of a mean's top and the next.
   * @param {string} mean
   * @param {Vector[]} sides
   * @returns {Vector[]}
   */
  frontier(mean, [xs, ys]) {
    const { model } = this, weights = model.weightsAt(), last = model.now[mean].order.slice(TOP - 1, TOP + 1);
    if (last.length < 2 || (mean === "rrf" && weights.length > 2)) return [];
    if (mean === "rrf") {
      const level = sum(last.map((place) => sum(model.parts.map(({ ranks }, part) => weights[part] * worth(ranks[place]))))) / 2;
      // For a rank in the first part, the rank in the second that makes up the rest.
      const needed = (/** @type {number} */ rank) => {
        const rest = level - weights[0] * worth(rank), other = weights[1] / rest - CONSTANT;
        if (rest <= 0) return -FAR;
        return other > 0.5 ? -Math.log(Math.min(other, BEYOND)) : FAR;
      };
      const listed = trace((along) => [-Math.log(BEYOND ** (1 - along) / 2 ** along), needed(BEYOND ** (1 - along) / 2 ** along)], 300);
      return [[-FAR, needed(0)], [-Math.log(BEYOND), needed(0)], ...listed];
    }
    const { power, shares: [share] } = model.formula(mean, weights);
    const level = sum(last.map((place) => logMean([xs[place], ys[place]], { power, shares: [share, 1 - share] }))) / 2;
    return contour(level, power, share);
  }

  /**
   * Ticks at the scores of a few ranks, since those say more than a log probability does.
   * @param {Vector[]} sides
   * @param {(at: Vector) => number[]} place
   * @param {number[]} corner The bottom left one, on the screen.
   */
  drawAxes(sides, place, [left, bottom]) {
    const { model, picture } = this, [first, ...rest] = model.parts, { width, height, unit } = picture;
    const ticks = sides.flatMap((values, axis) => {
      const sorted = descending(values);
      let last = Infinity;
      return TICKS.flatMap((rank) => {
        const at = place([sorted[rank - 1], sorted[rank - 1]])[axis], isInside = axis ? at < bottom - 6 : at > left + 8;
        if (!isInside || sorted[rank - 1] === sorted[sorted.length - 1] || Math.abs(at - last) < (axis ? 16 : 26) * unit) return [];
        last = at;
        const [x, y] = axis ? [left - 12 * unit, at] : [at, bottom + 10 * unit];
        return [svg("path", { class: "axes", d: axis ? `M${left} ${at}H${width}` : `M${at} ${bottom}V0` }), svg("text", { x, y }, String(rank))];
      });
    });
    const title = (/** @type {import("./model.js").Part[]} */ parts, /** @type {number} */ room, /** @type {string} */ transform) => {
      const text = `rank in ${parts.map(({ name }) => name).join(" and ")}`, isLong = textWidth(text, picture.font(13, 600)) > room;
      return svg("text", { class: "axis", transform, textLength: isLong ? room : null, lengthAdjust: "spacingAndGlyphs" }, text);
    };
    fill(this.axes, ...ticks, svg("path", { class: "ruler", d: `M${left} 0V${bottom}H${width}` }),
      title([first], width - left, `translate(${(left + width) / 2} ${height - 11 * unit})`),
      title(rest, bottom, `translate(${11 * unit} ${bottom / 2}) rotate(-90)`));
  }

  draw() {
    const { model, picture } = this, { look } = model, { width, height, unit } = picture, sides = this.sides(), fused = model.now[look.name];
    const left = 46 * unit, bottom = height - 38 * unit, margin = 16 * unit;
    // The frame holds every part's best, so that it stays still while the weights move.
    const best = model.documents.filter(({ place }) => model.parts.some(({ ranks }) => ranks[place] && ranks[place] <= TOP));
    const [low, high] = [Math.min, Math.max].map((end) => sides.map((values) => end(...best.map(({ place }) => values[place]))));
    const share = (/** @type {Vector} */ at, /** @type {number} */ axis) => (at[axis] - low[axis] + 0.2) / (high[axis] - low[axis] + 0.2);
    const place = (/** @type {Vector} */ at) => [left + margin + share(at, 0) * (width - left - 2 * margin), bottom - margin - share(at, 1) * (bottom - 2 * margin)];
    const placeOf = (/** @type {number} */ at) => place([sides[0][at], sides[1][at]]);
    const isInside = (/** @type {Vector} */ at) => at[0] > left + 3 && at[0] < width && at[1] < bottom - 3 && at[1] > 0;

    const shown = model.means.filter(({ name }) => name === look.name || (model.parts.length === 2 && look.name !== "rrf" && ["arithmetic", "geometric"].includes(name)));
    const frontiers = shown.map(({ name }) => this.frontier(name, sides).map(place)), own = frontiers[shown.indexOf(look)];
    const around = own.length ? [[1e5, own[own.length - 1][1]], [1e5, -1e5], [own[0][0], -1e5]] : [];
    set(this.window, { x: left, width: width - left, height: bottom, viewBox: `${left} 0 ${width - left} ${bottom}` });
    set(this.region, { d: pathOf([[...own, ...around]]), fill: look.colour });
    fill(this.lines, ...shown.map(({ name }, at) => svg("path", { class: `road ${name}`, d: pathOf([frontiers[at]]) })));
    const crowd = [...Array(model.size).keys()].filter((at) => !model.byPlace.has(at)).map(placeOf).filter(isInside);
    set(this.crowd, { d: pathOf(crowd.map((at) => [at, at])) });
    this.drawAxes(sides, place, [left, bottom]);

    const rank = (/** @type {{place: number}} */ document) => fused.ranks[document.place] || Infinity;
    const dots = model.documents.toSorted((one, other) => rank(one) - rank(other)).map((document) => ({
      id: idOf(document), at: placeOf(document.place), text: String(rank(document)), kind: document.judgment,
    })).filter(({ at }) => isInside(at));
    const notes = shown.flatMap(({ name, short, colour }, at) => {
      if (name === look.name) return [];
      const line = frontiers[at], fine = line.slice(1).flatMap((to, step) => trace((part) => [0, 1].map((axis) => line[step][axis] + part * (to[axis] - line[step][axis])), line.length > 2 ? 4 : 600));
      const inside = fine.filter(isInside), end = name === "arithmetic" ? 0.03 : 0.97;
      return inside.length ? [{ id: `mean:${name}`, at: inside[Math.floor(end * inside.length)], words: [short], direction: -Math.PI / 4, kind: "name", colour }] : [];
    });
    const examples = [["arithmetic", "geometric", "one is sure"], ["geometric", "arithmetic", "all agree"]].flatMap(([keen, other, words]) => {
      const document = favourite(model, keen, other), at = document && placeOf(document.place);
      return at && isInside(at) ? [{ id: idOf(document), at, words: [words], direction: 0, kind: "name", gap: 13, colour: `var(--${keen})` }] : [];
    });
    const margins = [{ x: left / 2, y: height / 2, width: left, height }, { x: width / 2, y: (bottom + height) / 2, width, height: height - bottom }];
    picture.caption(TITLES[look.name], "", "Documents by their scores in the rankings");
    const taken = [...margins, ...examples.map(({ at }) => ({ x: at[0], y: at[1], width: 12, height: 12 }))];
    picture.show({ dots, notes: [...examples, ...notes] }, { badges: dots.filter(({ text }) => Number(text) <= TOP).length, taken });
  }
}
