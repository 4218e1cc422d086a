// The slider between the first two rankings, with AP and MAP along it.
import { counted, fill, html, say, set, svg } from "../base/dom.js";
import { pathOf } from "../draw/paths.js";
import { slider } from "../parts/controls.js";

/**
 * The value between the even steps at which `values` are known.
 * @param {number[]} values
 * @param {number} share
 */
function between(values, share) {
  const place = share * (values.length - 1), before = Math.min(Math.floor(place + 1e-9), values.length - 2), part = place - before;
  return { value: values[before] + part * (values[before + 1] - values[before]), isExact: Math.abs(part - Math.round(part)) < 1e-6 };
}

/**
 * One measure's curves, on the slider's scale.
 * @param {import("./model.js").Model} model
 * @param {string} name
 * @param {string} meaning
 */
function chart(model, name, meaning) {
  const plot = svg("svg", { class: "plot", role: "img", "aria-label": `${name} along the slider` }), number = html("b"), remark = html("small", {}, meaning);
  const ends = [html("span", { class: "end" }), html("span", { class: "end" })];
  return {
    node: html("div", { class: `step measure ${name.toLowerCase()}` }, html("p", {}, html("span", {}, name, " ", number), remark), ends[0], plot, ends[1]),
    /**
     * @param {Record<string, number[]> | undefined} curves
     * @param {string} absence What to say without them.
     * @param {number} [exact] The value at the slider, if it is known.
     */
    draw(curves, absence, exact) {
      const { look } = model, { share } = model.session.state, width = plot.clientWidth - 20, height = plot.clientHeight - 12;
      say(remark, curves ? meaning : absence);
      if (!curves) return [plot, number, ...ends].forEach((node) => node.replaceChildren());
      const all = Object.values(curves).flat(), low = Math.min(...all), span = Math.max(...all) - low, own = curves[look.name];
      const place = (/** @type {number} */ along, /** @type {number} */ value) => [10 + along * width, 6 + (span > 1e-9 ? 1 - (value - low) / span : 0.5) * height];
      const { value, isExact } = exact === undefined ? between(own, share) : { value: exact, isExact: true }, [x, y] = place(share, value);
      const line = (/** @type {string} */ mean) => svg("path", {
        class: `road ${mean}`, "data-id": `mean:${mean}`, d: pathOf([curves[mean].map((each, at, { length }) => place(at / (length - 1), each))]),
      });
      fill(plot, svg("path", { class: "axes", d: `M${x} 0V${height + 12}` }),
        svg("g", { class: "curves" }, ...Object.keys(curves).filter((mean) => mean !== look.name).map(line), line(look.name)),
        svg("circle", { cx: x, cy: y, r: 4.5, fill: look.colour, stroke: "var(--ground)", "stroke-width": 1.5 }));
      say(number, `${isExact ? "" : "≈"}${value.toFixed(3)}`);
      return [own[0], own[own.length - 1]].forEach((end, side) => {
        say(set(ends[side], { style: `top:${place(side, end)[1].toFixed(0)}px` }), end.toFixed(3));
      });
    },
  };
}

/** @param {import("./model.js").Model} model */
export function walk(model) {
  const { session, parts, data } = model;
  const control = (/** @type {string} */ key, /** @type {string} */ label, /** @type {number} */ step) =>
    slider(label, { step, move: (value) => session.preview({ [key]: value }), drop: (value) => session.commit({ [key]: value }) });
  const name = (/** @type {number} */ at) => html("b", { class: "part", "data-id": `part:${at}`, title: parts[at].name, style: `--own:${parts[at].colour}` }, parts[at].name);
  const share = control("share", `Move from ${parts[0].name} to ${parts[1].name}`, 0.01), third = parts[2] && control("last", `The share of ${parts[2].name}`, 0.05);
  set(share, { style: `--track:linear-gradient(to right,${parts[0].colour},${parts[1].colour})` });
  const ap = chart(model, "AP", "this query"), map = chart(model, "MAP", counted(data.queries, "judged query", "judged queries"));
  map.node.hidden = !data.queries;
  return {
    node: html("div", { class: "walking" },
      third && html("div", { class: "step" }, html("span", { class: "part" }, "both"), third, name(2)),
      html("div", { class: "step" }, name(0), share, name(1)), ap.node, map.node),
    draw() {
      share.valueAsNumber = session.state.share;
      if (third) third.valueAsNumber = session.state.last;
      ap.draw(model.precisions, "needs a judged query", model.now[model.look.name].ap);
      map.draw(model.meanPrecisions, session.isLive ? "is being measured…" : "needs Python at this share");
    },
  };
}
