// Draws each figure into the element before it. `drawn` resolves once all of them are on the page.
"use strict";

const drawn = (async () => {
  const config = {
    responsive: true,
    displaylogo: false,
    modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
  };
  for (const source of document.querySelectorAll("script.figure")) {
    const { data, layout } = JSON.parse(source.textContent);
    const plot = source.previousElementSibling;
    plot.style.height = `${layout.height}px`;
    delete layout.height;
    await Plotly.newPlot(plot, data, layout, config);
    await new Promise((resolve) => setTimeout(resolve)); // let the browser paint and scroll
  }
  document.body.dataset.drawn = "yes";
})();
