// The pictures of teaching/lessons/kernels.py.
import { html, percent, say } from "../base/dom.js";
import { multinomialKernel } from "../base/maths.js";
import { showBars } from "../parts/bars.js";
import { onChart } from "./frame/chart.js";
import { lesson } from "./frame/slide.js";
import { COLOURS, lettered, listed, mark, onTriangle } from "./frame/triangle.js";

const MOST_TOPICS = 4;
const WORD_LOOKS = [{ colour: COLOURS.other, symbol: "diamond" }, { colour: COLOURS.third, symbol: "square" }, { colour: "#d6608f", symbol: "cross" }];
const OTHER_WORDS = { colour: COLOURS.grey, symbol: "circle-open" };

const directions = onTriangle(({ settings: { rarity, common_virus: wanted }, given: { texts, lead }, revealed }) => {
  const virus = Math.min(wanted, 99 - rarity), model = [virus, 100 - virus - rarity, rarity].map((part) => part / 100);
  const [a, b] = [0, 1].map((at) => multinomialKernel(model, texts[at], texts[2]));
  return {
    caption: revealed ? `The kernel with the query: A ${a.toFixed(2)}, B ${b.toFixed(2)}` : "Each text tugs the model towards itself",
    scene: {
      dots: lettered(texts.slice(0, 2)),
      curves: [{ kind: "trail grey", lines: [[model, texts[0]], [model, texts[1]]] }, { kind: "rival", lines: [[model, texts[2]]] }],
      marks: [mark("Query", texts[2], { colour: COLOURS.other, symbol: "diamond", direction: Math.PI }), mark("Model", model, { symbol: "square", direction: 0 })],
    },
    hold: { at: model, label: "The model", to: (p) => ({ rarity: 100 * p[2], common_virus: 100 * p[0] }) },
    values: { a: a.toFixed(2), b: b.toFixed(2), virus: `${virus}%`, mosquito: `${rarity}%`, exact: listed(model) },
    solved: a - b >= lead,
  };
});

/**
 * Bars for the shares of one document's score.
 * @param {(moment: import("./frame/slide.js").Moment) => any} choose Picks them from what the study found.
 * @returns {import("./frame/slide.js").Drawing}
 */
function scoreShares(choose) {
  return () => {
    const title = html("b"), parts = ["topics", "words"].map((name) => ({ name, heading: html("p"), list: html("div") }));
    return {
      node: html("div", { class: "sheet-of-bars" }, title, ...parts.flatMap(({ heading, list }) => [heading, list])),
      draw(moment) {
        const score = choose(moment);
        say(title, score.title);
        for (const { name, heading, list } of parts) {
          /** @type {[string, number][]} */
          const rows = name === "topics" ? score.topics.toSorted((/** @type {any} */ a, /** @type {any} */ b) => b[1] - a[1]).slice(0, MOST_TOPICS) : score.words;
          say(heading, `Shared ${name} give ${(100 * (name === "topics" ? score.share : 1 - score.share)).toFixed(1)}% of its score`);
          showBars(list, [...new Map(rows)].map(([word, value]) => ({ word, value, text: percent(value), kind: name === "words" ? "added" : "asked" })), 1);
        }
        return {};
      },
    };
  };
}

const information = onChart(({ found: { topics, words }, revealed }) => {
  /** @type {[string, number[]][]} */
  const rows = [["weights", topics], ...(revealed ? words : [])];
  const logs = rows.flatMap(([, values]) => values.filter(Boolean).map(Math.log10));
  const low = Math.floor(Math.min(...logs) - 0.5), high = Math.ceil(Math.max(...logs) + 0.5), stride = Math.ceil((high - low) / 6);
  const power = (/** @type {number} */ n) => `10${String(n).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻")}`;
  const marks = rows.flatMap(([name, values], row) => values.flatMap((value, topic) => {
    const look = row ? (WORD_LOOKS[row - 1] ?? OTHER_WORDS) : {}, isNamed = row <= WORD_LOOKS.length && value === Math.max(...values);
    const text = row ? `“${name}”` : "topics' weights";
    return value ? [mark(isNamed ? text : "", [topic + 1, Math.log10(value)], { ...look, id: `${row} ${name} ${topic}`, size: 6, direction: -Math.PI / 2 })] : [];
  }));
  return {
    caption: "The identity would put all on one level",
    across: { title: "Topic", low: 0.5, high: topics.length + 0.5, ticks: topics.map((/** @type {number} */ _, /** @type {number} */ at) => [at + 1, String(at + 1)]) },
    up: { title: "Entry of G's diagonal", low, high, ticks: Array.from({ length: Math.floor((high - low) / stride) + 1 }, (_, at) => [low + at * stride, power(low + at * stride)]) },
    scene: { marks },
  };
});

export const view = lesson({
  directions,
  twoParts: scoreShares(({ found, revealed }) => (revealed ? found.after : found.before)),
  information,
  balance: scoreShares(({ found, settings }) => found[settings.fim]),
});
