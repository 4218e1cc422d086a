// A titled picture: lines, documents, means and labels at places on the screen.
import { fill, html, keyed, say, set, svg } from "../base/dom.js";
import { clamp } from "../base/maths.js";
import { dodge, fitted, Room, textWidth } from "./labels.js";
import { Loupe } from "./loupe.js";
import { moveTo, pathOf } from "./paths.js";
import { savePicture } from "./saving.js";
import { symbol } from "./symbols.js";

/** @typedef {import("../base/maths.js").Vector} Vector */
/**
 * @typedef {object} Dot A document.
 * @property {string} id
 * @property {Vector} at
 * @property {string} text A character or two.
 * @property {string} kind Its classes, such as a judgment.
 * @property {number} [weight] Its share, shown by the area of a halo.
 */
/**
 * @typedef {object} Mark A mean, or another landmark.
 * @property {string} id
 * @property {Vector} at
 * @property {{colour: string, symbol: string}} look
 * @property {string} [text]
 * @property {number} [size]
 * @property {number} [direction] Where its label would like to be.
 */
/** @typedef {{id?: string, at: Vector, words: string[], direction: number, kind?: string, gap?: number}} Note */
/** @typedef {{kind: string, lines: (Vector | undefined)[][]}} Curves A missing point breaks its line. */
/** @typedef {{dots?: Dot[], marks?: Mark[], notes?: Note[], curves?: Curves[]}} Scene */

const MOST_BADGES = 30;

export class Picture {
  /** @param {string} name For the files that it is saved to, and its class. */
  constructor(name) {
    this.ground = svg("g");
    this.halos = svg("g", { class: "halos" });
    this.curves = svg("g", { class: "curves" });
    this.leaders = svg("path", { class: "leaders" });
    this.pins = svg("path", { class: "pins" });
    this.dots = svg("g");
    this.marks = svg("g");
    this.labels = svg("g");
    this.loupe = new Loupe();
    const layers = [this.ground, this.halos, this.curves, this.leaders, this.pins, this.dots, this.marks, this.labels];
    this.svg = svg("svg", { class: "canvas", role: "img" }, ...layers);
    this.title = html("b");
    this.remark = html("span");
    const saves = ["svg", "png"].map((format) => html("button", {
      class: "quiet", "aria-label": `Save the ${name} as ${format.toUpperCase()}`, onclick: () => savePicture(this.svg, name, format),
    }, format.toUpperCase()));
    this.node = html("figure", { class: `picture ${name}` },
      html("figcaption", {}, html("span", { class: "heading" }, this.title, this.remark), html("span", { class: "saves" }, ...saves)),
      this.svg);
    this.width = this.height = 0;
    /** The size of the type, as a share of the usual. */
    this.unit = 1;
    this.family = "sans-serif";
  }

  /** Reads the size that the page gives it. Do this for all pictures before drawing any, so that layout is done once. */
  measure() {
    const { fontSize, fontFamily } = getComputedStyle(this.svg);
    Object.assign(this, { width: this.svg.clientWidth, height: this.svg.clientHeight, family: fontFamily });
    this.unit = parseFloat(fontSize) / 14;
    return `${this.width} ${this.height} ${this.unit} ${textWidth("Fisher", this.font(14))}`;
  }

  /**
   * @param {number} size
   * @param {number} [weight]
   */
  font(size, weight = 400) {
    return `${weight} ${size * this.unit}px ${this.family}`;
  }

  /**
   * @param {string} title
   * @param {string} remark
   * @param {string} alt What a screen reader says of it.
   */
  caption(title, remark, alt) {
    say(this.title, title);
    say(this.remark, remark);
    set(this.svg, { "aria-label": alt });
  }

