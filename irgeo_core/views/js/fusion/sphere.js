// The rankings as points. The roots of three distributions span an ordinary sphere, so their distances are true.
import { onDrag, percent, set } from "../base/dom.js";
import { clamp, dot, fisherDistance, mix, root, trace } from "../base/maths.js";
import { arc, Ball, unit } from "../draw/ball.js";

/** @typedef {import("../base/maths.js").Vector} Vector */

const MEANS = ["arithmetic", "geometric", "frechet"];

/**
 * What is left of `x` at right angles to `axes`, at length 1; zeros if nothing is.
 * @param {Vector} x
 * @param {Vector[]} axes
 */
function across(x, axes) {
  const rest = mix([x, ...axes], [1, ...axes.map((axis) => -dot(x, axis))]);
  return dot(rest, rest) > 1e-16 ? unit(rest) : mix([x], [0]);
}

export class Sphere {
  /** @param {import("./model.js").Model} model */
  constructor(model) {
    const { whole, parts } = model, { roots } = whole, even = parts.map(() => 1 / parts.length);
    this.model = model;
    // Two rankings leave one direction free. It is the one in which AM and GM part.
    const ends = ["arithmetic", "geometric"].map((name) => root(whole.mean(name, even) ?? whole.points[0]));
    const ahead = unit(mix(roots, even)), right = across(mix(roots.slice(0, 2), [-1, 1]), [ahead]);
    this.axes = [right, across(roots[2] ?? mix(ends, [-1, 1]), [ahead, right]), ahead];
    this.corners = whole.points.map((p) => this.place(p));
    this.roads = parts.length > 2 ? [] : MEANS.map((name) => ({
      kind: `road ${name}`, lines: [trace((share) => this.meanAt(name, [1 - share, share]), 30)],
    }));
    this.ball = new Ball("rankings", { yaw: 0, pitch: parts.length > 2 ? -0.7 : -0.92 });
    set(this.ball.svg, { class: "canvas movable" });
    const follow = (/** @type {PointerEvent} */ event) => model.session.preview(this.nearest(this.ball.pointer(event)));
    onDrag(this.ball.svg, { move: follow, end: () => model.session.commit() });
    /** @type {{share: number, third: number, at: Vector}[] | undefined} */
    this.stops = undefined;
  }

  /** @param {Vector} p */
  place(p) {
    const x = root(p);
    return unit(this.axes.map((axis) => dot(axis, x)));
  }

  /**
   * @param {string} name
   * @param {number[]} weights
   */
  meanAt(name, weights) {
    return this.place(this.model.whole.mean(name, weights) ?? this.model.whole.points[0]);
  }

  /**
   * The weights whose Fréchet mean is drawn nearest to a place on the screen.
   * @param {Vector} target
   */
  nearest(target) {
    const { model } = this, thirds = model.parts.length > 2 ? trace((third) => [third], 20) : [[0]];
    this.stops ??= thirds.flatMap(([third]) => Array.from({ length: 101 }, (_, step) => {
      const weights = model.weightsAt(step / 100, third);
      let at = unit(mix(this.corners, weights));
      for (let round = 0; round < 4; round++) {
        const angles = this.corners.map((corner) => Math.acos(clamp(dot(corner, at), -1, 1)) + 1e-9);
        at = unit(mix(this.corners, angles.map((angle, part) => (weights[part] * angle) / Math.sin(angle))));
      }
      return { share: step / 100, third, at };
    }));
    const distances = this.stops.map(({ at }) => Math.hypot(...mix([this.ball.place(at) ?? [1e9, 1e9], target], [1, -1])));
    const { share, third } = this.stops[distances.indexOf(Math.min(...distances))];
    return model.parts.length > 2 ? { share, last: third } : { share };
  }

  /** The angle between the first two rankings, in degrees. */
  get angle() {
    return Math.round((fisherDistance(this.model.whole.points[0], this.model.whole.points[1]) * 90) / Math.PI);
  }

  draw() {
    const { model, ball, corners } = this, weights = model.weightsAt(), isTriangle = corners.length > 2;
    const parts = model.parts.map(({ name, colour }, at) => ({
      id: `part:${at}`, at: corners[at], look: { colour, symbol: "circle" }, size: 9, text: `${name} ${percent(weights[at])}`,
      direction: at === 2 ? -Math.PI / 2 : Math.PI / 2,
    }));
    const means = model.means.filter(({ name }) => MEANS.includes(name)).map((look) => ({
      id: `mean:${look.name}`, at: this.meanAt(look.name, weights), look, text: look.short,
      direction: { arithmetic: Math.PI / 2, geometric: -Math.PI / 2 }[look.name] ?? 0,
    }));
    const edges = { kind: "edges", lines: isTriangle ? corners.map((corner, at) => arc(corner, corners[(at + 1) % 3])) : [] };
    const walk = { kind: "road frechet", lines: [trace((share) => this.meanAt("frechet", model.weightsAt(share)), isTriangle ? 10 : 1)] };
    ball.caption("A ranking is a point", isTriangle ? "drag the mean" : `${this.angle}° apart`, "The rankings and their means on the Fisher sphere");
    ball.aim([...corners, ...this.roads.flatMap(({ lines }) => lines[0]), ...edges.lines.flat()], isTriangle ? 1.05 : 1.4);
    ball.origin[1] += 12 * ball.unit; // to leave room for the horizon
    ball.draw({ marks: [...parts, ...means], curves: isTriangle ? [edges, walk] : this.roads });
  }
}
