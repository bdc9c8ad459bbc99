// @ts-check
// Draws the chart options that the server puts in the page as JSON.
import { textWidth, xAxisOf, yAxisOf } from "./axes.js";

/**
 * A datum: x, y and, for a box or a band, its low edge. A box also has
 * its width and its offset, as shares of the slot. The name is its tooltip.
 * @typedef {{value: number[], name?: string}} Datum
 * @typedef {object} Series
 * @property {string} type
 * @property {string} [id]
 * @property {string} [name]
 * @property {Datum[]} data
 * @property {object} [label]
 * @property {{color: string, opacity?: number}} itemStyle
 * @typedef {import("./axes.js").Axis} Axis
 * @typedef {object} Option
 * @property {Series[]} series
 * @property {Axis[]} xAxis
 * @property {Axis[]} yAxis
 * @property {object} tooltip
 * @property {{show: boolean, data: {name: string}[]}} legend
 * @property {object[]} grid
 * @typedef {object} RenderAPI
 * @property {(dimension: number) => number} value
 * @property {(datum: number[]) => number[]} coord
 * @property {(datum: number[]) => number[]} size
 * @typedef {object} Chart
 * @property {(option: object, replace?: boolean) => void} setOption
 * @property {(finder: string, datum: number[]) => number[]} convertToPixel
 * @property {() => {on(event: string, handler: (at: {offsetX: number, offsetY: number}) => void): void}} getZr
 * @property {() => void} dispose
 * @property {() => void} resize
 * @typedef {{chart: Chart, source: string, points: Datum[], width: number}} Mount
 */

/** @type {{init(element: HTMLElement): Chart}} */
const echarts = Reflect.get(globalThis, "echarts");

/** @type {Map<HTMLElement, Mount>} */
const mounts = new Map();

export const darkTheme = matchMedia("(prefers-color-scheme: dark)");

/**
 * Resolves the name of a CSS variable, or a light-dark pair, for the current theme. A canvas knows neither.
 * @param {string} colour
 * @param {CSSStyleDeclaration} theme
 */
