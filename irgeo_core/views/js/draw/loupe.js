// A magnifying glass on means that lie too close together to be told apart.
import { keyed, say, set, svg } from "../base/dom.js";
import { moveTo, pathOf } from "./paths.js";
import { symbol } from "./symbols.js";

const POWERS = [2, 3, 5, 10, 20, 50, 100];

export class Loupe {
  constructor() {
    this.glass = svg("circle", { class: "glass" });
    this.path = svg("path", { class: "walk" });
    this.marks = svg("g");
    this.power = svg("text");
    this.node = svg("g", { class: "loupe" }, this.glass, svg("g", { class: "curves" }, this.path), this.marks, this.power);
  }

  /**
   * @param {import("./picture.js").Scene} scene
   * @param {import("./labels.js").Disc} glass
   * @returns {boolean} Whether it is needed.
   */
  draw({ marks = [], curves = [] }, { x, y, r }) {
    const walk = curves.find(({ kind }) => kind === "walk")?.lines[0].filter((at) => at !== undefined) ?? [];
    const places = [...marks.map(({ at }) => at), ...walk];
    const [low, high] = [Math.min, Math.max].map((end) => [0, 1].map((axis) => end(...places.map((at) => at[axis]))));
    const extent = Math.hypot(high[0] - low[0], high[1] - low[1]), power = POWERS.findLast((each) => each * extent < 2 * r - 26);
    const isNeeded = marks.length > 1 && extent > 0.05 && power !== undefined;
    set(this.node, { display: isNeeded ? null : "none", transform: moveTo([x, y]) });
    if (!isNeeded) return false;
    const enlarged = (/** @type {ArrayLike<number>} */ at) => [0, 1].map((axis) => power * (at[axis] - (low[axis] + high[axis]) / 2));
    set(this.glass, { r });
    set(this.path, { d: pathOf([walk.map(enlarged)]) });
    say(set(this.power, { y: r + 10 }), `means × ${power}`);
    keyed(this.marks, marks.map(({ id }) => id), (id, at) =>
      svg("g", { "data-id": id }, svg("circle", { class: "glow", r: (marks[at].size ?? 7) + 5 }), symbol(marks[at].look, marks[at].size ?? 7)))
      .forEach((node, at) => set(node, { transform: moveTo(enlarged(marks[at].at)) }));
    return true;
  }
}
