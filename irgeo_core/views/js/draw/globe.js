// Distributions of three words, on the triangle, on the sphere's octant, or anywhere between the two.
import { arrowStep, memory, onDrag, set, svg } from "../base/dom.js";
import { clamp, dot, mix, normalise, root, squared, straightLine, trace } from "../base/maths.js";
import { moveTo, pathOf } from "./paths.js";
import { Picture, placed } from "./picture.js";

/** @typedef {import("../base/maths.js").Vector} Vector */
/** @typedef {{yaw: number, pitch: number}} Turn */
/**
 * @typedef {object} Outlook
 * @property {number} morph From 0, the triangle, to 1, the sphere.
 * @property {boolean} [whole] Whether the whole globe must fit, and not only its octant.
 * @property {boolean} [magnifies] Whether marks that lie close together get a loupe.
 * @property {Vector} [floor] To look closely at the smaller triangle where each word has at least this much.
 * @property {{id?: string, words: string[]}[]} corners Left, right and top.
 */

const CORNERS = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const FIRST_TURN = { yaw: -0.18, pitch: 0.1 };
const MOST_TURN = 1.15; // radians, so that some of the octant always faces the viewer
let gradients = 0;

/** @returns {Turn} */
export function firstTurn() {
  return { ...FIRST_TURN };
}

/**
 * @param {number} latitude
 * @param {number} longitude
 */
function onSphere(latitude, longitude) {
  return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
}

const STEP = Math.PI / 12;
const GRATICULE = [
  ...Array.from({ length: 11 }, (_, at) => trace((share) => onSphere((at - 5) * STEP, 2 * Math.PI * share), 48)),
  ...Array.from({ length: 12 }, (_, at) => trace((share) => onSphere(2 * Math.PI * share, at * STEP), 48)),
];

/**
 * A straight line of the triangle, with its points closer at the ends, where the sphere stretches it.
 * @param {Vector} from
 * @param {Vector} to
 */
function edge(from, to) {
  return trace((share) => straightLine(from, to, Math.sin((share * Math.PI) / 2) ** 2), 20);
}

/**
 * The triangle in which each word has at least `floor`. Its grid marks the tenths from each side to the far corner.
 * @param {Vector} floor
 */
function triangleOver(floor) {
  const corners = CORNERS.map((corner) => mix([floor, corner], [1, 1 - floor[0] - floor[1] - floor[2]]));
  const grid = corners.flatMap((corner, at) => Array.from({ length: 9 }, (_, tenth) => {
    const [from, to] = [1, 2].map((next) => straightLine(corners[(at + next) % 3], corner, (tenth + 1) / 10));
    return edge(from, to);
  }));
  return { corners, grid, outline: corners.flatMap((corner, at) => edge(corner, corners[(at + 1) % 3])) };
}

const WHOLE = triangleOver([0, 0, 0]);

/**
 * Right, up and towards the viewer, for one who faces `forward` with the third word on top, after a turn.
 * @param {Vector} forward
 * @param {Turn} turn
 */
function axesOf(forward, { yaw, pitch }) {
  const level = Math.hypot(forward[0], forward[1]) || 1, right = [-forward[1] / level, forward[0] / level, 0];
  const up = [-forward[2] * right[1], forward[2] * right[0], level];
  const ahead = mix([forward, right], [Math.cos(yaw), -Math.sin(yaw)]);
  return [
    mix([right, forward], [Math.cos(yaw), Math.sin(yaw)]),
    mix([up, ahead], [Math.cos(pitch), -Math.sin(pitch)]),
    mix([ahead, up], [Math.cos(pitch), Math.sin(pitch)]),
  ];
}

/**
 * @param {string} id
 * @param {[number, string, number][]} stops Each has an offset, a colour and an opacity.
 */
function gradient(id, stops) {
  const made = stops.map(([offset, colour, opacity]) => svg("stop", { offset, "stop-color": colour, "stop-opacity": opacity }));
  return svg("radialGradient", { id, cx: 0.42, cy: 0.38, fx: 0.32, fy: 0.24, r: 0.66 }, ...made);
}

