// Plotly comes from the app's own server, once for the whole visit.
window.irgeoPlotly ??= new Promise((resolve, reject) => {
  const script = Object.assign(document.createElement("script"), { src: "irgeo-plotly.js", onerror: reject });
  script.onload = () => resolve(window.Plotly);
  document.head.append(script);
});
