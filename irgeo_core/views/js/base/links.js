// Whatever is drawn can be pointed at, and then lights up wherever else it appears.
// An element says what it stands for in `data-id`: `doc:ID`, `mean:NAME`, `word:WORD` and the like.
import { fill, html, set } from "./dom.js";
import { clamp } from "./maths.js";

/**
 * @typedef {object} Meaning
 * @property {(ids: string[]) => import("./dom.js").Child[] | undefined} [describe] The tip for what is pointed at.
 * @property {(id: string) => string[]} [related] What else lights up with it.
 * @property {(id: string) => void} [pick] What a click does.
 * @property {() => void} [clear] What Escape does.
 * @property {() => void} [changed] Called when something else is pointed at.
 */

/** @param {Event} event */
function marked(event) {
  return event.target instanceof Element ? event.target.closest("[data-id]") : null;
}

export class Links {
  /**
   * @param {HTMLElement} root
   * @param {Meaning} meaning
   */
  constructor(root, meaning) {
    this.root = root;
    this.meaning = meaning;
    /** @type {string[]} */
    this.pointed = [];
    /** @type {string[]} */
    this.picked = [];
    this.isDark = false;
    this.tip = root.appendChild(html("div", { class: "tip", role: "tooltip", hidden: "" }));
    const enter = (/** @type {Event} */ event) => {
      const node = marked(event);
      // A row of a list already says what a tip would.
      this.point(node ? [node.getAttribute("data-id") ?? ""] : [], node?.closest("svg, .tipped") ? node : null);
    };
    set(root, {
      onpointerover: (/** @type {PointerEvent} */ event) => event.pointerType === "touch" || enter(event),
      onfocusin: enter,
      onpointerleave: () => this.point([]),
      onfocusout: () => this.point([]),
      onpointerdown: () => (this.tip.hidden = true),
      onclick(/** @type {MouseEvent} */ event) {
        const id = marked(event)?.getAttribute("data-id");
        if (id && !(event.target instanceof HTMLInputElement)) meaning.pick?.(id);
      },
      onkeydown(/** @type {KeyboardEvent} */ event) {
        if (event.key === "Escape") meaning.clear?.();
      },
    });
  }

  /**
   * @param {string[]} ids
   * @param {{getBoundingClientRect: () => DOMRect} | null} [beside] Where to show their tip, if anywhere.
   */
  point(ids, beside) {
    const tip = beside ? this.meaning.describe?.(ids) : undefined;
    this.tip.hidden = !tip;
    if (beside && tip) this.showTip(tip, beside.getBoundingClientRect(), beside instanceof HTMLElement);
    if (ids.join() === this.pointed.join()) return;
    this.pointed = ids;
    this.light();
    this.meaning.changed?.();
  }

  /**
   * @param {import("./dom.js").Child[]} content
   * @param {DOMRect} target
   * @param {boolean} isBelow What stands under a picture has its tip further down, to leave the picture clear.
   */
  showTip(content, target, isBelow) {
    fill(this.tip, ...content);
    const frame = this.root.getBoundingClientRect(), { offsetWidth: width, offsetHeight: height } = this.tip;
    const left = clamp(target.left + target.width / 2 - width / 2 - frame.left, 0, frame.width - width);
    const above = target.top - height - 10;
    const fitsBelow = target.bottom + 10 + height < Math.min(innerHeight, frame.bottom);
    const top = above > Math.max(frame.top, 0) && !(isBelow && fitsBelow) ? above : target.bottom + 10;
    this.tip.style.translate = `${Math.round(left)}px ${Math.round(top - frame.top)}px`;
  }

  /** Brings every element up to date. A view calls it after drawing. */
  light(picked = this.picked) {
    this.picked = picked;
    const lit = new Set(this.pointed.flatMap((id) => [id, ...(this.meaning.related?.(id) ?? [])]));
    // During a drag there is mostly nothing to light, and nothing to put out.
    const wasDark = this.isDark;
    this.isDark = !lit.size && !picked.length;
    if (wasDark && this.isDark) return;
    for (const node of this.root.querySelectorAll("[data-id]")) {
      const id = node.getAttribute("data-id") ?? "";
      node.classList.toggle("lit", lit.has(id));
      node.classList.toggle("picked", picked.includes(id));
      if (node.hasAttribute("aria-pressed")) set(node, { "aria-pressed": String(picked.includes(id)) });
    }
  }
}
