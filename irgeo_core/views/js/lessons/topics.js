// The pictures of teaching/lessons/topics.py.
import { html, percent } from "../base/dom.js";
import { Links } from "../base/links.js";
import { compareModels, emSteps, normalise, straightLine } from "../base/maths.js";
import { Picture } from "../draw/picture.js";
import { makeReachable } from "./frame/grip.js";
import { lesson } from "./frame/slide.js";
import { along, COLOURS, listed, mark, onTriangle, spot, toSpot } from "./frame/triangle.js";

/** @typedef {import("../base/maths.js").Vector} Vector */

const TOPIC = { colour: COLOURS.other, symbol: "diamond", size: 10 };

const mixing = onTriangle(({ settings: { mix }, given: { clinic, tropics, document }, revealed }) => {
  const misses = Array.from({ length: 101 }, (_, share) => compareModels(document, straightLine(clinic, tropics, share / 100), "kl"));
  const model = straightLine(clinic, tropics, mix / 100), least = Math.min(...misses), best = misses.indexOf(least);
  return {
    caption: `The mixture misses by a KL of ${misses[mix].toFixed(3)}`,
    scene: {
      curves: [{ kind: "arc", lines: revealed ? [[clinic, tropics]] : [] }, { kind: "dotted", lines: [[document, model]] }],
      marks: [
        mark("Clinic", clinic, { ...TOPIC, direction: 0 }), mark("Tropics", tropics, { ...TOPIC, direction: 0 }),
        mark("Document", document, { colour: COLOURS.grey, direction: Math.PI / 2 }), mark("Mixture", model, { direction: 0 }),
      ],
    },
    hold: { at: model, label: "The mixture", to: (p) => ({ mix: 100 * along(p, clinic, tropics) }) },
    values: { miss: misses[mix].toFixed(3), least: least.toFixed(3), best },
    solved: Math.abs(mix - best) <= 3,
  };
});

const fitting = onTriangle(({ settings, given: { counts, start, steps } }) => {
  const moved = spot(settings.topic_up, settings.topic_across), history = emSteps(counts, [start, moved], steps), now = history[settings.em];
  /** @type {Vector[]} */
  const documents = counts.map(normalise);
  const fits = history.map(({ logLikelihood }) => logLikelihood);
  return {
    caption: `Log-likelihood ${now.logLikelihood.toFixed(4)}`,
    scene: {
      curves: [{ kind: "dotted", lines: documents.map((p, at) => [p, now.models[at]]) }, { kind: "arc", lines: [now.topics] }],
      marks: [
        mark(settings.em ? "Its start" : "", moved, { id: "start", size: 3, colour: COLOURS.other, direction: 0 }),
        ...now.topics.map((at, index) => mark(`Topic ${index + 1}`, at, { ...TOPIC, direction: 0 })),
        ...documents.map((at, index) => mark("", at, { id: `doc:${index}`, colour: COLOURS.grey, size: 6 })),
        ...now.models.map((at, index) => mark("", at, { id: `model:${index}`, size: 4 })),
      ],
    },
    hold: { at: moved, label: "The second topic's start", to: toSpot("topic_up", "topic_across") },
    values: { start: listed([start, moved]), first: fits[0].toFixed(3), last: fits[steps].toFixed(3), falls: fits.filter((fit, at) => fit < fits[at - 1] - 1e-12).length },
  };
});

/** @type {import("./frame/slide.js").Drawing} */
function realTopics({ root }) {
  const map = new Picture("topic-map");
  /** @type {any} */
  let fit;
  /** @type {Links} */
  const links = new Links(root, {
    describe([id]) {
      const topic = Number(id.slice(6));
      if (!id.startsWith("topic:")) return undefined;
      return [html("b", {}, fit.words[topic].join(", ")), html("small", {}, `${percent(fit.weights[topic])} of all words. For example: ${fit.titles[topic].join("; ")}`)];
    },
    pick: (id) => links.point([id], map.marks.querySelector(`[data-id="${id}"]`)),
  });
  return {
    node: map.node,
    draw({ found }) {
      fit = found;
      map.measure();
      /** @type {number[][]} */
      const places = found.places, margins = [70 * map.unit, 55 * map.unit], size = [map.width, map.height];
      const [low, high] = [Math.min, Math.max].map((end) => [0, 1].map((side) => end(...places.map((at) => at[side]))));
      const scale = Math.min(...[0, 1].map((side) => (size[side] - 2 * margins[side]) / Math.max(high[side] - low[side], 1e-6)));
      const shown = places.map((at) => [0, 1].map((side) => size[side] / 2 + scale * (at[side] - (low[side] + high[side]) / 2)));
      const radius = (/** @type {number} */ topic) => 3 + 22 * Math.sqrt(found.weights[topic]);
      map.caption("Choose a topic to read more", "", `Topics: ${found.words.map((/** @type {string[]} */ words) => words.slice(0, 4).join(", ")).join("; ")}`);
      map.show({
        marks: shown.map((at, topic) => mark("", at, { id: `topic:${topic}`, size: radius(topic), colour: COLOURS.other })),
        notes: shown.map((at, topic) => ({
          id: `topic:${topic}`, at, gap: radius(topic) * map.unit, direction: Math.atan2(at[1] - size[1] / 2, at[0] - size[0] / 2),
          words: found.words[topic].slice(0, places.length > 16 ? 1 : map.width < 480 || places.length > 8 ? 3 : 5),
        })),
      });
      makeReachable(map, (id) => found.words[Number(id.slice(6))].join(", "));
      links.light();
      return {};
    },
  };
}

export const view = lesson({ mixing, fitting, realTopics });
