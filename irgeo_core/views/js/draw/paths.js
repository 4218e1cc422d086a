// Places on the screen, as SVG writes them.

/** @typedef {ArrayLike<number>} Vector */

/** @param {Vector} at */
function spelled(at) {
  return `${Math.round(10 * at[0]) / 10} ${Math.round(10 * at[1]) / 10}`;
}

/** @param {(Vector | undefined)[][]} lines */
export function pathOf(lines) {
  let path = "";
  for (const line of lines) {
    line.forEach((point, at) => {
      if (point) path += `${line[at - 1] ? "L" : "M"}${spelled(point)}`;
    });
  }
  return path;
}

/** @param {Vector} at */
export function moveTo(at) {
  return `translate(${spelled(at)})`;
}
