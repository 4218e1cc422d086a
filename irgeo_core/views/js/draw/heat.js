// A kernel as a heat map, whose rows and columns are linked to the other pictures.
import { fill, html, memory, set, svg } from "../base/dom.js";
import { Picture } from "./picture.js";

/** @typedef {{id: string, text: string, kind: string}} Heading */

const LOW = [126, 107, 196, 10], HIGH = [102, 72, 214, 255];

/** @param {ArrayLike<number>[]} values */
function image(values) {
  const size = values.length, canvas = html("canvas", { width: size, height: size }), pixels = new ImageData(size, size);
  for (let at = 0; at < pixels.data.length; at++) {
    const cell = at >> 2, part = at % 4;
    pixels.data[at] = LOW[part] + values[Math.floor(cell / size)][cell % size] * (HIGH[part] - LOW[part]);
  }
  canvas.getContext("2d", { willReadFrequently: true })?.putImageData(pixels, 0, 0);
  return canvas.toDataURL();
}

export class Heat extends Picture {
  /**
   * @param {string} name
   * @param {import("../base/links.js").Links} links
   * @param {(ids: string[]) => void} pick What a click on a cell does with its row and column.
   */
  constructor(name, links, pick) {
    super(name);
    /** @type {Heading[]} */
    this.headings = [];
    this.cells = svg("image", { class: "cells", preserveAspectRatio: "none" });
    this.lastValues = memory();
    this.lastFrame = memory();
    const under = (/** @type {PointerEvent} */ { clientX, clientY }) => {
      const { left, top, width } = this.cells.getBoundingClientRect(), last = this.headings.length - 1;
      const at = [clientY - top, clientX - left].map((offset) => Math.max(Math.min(Math.floor((offset / width) * (last + 1)), last), 0));
      return [...new Set(at.map((index) => this.headings[index].id))];
    };
    set(this.cells, {
      onpointermove: (/** @type {PointerEvent} */ event) =>
        links.point(under(event), { getBoundingClientRect: () => new DOMRect(event.clientX, event.clientY - 8, 0, 24) }),
      onclick: (/** @type {PointerEvent} */ event) => pick(under(event)),
    });
  }

  /**
   * @param {ArrayLike<number>[]} values From 0 to 1.
   * @param {Heading[]} headings
   */
  draw(values, headings) {
    this.headings = headings;
    this.lastValues([values], () => set(this.cells, { href: image(values) }));
    this.lastFrame([JSON.stringify(headings), this.width, this.height, this.unit], () => this.drawFrame());
  }

  drawFrame() {
    const { headings, unit } = this, margin = 34 * unit, side = Math.min(this.width - 2 * margin, this.height - margin - 10);
    const left = (this.width - side) / 2, cell = side / headings.length, every = Math.ceil((19 * unit) / cell);
    set(this.cells, { x: left, y: margin, width: side, height: side });
    const bands = headings.map(({ id, text, kind }, at) => {
      const x = left + at * cell, y = margin + at * cell, strip = { class: `strip ${kind}` };
      // Counted from the end, so that a mean is always named.
      const isNamed = (headings.length - 1 - at) % every === 0;
      return svg("g", { class: "band", "data-id": id },
        svg("rect", { ...strip, x: x + 0.1 * cell, y: margin - 8, width: 0.8 * cell, height: 5 }),
        svg("rect", { ...strip, x: left - 8, y: y + 0.1 * cell, width: 5, height: 0.8 * cell }),
        svg("path", { class: "cross", d: `M${x} ${margin}h${cell}v${side}h${-cell}ZM${left} ${y}v${cell}h${side}v${-cell}Z` }),
        isNamed && svg("text", { class: "tick", x: x + cell / 2, y: margin - 17 * unit }, text),
        isNamed && svg("text", { class: "tick", x: left - 21 * unit, y: y + cell / 2 }, text));
    });
    const key = svg("image", { href: image(Array.from({ length: 24 }, (_, row) => Array(24).fill(1 - row / 23))) });
    const keyLeft = left + side + 8, ends = [["1", margin + 6], ["0", margin + side / 2 - 6]];
    set(key, { x: keyLeft, y: margin, width: 8, height: side / 2, preserveAspectRatio: "none" });
    fill(this.ground, this.cells, ...bands, key, ...ends.map(([text, y]) => svg("text", { class: "tick", x: keyLeft + 17, y }, String(text))));
  }
}