function resolve(colour, theme) {
  const pair = /^light-dark\((#\w+), (#\w+)\)$/.exec(colour);
  if (pair) return pair[darkTheme.matches ? 2 : 1];

  return colour.startsWith("--") ? theme.getPropertyValue(colour).trim() : colour;
}

/**
 * Reads an option, with its colours resolved.
 * @param {string} source
 * @returns {Option}
 */
function parse(source) {
  const theme = getComputedStyle(document.documentElement);
  return JSON.parse(source, (key, value) =>
    typeof value === "string" && /color$/i.test(key) ? resolve(value, theme) : value,
  );
}

/**
 * Gives a series of boxes, bars or a band the function that draws it, and tags their ground.
 * @param {Series} series
 */
function withRenderer(series) {
  const style = { fill: series.itemStyle.color, opacity: series.itemStyle.opacity ?? 1 };
  /** @type {(context: {dataIndex: number}, api: RenderAPI) => object | undefined} */
  const box = (_, api) => {
    const [x, top] = api.coord([api.value(0), api.value(1)]);
    const bottom = api.coord([api.value(0), api.value(2)])[1];
    const slot = Math.min(api.size([1, 0])[0], 72);
    const width = Math.max(1, slot * api.value(3));
    const height = api.value(1) === api.value(2) && api.value(1) !== 0 ? 2 : bottom - top;
    return { type: "rect", shape: { x: x + slot * api.value(4) - width / 2, y: top, width, height }, style };
  };
  /** @type {typeof box} */
  const bar = (_, api) => {
    const [end, y] = api.coord([api.value(0), api.value(1)]);
    const start = api.coord([api.value(2), api.value(1)])[0];
    const height = api.size([0, 1])[1] * api.value(3);
    return { type: "rect", shape: { x: start, y: y - height / 2, width: end - start, height }, style };
  };
  /** @type {typeof box} */
  const band = (context, api) => {
    if (context.dataIndex > 0) return undefined;
    const edge = (/** @type {number} */ k) => series.data.map((d) => api.coord([d.value[0], d.value[k]]));
    return { type: "polygon", silent: true, shape: { points: [...edge(1), ...edge(2).reverse()] }, style };
  };
  if (series.type === "tags") {
    const label = { ...series.label, padding: [2, 4, 1], borderRadius: 3 };
    return { ...series, type: "scatter", symbolSize: 1, silent: true, z: 5, label, labelLayout: { hideOverlap: true } };
  }
  if (series.type === "bars") {
    return { ...series, type: "custom", encode: { x: [0, 2], y: 1 }, clip: true, renderItem: bar };
  }
  if (series.type !== "boxes" && series.type !== "band") return { ...series, z: series.type === "line" ? 3 : 4 };
  const renderItem = series.type === "band" ? band : box;
  return { ...series, type: "custom", encode: { x: 0, y: [1, 2] }, clip: true, renderItem };
}

/**
 * Counts how many rows a legend wraps to.
 * @param {{name: string}[]} entries
 * @param {number} room in pixels
 * @param {string} fontFamily
 */
function countRows(entries, room, fontFamily) {
  let rows = 1;
  let used = 0;
  for (const entry of entries) {
    const size = textWidth(entry.name, fontFamily) + 24;
    if (used > 0 && used + size > room) {
      rows++;
      used = 0;
    }
    used += size;
  }
  return rows;
}

/**
 * Adds what JSON cannot carry, and what depends on the chart's size.
 * @param {Option} option
 * @param {number} width
 * @param {number} height
 */
function complete(option, width, height) {
  const theme = getComputedStyle(document.body);
  const colour = (/** @type {string} */ name) => theme.getPropertyValue(name).trim();
  const rowsIn = (/** @type {number} */ room) =>
    option.legend.show ? countRows(option.legend.data, room, theme.fontFamily) : 0;
  const legendRows = rowsIn(width - 10);
  const legendBeside = rowsIn(width - 190) === 1;
  const legendHeight = legendBeside ? 0 : 22 * legendRows;
  const data = option.series.flatMap((s) => s.data ?? []).map((d) => d.value);

  return {
    ...option,
    animation: false,
    textStyle: { fontFamily: theme.fontFamily, color: colour("--muted") },
    series: option.series.map(withRenderer),
    legend: { ...option.legend, ...(legendBeside ? { right: 8 } : { left: 0 }) },
    grid: {
      left: 8,
      right: 22,
      bottom: option.xAxis[0].name ? 28 : 6,
      top: 38 + legendHeight,
      outerBoundsMode: "same",
      outerBoundsContain: "axisLabel",
    },
    xAxis: xAxisOf(option.xAxis[0], width, theme.fontFamily),
    yAxis: yAxisOf(option.yAxis[0], data, width, height),
    title: {
      text: option.yAxis[0].name,
      left: 0,
      top: 3 + legendHeight,
      textStyle: { color: colour("--muted"), fontSize: 12, fontWeight: 400 },
    },
    tooltip: {
      ...option.tooltip,
      renderMode: "richText", // never HTML: tooltips hold users' text
      confine: true,
      textStyle: { color: colour("--ink"), fontSize: 12 },
      formatter: (/** @type {{data: Datum, seriesName: string}} */ at) => at.data.name ?? "",
    },
  };
}

/**
 * Selects the point of the front that is nearest to a click.
 * @param {Mount} mount
 * @param {{offsetX: number, offsetY: number}} at
 */
function selectNearest(mount, at) {
  const distances = mount.points.map((d) => {
    const [x, y] = mount.chart.convertToPixel("grid", d.value);
    return Math.hypot(x - at.offsetX, y - at.offsetY);
  });
  const least = Math.min(...distances);
  if (least < 30) selectPoint(distances.indexOf(least));
}

/**
 * Moves the slider, which fetches the point's dispatch.
 * @param {number} index
 */
export function selectPoint(index) {
  const slider = document.querySelector("input#point");
  if (!(slider instanceof HTMLInputElement)) return;
  slider.valueAsNumber = index;
  slider.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Moves the selection ring and shows or hides the proven front, as the controls say. */
export function followControls() {
  const slider = document.querySelector("input#point");
  const proven = document.querySelector("input#show-proven");
  const point = slider instanceof HTMLInputElement && !slider.dataset.exact ? slider.value : "";
  for (const chip of document.querySelectorAll("[data-point]")) {
    chip.ariaCurrent = chip.getAttribute("data-point") === point ? "true" : null;
  }
  for (const mount of mounts.values()) {
    if (mount.points.length === 0) continue;
    if (slider instanceof HTMLInputElement) {
      const exact = slider.dataset.exact?.split(" ").map(Number);
      const selected = exact ? { value: exact } : mount.points[slider.valueAsNumber];
      mount.chart.setOption({ series: [{ id: "selected", data: [selected] }] });
    }
    if (proven instanceof HTMLInputElement) {
      mount.chart.setOption({ legend: { selected: { [proven.value]: proven.checked } } });
    }
  }
}

const sizes = new ResizeObserver(() => requestAnimationFrame(() => drawCharts(false)));

/**
 * Draws each chart that is new or whose data or width has changed.
 * @param {boolean} all redraw the rest too
 */
export function drawCharts(all) {
  for (const [element, mount] of mounts) {
    if (element.isConnected) continue;
    mount.chart.dispose();
    sizes.unobserve(element);
    mounts.delete(element);
  }
  for (const element of document.querySelectorAll("[data-chart]")) {
    if (!(element instanceof HTMLElement)) continue;
    sizes.observe(element);
    const source = document.getElementById(element.dataset.chart ?? "")?.textContent;
    const width = element.clientWidth;
    if (!source || width === 0) continue;
    const mount = mounts.get(element) ?? newMount(element);
    if (!all && mount.source === source && mount.width === width) continue;
    const option = parse(source);
    Object.assign(mount, { source, width, points: option.series.find((s) => s.id === "front")?.data ?? [] });
    const rows = option.yAxis[0].data?.length;
    const rowHeight = option.series.some((s) => s.type === "bars") ? 40 : 17;
    if (rows) element.style.height = `${100 + rowHeight * rows}px`;
    mount.chart.resize();
    mount.chart.setOption(complete(option, width, element.clientHeight), true);
    element.dataset.drawn = "";
  }
  followControls();
}

/** @param {HTMLElement} element */
function newMount(element) {
  /** @type {Mount} */
  const mount = { chart: echarts.init(element), source: "", points: [], width: 0 };
  mount.chart.getZr().on("click", (at) => selectNearest(mount, at));
  mounts.set(element, mount);
  return mount;
}
