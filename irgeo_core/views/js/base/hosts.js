// The three hosts of a view: a file, a notebook and a Streamlit page.
import { html } from "./dom.js";
import { Session } from "./session.js";

/** @typedef {import("./session.js").View} View */

/**
 * @param {View} view
 * @param {string} style
 */
export function inFile(view, style) {
  return (/** @type {HTMLElement} */ element, /** @type {import("./session.js").Message} */ message) =>
    new Session(element, style, view).receive(message);
}

/**
 * An anywidget module.
 * @param {View} view
 * @param {string} style
 */
export function inNotebook(view, style) {
  return {
    /** @param {{model: any, el: HTMLElement}} host */
    render({ model, el }) {
      const session = new Session(el.appendChild(html("div")), style, view, (report) => {
        model.set("report", report);
        model.save_changes();
      });
      const receive = () => session.receive({ ...model.get("payload"), ...model.get("reply") });
      model.on("change:reply", receive);
      receive();
      return () => {
        model.off("change:reply", receive);
        session.close();
      };
    },
  };
}

/**
 * A Streamlit component, which is called again with every run's data.
 * @param {View} view
 * @param {string} style
 */
export function inStreamlit(view, style) {
  /** @param {{parentElement: HTMLElement, data: any, setTriggerValue: (name: string, value: unknown) => void}} host */
  return ({ parentElement, data, setTriggerValue }) => {
    const element = /** @type {HTMLElement & {session?: Session}} */ (parentElement.querySelector(".irgeo-view"));
    const session = (element.session ??= new Session(element, style, view));
    session.send = data.isAlone ? undefined : (report) => setTriggerValue("report", report);
    session.receive(data);
    return () => session.close();
  };
}
