// A step's sliders and menus.
import { html, say, set } from "../../base/dom.js";
import { slider } from "../../parts/controls.js";

/** @typedef {import("../../base/session.js").Session} Session */
/** @typedef {{name: string, label: string, steps: number[], plays: boolean}} Knob */

export const PREFIX = "try_";
const FILM = 5000; // milliseconds

/**
 * @param {number[]} steps
 * @param {number} value
 */
function nearest(steps, value) {
  return steps.reduce((best, step) => (Math.abs(step - value) < Math.abs(best - value) ? step : best));
}

/**
 * @param {Knob} knob
 * @param {Session} session
 */
function knobControl({ name, label, steps, plays }, session) {
  const key = PREFIX + name, amount = html("b"), position = () => steps.indexOf(nearest(steps, session.state[key]));
  let timer = 0;
  const stop = () => {
    clearInterval(timer);
    timer = 0;
    session.commit();
  };
  const advance = () => {
    const next = position() + 1;
    if (next < steps.length && input.isConnected) session.preview({ [key]: steps[next] });
    else stop();
  };
  const play = () => {
    if (timer) return stop();
    if (position() === steps.length - 1) session.preview({ [key]: steps[0] });
    else advance();
    // Where motion is unwelcome, a press makes one move.
    if (isStill.matches) return session.commit();
    timer = setInterval(advance, FILM / steps.length);
    return undefined;
  };
  const isStill = matchMedia("(prefers-reduced-motion: reduce)"), button = html("button", { class: "play", onclick: play });
  const input = slider(label, { step: 1, max: steps.length - 1, move: (at) => session.preview({ [key]: steps[at] }), drop: stop });
  return {
    node: html("div", { class: "control" }, html("span", {}, `${label}: `, amount), plays && button, input),
    draw() {
      set(input, { "aria-valuetext": session.state[key] }).valueAsNumber = position();
      say(amount, String(session.state[key]));
      say(button, isStill.matches ? "Step" : timer ? "Pause" : "Play");
    },
  };
}

/**
 * @param {string} label
 * @param {string[][]} options Values and labels.
 * @param {(value: string) => void} choose
 * @param {() => string} current
 */
function menu(label, options, choose, current) {
  const select = html("select", { onchange: () => choose(select.value) }, ...options.map(([value, text]) => html("option", { value }, text)));
  return { node: html("label", { class: "control" }, label, select), draw() { select.value = current(); } };
}

/**
 * A menu of the collection's queries. Where there are none, and there is a Python to ask, words can be typed.
 * @param {any} data
 * @param {Session} session
 */
function queryControls({ queries, defaults }, session) {
  if (queries.length) return [menu("Query", queries, (query) => session.commit({ query, text: "" }), () => (session.state.text ? "" : session.state.query))];
  if (!session.isLive || !("text" in defaults)) return [];
  const input = html("input", { type: "text", value: session.state.text, onchange: () => session.commit({ text: input.value }) });
  return [{ node: html("label", { class: "control" }, "Query", input), draw() {} }];
}

/**
 * @param {any} data
 * @param {Session} session
 */
export function makeControls(data, session) {
  /** @type {any[]} */
  const all = data.controls;
  /** @type {{node: HTMLElement, draw: () => void}[]} */
  const made = all.filter(({ label }) => label).map((control) => {
    const key = PREFIX + control.name;
    if (control.steps) return knobControl(control, session);
    return menu(control.label, Object.entries(control.options), (value) => session.commit({ [key]: value }), () => session.state[key]);
  });
  made.push(...queryControls(data, session));
  return {
    node: html("div", { class: "controls" }, ...made.map(({ node }) => node)),
    /** @type {import("./slide.js").Change} */
    change(changes, isLast = false) {
      const moved = all.filter(({ name }) => name in changes).map(({ name, steps }) => [PREFIX + name, nearest(steps, changes[name])]);
      if (isLast) session.commit(Object.fromEntries(moved));
      else session.preview(Object.fromEntries(moved));
    },
    /** Returns the controls' values, by name. */
    draw() {
      made.forEach((control) => control.draw());
      return Object.fromEntries(all.map(({ name }) => [name, session.state[PREFIX + name]]));
    },
  };
}
