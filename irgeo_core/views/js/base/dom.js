// Making elements. A child that is a string becomes a text node, so users' text stays text.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, any>} Attributes A key such as `onclick` is a listener; null or false removes one. */

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes
 */
export function set(node, attributes) {
  for (const name in attributes) {
    const value = attributes[name];
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value === null || value === undefined || value === false) node.removeAttribute(name);
    else if (node.getAttribute(name) !== String(value)) node.setAttribute(name, value);
  }
  return node;
}

/**
 * @template {Element} T
 * @param {T} node
 * @param {Child[]} children
 */
export function fill(node, ...children) {
  node.replaceChildren(...children.filter((child) => child !== null && child !== undefined && child !== false));
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(set(document.createElement(tag), attributes), ...children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes), ...children);
}

/**
 * Sets a node's text only if it differs, which spares the browser a layout.
 * @param {Element} node
 * @param {string} text
 */
export function say(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Keeps one child of `parent` for each key, in order. Nodes that stay keep the focus and the pointer.
 * @template {Element} T
 * @param {Element} parent
 * @param {string[]} keys
 * @param {(key: string, at: number) => T} make
 * @returns {T[]}
 */
export function keyed(parent, keys, make) {
  const wanted = new Set(keys), old = new Map();
  for (const node of Array.from(parent.children)) {
    const key = node.getAttribute("data-key") ?? "";
    if (wanted.has(key)) old.set(key, node);
    else node.remove();
  }
  return keys.map((key, at) => {
    const node = old.get(key) ?? set(make(key, at), { "data-key": key });
    if (parent.children[at] !== node) parent.insertBefore(node, parent.children[at] ?? null);
    return node;
  });
}

/**
 * A function that computes again only when one of its `inputs` is another value or object.
 * @template T
 * @returns {(inputs: unknown[], compute: () => T) => T}
 */
export function memory() {
  /** @type {unknown[] | undefined} */
  let last;
  /** @type {T} */
  let result;
  return (inputs, compute) => {
    if (last?.length !== inputs.length || inputs.some((input, at) => input !== last?.[at])) {
      result = compute();
      last = inputs;
    }
    return result;
  };
}

/**
 * Follows a drag by mouse, pen or finger. `start` may return false to let a press pass.
 * @param {HTMLElement | SVGElement} node
 * @param {{start?: (event: PointerEvent) => boolean | void, move: (event: PointerEvent, dx: number, dy: number) => void,
 *   end?: () => void}} handlers
 */
export function onDrag(node, { start, move, end }) {
  /** @type {{x: number, y: number, moved: boolean} | undefined} */
  let drag;
  let justDragged = false;
  const finish = () => {
    justDragged = Boolean(drag?.moved);
    drag = undefined;
    if (justDragged) end?.();
  };
  set(node, {
    onpointerdown(/** @type {PointerEvent} */ event) {
      justDragged = false;
      if (event.button === 0 && start?.(event) !== false) drag = { x: event.clientX, y: event.clientY, moved: false };
    },
    onpointermove(/** @type {PointerEvent} */ event) {
      if (!drag) return;
      if (!event.buttons) return finish();
      const dx = event.clientX - drag.x, dy = event.clientY - drag.y;
      if (!drag.moved && Math.hypot(dx, dy) < 4) return; // a click is seldom quite still
      if (!drag.moved) node.setPointerCapture(event.pointerId);
      drag = { x: event.clientX, y: event.clientY, moved: true };
      move(event, dx, dy);
    },
    onpointerup: finish,
    onpointercancel: finish,
  });
  // A finger on something movable drags it. Elsewhere it may scroll the page.
  const hold = (/** @type {Event} */ event) => drag && /** @type {Element} */ (event.target).closest(".movable") && event.preventDefault();
  node.addEventListener("touchmove", hold, { passive: false });
  node.addEventListener("click", (event) => justDragged && event.stopImmediatePropagation(), { capture: true });
}

/**
 * The step that an arrow key asks for, with y growing downwards. The key then does not scroll the page.
 * @param {KeyboardEvent} event
 * @returns {number[] | undefined}
 */
export function arrowStep(event) {
  const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (!step || event.ctrlKey || event.metaKey || event.altKey) return undefined;
  event.preventDefault();
  return event.shiftKey ? step.map((part) => 4 * part) : step;
}

/** @param {number} share */
export function percent(share) {
  if (share > 0 && share < 0.00095) return "<0.1%";
  return `${(100 * share).toFixed(share > 0 && share < 0.0995 ? 1 : 0)}%`;
}

/**
 * @param {number} value
 * @param {number} [digits]
 */
export function signed(value, digits = 3) {
  const size = Math.abs(value).toFixed(digits);
  if (Number(size) === 0) return `±${size}`;
  return `${value > 0 ? "+" : "−"}${size}`;
}

/**
 * @param {number} count
 * @param {string} singular
 * @param {string} [plural]
 */
export function counted(count, singular, plural = `${singular}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? singular : plural}`;
}
