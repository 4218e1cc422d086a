// The pictures of teaching/lessons/dependence.py.
import { fill, html, memory, percent, signed, svg } from "../base/dom.js";
import { Links } from "../base/links.js";
import { clamp, mix, pairTable, pairTheta } from "../base/maths.js";
import { pathOf } from "../draw/paths.js";
import { Picture } from "../draw/picture.js";
import { Grip, makeReachable } from "./frame/grip.js";
import { lesson } from "./frame/slide.js";
import { listed, mark } from "./frame/triangle.js";

/** @typedef {import("../base/maths.js").Vector} Vector */
/** @typedef {{left: number, top: number, side: number}} Square */

/**
 * A square whose areas are a table's cells. The first word divides it into columns, and the second fills each from below.
 * @param {Vector} table Neither, the second only, the first only, and both.
 * @param {string[]} words
 * @param {Square} square
 * @param {number} unit
 */
function mosaic([neither, second, first, both], words, { left, top, side }, unit) {
  const split = side * (first + both);
  const columns = [
    { x: left, width: split, level: both / (first + both), names: ["both", words[0]] },
    { x: left + split, width: side - split, level: second / (neither + second), names: [words[1], "neither"] },
  ];
  return columns.flatMap(({ x, width, level, names }, column) => [level, 1 - level].flatMap((share, row) => {
    const height = side * share, y = row ? top : top + side - height, fits = width > 7.5 * unit * names[row].length && height > 18 * unit;
    return [
      svg("rect", { class: `cell cell-${column}${row}`, x, y, width, height }),
      fits && svg("text", { class: "cell-name", x: x + width / 2, y: y + height / 2 }, names[row]),
    ];
  }));
}

/** @param {Vector} table */
function thetaOf(table, digits = 1) {
  return signed(pairTheta(table), digits).replace(/^[±+]/, "");
}

/** @type {import("./frame/slide.js").Drawing} */
function meeting(stage) {
  const picture = new Picture("mosaic"), grip = new Grip(picture, stage);
  return {
    node: picture.node,
    draw({ settings: { common, pull }, revealed }) {
      picture.measure();
      const table = pairTable(common / 100, pull), both = table[3], side = Math.min(picture.width, picture.height) - 40 * picture.unit;
      const square = { left: (picture.width - side) / 2, top: (picture.height - side) / 2, side }, theta = thetaOf(table, 2);
      fill(picture.ground, ...mosaic(table, ["new", "time"], square, picture.unit));
      picture.caption(`Both occur in ${percent(both)} of chunks${revealed ? `, and θ = ${theta}` : ""}`, "", "A square whose areas are the four probabilities");
      grip.draw({
        at: [square.left + (side * common) / 100, square.top + side * (1 - (100 * both) / common)], label: "The corner of “both”",
        to([x, y]) {
          const share = clamp((x - square.left) / side, 0.1, 0.9);
          if (!revealed) return { common: 100 * share, pull: 0 };
          const met = clamp(share * (1 - (y - square.top) / side), Math.max(2 * share - 1, 0) + 1e-4, share - 1e-4);
          return { common: 100 * share, pull: pairTheta([1 - 2 * share + met, share - met, share - met, met]) };
        },
      });
      return { values: { eta: both.toFixed(2), theta, cells: listed(table) }, solved: pull > 3 && both < 0.15 };
    },
  };
}

/** @type {import("./frame/slide.js").Drawing} */
function triple() {
  const picture = new Picture("mosaic");
  return {
    node: picture.node,
    draw({ settings: { theta }, revealed }) {
      picture.measure();
      // Every word is in half of the chunks and every pair in a quarter, so the two halves share θ out evenly.
      const having = pairTable(0.5, theta / 2), without = pairTable(0.5, -theta / 2), together = mix([having, without], [0.5, 0.5]);
      const { width, height, unit } = picture, side = Math.min(width / 2 - 24 * unit, height / 2 - 30 * unit);
      /** @type {[string, Vector, number, number][]} */
      const squares = [["With “cell”", having, 0.27, 0], ["Without “cell”", without, 0.73, 0], ["All chunks together", together, 0.5, 0.5]];
      fill(picture.ground, ...squares.flatMap(([title, table, across, down]) => {
        const square = { left: across * width - side / 2, top: down * height + 24 * unit, side }, isShown = revealed || table !== together;
        return [
          svg("text", { x: across * width, y: square.top - 11 * unit }, `${title}: θ = ${isShown ? thetaOf(table) : "?"}`),
          ...(isShown ? mosaic(table, ["red", "blood"], square, unit) : [svg("rect", { class: "cell cell-11", x: square.left, y: square.top, width: side, height: side })]),
        ];
      }));
      picture.caption("Level columns mean no dependence", "", "Squares whose areas are the probabilities of “red” and “blood”");
      return { values: { having: thetaOf(having), without: thetaOf(without), together: thetaOf(together) } };
    },
  };
}

