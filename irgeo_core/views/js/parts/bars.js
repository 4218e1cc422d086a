// Words with a bar each.
import { html, keyed, say, set } from "../base/dom.js";

/**
 * @typedef {object} Bar
 * @property {string} word
 * @property {number} value
 * @property {string} text The value in words.
 * @property {string} [kind]
 * @property {{value: number, colour: string}[]} [ticks] Other values, to compare with.
 */

/**
 * @param {HTMLElement} list
 * @param {Bar[]} bars
 * @param {number} [longest] The value that fills a row.
 */
export function showBars(list, bars, longest = Math.max(...bars.map(({ value }) => Math.abs(value)))) {
  const share = (/** @type {number} */ value) => `${Math.min((100 * Math.abs(value)) / (longest || 1), 100).toFixed(1)}%`;
  const make = (/** @type {string} */ word) => html("div", { class: "bar", "data-id": `word:${word}` },
    html("span", { class: "word", title: word }, word), html("span", { class: "track" }), html("span"));
  keyed(list, bars.map(({ word }) => word), make).forEach((row, at) => {
    const { value, text, kind = "", ticks = [] } = bars[at], [, track, amount] = row.children;
    const [bar, ...marks] = keyed(track, ["bar", ...ticks.map(({ colour }) => colour)], () => html("i"));
    set(bar, { class: `fill ${kind}`, style: `width:${share(value)}` });
    marks.forEach((mark, index) => set(mark, { class: "tick", style: `left:${share(ticks[index].value)};background:${ticks[index].colour}` }));
    say(set(amount, { class: `amount ${kind}` }), text);
  });
  return list;
}
