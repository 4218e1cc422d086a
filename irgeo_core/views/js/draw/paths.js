// Places on the screen, as SVG writes them.

/** @typedef {ArrayLike<number>} Vector */

/** @param {(Vector | undefined)[][]} lines */
export function pathOf(lines) {
  let path = "";
  for (const line of lines) {
    line.forEach((point, at) => {
      if (point) path += `${line[at - 1] ? "L" : "M"}${point[0].toFixed(1)} ${point[1].toFixed(1)}`;
    });
  }
  return path;
}

/** @param {Vector} at */
export function moveTo(at) {
  return `translate(${at[0].toFixed(1)} ${at[1].toFixed(1)})`;
}
