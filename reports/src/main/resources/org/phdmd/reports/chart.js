// Draws one figure with ECharts. Logarithms are taken here, since its own log axis neither zooms nor clips well.
"use strict";

const DASHES = ["solid", [7, 4], [2, 3], [9, 3, 2, 3], [12, 8], [9, 3, 2, 3, 2, 3]];
const SYMBOLS = ["emptyCircle", "diamond", "emptyTriangle", "emptyRect", "emptyDiamond", "triangle"];
const SUPERSCRIPTS = { "-": "⁻", 0: "⁰", 1: "¹", 2: "²", 3: "³", 4: "⁴", 5: "⁵", 6: "⁶", 7: "⁷", 8: "⁸", 9: "⁹" };
const TOUCH = matchMedia("(pointer: coarse)").matches;

function element(tag, className, text) {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function format(value, digits) {
  if (value === "inf") return "∞";
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e6) && digits < 10
    ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

// The range of an axis, and the map from values to positions on it.
// Values within one decade get a linear axis, on which the ticks are round numbers.
function scale(axis, values, padding) {
  const positive = values.filter(v => typeof v === "number" && v > 0);
  const log = axis.log && positive.reduce((a, b) => Math.max(a, b), 0) >= 10 * positive.reduce((a, b) => Math.min(a, b), Infinity);
  const map = v => typeof v !== "number" || (log && v <= 0) ? null : log ? Math.log10(v) : v;
  const places = values.map(map).filter(v => v !== null);
  let max = map(axis.max) ?? places.reduce((a, b) => Math.max(a, b), -Infinity);
  let min = map(axis.min) ?? places.reduce((a, b) => Math.min(a, b), Infinity);
  if (!Number.isFinite(max)) max = Number.isFinite(min) ? min + 1 : 1;
  if (!(max - min > 1e-3 * (axis.log && !log ? max : 0))) {
    const room = log ? 1 : Math.abs(max) / 2 || 1;
    [min, max] = [max - room, max + room];
  }
  const room = padding * (max - min);
  return { map, log, min: min - room, max: max + room, whole: !log && places.every(Number.isInteger) && max - min >= 1 };
}

function axisOption(axis, range, vertical, narrow) {
  const decades = range.log && Math.floor(range.max) > Math.ceil(range.min);
  const label = v => axis.ticks.length ? axis.ticks[v] ?? ""
    : !range.log ? format(v, Math.abs(v) > 1e5 * (range.max - range.min) ? 13 : 6)
      : Number.isInteger(v) ? "10" + [...String(v)].map(c => SUPERSCRIPTS[c]).join("") : format(10 ** v, 2);
  return {
    type: "value", min: range.min, max: range.max, name: axis.label, nameLocation: "middle", nameGap: vertical ? 56 : 26,
    minInterval: decades || range.whole ? 1 : 0, splitNumber: axis.ticks.length || (narrow && !vertical ? 4 : 6),
    nameTextStyle: { color: "#333" }, axisLine: { show: true, onZero: false }, splitLine: { lineStyle: { color: "#eceff2" } },
    axisLabel: {
      color: "#444", formatter: label, hideOverlap: true,
      showMinLabel: Number.isInteger(range.min), showMaxLabel: Number.isInteger(range.max),
    },
  };
}

function seriesOptions(figure, index, xs, ys, infinite) {
  const series = figure.series[index];
  const span = ys.max - ys.min;
  const clamp = v => v === null ? null : Math.max(ys.min - 3 * span, Math.min(ys.max + 3 * span, v));
  const common = { name: series.name, itemStyle: { color: series.colour }, clip: true };
  const points = series.x.map((x, k) => ({ value: [xs.map(x), clamp(ys.map(series.y[k]))], k })).filter(p => p.value[0] !== null);
  const thick = series.style === "THICK" || series.style === "BAND";
  // Good models lie on the reference and on each other, so the earlier ones are drawn wider.
  const width = figure.series[0].style === "THICK" ? 1.2 + 0.9 * Math.min(3, figure.series.length - 1 - index) : 1.6;
  const options = [series.style === "MARKS"
    ? { ...common, type: "scatter", data: points, symbol: SYMBOLS[index % SYMBOLS.length], symbolSize: Math.max(5, 10 - index) - (points.length > 60 ? 2 : 0) }
    : {
      ...common, type: "line", data: points, symbol: "circle", symbolSize: 5, z: thick ? 1 : 3,
      showSymbol: series.style === "LINE_AND_MARKS" || points.length === 1,
      lineStyle: { width: series.style === "BAND" ? 9 : thick ? Math.min(6, 1.5 * figure.series.length) : width, opacity: thick ? 0.3 : 1, type: DASHES[series.dash % DASHES.length] },
    }];
  const banded = series.low.map((_, k) => k).filter(k => ys.map(series.low[k]) !== null && series.y[k] !== "inf");
  if (banded.length) {
    const edge = values => banded.map(k => [xs.map(series.x[k]), values[k] === "inf" ? ys.max : clamp(ys.map(values[k]))]);
    const outline = [...edge(series.low), ...edge(series.high).reverse()];
    options.push({
      ...common, type: "custom", data: [outline[0]], silent: true, z: 0, tooltip: { show: false },
      renderItem: (_, api) => ({ type: "polygon", shape: { points: outline.map(p => api.coord(p)) }, style: { fill: series.colour, opacity: 0.14 } }),
    });
  }
  if (infinite.includes(series)) {
    const level = ys.max - span * (0.025 + 0.03 * (infinite.indexOf(series) % 4));
    options.push({
      ...common, type: "scatter", symbol: "triangle", symbolSize: 7, z: 4,
      data: points.filter(p => series.y[p.k] === "inf").map(p => ({ value: [p.value[0], level], k: p.k })),
    });
  }
  return options.map(option => ({ ...option, source: series }));
}

// Built from DOM nodes, so that no name is ever read as HTML.
function tooltip(figure, options, hits) {
  const box = element("div", "", "");
  for (const hit of [hits].flat().filter(h => h.data.k !== undefined).slice(0, 14)) {
    const series = options[hit.seriesIndex].source;
    const [x, y] = [series.x[hit.data.k], series.y[hit.data.k]];
    if (y === null || (y === "inf") !== (hit.seriesType === "scatter" && series.style !== "MARKS")) continue;
    if (!box.firstChild) box.append(element("b", "", figure.x.label + ": " + (figure.x.ticks[x] ?? format(x, 15))));
    const dot = element("span", "", "● ");
    dot.style.color = series.colour;
    const line = element("div", "", "");
    line.append(dot, series.name + ": " + format(y, 4));
    box.append(line);
  }
  return box.firstChild ? box : "";
}

function legendHeight(names, width) {
  const context = document.createElement("canvas").getContext("2d");
  context.font = "12px sans-serif";
  let [rows, used] = [1, 0];
  for (const name of names) {
    const size = Math.min(260, context.measureText(name).width) + 26 + 5 + 10;
    [rows, used] = used > 0 && used + size - 10 > width - 12 ? [rows + 1, size] : [rows, used + size];
  }
  return rows * 22 + 14;
}

// Widens one of two ranges, so that a unit takes as many pixels in both.
function equalise(ranges, pixels) {
  const unit = Math.max(...ranges.map((range, k) => (range.max - range.min) / pixels[k]));
  ranges.forEach((range, k) => {
    const middle = (range.min + range.max) / 2;
    [range.min, range.max] = [middle - unit * pixels[k] / 2, middle + unit * pixels[k] / 2];
  });
}

function paint(chart, figure) {
  const holder = chart.getDom();
  const marksOnly = figure.y.equal || figure.series.some(s => s.style === "MARKS");
  const infinite = figure.series.filter(s => s.y.includes("inf"));
  const xs = scale(figure.x, figure.series.filter(s => s.style !== "BAND").flatMap(s => s.x), figure.series.some(s => s.style.includes("MARKS")) ? 0.03 : 0);
  const ys = scale(figure.y, figure.series.flatMap(s => [...s.y, ...s.low, ...s.high]), 0.04);
  if (infinite.length) ys.max += (0.03 + 0.03 * Math.min(4, infinite.length)) * (ys.max - ys.min);
  const top = legendHeight(figure.series.map(s => s.name), holder.clientWidth);
  const narrow = holder.clientWidth < 420;
  const height = narrow ? 250 : holder.closest("#overview") || figure.y.equal ? 380 : 290;
  if (figure.y.equal) equalise([xs, ys], [holder.clientWidth - 72 - 22, height - 44]);
  const options = figure.series.flatMap((_, k) => seriesOptions(figure, k, xs, ys, infinite));
  holder.style.height = top + height + "px";
  chart.resize();
  chart.setOption({
    animation: false, backgroundColor: "#fff", textStyle: { fontFamily: "sans-serif" },
    grid: { left: 72, right: 22, top, bottom: 44 },
    legend: {
      top: 2, left: 0, itemWidth: 26, itemHeight: 10, itemGap: 10, textStyle: { width: null, overflow: "truncate" },
      formatter: name => name.length > 42 ? name.slice(0, 41) + "…" : name,
      data: figure.series.map(s => ({ name: s.name, itemStyle: s.style.includes("MARKS") ? {} : { opacity: 0 } })),
    },
    tooltip: { trigger: marksOnly ? "item" : "axis", confine: true, textStyle: { fontSize: 12 }, formatter: hits => tooltip(figure, options, hits) },
    toolbox: { top: -99, feature: { dataZoom: { filterMode: "none" } } },
    xAxis: axisOption(figure.x, xs, false, narrow), yAxis: axisOption(figure.y, ys, true, narrow),
    series: options.map(({ source, ...option }) => option),
  }, true);
}

function saveSvg(holder, name) {
  const text = new XMLSerializer().serializeToString(holder.querySelector("svg"));
  const link = Object.assign(document.createElement("a"), { download: name + ".svg" });
  link.href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 1000);
}

