"""Finding what a reader would see as broken in a view."""

_FAULTS = """(root) => {
  const faults = [], isShown = (node) => node.textContent && node.getBoundingClientRect().width > 0;
  for (const canvas of root.querySelectorAll("svg.canvas")) {
    const frame = canvas.getBoundingClientRect(), texts = [...canvas.querySelectorAll("text")].filter(isShown);
    // A line's box has room above and below its letters.
    const boxes = texts.map((text) => text.getBoundingClientRect()).map(({ left, right, top, bottom, height }) =>
      ({ left, right, top: top + 0.2 * height, bottom: bottom - 0.2 * height }));
    boxes.forEach((a, i) => {
      if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom)
        faults.push(`${texts[i].textContent} is clipped`);
      boxes.slice(0, i).forEach((b, j) => {
        if (a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom && b.top < a.bottom)
          faults.push(`${texts[i].textContent} lies on ${texts[j].textContent}`);
      });
    });
    for (const label of frame.width ? canvas.querySelectorAll(".label.corner[display=none]") : [])
      faults.push(`the corner ${label.textContent} has no label`);
  }
  const nonsense = /\\b(NaN|undefined|Infinity|null)\\b/;
  for (const node of root.querySelectorAll("*"))
    for (const { name, value } of node.attributes)
      if (/^(d|transform|r|x|y|style|width|aria-label)$/.test(name) && /NaN|Infinity/.test(value))
        faults.push(`${node.tagName} has ${name}=${value.slice(0, 30)}`);
  if (nonsense.test(root.innerText)) faults.push(`it says ${root.innerText.match(nonsense)[0]}`);
  if (root.scrollWidth > root.clientWidth + 1) faults.push("it is wider than its page");
  return faults;
}"""


def drawn(page):
    """Waits until what was asked for is on the screen."""
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def faults(view):
    """Labels that are clipped or overlap, and numbers that are none."""
    drawn(view.page)
    return view.evaluate(_FAULTS)


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, across, down, while_held=lambda: None):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(start[0] + across, start[1] + down, steps=3)
    drawn(page)
    while_held()
    page.mouse.up()
