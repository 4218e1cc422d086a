// Keeping markers and labels off each other, and inside the picture.
import { clamp } from "../base/maths.js";

/** @typedef {{x: number, y: number, r: number}} Disc */
/** @typedef {{x: number, y: number, width: number, height: number}} Box Known by its centre. */
/** @typedef {{width: number, height: number}} Size */

const GAPS = [3, 12, 24, 40, 60, 85, 115];
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8].map((step) => (step * Math.PI) / 8);
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
/** @type {Map<string, number>} */
const widths = new Map();
document.fonts.addEventListener("loadingdone", () => widths.clear());

/**
 * @param {string} text
 * @param {string} font
 */
export function textWidth(text, font) {
  const key = `${font}|${text}`;
  if (!widths.has(key)) {
    ruler.font = font;
    widths.set(key, ruler.measureText(text).width);
  }
  return widths.get(key) ?? 0;
}

/**
 * As many of `words` as fit on a line, or else as much of the first.
 * @param {string[]} words
 * @param {string} font
 * @param {number} room
 */
export function fitted(words, font, room) {
  let count = words.length;
  while (count > 1 && textWidth(words.slice(0, count).join(" · "), font) > room) count--;
  let letters = Array.from(words.slice(0, count).join(" · ")).slice(0, 200);
  while (letters.length > 2 && textWidth(letters.join(""), font) > room) letters = [...letters.slice(0, -2), "…"];
  return { text: letters.join(""), count };
}

/**
 * Pushes `discs` off each other and off the `fixed` ones. It starts from their true places every time, so that a
 * small turn of a picture moves them little. A disc that finds no room comes back undefined.
 * @param {Disc[]} discs
 * @param {Disc[]} fixed
 * @param {Size} frame
 * @returns {(Disc | undefined)[]}
 */
export function dodge(discs, fixed, frame) {
  // The nudge gives discs at one place a direction to part in.
  const moved = discs.map(({ x, y, r }, at) => ({ x: x + 0.05 * Math.cos(2.4 * at), y: y + 0.05 * Math.sin(2.4 * at), r }));
  const part = (/** @type {Disc} */ disc, /** @type {Disc} */ other, /** @type {number} */ othersShare) => {
    const dx = disc.x - other.x, dy = disc.y - other.y, apart = Math.sqrt(dx * dx + dy * dy) || 1;
    const push = (disc.r + other.r + 2 - apart) / apart;
    if (push <= 0) return;
    disc.x += (1 - othersShare) * push * dx;
    disc.y += (1 - othersShare) * push * dy;
    other.x -= othersShare * push * dx;
    other.y -= othersShare * push * dy;
  };
  for (let round = 0; round < 40; round++) {
    moved.forEach((disc, at) => {
      for (let other = 0; other < at; other++) part(disc, moved[other], 0.5);
      for (const other of fixed) part(disc, other, 0);
      disc.x = clamp(disc.x, disc.r + 2, frame.width - disc.r - 2);
      disc.y = clamp(disc.y, disc.r + 2, frame.height - disc.r - 2);
    });
  }
  /** @type {Disc[]} */
  const settled = [];
  return moved.map((disc) => {
    if (settled.some((other) => Math.hypot(disc.x - other.x, disc.y - other.y) < disc.r + other.r)) return undefined;
    settled.push(disc);
    return disc;
  });
}

/** The space that is taken in one picture. Labels are placed in it one by one, the most important first. */
export class Room {
  /** @param {Size} frame */
  constructor(frame) {
    this.frame = frame;
    /** @type {Box[]} */
    this.taken = [];
  }

  /** @param {Disc} disc */
  keep({ x, y, r }) {
    this.taken.push({ x, y, width: 2 * r, height: 2 * r });
  }

  /**
   * The nearest free place for a label, as close to the wanted direction as may be.
   * @param {Disc} anchor
   * @param {Size} size
   * @param {number} direction An angle, with y growing downwards.
   * @param {ArrayLike<number>[]} [shunned] Points that it must not cover. It then stays close to its anchor, on the wanted side.
   * @returns {(Box & {gap: number}) | undefined}
   */
  place(anchor, { width, height }, direction, shunned) {
    if (width > this.frame.width || height > this.frame.height) return undefined;
    for (const gap of shunned ? GAPS.slice(0, 3) : GAPS) {
      for (const turn of shunned ? TURNS.slice(0, 9) : TURNS) {
        const cos = Math.cos(direction + turn), sin = Math.sin(direction + turn), reach = anchor.r + gap;
        const x = clamp(anchor.x + reach * cos + clamp(1.5 * cos, -1, 1) * (width / 2), width / 2 + 2, this.frame.width - width / 2 - 2);
        const y = clamp(anchor.y + reach * sin + clamp(1.5 * sin, -1, 1) * (height / 2), height / 2 + 2, this.frame.height - height / 2 - 2);
        const clashes = (/** @type {Box} */ other) =>
          2 * Math.abs(x - other.x) < width + other.width + 2 && 2 * Math.abs(y - other.y) < height + other.height + 2;
        const covers = (/** @type {ArrayLike<number>} */ at) => 2 * Math.abs(x - at[0]) < width && 2 * Math.abs(y - at[1]) < height;
        if (!this.taken.some(clashes) && !shunned?.some(covers)) {
          this.taken.push({ x, y, width, height });
          return { x, y, width, height, gap };
        }
      }
    }
    return undefined;
  }
}
