// On the exported site no Python keeps the address, so a step reads and writes its own, under the app's names.
import { PREFIX } from "./controls.js";

const PAUSE = 200; // milliseconds. Browsers limit how often an address may change.

/**
 * A parameter's value, if this step can show it.
 * @param {any} data
 * @param {string} name
 * @param {string} written
 */
function parsed(data, name, written) {
  const among = (/** @type {string[]} */ known) => (known.includes(written) ? written : undefined);
  if (name === "guess") return among(["a", "b", "c", "d", "none"]);
  if (name === "query") return among(data.queries.map((/** @type {string[]} */ [qid]) => qid));
  const control = data.controls.find((/** @type {any} */ each) => PREFIX + each.name === name), value = Number(written || NaN);
  if (!control?.steps) return among(Object.keys(control?.options ?? {}));
  if (data.asked?.includes(name)) return control.steps.includes(value) ? value : undefined;
  const isWhole = control.steps.every(Number.isInteger);
  return value >= control.steps[0] && value <= control.steps.at(-1) && (!isWhole || Number.isInteger(value)) ? value : undefined;
}

/**
 * Takes the state from the address, and returns the function that writes it back.
 * @param {any} data
 * @param {import("../../base/session.js").Session} session
 */
export function followAddress(data, session) {
  const given = [...new URLSearchParams(location.search)].map(([name, written]) => [name, parsed(data, name, written)]);
  session.preview(Object.fromEntries(given.filter(([, value]) => value !== undefined)));
  let timer = 0;
  const write = () => {
    const address = new URL(location.href);
    for (const [name, value] of Object.entries(session.state)) {
      if (value === data.defaults[name]) address.searchParams.delete(name);
      else address.searchParams.set(name, value);
    }
    if (address.href !== location.href) history.replaceState(null, "", address);
  };
  // A link that is pressed at once must find the address up to date.
  for (const type of ["click", "keydown"]) document.addEventListener(type, write, { capture: true });
  return () => {
    clearTimeout(timer);
    timer = setTimeout(write, PAUSE);
  };
}
