// Draws each figure into the element before it. `drawn` resolves once all of them are on the page.
"use strict";

const CONFIG = {
  responsive: true,
  displaylogo: false,
  modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
};

const drawn = (async () => {
  for (const source of document.querySelectorAll("script.figure")) {
    const { data, layout } = JSON.parse(source.textContent);
    const plot = source.previousElementSibling;
    plot.style.height = `${layout.height}px`;
    delete layout.height;
    await Plotly.newPlot(plot, data, layout, CONFIG);
    await new Promise((resolve) => setTimeout(resolve)); // let the browser paint and scroll
  }
})();
