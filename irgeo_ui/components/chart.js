// A Plotly chart that is updated in place.
const OFF_SCREEN_DELAY = 250;
const DOWNLOAD = "M11 3h2v9.2l3.3-3.3 1.4 1.4L12 16l-5.7-5.7 1.4-1.4 3.3 3.3V3zM4 18h16v2H4z";

// New charts come one at a time, in the page's order, each painted before the next: a sphere's first drawing is slow.
function inTurn(root, draw) {
  const waiting = (window.irgeoWaiting ??= new Map()).set(root, draw);
  const painted = () => new Promise((resolve) => (requestAnimationFrame(() => setTimeout(resolve)), setTimeout(resolve, 100)));
  function drawNext() {
    const next = [...document.querySelectorAll(".irgeo-chart")].find((each) => waiting.has(each)), start = waiting.get(next);
    for (const each of waiting.keys()) if (each === next || !each.isConnected) waiting.delete(each);
    return start?.();
  }
  window.irgeoDrawing = (window.irgeoDrawing ?? window.irgeoPlotly.then(painted)).then(drawNext).then(painted, reportError);
}

function theme(root) {
  const value = (name) => getComputedStyle(root).getPropertyValue(`--st-${name}`).trim();
  return { text: value("text-color"), ground: value("background-color"), font: value("font") };
}

function themed(layout, { text, ground, font }) {
  const look = {
    font: { color: text, family: font },
    paper_bgcolor: ground,
    plot_bgcolor: ground,
    hoverlabel: { bgcolor: ground, font: { color: text } },
    modebar: { bgcolor: "rgba(0,0,0,0)", color: "#858b94", activecolor: text },
  };
  return { ...layout, template: { layout: { ...layout.template?.layout, ...look } } };
}

function config(Plotly, name) {
  const save = (format, icon) => ({
    name: format,
    title: `Download as ${format.toUpperCase()}`,
    icon,
    click: (plot) => Plotly.downloadImage(plot, { format, filename: `irgeo-${name}`, scale: format === "png" ? 3 : 1 }),
  });
  const buttons = [save("png", Plotly.Icons.camera), save("svg", { width: 24, height: 24, path: DOWNLOAD })];
  const plotGlPixelRatio = Math.max(devicePixelRatio, 1.5);
  return { plotGlPixelRatio, displaylogo: false, scrollZoom: false, showTips: false, modeBarButtons: [buttons, ["resetViews"]] };
}

// A figure's own font sizes, times `scale`.
function parsed(json, scale) {
  const enlarged = (key, value) => (/font$/.test(key) && value?.size ? { ...value, size: value.size * scale } : value);
  return JSON.parse(json, scale === 1 ? undefined : enlarged);
}

function framed(traces, frame) {
  return traces.map((trace, at) => ({ ...trace, ...frame.data[frame.traces.indexOf(at)] }));
}

// Buttons for a figure's frames. Plotly's own cannot step, take no keyboard, and ignore the theme.
function player(bar, frames, pace, start, show) {
  const [play, step, reset] = bar.querySelectorAll("button"), position = bar.querySelector("input");
  const last = frames.length - 1;
  let timer;
  function stop() {
    timer = clearInterval(timer);
    play.textContent = "Play";
  }
  function go(at) {
    position.value = at;
    bar.querySelector("output").textContent = position.ariaValueText = frames[at].name;
    step.disabled = at === last;
    if (at === last) stop();
    return show(frames[at]);
  }
  const next = () => go(Math.min(position.valueAsNumber + 1, last));
  play.onclick = () => {
    if (timer) return stop();
    play.textContent = "Pause";
    timer = setInterval(next, pace);
    position.valueAsNumber === last ? go(0) : next();
  };
  step.onclick = () => (stop(), next());
  reset.onclick = () => (stop(), go(0));
  position.oninput = () => (stop(), go(position.valueAsNumber));
  position.max = last;
  play.disabled = reset.disabled = false;
  stop();
  return { stop, shown: go(start) };
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".irgeo-chart");
  const look = theme(root), state = (root.irgeo ??= {}), version = data.figure + JSON.stringify([look, data.scale]);
  const bar = parentElement.querySelector(".irgeo-player");
  Object.assign(root, { role: "figure", ariaLabel: data.alt });
  root.style.height = `${data.height}px`;
  state.choose = (value) => data.clickable && value !== undefined && setTriggerValue("clicked", value);

  async function draw() {
    if (state.version !== version || !root.isConnected) return;
    const { Plotly } = window, figure = parsed(data.figure, data.scale);
    const { sliders, updatemenus, ...layout } = themed(figure.layout, look);
    // A config that is given again, even an equal one, makes Plotly start over.
    const show = (traces) =>
      Plotly.react(root, traces, { ...layout, width: root.clientWidth }, root.data ? undefined : config(Plotly, data.name));
    state.player?.stop();
    state.player =
      bar && player(bar, figure.frames, layout.meta.pace, sliders[0].active, (frame) => show(framed(figure.data, frame)));
    await (state.player?.shown ?? show(figure.data));
    if (state.observer) return;
    root.on("plotly_click", (event) => state.choose(event.points[0]?.customdata));
    state.observer = new ResizeObserver(() => {
      if (root.clientWidth && root.clientWidth !== root.layout.width) Plotly.relayout(root, { width: root.clientWidth });
    });
    state.observer.observe(root);
  }

  if (state.version !== version) {
    state.version = version;
    const { top, bottom } = root.getBoundingClientRect();
    const start = () => (root.data ? draw() : inTurn(root, draw));
    if (top < innerHeight && bottom > 0) start();
    else setTimeout(start, OFF_SCREEN_DELAY); // what the visitor can see goes first
  }
  return () => {
    state.player?.stop();
    state.observer?.disconnect();
    window.Plotly?.purge(root);
    delete root.irgeo;
  };
}
