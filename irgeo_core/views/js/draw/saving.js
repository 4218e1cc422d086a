// Taking a picture away as a file.
import { html } from "../base/dom.js";

const COLOURS = ["fill", "stroke", "stop-color"];
const LOOKS = [
  "display", "opacity", "fill-opacity", "fill-rule", "stop-opacity", "stroke-width", "stroke-opacity", "stroke-dasharray",
  "stroke-linecap", "stroke-linejoin", "paint-order", "font-family", "font-size", "font-weight", "text-anchor",
  "dominant-baseline", "image-rendering",
];

/**
 * Any colour as `rgba(…)`, the one form that every drawing program reads.
 * @param {string} colour
 */
function plain(colour) {
  const parts = colour.match(/^color\(srgb (\S+) (\S+) ([^\s)]+)(?: \/ ([^)]+))?\)$/);
  return parts ? `rgba(${parts.slice(1, 4).map((part) => Math.round(255 * Number(part)))},${parts[4] ?? 1})` : colour;
}

/**
 * A file has no style sheet, so each element takes its look along.
 * @param {SVGSVGElement} picture
 */
function standalone(picture) {
  const copy = /** @type {SVGSVGElement} */ (picture.cloneNode(true)), twins = copy.querySelectorAll("*");
  picture.querySelectorAll("*").forEach((node, at) => {
    const look = getComputedStyle(node), { style } = /** @type {SVGElement} */ (twins[at]);
    for (const name of [...COLOURS, ...LOOKS]) style.setProperty(name, plain(look.getPropertyValue(name)));
  });
  copy.setAttribute("width", String(picture.clientWidth));
  copy.setAttribute("height", String(picture.clientHeight));
  copy.style.background = plain(getComputedStyle(picture).backgroundColor);
  return `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
}

/**
 * @param {SVGSVGElement} picture
 * @param {string} name
 * @param {string} format "svg" or "png".
 */
export async function savePicture(picture, name, format) {
  let href = standalone(picture);
  if (format === "png") {
    const image = html("img", { src: href });
    await image.decode();
    const canvas = html("canvas", { width: 3 * image.width, height: 3 * image.height });
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    href = canvas.toDataURL();
  }
  html("a", { href, download: `irgeo-${name}.${format}` }).click();
}