export class Globe extends Picture {
  /**
   * @param {string} name
   * @param {Turn} turn Changed in place, so that several globes can share it.
   * @param {() => void} redraw
   */
  constructor(name, turn, redraw) {
    super(name);
    this.turn = turn;
    const shade = `shade-${++gradients}`;
    this.ball = svg("circle", { class: "ball" });
    this.graticule = svg("path", { class: "graticule" });
    this.octant = svg("path", { class: "octant" });
    this.patch = svg("path", { class: "patch" });
    this.grid = svg("path", { class: "grid" });
    this.shade = svg("circle", { class: "shade", fill: `url(#${shade})` });
    const light = gradient(shade, [[0, "#fff", 0.3], [0.42, "#fff", 0], [0.43, "#140c3c", 0], [0.78, "#140c3c", 0.16], [1, "#140c3c", 0.5]]);
    this.ground.append(light, this.ball, this.graticule, this.octant, this.patch, this.grid, this.shade);
    this.morph = 0;
    this.scale = 1;
    this.origin = [0, 0];
    this.axes = axesOf([1, 0, 0], turn);
    this.lastTriangle = memory();
    this.lastGround = memory();

    const rotate = (/** @type {number} */ right, /** @type {number} */ down) => {
      turn.yaw = clamp(turn.yaw + right, -MOST_TURN, MOST_TURN);
      turn.pitch = clamp(turn.pitch + down, -MOST_TURN, MOST_TURN);
      redraw();
    };
    onDrag(this.svg, {
      start: (event) => this.morph > 0 && !(/** @type {Element} */ (event.target).closest(".movable")),
      move: (_, dx, dy) => rotate(dx / Math.min(this.scale, 400), dy / Math.min(this.scale, 400)),
    });
    const reset = () => rotate(FIRST_TURN.yaw - turn.yaw, FIRST_TURN.pitch - turn.pitch);
    set(this.svg, {
      ondblclick: reset,
      onkeydown: (/** @type {KeyboardEvent} */ event) => {
        if (event.target !== this.svg) return;
        const step = arrowStep(event);
        if (step) rotate(0.08 * step[0], 0.08 * step[1]);
        else if (event.key === "Home") reset();
      },
    });
  }

  /**
   * A place in space as (right, down, towards the viewer), in units of the sphere's radius.
   * @param {Vector} x
   */
  seen(x) {
    return [dot(x, this.axes[0]), -dot(x, this.axes[1]), dot(x, this.axes[2])];
  }

  /** @param {Vector} seen */
  onScreen(seen) {
    return [this.origin[0] + this.scale * seen[0], this.origin[1] + this.scale * seen[1]];
  }

  /** @param {Vector} p */
  inSpace(p) {
    return this.seen([0, 1, 2].map((at) => p[at] + this.morph * (Math.sqrt(Math.max(p[at], 0)) - p[at])));
  }

  /**
   * Where a distribution is drawn, unless it is round the back.
   * @param {Vector} p
   */
  place(p) {
    const seen = this.inSpace(p);
    return seen[2] >= 0 ? this.onScreen(seen) : undefined;
  }

  /**
   * Like `place`, but what is round the back stops at the rim, as the outline of a filled shape must.
   * @param {Vector} p
   */
  placeOrRim(p) {
    const [x, y, depth] = this.inSpace(p), stretch = depth < 0 ? Math.hypot(x, y, depth) / Math.hypot(x, y) : 1;
    return this.onScreen([x * stretch, y * stretch]);
  }

  /**
   * The distribution that is drawn nearest to a place on the screen.
   * @param {Vector} at
   */
  distributionAt(at) {
    const target = [0, 1].map((axis) => (at[axis] - this.origin[axis]) / this.scale);
    // The place on the sphere is known at once. From there, a few steps along the screen find it on any other shape.
    const depth = Math.sqrt(Math.max(1 - dot(target, target), 0));
    let p = squared(mix(this.axes, [target[0], -target[1], depth]).map((part) => Math.max(part, 0)));
    for (let step = 0; step < 60 && this.morph < 1; step++) {
      const [x, y] = this.inSpace(p), nudge = mix(this.axes, [target[0] - x, y - target[1], 0]);
      const slopes = p.map((chance) => 1 - this.morph + this.morph / (2 * Math.sqrt(Math.max(chance, 0.002))));
      p = normalise(p.map((chance, word) => Math.max(chance + (0.7 * nudge[word]) / slopes[word], 0)));
    }
    return p;
  }