// Adds a figure's card to the parent, and returns a function that draws it once all cards have their places.
function addFigure(parent, figure) {
  const holder = element("div", "chart", "");
  const bar = element("div", "bar", "");
  const card = element("figure", "", "");
  const infinite = figure.series.some(s => s.y.includes("inf")) ? " A triangle at the top marks an infinite value." : "";
  holder.setAttribute("role", "img");
  holder.setAttribute("aria-label", figure.title);
  card.dataset.id = figure.id;
  bar.append(element("h3", "", figure.title));
  card.append(bar, holder, element("p", "caption", figure.caption + infinite));
  parent.append(card);
  return () => {
    const chart = echarts.init(holder, null, { renderer: "svg" });
    // On a touch screen, dragging scrolls the page until zooming is switched on.
    let zooming = !TOUCH;
    const arm = () => chart.dispatchAction({ type: "takeGlobalCursor", key: "dataZoomSelect", dataZoomSelectActive: zooming });
    const draw = () => { paint(chart, figure); arm(); };
    const button = (text, action) => bar.appendChild(Object.assign(element("button", "", text), { type: "button", onclick: action }));
    if (TOUCH) button("zoom", event => { zooming = !zooming; event.target.setAttribute("aria-pressed", zooming); arm(); });
    button("reset", draw);
    button("SVG", () => saveSvg(holder, figure.id));
    draw();
    let width = holder.clientWidth;
    new ResizeObserver(() => {
      if (holder.isConnected && holder.clientWidth !== width) {
        width = holder.clientWidth;
        requestAnimationFrame(draw);
      }
    }).observe(holder);
  };
}
