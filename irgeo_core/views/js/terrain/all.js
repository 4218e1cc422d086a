// The terrains of all queries: their average, and a small map of each that leads to it.
import { counted, html, keyed, memory, set, signed } from "../base/dom.js";
import { Links } from "../base/links.js";
import { tabs } from "../parts/controls.js";
import { BEST, colourAt, colourKey, landmarkLook, TerrainMap } from "./map.js";

/** @typedef {{qid: string, text: string, values: number[]}} Query */

const ORDERS = { gain: "Most to gain", geometric: "GM wins", arithmetic: "AM wins", listed: "In order" };
const MOST = 300; // small maps
const RANGE = 0.3; // of AP, on either side of a query's own at AM

/** @type {import("../base/session.js").View} */
export function view(root, data, session) {
  /** @type {{xs: number[], ys: number[], values: number[], phi: number[], queries: Query[]}} */
  const { xs, ys, values, phi, queries } = data;
  const stop = (/** @type {number} */ x, /** @type {number} */ y) => ys.indexOf(y) * xs.length + xs.indexOf(x);
  const place = (/** @type {number} */ at) => [xs[at % xs.length], ys[Math.floor(at / xs.length)]];
  const [am, gm, third] = [stop(0, 0), stop(1, 0), stop(0, 1)], best = values.indexOf(Math.max(...values)), central = phi.indexOf(Math.min(...phi));
  const gain = (/** @type {Query} */ query) => Math.max(...query.values) - query.values[central];
  const lead = (/** @type {Query} */ query) => query.values[gm] - query.values[am];
  /** @type {Record<string, (query: Query) => number>} */
  const merits = { gain, geometric: lead, arithmetic: (query) => -lead(query), listed: () => 0 };
  const map = new TerrainMap("terrains"), lastMap = memory(), thirdLook = landmarkLook(data.third, data.means);

  /** @param {Query} query */
  function smallMap(query) {
    const canvas = html("canvas", { width: xs.length, height: ys.length }), pixels = new ImageData(xs.length, ys.length);
    query.values.forEach((value, at) => {
      const row = ys.length - 1 - Math.floor(at / xs.length);
      pixels.data.set([...colourAt(0.5 + (value - query.values[am]) / RANGE / 2), 255], 4 * (row * xs.length + (at % xs.length)));
    });
    canvas.getContext("2d")?.putImageData(pixels, 0, 0);
    const label = `Query ${query.qid}: ${query.text}`;
    return html("button", { class: "small tipped", "data-id": `query:${query.qid}`, "aria-label": label }, canvas, html("span", {}, query.qid));
  }

  const links = new Links(root, {
    describe([id]) {
      const query = queries.find(({ qid }) => id === `query:${qid}`);
      if (!query) return undefined;
      const at = (/** @type {number} */ index) => query.values[index].toFixed(2);
      const facts = `AM ${at(am)} · GM ${at(gm)} · ${thirdLook.short} ${at(third)} · best ${Math.max(...query.values).toFixed(2)}`;
      return [html("b", {}, `${query.qid}: ${query.text}`), html("small", {}, facts)];
    },
    pick(id) {
      if (!id.startsWith("query:")) return;
      session.preview({ chosen: id.slice(6) });
      session.report("open");
    },
  });
  const orders = tabs("The small maps’ order", ORDERS, (order) => session.commit({ order })), gallery = html("div", { class: "gallery" });
  const chosen = html("p", { class: "note" });
  const leftOut = data.leftOut ? ` ${counted(data.leftOut, "judged query has", "judged queries have")} no terrain.` : "";
  root.append(
    html("h2", {}, `MAP is ${values[central].toFixed(3)} at the most central point, and ${values[best].toFixed(3)} at the best${data.third === "relevant" ? ", which only the judgments can find" : ""}`),
    html("div", { class: "stage" }, html("div", { class: "ground" }, map.node), html("section", { class: "queries" }, orders.node, gallery,
      html("div", { class: "map-key" }, html("span", {}, "gain in AP over AM", colourKey(signed(-RANGE, 1), signed(RANGE, 1), 12))))),
    chosen,
    html("p", { class: "footnotes" }, "Each query’s map is stretched so that its three points fall at the same places, so lengths are lost. "
      + `${data.third === "relevant" ? "The third point comes from the judgments: it is an oracle, not a method. " : ""}`
      + `Better points may lie beyond the map’s edge. Click a small map to choose its query.${queries.length > MOST ? ` The first ${MOST} are shown.` : ""}${leftOut}`));

  function drawMap() {
    const mark = (/** @type {number} */ at, /** @type {{colour: string, symbol: string, short: string}} */ look, /** @type {number} */ direction) =>
      ({ id: `place:${look.short}`, at: place(at), look, size: look.symbol === "star" ? 12 : 8, text: `${look.short} ${values[at].toFixed(3)}`, direction });
    const marks = [
      mark(am, landmarkLook("arithmetic", data.means), 1.9), mark(gm, landmarkLook("geometric", data.means), 1.2), mark(third, thirdLook, 0),
      mark(central, { colour: "#D55E00", symbol: "cross", short: "most central" }, Math.PI / 2), mark(best, { ...BEST, short: "best" }, 0),
    ];
    map.caption("All queries together", "", `Mean average precision: ${marks.map(({ text }) => text).join(", ")}`);
    const curves = [{ kind: "path", lines: [[place(am), place(gm)]] }, { kind: "way", lines: [[place(central), place(best)]] }];
    map.draw(data, { marks, curves }, "mean average precision", false);
  }

  return () => {
    const { order, chosen: qid } = session.state, merit = merits[order];
    lastMap([map.measure()], drawMap);
    const sorted = queries.toSorted((a, b) => merit(b) - merit(a)).slice(0, MOST);
    keyed(gallery, sorted.map((query) => query.qid), (_, at) => smallMap(sorted[at]));
    orders.show(order);
    set(chosen, { hidden: qid ? null : "" }).textContent = `In Python, its whole terrain is irgeo.views.geodesic(collection, collection.query(${JSON.stringify(qid)}))`;
    links.light([`query:${qid}`]);
  };
}
