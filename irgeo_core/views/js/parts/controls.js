// Small controls. Each is made once, and shows the current value when it is told to.
import { html, set } from "../base/dom.js";
import { icon } from "../draw/symbols.js";

/**
 * A row of buttons of which one, or any, is on.
 * @param {string} label
 * @param {Record<string, string>} options
 * @param {(value: string) => void} choose
 */
export function tabs(label, options, choose) {
  const buttons = Object.entries(options).map(([value, text]) => html("button", { value, onclick: () => choose(value) }, text));
  return {
    node: html("div", { class: "tabs", role: "group", "aria-label": label }, ...buttons),
    /** @param {string[]} chosen */
    show: (...chosen) => buttons.forEach((button) => set(button, { "aria-pressed": String(chosen.includes(button.value)) })),
  };
}

/**
 * @param {string} label
 * @param {{step: number, max?: number, move: (value: number) => void, drop?: (value: number) => void}} behaviour
 */
export function slider(label, { step, max = 1, move, drop }) {
  const input = html("input", { type: "range", min: 0, max, step, value: 0, "aria-label": label });
  return set(input, { oninput: () => move(input.valueAsNumber), onchange: () => drop?.(input.valueAsNumber) });
}

/**
 * @param {string} label
 * @param {(isOn: boolean) => void} change
 */
export function checkbox(label, change) {
  const input = html("input", { type: "checkbox", "aria-label": label, onchange: () => change(input.checked) });
  return input;
}

/**
 * @template T
 * @param {T[]} items
 * @param {T} item
 * @param {boolean} [isIn]
 */
export function toggled(items, item, isIn = !items.includes(item)) {
  const others = items.filter((other) => other !== item);
  return isIn ? [...others, item] : others;
}

/**
 * The slider that bends the triangle into the octant, and a button that plays it there and back.
 * @param {import("../base/session.js").Session} session
 */
export function morphControl(session) {
  let frame = 0;
  const show = (/** @type {number} */ morph) => {
    session.local.morph = input.valueAsNumber = morph;
    session.redraw();
  };
  const input = slider("Bend the triangle into the sphere", { step: 0.01, move: (morph) => (cancelAnimationFrame(frame), show(morph)) });
  const play = () => {
    const from = session.local.morph, to = from < 0.5 ? 1 : 0, start = performance.now();
    const length = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : 1400;
    const step = () => {
      const share = Math.min((performance.now() - start) / length, 1);
      show(share < 1 ? from + (to - from) * Math.sin((share * Math.PI) / 2) ** 2 : to);
      if (share < 1) frame = requestAnimationFrame(step);
    };
    cancelAnimationFrame(frame);
    step();
  };
  input.valueAsNumber = session.local.morph ??= 0;
  return html("span", { class: "morph" }, html("button", { onclick: play, title: "Play the change" }, "Bend ▸"), "flat", input, "round");
}

/**
 * A mean's marker and name, which can be pointed at and picked.
 * @param {import("../draw/symbols.js").Mean} mean
 * @param {string} [text]
 */
export function meanButton(mean, text = mean.short) {
  return html("button", { class: "mean quiet tipped", "data-id": `mean:${mean.name}`, "aria-pressed": "false" }, icon(mean), text);
}

/**
 * The means that are drawn, and a menu of all of them. They are the state's `means`.
 * @param {import("../draw/symbols.js").Mean[]} means
 * @param {import("../base/session.js").Session} session
 */
export function meanKey(means, session) {
  const buttons = means.map((mean) => meanButton(mean));
  const boxes = means.map(({ name, label }) => checkbox(`Draw the ${label}`, (isOn) => session.commit({ means: toggled(session.state.means, name, isOn) })));
  const options = means.map((mean, at) => html("label", {}, boxes[at], icon(mean), mean.label));
  const menu = html("details", { class: "menu" }, html("summary", {}, "Means"), html("div", {}, ...options));
  set(menu, { onfocusout: (/** @type {FocusEvent} */ { relatedTarget: next }) => next && !menu.contains(/** @type {Node} */ (next)) && (menu.open = false) });
  return {
    node: html("span", { class: "means" }, ...buttons, menu),
    draw: () => means.forEach(({ name }, at) => (buttons[at].hidden = !(boxes[at].checked = session.state.means.includes(name)))),
  };
}
