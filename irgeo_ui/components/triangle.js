// Draws the curves and marks that Python sends, and reports the documents, or the one query, as they are edited.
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
const radius = (weight) => 6 + 9 * Math.sqrt(weight);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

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
  constructor(root, isQuery) {
    this.isQuery = isQuery;
    root.classList.toggle("query", isQuery);
    this.svg = add(root, "svg", { viewBox: "0 0 500 445", role: "group", "aria-label": "The triangle of three words" });
    const corners = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(place);
    const ground = add(this.svg, "polygon", { class: "ground", points: corners.join(" ") });
    ground.onclick = (event) => this[isQuery ? "moveTo" : "append"](this.distribution(this.pointer(event)));
    this.backdrop = add(this.svg, "g");
    this.layer = add(this.svg, "g");
    this.svg.onpointermove = (event) => this.dragTo(event);
    this.svg.onpointerup = this.svg.onpointercancel = () => this.drop();

    const bar = root.appendChild(Object.assign(document.createElement("div"), { className: "bar" }));
    const button = (textContent, onclick) =>
      bar.appendChild(Object.assign(document.createElement("button"), { textContent, onclick }));
    this.adder = button("Add a document", () => this.append(this.freePlace()));
    button("Lighter", () => this.reweigh(1 / 1.25));
    button("Heavier", () => this.reweigh(1.25));
    this.remover = button("Remove", () => this.remove());
    button("Save as SVG", () => save(this.svg)).className = "save";
    this.readout = bar.appendChild(document.createElement("output"));
    this.chosen = 0;
  }

  update(data, send) {
    Object.assign(this, { data, send, awaiting: false });
    if (!this.drag && !this.timer) this.documents = structuredClone(data.documents);
    this.drawBackdrop(data);
    this.drawDocuments();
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

  // Nodes are kept between runs, so that the keyboard's focus stays where it is.
  drawDocuments() {
    const { names, words, limits } = this.data, nodes = this.layer.children;
    this.chosen = Math.min(this.chosen, this.documents.length - 1);
    while (nodes.length > this.documents.length) this.layer.lastChild.remove();
    while (nodes.length < this.documents.length) this.makeNode(nodes.length);
    this.documents.forEach(({ p, weight }, index) => {
      const node = nodes[index], shares = words.map((word, at) => `${word} ${Math.round(100 * p[at])}%`);
      const description = this.isQuery
        ? `Query: ${shares.join(", ")}`
        : `Document ${names[index]}: ${shares.join(", ")}; weight ${+weight.toFixed(2)}`;
      node.setAttribute("transform", `translate(${place(p)})`);
      node.setAttribute("aria-label", description);
      node.classList.toggle("chosen", index === this.chosen);
      node.querySelector(".body").setAttribute("r", radius(weight));
      node.querySelector(".knob").setAttribute("cx", radius(weight) + 3);
      if (index === this.chosen) this.readout.textContent = description;
    });
    this.adder.disabled = this.documents.length >= limits.documents;
    this.remover.disabled = this.documents.length <= 1;
  }

  makeNode(index) {
    const node = add(this.layer, "g", { class: "document", tabindex: 0, role: "application" });
    add(node, "circle", { class: "body" });
    add(node, "text", {}, this.data.names[index]);
    const knob = add(node, "circle", { class: "knob", r: 5 });
    add(knob, "title", {}, "Drag to change the weight");
    node.onfocus = () => { this.chosen = index; this.drawDocuments(); };
    node.onkeydown = (event) => this.press(event);
    node.onpointerdown = (event) => {
      node.focus();
      this.svg.setPointerCapture(event.pointerId);
      this.drag = { weighs: event.target === knob, moved: false };
    };
  }

  pointer(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    return [x, y];
  }

  // The distribution at a place on the screen, kept just inside the triangle.
  distribution([x, y]) {
    const top = (BASE - y) / SIDE / HEIGHT, right = (x - LEFT) / SIDE - top / 2, least = this.data.limits.probability;
    const excess = [1 - right - top, right, top].map((p) => Math.max(p - least, 0));
    const sum = excess[0] + excess[1] + excess[2];
    return excess.map((part) => least + (part / sum) * (1 - 3 * least));
  }

  freePlace() {
    const turn = 2.4 * this.documents.length, [x, y] = place([1 / 3, 1 / 3, 1 / 3]);
    return this.distribution([x + 90 * Math.cos(turn), y + 90 * Math.sin(turn)]);
  }

  dragTo(event) {
    if (!this.drag) return;
    const current = this.documents[this.chosen], at = this.pointer(event), [x, y] = place(current.p);
    if (this.drag.weighs) this.setWeight((Math.max(Math.hypot(at[0] - x, at[1] - y) - 9, 0) / 9) ** 2);
    else current.p = this.distribution(at);
    this.drag.moved = true;
    this.drawDocuments();
    // One draft at a time: the next waits until Python has answered.
    if (!this.awaiting) { this.awaiting = true; this.send("draft", this.written()); }
  }

  drop() {
    if (this.drag?.moved) this.commit();
    this.drag = null;
  }

  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const current = this.documents[this.chosen], arrow = ARROWS[event.key];
    if (arrow) {
      const step = event.shiftKey ? 30 : 6, [x, y] = place(current.p);
      this.moveTo(this.distribution([x + step * arrow[0], y + step * arrow[1]]));
    } else if (this.isQuery) return;
    else if (event.key === "+" || event.key === "=") this.reweigh(1.25);
    else if (event.key === "-") this.reweigh(1 / 1.25);
    else if (event.key === "Delete" || event.key === "Backspace") this.remove();
    else return;
    event.preventDefault();
  }

  moveTo(p) {
    this.documents[this.chosen].p = p;
    this.commit();
  }

  setWeight(weight) {
    this.documents[this.chosen].weight = clamp(weight, this.data.limits.lightest, this.data.limits.heaviest);
  }

  reweigh(factor) {
    this.setWeight(this.documents[this.chosen].weight * factor);
    this.commit();
  }

  append(p) {
    if (this.adder.disabled) return;
    this.documents.push({ p, weight: 1 });
    this.commit();
    this.layer.lastChild.focus();
  }

  remove() {
    if (this.remover.disabled) return;
    this.documents.splice(this.chosen, 1);
    this.commit();
    this.layer.children[this.chosen].focus();
  }

  written() {
    return this.documents.map(({ p, weight }) => [...p, weight].map((value) => +value.toFixed(3)).join("_")).join("~");
  }

  // Edits in quick succession reach Python as one.
  commit() {
    this.drawDocuments();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => { this.timer = null; this.send("final", this.written()); }, 60);
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  if (!editors.has(root)) editors.set(root, new Editor(root, data.names.length === 1));
  editors.get(root).update(data, setTriggerValue);
}
