// The corners' words: the usual ones, or those that the user types.
import { html, say } from "../base/dom.js";

/** @type {Record<string, Record<string, string>>} For each picture, its settings and their labels. */
const FIELDS = {
  themes: { left_theme: "Left corner", right_theme: "Right corner", top_theme: "Top corner" },
  exact: { left_words: "Left corner", right_words: "Right corner" },
};

/** @param {string} text */
function wordsOf(text) {
  return text.normalize("NFC").toLowerCase().split(/[\s,;·]+/).filter(Boolean);
}

/**
 * Each corner's coordinates. A typed word goes to the first corner that names it, and leaves the usual words of the rest.
 * @param {import("./model.js").Model} model
 * @param {string} view "themes" or "exact".
 */
export function cornersOf(model, view) {
  /** @type {number[][]} */
  const usual = view === "themes" ? model.data.themes : model.data.groups;
  const typed = Object.keys(FIELDS[view]).map((name) => wordsOf(model.session.state[name]));
  const taken = new Set();
  const own = typed.map((words) => words.flatMap((word) => {
    const place = model.places.get(word);
    return place === undefined || taken.has(place) ? [] : (taken.add(place), [place]);
  }));
  const groups = usual.map((group, at) => (own[at].length ? own[at] : group.filter((place) => !taken.has(place))));
  return { groups, unknown: typed.flat().filter((word) => !model.places.has(word)) };
}

/** @param {import("./model.js").Model} model */
export function cornerEditor(model) {
  const { session } = model;
  const fields = Object.entries(FIELDS).flatMap(([view, labels]) => Object.entries(labels).map(([name, label], corner) => {
    const input = html("input", {
      type: "text", maxlength: 1000, spellcheck: "false", autocapitalize: "none",
      oninput: () => session.preview({ [name]: input.value }), onchange: () => session.commit(),
    });
    return { view, name, corner, input, node: html("label", {}, label, input) };
  }));
  const hint = html("small", { role: "status" });
  const reset = () => session.commit(Object.fromEntries(fields.map(({ name }) => [name, ""])));
  const node = html("div", { class: "corner-editor" }, ...fields.map((field) => field.node), hint, html("button", { onclick: reset }, "The usual words"));
  return {
    node,
    /** @param {number} corner */
    focus: (corner) => fields.find((field) => field.view === session.state.view && field.corner === corner)?.input.focus(),
    draw() {
      const { view } = session.state;
      node.hidden = !session.local.editsCorners || !(view in FIELDS);
      if (node.hidden) return;
      const { groups, unknown } = cornersOf(model, view);
      for (const { view: own, name, corner, input, node: label } of fields) {
        label.hidden = own !== view;
        if (input.value !== session.state[name]) input.value = session.state[name];
        input.placeholder = (groups[corner] ?? []).map((place) => model.words[place]).join(" ");
      }
      say(hint, unknown.length ? `None of these documents has “${unknown.join("”, “")}”.` : "Type a few words for a corner, and the documents move as you type.");
    },
  };
}
