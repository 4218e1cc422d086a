function group(title, links, kind) {
  const item = (link) => make("li", {}, make("a", {}, link.title), kind === "directory" ? make("p", {}, link.pitch) : "");
  return make("section", {}, make("h3", {}, title), make("ul", {}, ...links.map(item)));
}

// Brings the top of the page into sight, through an unseen element that the shell puts there.
function showPage() {
  const mark = document.querySelector(".irgeo-unseen");
  for (let box = mark; box; box = box.parentElement) box.scrollTop = 0;
  // On a phone the sidebar covers the page, and closes at a press outside it.
  mark?.dispatchEvent(new MouseEvent("mousedown", { bubbles: true }));
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".root"), links = Object.values(data.groups).flat();
  // Built once, so that the keyboard's focus outlives a run.
  if (!root.firstChild) {
    const groups = Object.entries(data.groups).map(([title, each]) => group(title, each, data.kind));
    root.append(make("nav", { className: data.kind, ariaLabel: data.kind }, ...groups));
  }
  root.querySelectorAll("a").forEach((anchor, at) => {
    const { page, href } = links[at];
    Object.assign(anchor, { href, ariaCurrent: page === data.current ? "page" : null });
    // A plain click stays in the session, which holds uploads and marks. Others open a tab or a window.
    anchor.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
      event.preventDefault();
      setTriggerValue("followed", page);
      showPage();
    };
  });
}
