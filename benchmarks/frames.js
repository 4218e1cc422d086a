// Makes one change in every frame, as a moving pointer does, and gives the milliseconds between the frames.

/**
 * @param {HTMLElement} root A view.
 * @param {string} action
 * @returns {Promise<number[]>}
 */
async function frameTimes(root, action) {
  const find = (/** @type {string} */ selector) => /** @type {HTMLInputElement} */ (root.querySelector(selector));
  const slide = (/** @type {string} */ label) => (/** @type {number} */ at) => {
    const input = find(`input[aria-label^="${label}"]`);
    input.valueAsNumber = Math.abs((at % 20) - 10) / 10;
    input.dispatchEvent(new Event("input"));
  };
  const press = (/** @type {string} */ selector) => (/** @type {number} */ at) =>
    find(selector).dispatchEvent(new KeyboardEvent("keydown", { key: at % 20 < 10 ? "ArrowRight" : "ArrowLeft" }));
  const dots = root.querySelectorAll(".simplex .dot");
  /** @type {Record<string, (at: number) => void>} */
  const actions = {
    nothing() {},
    pointing: (at) => dots[at % dots.length].dispatchEvent(new PointerEvent("pointerover", { bubbles: true })),
    turning: press(".sphere .canvas"),
    bending: slide("Bend"),
    walking: slide("Walk"),
    weighing: slide("Weight of document 3"),
    probing: press(".terrain .canvas"),
  };
  /** @type {number[]} */
  const times = [];
  for (let at = 0; at < 140; at++) {
    actions[action](at);
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(20).map((time, at) => time - times[at + 19]);
}

Object.assign(window, { frameTimes });
