// What a view knows of its host: a state, Python's answers, and whether there is a Python to ask.
import { html, set } from "./dom.js";

/** @typedef {Record<string, any>} State */
/**
 * @typedef {object} Message What Python sends.
 * @property {string} key Changes when `data` does.
 * @property {any} data
 * @property {State} state
 * @property {any[]} answers
 * @property {number} serial The number of the last state that Python has heard.
 */
/** @typedef {{key: string, state: State, serial: number, action?: string}} Report What Python is sent. */
/** @typedef {(root: HTMLElement, data: any, session: Session) => () => void} View Builds itself, and returns its drawing function. */

const KEPT_ANSWERS = 40;
const PAUSE = 120; // milliseconds. Changes in quick succession reach Python as one.

export class Session {
  /**
   * @param {HTMLElement} element The host's. The view lives in its shadow, out of reach of the page's styles.
   * @param {string} style
   * @param {View} view
   * @param {(report: Report) => void} [send] Absent in a file.
   */
  constructor(element, style, view, send) {
    this.view = view;
    this.send = send;
    this.shadow = element.attachShadow({ mode: "open" });
    this.shadow.append(html("style", {}, style));
    // The keys pressed in a view are not its host's shortcuts.
    set(element, { "data-lm-suppress-shortcuts": "true" });
    /** @type {State} */
    this.state = {};
    /** @type {any[]} */
    this.answers = [];
    /** @type {State} What lasts while the view is shown, and is no business of Python's, such as a globe's turn. */
    this.local = {};
    this.key = "";
    this.serial = 0;
    this.isEdited = false;
    this.timer = 0;
    this.frame = 0;
    this.draw = () => {};
    this.sizes = new ResizeObserver(() => this.redraw());
  }

  /** Whether Python can be asked for a new retrieval. */
  get isLive() {
    return Boolean(this.send);
  }

  /** @param {Message} message */
  receive({ key, data, state, answers, serial }) {
    const isNew = key !== this.key;
    this.answers = isNew ? answers : [...answers, ...this.answers].slice(0, answers.length + KEPT_ANSWERS);
    // A state that Python sent before it heard the latest one would undo the user's work.
    if (isNew || (!this.isEdited && serial >= this.serial)) this.adopt(state);
    this.serial = Math.max(this.serial, serial);
    if (isNew) this.build(key, data);
    this.redraw();
  }

  /**
   * Equal values keep their identity, which is how drawings know that they need no work.
   * @param {State} state
   */
  adopt(state) {
    const kept = (/** @type {string} */ name) => JSON.stringify(state[name]) === JSON.stringify(this.state[name]);
    this.state = Object.fromEntries(Object.keys(state).map((name) => [name, kept(name) ? this.state[name] : state[name]]));
  }

  /**
   * @param {string} key
   * @param {any} data
   */
  build(key, data) {
    clearTimeout(this.timer);
    Object.assign(this, { key, isEdited: false });
    this.sizes.disconnect();
    const inputs = () => Array.from(this.shadow.querySelectorAll("input")), focused = inputs().indexOf(/** @type {HTMLInputElement} */ (this.shadow.activeElement));
    this.shadow.querySelector(".view")?.remove();
    // Page Up and Page Down come from a presenter's remote, and are the host's.
    const keep = (/** @type {KeyboardEvent} */ event) => event.key.startsWith("Page") || event.stopPropagation();
    const root = html("div", { class: "view", onkeydown: keep });
    this.shadow.append(root);
    this.draw = this.view(root, data, this);
    for (const node of [root, ...root.querySelectorAll(".canvas")]) this.sizes.observe(node);
    if (focused >= 0) {
      this.draw();
      inputs()[focused]?.focus({ preventScroll: true });
    }
    document.fonts.ready.then(() => this.redraw());
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (this.shadow.host.clientWidth) this.draw();
    });
  }

  /**
   * Shows a change at once, as during a drag. Python hears of it at the next `commit`.
   * @param {State} changes
   */
  preview(changes) {
    clearTimeout(this.timer);
    this.state = { ...this.state, ...changes };
    this.isEdited = true;
    this.redraw();
  }

  /** @param {State} [changes] */
  commit(changes = {}) {
    this.preview(changes);
    this.timer = setTimeout(() => this.report(), PAUSE);
  }

  /** @param {string} [action] Something for the host to do, such as to open another page. */
  report(action) {
    clearTimeout(this.timer);
    this.isEdited = false;
    this.send?.({ key: this.key, state: this.state, serial: ++this.serial, action });
  }

  close() {
    clearTimeout(this.timer);
    this.sizes.disconnect();
  }
}
