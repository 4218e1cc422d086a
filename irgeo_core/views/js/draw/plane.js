// Points of a plane, at one scale in both directions.
import { keyed, set, svg } from "../base/dom.js";
import { moveTo, pathOf } from "./paths.js";
import { Picture, placed } from "./picture.js";

/**
 * The greatest round number that is at most `length`.
 * @param {number} length
 */
export function roundLength(length) {
  const power = 10 ** Math.floor(Math.log10(length));
  return Number((power * ([5, 2].find((digit) => digit * power <= length) ?? 1)).toPrecision(1));
}

export class Plane extends Picture {
  /**
   * @param {import("./picture.js").Scene} scene
   * @param {string} [metric] Where lengths are true, their name. The picture then has axes and a ruler.
   */
  draw(scene, metric) {
    const places = [...(scene.dots ?? []), ...(scene.marks ?? [])].map(({ at }) => at), margin = 76 * this.unit;
    const [low, high] = [Math.min, Math.max].map((end) => [0, 1].map((axis) => end(...places.map((at) => at[axis]))));
    const fits = [this.width, this.height].map((size, axis) => (size - margin) / Math.max(high[axis] - low[axis], 1e-6));
    const scale = Math.min(...fits);
    const place = (/** @type {ArrayLike<number>} */ at) => [
      this.width / 2 + scale * (at[0] - (low[0] + high[0]) / 2), this.height / 2 - 8 - scale * (at[1] - (low[1] + high[1]) / 2),
    ];
    const shown = placed(scene, place), [x, y] = place([0, 0]);
    const [axes, ruler] = keyed(this.ground, metric ? ["axes", "ruler"] : [], (kind) => svg("path", { class: kind }));
    if (metric) {
      const length = roundLength(this.width / 4 / scale), end = [14 + length * scale, this.height - 14];
      set(axes, { d: pathOf([[[0, y], [this.width, y]], [[x, 0], [x, this.height]]]) });
      set(ruler, { transform: moveTo(end), d: `M0-4V0H${-length * scale}V-4` });
      shown.notes = [{ at: end, words: [`${length} ${metric}`], direction: 0, kind: "plain" }];
    }
    this.show(shown);
  }
}
