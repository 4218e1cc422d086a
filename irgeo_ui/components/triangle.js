// Draws the curves and marks that Python sends, and reports the query as it is moved.
const SIDE = 440, LEFT = 30, BASE = 412, HEIGHT = Math.sqrt(3) / 2;
const SHAPES = {
  square: "M-1-1H1V1H-1Z",
  diamond: "M0-1.3L1.3 0L0 1.3L-1.3 0Z",
  circle: "M-1 0A1 1 0 0 0 1 0A1 1 0 0 0-1 0Z",
  cross: "M-.4-1.2H.4V-.4H1.2V.4H.4V1.2H-.4V.4H-1.2V-.4H-.4Z",
};
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const editors = new WeakMap();

const toScreen = ([x, y]) => [LEFT + SIDE * x, BASE - SIDE * y];
const place = (p) => toScreen([p[1] + p[2] / 2, p[2] * HEIGHT]);

function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

// A file has no style sheet, so each element takes its look along.
function save(svg) {
  const copy = svg.cloneNode(true), twins = copy.querySelectorAll("*");
  const looks = "display fill fill-opacity stroke stroke-width font-family font-size font-weight text-anchor dominant-baseline";
  svg.querySelectorAll("*").forEach((node, at) => {
    for (const name of looks.split(" ")) twins[at].style.setProperty(name, getComputedStyle(node).getPropertyValue(name));
  });
  copy.style.background = getComputedStyle(svg).getPropertyValue("--st-background-color");
  const href = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  Object.assign(document.createElement("a"), { href, download: "irgeo-triangle.svg" }).click();
}

class Editor {
  constructor(root) {
    this.svg = add(root, "svg", { viewBox: "0 0 500 445", role: "group", "aria-label": "The triangle of three words" });
    const corners = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(place);
    const ground = add(this.svg, "polygon", { class: "ground", points: corners.join(" ") });
    ground.onclick = (event) => this.moveTo(this.pointer(event));
    this.backdrop = add(this.svg, "g");
    this.query = add(this.svg, "g", { class: "document", tabindex: 0, role: "application" });
    add(this.query, "circle", { class: "body", r: 12 });
    add(this.query, "text", {}, "Q");
    this.query.onkeydown = (event) => this.press(event);
    this.query.onpointerdown = (event) => {
      this.query.focus();
      this.svg.setPointerCapture(event.pointerId);
      this.drag = { moved: false };
    };
    this.svg.onpointermove = (event) => this.dragTo(event);
    this.svg.onpointerup = this.svg.onpointercancel = () => this.drop();
    this.readout = make("output", {});
    root.append(make("div", { className: "bar" }, make("button", { onclick: () => save(this.svg) }, "Save as SVG"), this.readout));
  }

  update(data, send) {
    Object.assign(this, { data, send, awaiting: false });
    if (!this.drag && !this.timer) this.point = data.point;
    this.drawBackdrop(data);
    this.drawQuery();
  }

  drawBackdrop(data) {
    this.backdrop.replaceChildren();
    const curves = add(this.backdrop, "g", { class: "curves" });
    for (const { lines, colour, width, dash } of data.curves) {
      const d = lines.map((line) => "M" + line.map(toScreen).join("L")).join("");
      add(curves, "path", { d, stroke: colour, "stroke-width": width, "stroke-dasharray": dash === "solid" ? "none" : "7 5" });
    }
    [[LEFT + 10, BASE + 22], [LEFT + SIDE - 10, BASE + 22], [LEFT + SIDE / 2, 20]].forEach(([x, y], corner) =>
      add(this.backdrop, "text", { x, y, class: "corner" }, data.words[corner]));
    for (const { name, at, colour, symbol, size } of data.marks) {
      const [shape, open] = symbol.split("-");
      const mark = add(this.backdrop, "path", {
        d: SHAPES[shape] ?? SHAPES.cross,
        transform: `translate(${toScreen(at)}) scale(${size / 2}) rotate(${shape === "x" ? 45 : 0})`,
        fill: open ? "none" : colour, stroke: colour, "stroke-width": open ? 4.5 / size : 0,
      });
      add(mark, "title", {}, name);
    }
  }

  drawQuery() {
    const shares = this.data.words.map((word, at) => `${word} ${Math.round(100 * this.point[at])}%`);
    this.query.setAttribute("transform", `translate(${place(this.point)})`);
    this.query.ariaLabel = this.readout.textContent = `Query: ${shares.join(", ")}`;
  }

  pointer(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    return [x, y];
  }

  // The distribution at a place on the screen, kept just inside the triangle.
  distribution([x, y]) {
    const top = (BASE - y) / SIDE / HEIGHT, right = (x - LEFT) / SIDE - top / 2, least = this.data.least;
    const excess = [1 - right - top, right, top].map((p) => Math.max(p - least, 0));
    const sum = excess[0] + excess[1] + excess[2];
    return excess.map((part) => least + (part / sum) * (1 - 3 * least));
  }

  dragTo(event) {
    if (!this.drag) return;
    this.point = this.distribution(this.pointer(event));
    this.drag.moved = true;
    this.drawQuery();
    // One draft at a time: the next waits until Python has answered.
    if (!this.awaiting) { this.awaiting = true; this.send("draft", this.written()); }
  }

  drop() {
    if (this.drag?.moved) this.commit();
    this.drag = null;
  }

  press(event) {
    const arrow = ARROWS[event.key];
    if (!arrow || event.ctrlKey || event.metaKey || event.altKey) return;
    const step = event.shiftKey ? 30 : 6, [x, y] = place(this.point);
    this.moveTo([x + step * arrow[0], y + step * arrow[1]]);
    event.preventDefault();
  }

  moveTo(at) {
    this.point = this.distribution(at);
    this.drawQuery();
    this.commit();
  }

  written() {
    return [...this.point, 1].map((value) => +value.toFixed(3)).join("_");
  }

  // Moves in quick succession reach Python as one.
  commit() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => { this.timer = null; this.send("final", this.written()); }, 60);
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  if (!editors.has(root)) editors.set(root, new Editor(root));
  editors.get(root).update(data, setTriggerValue);
}
