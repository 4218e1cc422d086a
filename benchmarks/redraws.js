// From the next key press, notes when each drawing in sight shows something new: `window.redraws`, in ms.
// `window.rewritten` is when the text around the drawings last changed.
() => {
  const inSight = (node) => node.getBoundingClientRect().top < innerHeight && node.getBoundingClientRect().bottom > 0;
  // A chart may be replaced whole, so each is found by its key. The first value is cheap to compare.
  const read = (key) => {
    const box = document.getElementsByClassName(key)[0], plot = box?.querySelector(".js-plotly-plot");
    if (plot) return [plot.data, () => JSON.stringify(plot.data)];
    const own = [...(box?.querySelectorAll("*") ?? [])].find((node) => node.shadowRoot)?.shadowRoot.querySelector(".root");
    return [own?.querySelector(".curves"), () => own?.innerHTML];
  };
  const all = [...document.querySelectorAll("[data-testid=stElementContainer][class*=st-key-]")]
    .filter(inSight)
    .map((box) => [...box.classList].find((name) => name.startsWith("st-key-")));
  const keys = all.filter((key) => read(key)[0]);
  // A view may draw in several steps, so its last change counts.
  const viewOf = (key) =>
    [...document.getElementsByClassName(key)[0].querySelectorAll("*")].map((node) => node.shadowRoot?.querySelector(".irgeo-view")?.shadowRoot).find(Boolean);
  window.viewers?.forEach((observer) => observer.disconnect());
  const watchViews = (start) => {
    window.viewers = all.filter(viewOf).map((key) => {
      const observer = new MutationObserver(() => requestAnimationFrame(() => window.redraws.set(key, performance.now() - start)));
      observer.observe(viewOf(key), { subtree: true, childList: true, attributes: true });
      return observer;
    });
  };
  const waiting = new Map(keys.map((key) => [key, { token: read(key)[0], content: read(key)[1]() }]));
  window.redraws = new Map();
  const watch = (start) => {
    for (const [key, before] of waiting) {
      const [token, content] = read(key);
      if (!token || token === before.token) continue;
      before.token = token;
      if (content() === before.content) continue;
      waiting.delete(key);
      requestAnimationFrame(() => window.redraws.set(key, performance.now() - start));
    }
    if (waiting.size) window.watching = setTimeout(watch, 4, start);
  };
  window.rewritten = 0;
  window.reader?.disconnect();
  const readText = (start) => {
    const isText = ({ target }) => target.parentElement?.closest("[data-testid=stMarkdownContainer], [data-testid=stCaptionContainer], h2");
    window.reader = new MutationObserver((changes) => changes.some(isText) && (window.rewritten = performance.now() - start));
    window.reader.observe(document.querySelector("[data-testid=stMain]"), { subtree: true, characterData: true, childList: true });
  };
  addEventListener("keydown", () => [watch, watchViews, readText].forEach((begin) => begin(performance.now())), { once: true, capture: true });
}
