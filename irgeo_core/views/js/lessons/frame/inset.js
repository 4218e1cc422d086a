// One of irgeo's own views inside a step, with only the parts that the step speaks of.
import { html } from "../../base/dom.js";
import { Session } from "../../base/session.js";

const TYPE = ".view { font-size: inherit; }";
export const BRIEF_EXPLORER = `
  .toolbar, .means, .corner-editor, .panel.documents, .panel.ranking, .weighing, .facts > button, .saves, .loss, .moving { display: none; }
  .label.corner { pointer-events: none; }
  .stage { --height: var(--inset-height); }
  .pair { grid-template-columns: 1fr; }`;

export class Inset {
  /**
   * @param {import("../../base/session.js").View} view
   * @param {string} style Rules that follow the view's own.
   * @param {() => void} [drawn] Called whenever the view has drawn itself.
   */
  constructor(view, style, drawn) {
    this.node = html("div", { class: "inset" });
    /** @type {import("../../base/session.js").View} */
    this.view = (root, data, session) => {
      const draw = view(root, data, session);
      return () => (draw(), drawn?.());
    };
    this.style = style;
    /** @type {Session | undefined} */
    this.session = undefined;
  }

  /**
   * @param {{message: import("../../base/session.js").Message, style: string}} found From `embedded` in teaching/steps.py.
   * @param {import("../../base/session.js").State} [opening] Changes to the state that it opens with.
   */
  show({ message, style }, opening = {}) {
    const session = (this.session ??= new Session(this.node, style + TYPE + this.style, this.view));
    if (session.key !== message.key) session.receive({ ...message, state: { ...message.state, ...opening } });
    return session;
  }
}
