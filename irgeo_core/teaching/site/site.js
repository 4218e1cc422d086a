// The site's bar: a presenter's keys, the app's links, and settings that last through a lesson.
const link = (/** @type {string} */ selector) => /** @type {HTMLAnchorElement | null} */ (document.querySelector(selector));
const contents = /** @type {HTMLDetailsElement} */ (document.querySelector(".contents"));

// The app names a step in its parameters, and the site in its file's name.
const given = new URLSearchParams(location.search);
if (given.has("lesson") || given.has("step")) {
  const lesson = link(`[data-lesson="${CSS.escape(given.get("lesson") ?? "points")}"]`), step = Number(given.get("step"));
  const isLater = Number.isInteger(step) && step > 1 && step <= Number(lesson?.dataset.steps);
  for (const name of ["lesson", "step"]) given.delete(name);
  if (lesson) location.replace(`${isLater ? `${lesson.dataset.lesson}-${step}.html` : lesson.getAttribute("href")}${given.size ? `?${given}` : ""}`);
}

document.addEventListener("click", ({ target }) => {
  const followed = target instanceof Element ? target.closest("a") : null;
  if (target instanceof Node && !contents.contains(target)) contents.open = false;
  if (!followed || !Array.from(document.querySelectorAll(".steps a"), (step) => /** @type {HTMLAnchorElement} */ (step).pathname).includes(followed.pathname)) return;
  const kept = new URLSearchParams(location.search);
  kept.delete("guess");
  followed.search = String(kept);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") contents.open = false;
  // These keys turn a step, but scroll a long page such as the gallery's.
  const rel = { PageDown: "next", PageUp: "prev" }[event.key];
  if (!rel || !document.querySelector(".steps") || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  link(`a[rel="${rel}"]`)?.click();
}, { capture: true });
