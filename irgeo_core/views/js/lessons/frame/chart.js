// Examples on two axes.
import { fill, svg } from "../../base/dom.js";
import { pathOf } from "../../draw/paths.js";
import { Picture, placed } from "../../draw/picture.js";
import { Grip } from "./grip.js";

/** @typedef {import("../../base/maths.js").Vector} Vector */
/** @typedef {{title: string, low: number, high: number, ticks: [number, string][]}} Axis */
/** @typedef {import("./triangle.js").Example & {across: Axis, up: Axis}} Plot Its places are an x and a y. */

/**
 * @param {string} title
 * @param {number} low
 * @param {number} high
 * @param {(value: number) => string} [spell]
 * @returns {Axis}
 */
export function axis(title, low, high, spell = String) {
  const rough = (high - low) / 5, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10), first = Math.ceil(low / step - 1e-9);
  const values = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, at) => Number(((first + at) * step).toPrecision(10)));
  return { title, low, high, ticks: values.map((value) => [value, spell(value)]) };
}

export class Chart extends Picture {
  /**
   * Returns the way from a place on the screen to an x and a y, and back.
   * @param {Plot} plot
   */
  draw({ across, up, scene, caption }) {
    this.measure();
    const { unit, width, height } = this, digits = Math.max(...up.ticks.map(([, text]) => text.length));
    const left = (16 + 8 * digits) * unit, right = width - 26 * unit, top = 34 * unit, bottom = height - 50 * unit;
    const x = (/** @type {number} */ value) => left + ((right - left) * (value - across.low)) / (across.high - across.low);
    const y = (/** @type {number} */ value) => bottom + ((top - bottom) * (value - up.low)) / (up.high - up.low);
    fill(this.ground,
      svg("path", { class: "axes", d: pathOf(up.ticks.map(([value]) => [[left, y(value)], [right, y(value)]])) }),
      svg("path", { class: "ruler", d: pathOf([[[left, bottom], [right, bottom]]]) }),
      ...across.ticks.map(([value, text]) => svg("text", { class: "number", x: x(value), y: bottom + 14 * unit }, text)),
      ...up.ticks.map(([value, text]) => svg("text", { class: "number end", x: left - 6, y: y(value) }, text)),
      svg("text", { x: width / 2, y: height - 14 * unit }, across.title),
      svg("text", { class: "start", x: 10 * unit, y: 13 * unit }, up.title));
    this.caption(caption, "", `A chart of “${up.title}” against “${across.title}”. ${caption}`);
    const place = (/** @type {Vector} */ at) => [x(at[0]), y(at[1])];
    const taken = [{ x: width / 2, y: height - 22 * unit, width, height: 44 * unit }, { x: left / 2, y: height / 2, width: left, height }, { x: width / 2, y: 10 * unit, width, height: 20 * unit }];
    this.show(placed(scene, place), { taken });
    return { place, valueAt: (/** @type {Vector} */ at) => [across.low + ((across.high - across.low) * (at[0] - left)) / (right - left)] };
  }
}

/**
 * @param {(moment: import("./slide.js").Moment) => Plot} example
 * @returns {import("./slide.js").Drawing}
 */
export function onChart(example) {
  return (stage) => {
    const chart = new Chart("chart"), grip = new Grip(chart, stage);
    return {
      node: chart.node,
      draw(moment) {
        const plot = example(moment), { place, valueAt } = chart.draw(plot), { hold } = plot;
        grip.draw(hold && { ...hold, at: place(hold.at), to: (at) => hold.to(valueAt(at)) });
        return plot;
      },
    };
  };
}