/**
 * An order round a circle in which each word follows the one that shares most partners with it.
 * @param {number[][]} thetas
 */
function circling(thetas) {
  const order = [], left = thetas.map((_, at) => at);
  for (let last = left[0]; left.length; order.push(last)) {
    const from = thetas[last], kinship = left.map((at) => 3 * Math.sign(from[at]) + from.filter((theta, other) => theta > 0 && thetas[at][other] > 0).length);
    [last] = left.splice(order.length ? kinship.indexOf(Math.max(...kinship)) : 0, 1);
  }
  return order;
}

/** @type {import("./frame/slide.js").Drawing} */
function mining({ root }) {
  const picture = new Picture("graph"), lastOrder = memory();
  /** @type {{words: string[], thetas: number[][]}} */
  let graph = { words: [], thetas: [] };
  const partners = (/** @type {number} */ word) => graph.thetas[word]?.flatMap((theta, other) => (theta ? [other] : [])) ?? [];
  /** @type {Links} */
  const links = new Links(root, {
    describe([id]) {
      const word = Number(id.slice(5));
      return [html("b", {}, graph.words[word]), html("small", {}, `θ with ${partners(word).map((other) => `${graph.words[other]} ${signed(graph.thetas[word][other], 1)}`).join(", ")}`)];
    },
    pick: (id) => links.point([id], picture.marks.querySelector(`[data-id="${id}"]`)),
    related: (id) => partners(Number(id.slice(5))).map((other) => `word:${other}`),
  });
  return {
    node: picture.node,
    draw({ found }) {
      graph = found;
      picture.measure();
      const { words, thetas } = graph, { width, height, unit } = picture;
      /** @type {number[]} */
      const order = lastOrder([found], () => circling(thetas));
      const turns = words.map((_, word) => (2 * Math.PI * order.indexOf(word)) / words.length);
      const places = turns.map((turn) => [width / 2 + Math.min(width / 2 - 85 * unit, height / 2) * Math.cos(turn), height / 2 + (height / 2 - 40 * unit) * Math.sin(turn)]);
      const pairs = words.flatMap((_, word) => partners(word).filter((other) => other < word).map((other) => [word, other]));
      // Lines bow towards the middle, so that those between neighbours can be told apart.
      fill(picture.ground, ...pairs.map(([word, other]) => {
        const bow = mix([places[word], places[other], [width / 2, height / 2]], [0.3, 0.3, 0.4]);
        return svg("path", { class: thetas[word][other] > 0 ? "tie" : "tie avoids", d: `${pathOf([[places[word]]])}Q${bow.join(" ")} ${places[other].join(" ")}` });
      }));
      const said = pairs.map((pair) => pair.map((word) => words[word]).join(" and ")).join("; ");
      picture.caption(pairs.length ? `Joined words attract each other${thetas.flat().some((theta) => theta < 0) ? "; dashed ones avoid" : ""}` : "No pair of words is dependent", "", "A graph of words");
      picture.show({
        marks: places.map((at, word) => mark("", at, { id: `word:${word}`, size: 6 })),
        notes: places.map((at, word) => ({ id: `word:${word}`, at, words: [words[word]], gap: 6 * unit, direction: turns[word] })),
      });
      makeReachable(picture, (id) => words[Number(id.slice(5))]);
      links.light();
      return { values: { links: said && `It joins ${said}.` } };
    },
  };
}

export const view = lesson({ meeting, triple, mining });
