// A contour map of a measure, with the rings of the Fréchet function on it.
import { fill, html, memory, percent, svg } from "../base/dom.js";
import { clamp, mix, straightLine, trace } from "../base/maths.js";
import { pathOf } from "../draw/paths.js";
import { Picture, placed } from "../draw/picture.js";

/**
 * @typedef {object} Contours
 * @property {number[]} xs
 * @property {number[]} ys
 * @property {number[]} levels The bounds of the bands, from below the least value to above the greatest.
 * @property {number[][][][]} lands For each inner level, the outlines of what lies above it.
 * @property {number[][][]} rings
 */

/** From deep water to a sunlit peak. It grows steadily lighter, so it reads without colour too. */
const RAMP = [[38, 52, 110], [44, 98, 146], [66, 148, 160], [134, 192, 160], [206, 226, 164], [253, 248, 205]];
export const BEST = { colour: "#d81b60", symbol: "star" };
/** @type {Record<string, {colour: string, symbol: string, short: string, meaning: string}>} Landmarks that are not means. */
const PLACES = {
  relevant: { colour: "#00875f", symbol: "circle", short: "relevant (oracle)", meaning: "The centre of the judged relevant documents. No ranker could know it." },
  query: { colour: "#7a63d2", symbol: "circle", short: "the query", meaning: "The query’s own words." },
  collection: { colour: "#6f7580", symbol: "circle", short: "the collection", meaning: "The words of all documents together." },
  even: { colour: "#6f7580", symbol: "square", short: "unweighted mean", meaning: "The feedback documents’ mean, were they weighed alike." },
  document: { colour: "#7a63d2", symbol: "circle", short: "the document", meaning: "The document that you chose." },
};

/**
 * @param {string} name
 * @param {import("../draw/symbols.js").Mean[]} means
 */
export function landmarkLook(name, means) {
  const mean = means.find((each) => each.name === name);
  return mean ? { ...mean, meaning: `${mean.label}: it ${mean.meaning}.` } : PLACES[name.split(":")[0]];
}

/**
 * Red, green and blue for a height from 0 to 1.
 * @param {number} height
 */
export function colourAt(height) {
  const position = clamp(height, 0, 1) * (RAMP.length - 1), below = Math.min(Math.floor(position), RAMP.length - 2);
  return Array.from(mix([RAMP[below], RAMP[below + 1]], [below + 1 - position, position - below]), Math.round);
}

/**
 * A strip of the bands' colours, with the values at its ends.
 * @param {string} low
 * @param {string} high
 * @param {number} bands
 */
export function colourKey(low, high, bands) {
  const cells = Array.from({ length: bands }, (_, at) => html("i", { style: `background:rgb(${colourAt(bands > 1 ? at / (bands - 1) : 0.5)})` }));
  return html("span", { class: "scale" }, low, html("span", { class: "ramp" }, ...cells), high);
}

export class TerrainMap extends Picture {
  /** @param {string} name */
  constructor(name) {
    super(name);
    this.key = this.node.appendChild(html("div", { class: "map-key" }));
    /** What the frame shows: left, bottom, right and top. */
    this.bounds = [0, 0, 1, 1];
    this.lastGround = memory();
    /** The map's place on the screen: left, top, width and height. */
    this.box = [0, 0, 1, 1];
  }

  /** @param {ArrayLike<number>} at */
  place(at) {
    const [left, bottom, right, top] = this.bounds, [x, y, width, height] = this.box;
    return [x + (width * (at[0] - left)) / (right - left), y + (height * (top - at[1])) / (top - bottom)];
  }

  /** @param {number[]} at A place on the screen. */
  coordinates(at) {
    const [left, bottom, right, top] = this.bounds, [x, y, width, height] = this.box;
    return [left + ((at[0] - x) / width) * (right - left), top - ((at[1] - y) / height) * (top - bottom)];
  }

  /**
   * @param {Contours} contours
   * @param {string} measure
   * @param {boolean} isTrue Whether lengths mean the same in both directions.
   */
  drawGround({ xs, ys, levels, lands, rings }, measure, isTrue) {
    this.bounds = [xs[0], ys[0], xs[xs.length - 1], ys[ys.length - 1]];
    const [width, height] = [this.width - 34, this.height - 32], shape = (this.bounds[2] - xs[0]) / (this.bounds[3] - ys[0]);
    const size = isTrue ? [Math.min(width, height * shape), Math.min(height, width / shape)] : [width, height];
    this.box = [(this.width - size[0]) / 2, (this.height - size[1]) / 2, ...size];
    const lines = (/** @type {number[][][]} */ each) => pathOf(each.map((line) => line.map((at) => this.place(at))));
    const colour = (/** @type {number} */ band) => `rgb(${colourAt(lands.length ? band / lands.length : 0.5)})`;
    fill(this.ground,
      svg("rect", { x: this.box[0], y: this.box[1], width: size[0], height: size[1], fill: colour(0) }),
      ...lands.map((land, at) => svg("path", { class: "land", d: lines(land), fill: colour(at + 1) })),
      svg("path", { class: "rings", d: lines(rings) }));
    const digits = levels[1] - levels[0] < 0.0099 ? 3 : 2;
    const [low, high] = [levels[0], levels[levels.length - 1]].map((level) => (measure.startsWith("change") ? percent(level) : level.toFixed(digits)));
    fill(this.key, html("span", {}, measure, levels[0] < levels[1] ? colourKey(low, high, levels.length - 1) : ` is ${low} everywhere`), html("span", {}, html("i", { class: "ring" }), "rings of equal Φ"));
  }

  /**
   * @param {Contours} contours
   * @param {import("../draw/picture.js").Scene} scene In the map's coordinates.
   * @param {string} measure
   * @param {boolean} isTrue
   */
  draw(contours, scene, measure, isTrue) {
    this.lastGround([contours, this.width, this.height], () => this.drawGround(contours, measure, isTrue));
    const shown = placed(scene, (at) => this.place(at));
    const segments = (shown.curves ?? []).map(({ kind, lines }) => ({ kind, lines: /** @type {number[][][]} */ (lines) }));
    const curves = segments.flatMap(({ kind, lines }) => {
      const drawn = kind === "way" ? lines.flatMap(([from, to]) => arrow(from, to)) : lines;
      return [{ kind: `${kind}-edge`, lines: drawn }, { kind, lines: drawn }];
    });
    const edges = segments.flatMap(({ lines }) => lines.flatMap(([from, to]) => trace((share) => straightLine(from, to, share), 40)));
    this.show({ ...shown, curves }, { edges });
  }
}

/**
 * The lines of an arrow that stops short of the marks at both ends.
 * @param {ArrayLike<number>} from
 * @param {ArrayLike<number>} to
 */
function arrow(from, to) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]), angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const step = (/** @type {ArrayLike<number>} */ at, /** @type {number} */ by, turn = 0) => [at[0] + by * Math.cos(angle + turn), at[1] + by * Math.sin(angle + turn)];
  const tip = step(to, -20);
  return length < 50 ? [] : [[step(from, 14), tip], [step(tip, -11, 0.45), tip, step(tip, -11, -0.45)]];
}