  /**
   * Aims at the middle of a triangle, and comes as close as the labels allow.
   * @param {typeof WHOLE} triangle
   * @param {boolean} whole
   */
  aim({ corners, outline: edges }, whole) {
    const middle = root(mix(corners, [1 / 3, 1 / 3, 1 / 3])), level = root([1 / 3, 1 / 3, 1 / 3]);
    const forward = root(squared(straightLine(level, middle, this.morph)));
    this.axes = axesOf(forward, { yaw: 0, pitch: 0 });
    if (whole) {
      this.scale = Math.min(this.width / 2 - 2, this.height / 2 - 6);
      this.origin = [this.width / 2, this.height / 2];
    } else {
      const outline = edges.map((p) => this.inSpace(p));
      const [low, high] = [Math.min, Math.max].map((end) => [0, 1].map((axis) => end(...outline.map((seen) => seen[axis]))));
      const margin = 40 * this.unit, room = [this.width - 0.9 * margin, this.height - 2 * margin];
      this.scale = Math.min(...[0, 1].map((axis) => room[axis] / (high[axis] - low[axis])));
      this.origin = [this.width, this.height].map((size, axis) => (size - this.scale * (low[axis] + high[axis])) / 2);
    }
    // A turn must not take the subject out of the frame, so a close look turns about it.
    const subject = mix(corners, [1 / 3, 1 / 3, 1 / 3]), before = this.inSpace(subject);
    this.axes = axesOf(forward, { yaw: this.morph * this.turn.yaw, pitch: this.morph * this.turn.pitch });
    if (!whole) this.origin = this.origin.map((place, axis) => place + this.scale * (before[axis] - this.inSpace(subject)[axis]));
  }

  /** @param {typeof WHOLE} triangle */
  drawGround(triangle) {
    const shape = (/** @type {typeof WHOLE} */ { outline }) => `${pathOf([outline.map((p) => this.placeOrRim(p))])}Z`;
    const roundness = this.morph ** 2, ball = { transform: moveTo(this.origin), r: this.scale, opacity: roundness };
    const facing = (/** @type {Vector} */ x) => (dot(x, this.axes[2]) >= -0.02 ? this.onScreen(this.seen(x)) : undefined);
    set(this.ball, ball);
    set(this.shade, ball);
    set(this.graticule, { opacity: roundness, d: this.morph ? pathOf(GRATICULE.map((line) => line.map(facing))) : "" });
    set(this.octant, { d: shape(WHOLE), opacity: roundness });
    set(this.patch, { d: shape(triangle) });
    set(this.grid, { d: pathOf(triangle.grid.map((line) => line.map((p) => this.place(p)))) });
    set(this.svg, { tabindex: this.morph ? 0 : null, "data-turns": this.morph ? "" : null });
  }

  /**
   * Draws a scene whose places are distributions of three words.
   * @param {import("./picture.js").Scene} scene
   * @param {Outlook} outlook
   */
  draw(scene, { morph, whole = false, magnifies = !whole, floor = [0, 0, 0], corners: names }) {
    /** @type {typeof WHOLE} */
    const triangle = this.lastTriangle([floor.join()], () => triangleOver(floor)), { corners } = triangle;
    this.morph = morph;
    this.lastGround([morph, whole, floor.join(), morph && this.turn.yaw, morph && this.turn.pitch, this.width, this.height, this.unit], () => {
      this.aim(triangle, whole && Math.max(...floor) < 1e-3);
      this.drawGround(triangle);
    });
    const inFrame = (/** @type {Vector} */ p) => {
      const at = this.place(p);
      return at && at[0] >= 0 && at[0] <= this.width && at[1] >= 0 && at[1] <= this.height ? at : undefined;
    };
    const notes = names.map((name, at) => ({
      ...name, kind: "corner", at: this.placeOrRim(corners[at]), direction: at === 2 ? -Math.PI / 2 : Math.PI / 2,
    }));
    const edges = triangle.outline.map((p) => this.placeOrRim(p));
    this.show({ ...placed(scene, inFrame), notes }, { edges, magnifies });
  }
}
