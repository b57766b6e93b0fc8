"use strict";

const axis = {
  automargin: true,
  fixedrange: true,
  exponentformat: "none",
  separatethousands: true,
  hoverformat: ",.5~r",
  gridcolor: "#e7ebef",
  linecolor: "#b9c2cb",
  zerolinecolor: "#8a949e",
  title: { standoff: 8, font: { size: 11.5 } },
};

const surface = {
  colorscale: [[0, "#f1f6fa"], [1, "#14568a"]],
  zhoverformat: ",.5~r",
  hoverongaps: false,
  colorbar: {
    thickness: 12, outlinewidth: 0, exponentformat: "none", separatethousands: true,
    ticksuffix: "\u2003", title: { side: "right", font: { size: 11.5 } },
  },
};

const template = {
  data: { heatmap: [surface], contour: [{ ...surface, line: { color: "#fff", width: 0.5 } }] },
  layout: {
    font: { family: getComputedStyle(document.body).fontFamily, color: "#4a5866" },
    margin: { l: 44, r: 14, t: 8, b: 42, pad: 3 },
    showlegend: false,
    dragmode: false,
    hoverlabel: { bgcolor: "#fff", bordercolor: "#b9c2cb", font: { color: "#1c2733" }, namelength: -1 },
    xaxis: { ...axis, showgrid: false, showline: true },
    yaxis: { ...axis, nticks: 7 },
  },
};

const plots = [...document.querySelectorAll(".chart")];

// Each plot is followed by its figure, as JSON.
function draw(plot) {
  const { data, layout } = JSON.parse(plot.nextElementSibling.textContent);
  const size = { width: plot.clientWidth, height: plot.clientHeight };
  layout.xaxis.nticks = 1 + Math.round(size.width / 80);
  layout.font = { size: size.width < 200 ? 10 : 12 };
  return Plotly.newPlot(plot, data, { ...layout, ...size, template }, { displayModeBar: false });
}

function fit() {
  plots.filter(plot => plot.layout?.width !== plot.clientWidth).forEach(draw);
}

// No script runs once the pages are laid out, so the plots take the paper's width beforehand.
function setPrinting(printing) {
  document.body.classList.toggle("printing", printing);
  fit();
}

addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
addEventListener("resize", fit);
Promise.all(plots.map(draw)).then(() => document.body.classList.add("drawn"));
