// Fusion as a mean of rankings: the points, the slider between them, the documents, and the list that results.
import { html, set } from "../base/dom.js";
import { Links } from "../base/links.js";
import { judgmentKey } from "../draw/symbols.js";
import { meanButton } from "../parts/controls.js";
import { documentTip, idOf } from "../parts/documents.js";
import { Agreement } from "./agreement.js";
import { fusedList, ranksOf, reasons } from "./list.js";
import { Model, TOP } from "./model.js";
import { Sphere } from "./sphere.js";
import { walk } from "./walk.js";

const REST = 400; // milliseconds, by which the rows have ended their slide

/**
 * @param {Model} model
 * @param {string} id
 */
function tip(model, id) {
  const document = model.byId.get(id), look = model.means.find(({ name }) => id === `mean:${name}`);
  if (document) return [...documentTip(document, ...ranksOf(model, document).parts), html("small", {}, ranksOf(model, document).means.join(" · "))];
  if (look) {
    const measured = model.data.relevant === null ? "" : ` Its AP here is ${model.now[look.name].ap.toFixed(3)}.`;
    return [html("b", {}, look.label), html("small", {}, `It ${look.meaning}.${measured}`)];
  }
  const part = model.parts[Number(id.slice(5))];
  return part && [html("b", {}, part.spec), html("small", {}, `A distribution over ${model.size.toLocaleString("en")} documents. Its top ${TOP} are lit.`)];
}

/** @type {import("../base/session.js").View} */
export function view(root, data, session) {
  const model = new Model(data, session), sphere = new Sphere(model), agreement = new Agreement(model);
  const [walking, list, why] = [walk(model), fusedList(model), reasons(model)];
  const links = new Links(root, {
    describe: ([id]) => tip(model, id),
    related(id) {
      const { ranks } = id.startsWith("part:") ? model.parts[Number(id.slice(5))] : model.now[id.slice(5)] ?? {};
      return ranks ? model.documents.filter(({ place }) => ranks[place] && ranks[place] <= TOP).map(idOf) : [];
    },
    pick(id) {
      if (id.startsWith("mean:")) session.commit({ fuse: id.slice(5) });
      if (id.startsWith("doc:")) session.commit({ doc: id.slice(4) === session.state.doc ? "" : id.slice(4) });
    },
    clear: () => session.commit({ doc: "" }),
  });
  const loss = model.parts.length > 2
    ? "The three rankings and their Fréchet mean lie exactly on this sphere; AM and GM lie off it, and are projected."
    : "The two rankings and their geodesic lie exactly on this sphere; the paths of AM and GM are projected onto it.";
  const swatch = html("i", { class: "swatch" });
  root.append(
    html("div", { class: "toolbar" }, html("span", { class: "choice", role: "group", "aria-label": "The mean" }, "Fuse by", ...model.means.map((mean) => meanButton(mean))),
      html("span", { class: "key" }, html("span", {}, swatch, `its top ${TOP}`)), data.relevant !== null && judgmentKey()),
    html("div", { class: "board" }, html("div", { class: "way" }, sphere.ball.node, walking.node), agreement.picture.node, list.node),
    why.node,
    html("div", { class: "footnotes" }, html("p", { class: "loss" }, `A ranking’s distribution is the softmax of its standardised scores. ${loss} The middle picture’s axes are log probabilities, marked with ranks; for RRF, log ranks.`)),
    ...data.notes.map((/** @type {string} */ note) => html("p", { class: "note" }, note)),
  );
  for (const { name, colour } of model.means) root.style.setProperty(`--${name}`, colour);

  let timer = 0;
  return () => {
    set(root, { "data-mean": session.state.fuse });
    set(swatch, { style: `--own:${model.look.colour}` });
    sphere.ball.measure();
    agreement.picture.measure();
    for (const part of [list, walking, sphere, agreement, why]) part.draw();
    links.light([`mean:${session.state.fuse}`, `doc:${session.state.doc}`]);
    clearTimeout(timer);
    timer = setTimeout(list.settle, REST);
  };
}
