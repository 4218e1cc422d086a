// Where a trace holds arrays.
function arrayPaths(part, path = "") {
  if (Array.isArray(part) || ArrayBuffer.isView(part)) {
    return part[0]?.constructor === Object ? part.flatMap((item, at) => arrayPaths(item, `${path}[${at}]`)) : [path];
  }
  const keys = part?.constructor === Object ? Object.keys(part).filter((key) => key[0] !== "_") : [];
  return keys.flatMap((key) => arrayPaths(part[key], `${path}.${key}`));
}

// Plotly searches its whole schema for each trace of each redraw, though traces of one shape get one answer.
function rememberArrayAttributes({ PlotSchema: schema }) {
  const search = schema?.findArrayAttributes, known = {};
  if (!search) return;
  const recall = (trace) => (known[[trace.type, arrayPaths(trace)]] ??= search(trace));
  schema.findArrayAttributes = Object.assign(recall, { search });
}

// Plotly comes from the app's own server, once for the whole visit.
window.irgeoPlotly ??= new Promise((resolve, reject) => {
  const script = Object.assign(document.createElement("script"), { src: "irgeo-plotly.js", onerror: reject });
  script.onload = () => (rememberArrayAttributes(window.Plotly), resolve(window.Plotly));
  document.head.append(script);
});
