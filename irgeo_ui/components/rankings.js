// Users' text enters the page through textContent and attributes alone, so it stays text.
const ROW = 40;

// How the document moves from the left ranking to the right one.
function move(row, side) {
  if (row.other === null) return side === "left" ? "dropped" : "new";
  const rise = side === "left" ? row.rank - row.other : row.other - row.rank;
  if (rise === 0) return "=";
  return `${rise > 0 ? "▲" : "▼"} ${side === "left" ? "to" : "from"} ${row.other}`;
}

function column(data, side, send) {
  const list = make("div", { className: side });
  for (const row of data[side]) {
    const button = make("button", { className: row.relevant ? "relevant" : "", title: `${row.docno}: ${row.title}` });
    button.setAttribute("aria-pressed", row.docno === data.chosen);
    button.onclick = () => send("chosen", row.docno);
    button.append(
      make("span", { className: "rank", textContent: row.rank }),
      make("span", { className: "dot", role: "img", ariaLabel: row.relevant ? "relevant" : "not judged relevant" }),
      make("span", { className: "title", textContent: row.title }),
      make("span", { className: "move", textContent: move(row, side) }),
    );
    const star = make("button", {
      className: "star", textContent: row.marked ? "★" : "☆", title: "Mark as relevant",
      ariaLabel: `Mark as relevant: ${row.title}`, ariaPressed: row.marked, onclick: () => send("marked", row.docno),
    });
    list.appendChild(make("div", { className: "row" })).append(...(side === "left" ? [star, button] : [button, star]));
  }
  return list;
}

function threads(data) {
  const element = (tag, attributes) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  };
  const rows = Math.max(data.left.length, data.right.length);
  const svg = element("svg", { viewBox: `0 0 1 ${rows}`, preserveAspectRatio: "none", width: "100%", height: rows * ROW, "aria-hidden": true });
  const thread = (row, from, to) =>
    svg.append(element("line", { x1: 0, x2: 1, y1: Math.min(from, rows + 2) - 0.5, y2: Math.min(to, rows + 2) - 0.5, class: row.relevant ? "relevant" : "" }));
  for (const row of data.left) thread(row, row.rank, row.other ?? Infinity);
  for (const row of data.right) if ((row.other ?? Infinity) > data.left.length) thread(row, row.other ?? Infinity, row.rank);
  return svg;
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".root");
  if (root.drawn === data) return;
  root.drawn = data;
  const focused = [...root.querySelectorAll("button")].indexOf(parentElement.activeElement);
  root.style.setProperty("--relevant", data.colour);
  root.replaceChildren(column(data, "left", setTriggerValue), threads(data), column(data, "right", setTriggerValue));
  root.querySelectorAll("button")[focused]?.focus({ preventScroll: true });
}
