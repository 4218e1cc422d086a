// A step of the seminar: its words, a question whose answer waits for a guess, a picture, and perhaps a task.
import { html, say, set } from "../../base/dom.js";
import { followAddress } from "./address.js";
import { makeControls, PREFIX } from "./controls.js";

/**
 * @typedef {object} Moment What a picture is drawn from.
 * @property {Record<string, any>} settings The controls' values, by name.
 * @property {any} given The step's constants.
 * @property {any} found What its study of real text found.
 * @property {boolean} revealed Whether the answer is out. Until then, the picture must not give it away.
 */
/**
 * @typedef {object} Outcome What a picture works out.
 * @property {Record<string, string | number>} [values] For the slots in the words.
 * @property {number} [right] The position of the right option.
 * @property {boolean} [solved] Whether the task is done.
 */
/** @typedef {(changes: Record<string, any>, isLast?: boolean) => void} Change Moves controls, each to its nearest step. */
/** @typedef {{session: import("../../base/session.js").Session, root: HTMLElement, change: Change}} Stage */
/** @typedef {(stage: Stage) => {node: HTMLElement, draw: (moment: Moment) => Outcome}} Drawing */

const LETTERS = "abcd";
const OPENINGS = { right: "Right: ", wrong: "Not quite. The answer: ", shown: "" };

/**
 * An element that holds the lessons' own HTML, from teaching/markup.py.
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {import("../../base/dom.js").Attributes} attributes
 * @param {string} markup
 */
function worded(tag, attributes, markup) {
  return Object.assign(html(tag, attributes), { innerHTML: markup });
}

/**
 * @param {string} template
 * @param {Record<string, unknown>} values
 */
function filled(template, values) {
  return template.replace(/\{(\w+)\}/g, (slot, name) => String(values[name] ?? slot));
}

/**
 * Only a wording is HTML. Any other value may quote a collection, and stays text.
 * @param {HTMLElement} root
 * @param {Record<string, any>} values
 * @param {Record<string, string[]>} wordings
 */
function fillSlots(root, values, wordings) {
  for (const slot of root.querySelectorAll("[data-slot]")) {
    const name = slot.getAttribute("data-slot") ?? "", value = String(values[name] ?? "…");
    if (!wordings[name]) say(slot, value);
    else if (slot.getAttribute("data-shown") !== value) set(slot, { "data-shown": value }).innerHTML = wordings[name][values[name]] ?? "";
  }
}

/**
 * @param {any} data
 * @param {import("../../base/session.js").Session} session
 */
function makeQuestion(data, session) {
  let hasJustGuessed = false;
  /** @type {number | undefined} The right option when the guess was made. A drag or another query may change it. */
  let judged;
  const guess = (/** @type {string} */ letter) => {
    const proof = Object.entries(data.proof).map(([name, value]) => [PREFIX + name, value]);
    hasJustGuessed = true;
    session.commit({ guess: letter, ...Object.fromEntries(proof.filter(([name]) => session.state[name] === data.defaults[name])) });
  };
  /** @type {HTMLElement[]} */
  const buttons = data.options.map((/** @type {string} */ option, /** @type {number} */ at) => worded("button", { onclick: () => guess(LETTERS[at]) }, option));
  const options = html("div", { class: "options" }, ...buttons, html("button", { class: "quiet", onclick: () => guess("none") }, "Show me"));
  const verdict = html("b"), answer = html("p", { class: "answer", tabindex: -1 }, verdict, " ", worded("span", {}, data.answer));
  return {
    node: html("section", { class: "question" }, html("p", {}, html("b", { class: "cue" }, "Predict."), " ", worded("span", {}, data.question)), options, answer),
    /** @param {number} right */
    draw(right) {
      const { guess: chosen } = session.state;
      judged = chosen ? (judged ?? right) : undefined;
      const kind = chosen === "none" || judged !== right ? "shown" : chosen === LETTERS[right] ? "right" : "wrong";
      for (const button of buttons) button.hidden = !button.textContent;
      options.hidden = Boolean(chosen);
      answer.hidden = !chosen;
      say(set(verdict, { "data-verdict": kind }), `${OPENINGS[kind]}${buttons[right].textContent}.`);
      // The pressed button is gone, so a keyboard and a screen reader go on from the answer.
      if (hasJustGuessed) answer.focus({ preventScroll: true });
      hasJustGuessed = false;
    },
  };
}

/** @param {string[]} words What to do, and what is said when it is done. */
function makeTask([todo, done]) {
  const cue = html("b", { class: "cue" }), parts = [worded("span", {}, todo), worded("span", {}, done)];
  const node = html("p", { class: "task", role: "status" }, cue, " ", ...parts);
  return {
    node,
    /** @param {boolean} solved */
    draw(solved) {
      node.classList.toggle("solved", solved);
      say(cue, solved ? "✓ Done." : "Your turn.");
      parts[0].hidden = solved;
      parts[1].hidden = !solved;
    },
  };
}

/**
 * A lesson's view.
 * @param {Record<string, Drawing>} drawings Its steps' pictures, by name.
 * @returns {import("../../base/session.js").View}
 */
export function lesson(drawings) {
  return (root, data, session) => {
    const controls = makeControls(data, session), question = makeQuestion(data, session), task = data.task.length ? makeTask(data.task) : undefined;
    const picture = drawings[data.picture]({ session, root, change: controls.change });
    const keepAddress = session.isLive ? undefined : followAddress(data, session);
    const text = html("div", { class: "prose" }, worded("p", {}, data.text), data.formula && worded("p", { class: "formula" }, data.formula));
    const notice = html("p", { class: "note", role: "status" }), alt = html("p"), code = html("pre");
    const more = html("div", { class: "extras" },
      html("details", {}, html("summary", {}, "The picture in words"), alt), html("details", {}, html("summary", {}, "Its Python"), code));
    const shown = html("div", { class: "shown" }, notice, picture.node, controls.node);
    root.append(html("div", { class: "slide", "data-picture": data.picture }, text, shown, question.node, task?.node, more));

    return () => {
      const { state } = session, settings = controls.draw(), revealed = Boolean(state.guess);
      const asked = JSON.stringify(data.asked?.map((/** @type {string} */ name) => state[name]));
      const answer = session.answers.find((each) => JSON.stringify(each.question) === asked);
      keepAddress?.();
      // While Python works on another query, the last one stays in sight.
      root.classList.toggle("waiting", Boolean(asked) && !answer);
      if (asked && !answer) return;
      say(notice, answer?.problem ?? "");
      notice.hidden = !answer?.problem;
      for (const node of [text, picture.node, question.node, more]) node.hidden = !notice.hidden;
      if (task) task.node.hidden = !revealed || !notice.hidden;
      if (answer?.problem) return;

      const outcome = picture.draw({ settings, given: data.given, found: answer?.picture, revealed });
      const values = { ...settings, ...answer?.values, ...outcome.values };
      fillSlots(root, values, data.wordings);
      question.draw(outcome.right ?? answer?.right ?? data.right);
      task?.draw(Boolean(outcome.solved));
      say(alt, filled(data.alt, values));
      say(code, filled(data.code, values));
      set(picture.node, { role: "group", "aria-label": alt.textContent });
    };
  };
}
