// What is dragged in a picture. It is HTML above the SVG, because phones honour `touch-action` only there.
import { arrowStep, html, onDrag, set } from "../../base/dom.js";

/** @typedef {import("../../base/maths.js").Vector} Vector */
/** @typedef {{at: Vector, label: string, to: (at: Vector) => Record<string, number>}} Hold `to` gives the settings for a place. */

export class Grip {
  /**
   * @param {import("../../draw/picture.js").Picture} picture
   * @param {import("./slide.js").Stage} stage
   */
  constructor(picture, { change, session }) {
    this.picture = picture;
    /** @type {Hold | undefined} Its places are on the screen. */
    this.hold = undefined;
    this.node = picture.node.appendChild(html("div", { class: "grip", tabindex: 0, role: "application", hidden: "" }));
    const move = (/** @type {Vector} */ at, isLast = false) => this.hold && change(this.hold.to(at), isLast);
    onDrag(this.node, { move: (event) => move(picture.pointer(event)), end: () => session.commit() });
    // A press on the picture does as well as a drag.
    set(picture.svg, { onclick: (/** @type {PointerEvent} */ event) => move(picture.pointer(event), true) });
    set(this.node, {
      onkeydown: (/** @type {KeyboardEvent} */ event) => {
        const step = arrowStep(event), from = this.hold?.at, before = JSON.stringify(session.state);
        if (!step || !from) return;
        // Settings move in steps, so a key goes as far as it takes to reach the next.
        for (let reach = 6; reach < picture.width && JSON.stringify(session.state) === before; reach += 4) {
          move([from[0] + reach * step[0], from[1] + reach * step[1]], true);
        }
      },
    });
  }

  /** @param {Hold} [hold] */
  draw(hold) {
    this.hold = hold;
    this.node.hidden = !hold;
    if (!hold) return;
    const top = this.picture.svg.getBoundingClientRect().top - this.picture.node.getBoundingClientRect().top;
    set(this.node, { "aria-label": `${hold.label}. Drag it, or press the arrow keys.`, style: `left:${hold.at[0]}px;top:${top + hold.at[1]}px` });
  }
}

/**
 * Lets the Tab key visit a picture's marks, which then show their tips.
 * @param {import("../../draw/picture.js").Picture} picture
 * @param {(id: string) => string} name
 */
export function makeReachable(picture, name) {
  set(picture.svg, { role: "group" });
  for (const node of picture.marks.children) set(node, { tabindex: 0, role: "img", "aria-label": name(node.getAttribute("data-id") ?? "") });
}
