// Any unit vectors of three dimensions, on a sphere seen from outside. The third axis points at the viewer.
import { arrowStep, onDrag, set, svg } from "../base/dom.js";
import { clamp, dot, mix, trace } from "../base/maths.js";
import { moveTo, pathOf } from "./paths.js";
import { Picture, placed } from "./picture.js";

/** @typedef {import("../base/maths.js").Vector} Vector */

const STEP = Math.PI / 12;
const onSphere = (/** @type {number} */ latitude, /** @type {number} */ longitude) =>
  [Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude), Math.cos(latitude) * Math.cos(longitude)];
const GRATICULE = [
  ...Array.from({ length: 11 }, (_, at) => trace((share) => onSphere((at - 5) * STEP, 2 * Math.PI * share), 96)),
  ...Array.from({ length: 12 }, (_, at) => trace((share) => onSphere(2 * Math.PI * share, at * STEP), 96)),
];
const LIGHT = [[0, "#fff", 0.26], [0.42, "#fff", 0], [0.43, "#140c3c", 0], [0.78, "#140c3c", 0.12], [1, "#140c3c", 0.42]];
let gradients = 0;

/** @param {Vector} x */
export function unit(x) {
  return mix([x], [1 / (Math.sqrt(dot(x, x)) || 1)]);
}

/**
 * The great circle from one unit vector to another.
 * @param {Vector} from
 * @param {Vector} to
 */
export function arc(from, to) {
  return trace((share) => unit(mix([from, to], [1 - share, share])));
}

export class Ball extends Picture {
  /**
   * @param {string} name
   * @param {import("./globe.js").Turn} turn Read at every drawing, so that several balls can share it.
   */
  constructor(name, turn) {
    super(name);
    const id = `ball-light-${++gradients}`;
    const stops = LIGHT.map(([offset, colour, opacity]) => svg("stop", { offset, "stop-color": colour, "stop-opacity": opacity }));
    this.turn = turn;
    this.discs = [svg("circle", { class: "octant" }), svg("circle", { class: "shade", fill: `url(#${id})` })];
    this.graticule = svg("path", { class: "graticule" });
    this.ground.append(svg("radialGradient", { id, cx: 0.45, cy: 0.42, fx: 0.36, fy: 0.26, r: 0.6 }, ...stops), ...this.discs, this.graticule);
    this.scale = 1;
    this.origin = [0, 0];
  }

  /**
   * Lets a drag or the arrow keys turn it.
   * @param {() => void} redraw
   */
  turnable(redraw) {
    const { turn } = this, first = { ...turn };
    const rotate = (/** @type {number} */ right, /** @type {number} */ down) => {
      Object.assign(turn, { yaw: clamp(turn.yaw + right, -1, 1), pitch: clamp(turn.pitch + down, -1, 1) });
      redraw();
    };
    onDrag(this.svg, { move: (_, dx, dy) => rotate(dx / this.scale, dy / this.scale) });
    set(this.svg, {
      tabindex: 0,
      "data-turns": "",
      ondblclick: () => rotate(first.yaw - turn.yaw, first.pitch - turn.pitch),
      onkeydown(/** @type {KeyboardEvent} */ event) {
        const step = arrowStep(event);
        if (step) rotate(0.08 * step[0], 0.08 * step[1]);
      },
    });
    return this;
  }

  /**
   * After the turn: right, down and towards the viewer.
   * @param {Vector} x
   */
  seen(x) {
    const { yaw, pitch } = this.turn, ahead = x[2] * Math.cos(yaw) - x[0] * Math.sin(yaw);
    return [
      x[0] * Math.cos(yaw) + x[2] * Math.sin(yaw),
      ahead * Math.sin(pitch) - x[1] * Math.cos(pitch),
      ahead * Math.cos(pitch) + x[1] * Math.sin(pitch),
    ];
  }

  /**
   * Where a unit vector is drawn, unless it is round the back.
   * @param {Vector} x
   */
  place(x) {
    const [right, down, depth] = this.seen(x);
    return depth >= -0.02 ? [this.origin[0] + this.scale * right, this.origin[1] + this.scale * down] : undefined;
  }

  /**
   * Comes as close as lets all of `points` be seen, but not so close that the sphere looks flat.
   * @param {Vector[]} points
   * @param {number} closest The greatest radius, as a share of the picture's width.
   */
  aim(points, closest) {
    const seen = points.map((x) => this.seen(x)), room = [this.width - 70 * this.unit, this.height - 56 * this.unit];
    const [low, high] = [Math.min, Math.max].map((end) => [0, 1].map((axis) => end(...seen.map((x) => x[axis]))));
    this.scale = Math.min(closest * this.width, ...room.map((size, axis) => size / (high[axis] - low[axis])));
    this.origin = [this.width, this.height].map((size, axis) => (size - this.scale * (low[axis] + high[axis])) / 2);
  }

  /** @param {import("./picture.js").Scene} scene Its places are unit vectors. */
  draw(scene) {
    for (const disc of this.discs) set(disc, { transform: moveTo(this.origin), r: this.scale.toFixed(1) });
    set(this.graticule, { d: pathOf(GRATICULE.map((line) => line.map((x) => this.place(x)))) });
    this.show(placed(scene, (x) => this.place(x)));
  }
}
