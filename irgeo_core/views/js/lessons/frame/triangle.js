// Examples of three words, on the triangle.
import { dot, mix, straightLine } from "../../base/maths.js";
import { firstTurn, Globe } from "../../draw/globe.js";
import { Grip } from "./grip.js";

/** @typedef {import("../../base/maths.js").Vector} Vector */
/** @typedef {import("../../draw/picture.js").Scene} Scene */
/** @typedef {import("./slide.js").Outcome & {scene: Scene, caption: string, hold?: import("./grip.js").Hold}} Example Its places are distributions. */

export const WORDS = ["virus", "vaccine", "mosquito"];
export const COLOURS = { own: "#7a63d2", other: "#b8860b", third: "#2aa7b8", grey: "#858b94" };

/** @param {Vector} p */
export function shares(p) {
  return `(${Array.from(p, (chance) => chance.toFixed(2)).join(", ")})`;
}

/**
 * Numbers as Python writes them.
 * @param {Vector | Vector[]} values
 * @returns {string}
 */
export function listed(values) {
  return `[${Array.from(/** @type {any[]} */ (values), (each) => (typeof each === "number" ? Number(each.toPrecision(9)) : listed(each))).join(", ")}]`;
}

/**
 * The point that gives `up` per cent to the top word, and `across` per cent of the rest to the left one.
 * @param {number} up
 * @param {number} across
 */
export function spot(up, across) {
  return [across * (100 - up), (100 - across) * (100 - up), 100 * up].map((part) => part / 1e4);
}

/**
 * The inverse of `spot`, as settings with these two names.
 * @param {string} up
 * @param {string} across
 */
export function toSpot(up, across) {
  return (/** @type {Vector} */ p) => ({ [up]: 100 * p[2], [across]: (100 * p[0]) / (p[0] + p[1] || 1) });
}

/**
 * What share of the way from one point to another `p` lies, when it is dropped on their line.
 * @param {Vector} p
 * @param {Vector} from
 * @param {Vector} to
 */
export function along(p, from, to) {
  const way = mix([to, from], [1, -1]);
  return dot(mix([p, from], [1, -1]), way) / dot(way, way);
}

/**
 * @param {string} text
 * @param {Vector} at
 * @param {{colour?: string, symbol?: string, size?: number, direction?: number, id?: string}} [how]
 * @returns {import("../../draw/picture.js").Mark}
 */
export function mark(text, at, { colour = COLOURS.own, symbol = "circle", size = 8, direction, id = text } = {}) {
  return { id, at, text, look: { colour, symbol }, size, direction };
}

/**
 * @param {import("../../draw/symbols.js").Mean} look
 * @param {Vector} at
 * @param {number} [direction]
 */
export function meanMark(look, at, direction) {
  return mark(look.short, at, { colour: look.colour, symbol: look.symbol, direction });
}

/**
 * Documents named A, B and so on.
 * @param {Vector[]} points
 * @param {Vector} [weights]
 */
export function lettered(points, weights) {
  return points.map((at, index) => ({ id: `doc:${index}`, at, text: "ABCDEFGH"[index], kind: "", weight: weights?.[index] }));
}

/**
 * Where a function of three words takes each of the `levels`, as short lines.
 * @param {(p: Vector) => number} height
 * @param {number[]} levels
 */
export function contours(height, levels) {
  const size = 56, lines = [];
  // Squaring crowds the grid at the edges, where divergences change fastest.
  const grid = Array.from({ length: size + 1 }, (_, a) => Array.from({ length: size + 1 - a }, (_, b) => {
    const parts = [a, b, size - a - b].map((part) => (part + 0.05) ** 2), p = parts.map((part) => part / (parts[0] + parts[1] + parts[2]));
    return { p, value: height(p) };
  }));
  const cells = grid.flatMap((row, a) => row.slice(0, -1).flatMap((corner, b) =>
    [[corner, row[b + 1], grid[a + 1][b]], [row[b + 1], grid[a + 1][b], grid[a + 1][b + 1]]].filter((cell) => cell[2])));
  for (const level of levels) {
    for (const cell of cells) {
      const sides = cell.map((from, at) => [from, cell[(at + 1) % 3]]).filter(([from, to]) => from.value < level !== to.value < level);
      if (sides.length) lines.push(sides.map(([from, to]) => straightLine(from.p, to.p, (level - from.value) / (to.value - from.value))));
    }
  }
  return lines;
}

/** A triangle whose labels keep off what is dragged. */
class Triangle extends Globe {
  /** @type {Vector | undefined} */
  held = undefined;

  /** @type {Globe["showLabels"]} */
  showLabels(notes, room, edges) {
    if (this.held) {
      const [x, y] = this.placeOrRim(this.held);
      room.keep({ x, y, r: 18 });
    }
    return super.showLabels(notes, room, edges);
  }
}

/**
 * @param {(moment: import("./slide.js").Moment) => Example} example
 * @param {string[]} [words] The corners' names.
 * @returns {import("./slide.js").Drawing}
 */
export function onTriangle(example, words = WORDS) {
  return (stage) => {
    const globe = new Triangle("simplex", firstTurn(), () => {}), grip = new Grip(globe, stage);
    return {
      node: globe.node,
      draw(moment) {
        const { scene, caption, hold, ...outcome } = example(moment);
        globe.measure();
        globe.held = hold?.at;
        globe.caption(caption, "", `A triangle whose corners are ${words.join(", ")}. ${caption}`);
        globe.draw(scene, { morph: 0, magnifies: false, corners: words.map((word) => ({ words: [word] })) });
        grip.draw(hold && { ...hold, at: globe.placeOrRim(hold.at), to: (at) => hold.to(globe.distributionAt(at)) });
        return outcome;
      },
    };
  };
}