  /** @param {{clientX: number, clientY: number}} event */
  pointer({ clientX, clientY }) {
    const { left, top } = this.svg.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /**
   * Draws a scene whose places are on the screen.
   * @param {Scene} scene
   * @param {{edges?: Vector[], magnifies?: boolean, badges?: number, taken?: import("./labels.js").Box[]}} [options]
   *   Labels keep off the `edges` if they can, and none goes where it is `taken`. At most `badges` dots wear their text.
   */
  show(scene, { edges = [], magnifies = false, badges = Infinity, taken = [] } = {}) {
    const { dots = [], marks = [], notes = [], curves = [] } = scene;
    keyed(this.curves, curves.map(({ kind }) => kind), (kind) => svg("path", { class: kind }))
      .forEach((node, at) => set(node, { d: pathOf(curves[at].lines) }));
    const room = new Room(this), discs = marks.map(({ at, size = 7 }) => ({ x: at[0], y: at[1], r: size * this.unit }));
    const r = Math.min(0.105 * this.width, 52 * this.unit), glass = { x: this.width - r - 10, y: r + 4, r };
    if (magnifies && !this.loupe.node.isConnected) this.svg.append(this.loupe.node);
    if (magnifies && this.loupe.draw(scene, glass)) room.keep({ ...glass, y: glass.y + 9, r: r + 9 });
    room.taken.push(...taken);
    discs.forEach((disc) => room.keep(disc));
    const leaders = this.showDots(dots, discs, room, badges);
    keyed(this.marks, marks.map(({ id }) => id), (id, at) =>
      svg("g", { class: "mark", "data-id": id }, svg("circle", { class: "glow", r: discs[at].r + 5 }), symbol(marks[at].look, discs[at].r)))
      .forEach((node, at) => set(node, { transform: moveTo(marks[at].at) }));

    const middle = [0, 1].map((axis) => marks.reduce((total, { at }) => total + at[axis], 0) / marks.length);
    const named = marks.flatMap(({ id, at, text, direction, look }, index) => {
      const away = direction ?? Math.atan2(at[1] - middle[1] - 0.01, at[0] - middle[0]);
      return text ? [{ id, at, words: [text], direction: away, kind: "name", gap: discs[index].r, colour: look.colour }] : [];
    });
    leaders.push(...this.showLabels([...notes, ...named], room, edges));
    set(this.leaders, { d: pathOf(leaders) });
  }

  /**
   * The first documents wear their number. Where two would overlap they step aside, and a pin keeps the true place.
   * @param {Dot[]} dots
   * @param {import("./labels.js").Disc[]} fixed
   * @param {Room} room
   * @param {number} wanted
   */
  showDots(dots, fixed, room, wanted) {
    const r = (this.width < 380 ? 9 : 10.5) * this.unit, most = Math.min(MOST_BADGES, this.width / r / 2);
    const count = Math.min(dots.length, wanted);
    const badges = dodge(dots.slice(0, count > most ? most / 2 : count).map(({ at }) => ({ x: at[0], y: at[1], r })), fixed, this);
    const heavy = dots.filter(({ weight = 0 }) => weight > 0.02);
    keyed(this.halos, heavy.map(({ id }) => id), () => svg("circle")).forEach((node, at) => set(node, {
      class: heavy[at].kind, transform: moveTo(heavy[at].at), r: (r * Math.sqrt(1 + 11 * (heavy[at].weight ?? 0))).toFixed(1),
    }));
    /** @type {Vector[][]} */
    const leaders = [];
    // The last are drawn first, so that the best lie on top.
    const make = (/** @type {string} */ id) =>
      svg("g", { "data-id": id }, svg("circle", { class: "glow" }), svg("circle", { class: "body" }), svg("text"));
    keyed(this.dots, dots.map(({ id }) => id).reverse(), make).reverse().forEach((node, index) => {
      const { at, text, kind } = dots[index], badge = badges[index], [glow, body, number] = node.children;
      const place = badge ? [badge.x, badge.y] : at, radius = badge ? r : 0.4 * r;
      if (node.dataset.kind !== kind) set(node, { "data-kind": kind, class: `dot ${kind}` });
      set(node, { transform: moveTo(place) });
      set(glow, { r: radius + 4.5 });
      set(body, { r: radius });
      say(number, badge ? text : "");
      if (badge) {
        room.keep(badge);
        leaders.push([at, place]);
      }
    });
    set(this.pins, { d: pathOf(leaders.map(([at]) => [at, at])) });
    return leaders;
  }

  /**
   * The ways to set a label, fullest first. It has its first words large, and perhaps a smaller line of more.
   * @param {string[]} words
   * @param {string} [kind]
   */
  forms(words, kind) {
    const fonts = [this.font(kind === "name" ? 12.5 : 14, kind === "plain" ? 400 : 600), this.font(12)];
    const longest = kind === "corner" ? 0.42 * this.width : this.width - 16;
    return (words.length > 1 ? [[2, 3], [1, 2], [1, 1]] : [[1, 0]]).map(([large, small]) => {
      const first = fitted(words.slice(0, large), fonts[0], longest);
      const lines = [first.text, fitted(words.slice(first.count, first.count + small), fonts[1], longest).text].filter(Boolean);
      const width = Math.max(0, ...lines.map((line, row) => textWidth(line, fonts[row]))) + 9;
      return { lines, width, height: (lines.length * 15 + 4) * this.unit };
    });
  }

  /**
   * A label that finds no room is left out.
   * @param {(Note & {colour?: string})[]} notes
   * @param {Room} room
   * @param {Vector[]} edges
   */
  showLabels(notes, room, edges) {
    /** @type {Vector[][]} */
    const leaders = [];
    const key = (/** @type {Note} */ note, /** @type {number} */ at) => `${note.kind} ${note.id ?? at}`;
    keyed(this.labels, notes.map(key), (_, at) => svg("g", { class: `label ${notes[at].kind ?? ""}`, "data-id": notes[at].id }))
      .forEach((node, index) => {
        const { at, words, direction, kind, gap = 2, colour } = notes[index], isName = kind === "name";
        const anchor = { x: at[0], y: at[1], r: gap }, forms = this.forms(words, kind);
        let box, form = forms[0];
        for (form of forms) if ((box = room.place(anchor, form, direction, edges))) break;
        box ??= room.place(anchor, form, direction);
        const { lines, width, height } = form;
        set(node, { display: box ? null : "none", transform: box && moveTo([box.x, box.y]) });
        const version = [...lines, width, height].join();
        if (node.dataset.version !== version) {
          set(node, { "data-version": version });
          fill(node, svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: 5, stroke: colour }),
            ...lines.map((line, row) => svg("text", { class: row ? "more" : null, y: (row - (lines.length - 1) / 2) * 15.5 * this.unit }, line)));
        }
        if (box && (isName || box.gap > 12)) {
          leaders.push([at, [clamp(at[0], box.x - width / 2, box.x + width / 2), clamp(at[1], box.y - height / 2, box.y + height / 2)]]);
        }
      });
    return leaders;
  }
}

/**
 * A scene with all its places moved. What `place` cannot show is left out.
 * @param {Scene} scene
 * @param {(at: Vector) => Vector | undefined} place
 * @returns {Scene}
 */
export function placed({ dots = [], marks = [], notes = [], curves = [] }, place) {
  /**
   * @template {{at: Vector}} T
   * @param {T[]} items
   */
  const moved = (items) => items.flatMap((item) => {
    const at = place(item.at);
    return at ? [{ ...item, at }] : [];
  });
  const bent = curves.map(({ kind, lines }) => ({ kind, lines: lines.map((line) => line.map((at) => at && place(at))) }));
  return { dots: moved(dots), marks: moved(marks), notes: moved(notes), curves: bent };
}
