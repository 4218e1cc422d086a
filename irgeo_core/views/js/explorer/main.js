// The explorer: a query's feedback documents and their means, linked to the words and the ranking that they give.
import { html, percent, set } from "../base/dom.js";
import { Links } from "../base/links.js";
import { judgmentKey } from "../draw/symbols.js";
import { checkbox, meanKey, morphControl, tabs } from "../parts/controls.js";
import { documentTip } from "../parts/documents.js";
import { card } from "./card.js";
import { cornerEditor, cornersOf } from "./corners.js";
import { QUERY } from "./meaning.js";
import { Model, WALKER } from "./model.js";
import { documentsPanel, rankingPanels, wordsPanel } from "./panels.js";
import { Pictures } from "./pictures.js";

const VIEWS = { themes: "Themes", exact: "Exact", projection: "Tangent", layout: "Forces", kernel: "Kernels", meaning: "Meaning" };

/**
 * @param {Model} model
 * @param {Pictures} pictures
 * @param {string[]} ids
 */
function tip(model, pictures, [id, other]) {
  if (other) {
    const [row, column] = [id, other].map((each) => [...model.ids, "mean:arithmetic", "mean:geometric"].indexOf(each));
    const [heat, diffusion] = pictures.kernels.map((values) => values[row][column].toFixed(2));
    return [html("b", {}, `${model.name(id)} and ${model.name(other)}`), html("small", {}, `heat kernel ${heat} · diffusion kernel ${diffusion}`)];
  }
  const document = model.document(id), at = model.ids.indexOf(id), look = model.looks.get(id.slice(5));
  if (document) {
    const rank = (model.ranking()?.top.indexOf(document.docno) ?? -1) + 1;
    const origin = pictures.meaning.ids.includes(id) ? "found by meaning alone" : "brought in by feedback";
    const facts = [at < 0 ? origin : `weight ${percent(model.weights[at])}`, rank ? `rank ${rank} after feedback` : ""];
    return [...documentTip(document, ...facts.filter(Boolean)), ...pictures.meaning.neighbours(id)];
  }
  if (id === QUERY) return [html("b", {}, "The query"), ...pictures.meaning.neighbours(id)];
  if (id === WALKER) return [html("b", {}, `Feedback goes through this point: ${model.centreName}`)];
  if (id.startsWith("corner:")) {
    const words = cornersOf(model, model.session.state.view).groups[Number(id.slice(7))].map((place) => model.words[place]);
    return [words.join(", "), html("small", {}, "Click to choose other words.")];
  }
  return look && id.startsWith("mean:") ? [html("b", {}, look.label), html("small", {}, `It ${look.meaning}.`)] : undefined;
}

/** @type {import("../base/session.js").View} */
export function view(root, data, session) {
  const model = new Model(data, session), { local } = session;
  const editCorners = (/** @type {boolean} */ isOn, corner = 0) => {
    local.editsCorners = isOn;
    editor.draw();
    editor.focus(corner);
    session.redraw();
  };

  /** @param {string} id */
  function pick(id) {
    const { picked } = model;
    if (id.startsWith("corner:")) return editCorners(true, Number(id.slice(7)));
    if (!model.point(id) && !model.document(id)) return undefined;
    if (picked.includes(id)) return session.commit({ pick: picked.filter((other) => other !== id) });
    // The first pick stays, so that one document can be compared with many in turn.
    const first = model.point(id) ? picked.slice(0, 1).filter((other) => model.point(other)) : [];
    return session.commit({ pick: [...first, id] });
  }

  /** @type {Links} */
  const links = new Links(root, {
    describe: (ids) => tip(model, pictures, ids),
    related(id) {
      if (id.startsWith("pair:")) return pictures.meaning.related(id);
      const place = id.startsWith("word:") ? model.places.get(id.slice(5)) : undefined;
      if (place !== undefined) return model.ids.filter((_, at) => model.documents[at].terms.includes(place));
      const document = model.document(id);
      return document ? document.terms.map((term) => `word:${model.words[term]}`) : [];
    },
    pick,
    clear: () => (local.editsCorners ? editCorners(false) : session.commit({ pick: [] })),
    changed: () => session.redraw(),
  });
  const pictures = new Pictures(model, links), editor = cornerEditor(model), picks = card(model), ranking = rankingPanels(model);
  const panels = [documentsPanel(model), wordsPanel(model), ranking];
  const views = tabs("Pictures", VIEWS, (name) => session.commit({ view: name })), means = meanKey(data.means, session);
  const zoom = checkbox("Zoom in", (isOn) => session.commit({ zoom: isOn }));
  const cornersButton = html("button", { onclick: () => editCorners(!local.editsCorners) }, "Corners…");
  const encoders = html("select", { "aria-label": "The encoder", onchange: () => session.commit({ model: encoders.value }) },
    ...data.models.map((/** @type {string} */ name) => html("option", {}, name)));
  /** @type {[HTMLElement, string[]][]} Each control, and the pictures that have it. */
  const tools = [
    [morphControl(session), ["themes", "exact"]],
    [cornersButton, ["themes", "exact"]],
    [html("label", {}, zoom, "zoom"), ["exact"]],
    [html("button", { onclick: () => session.commit({ seed: (session.state.seed + 1) % 1e6 }) }, "New start"), ["layout"]],
    [encoders, data.models.length > 1 ? ["meaning"] : []],
  ];
  const key = data.relevant === null ? html("span", { class: "key" }) : judgmentKey();
  const sign = (/** @type {string} */ kind, /** @type {string} */ text, /** @type {string} */ title) => html("span", { title }, html("i", { class: kind }), text);
  key.append(sign("halo", "weight", "A halo’s area is the document’s weight. Its number is its rank before feedback, and + marks a newcomer."),
    sign("pin", "true place", "Markers that would overlap step aside, and a pin keeps the place."));
  means.node.prepend(sign("ring", "feedback", "Feedback goes through the point in the ring."));
  root.append(
    html("div", { class: "toolbar" }, views.node, ...tools.map(([node]) => node)),
    editor.node,
    html("div", { class: "stage", tabindex: -1 }, pictures.node, picks.node),
    ranking.bar,
    html("div", { class: "footnotes" }, pictures.loss, html("div", { class: "legend" }, means.node, key)),
    ...data.notes.map((/** @type {string} */ note) => html("p", { class: "note" }, note)),
    html("div", { class: "panels" }, ...panels.map(({ node }) => node)),
  );
  for (const name of ["arithmetic", "geometric"]) root.style.setProperty(`--${name}`, model.looks.get(name)?.colour ?? "");

  return () => {
    const { state } = session;
    picks.node.hidden = !model.picked.length;
    for (const [node, among] of tools) node.hidden = !among.includes(state.view);
    editor.draw();
    pictures.measure();
    for (const part of [...panels, pictures, picks, means]) part.draw();
    views.show(state.view);
    encoders.value = state.model;
    means.node.hidden = state.view === "meaning";
    zoom.checked = state.zoom;
    set(cornersButton, { "aria-expanded": String(Boolean(local.editsCorners)) });
    links.light(model.picked);
  };
}
