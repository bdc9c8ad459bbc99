// @ts-check
// Fits a chart's axes to its data and its size.

/**
 * @typedef {object} Axis
 * @property {string} type
 * @property {string} [name]
 * @property {boolean} [scale] It need not show zero.
 * @property {string[]} [data] The names of its categories.
 * @property {object} axisLabel
 * @property {object} splitLine
 * @typedef {{min: number, max: number}} Extent
 */

const grouped = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 10 });

const ruler = document.createElement("canvas").getContext("2d");

/**
 * Measures a label, in pixels.
 * @param {string} text
 * @param {string} fontFamily
 */
export function textWidth(text, fontFamily) {
  if (!ruler) return 7 * text.length;

  ruler.font = `12px ${fontFamily}`;
  return ruler.measureText(text).width;
}

/**
 * The room beyond an axis' data. Data that differ only in their last digits are drawn as one value.
 * @param {Extent} data
 */
function marginOf({ min, max }) {
  if (max - min > 1e-6 * Math.abs(max)) return 0.045 * (max - min);

  return 0.01 * Math.abs(max) || 1;
}

/**
 * Writes an axis' numbers for reading. One that need not show zero ends a little past its data.
 * @param {Axis} axis
 * @param {number} ticks
 */
function numbered(axis, ticks) {
  const formatter = (/** @type {number} */ v) => grouped.format(v);
  const plain = { ...axis, splitNumber: ticks, axisLabel: { ...axis.axisLabel, formatter } };
  if (axis.type !== "value" || !axis.scale) return plain;

  return {
    ...plain,
    min: (/** @type {Extent} */ data) => data.min - marginOf(data),
    max: (/** @type {Extent} */ data) => data.max + marginOf(data),
    axisLabel: { ...plain.axisLabel, showMinLabel: false, showMaxLabel: false },
    splitLine: { ...axis.splitLine, showMinLine: false, showMaxLine: false },
  };
}

/**
 * Ends an axis just under data that dip a little below zero, and not a whole step down.
 * @param {Axis} axis
 * @param {number[][]} data x, y and any low edge
 */
function withShallowDip(axis, data) {
  let low = 0;
  let high = 0;
  for (const value of data) {
    low = Math.min(low, value[1], value[2] ?? 0);
    high = Math.max(high, value[1]);
  }
  if (low === 0 || -low > 0.15 * high) return axis;

  const axisLabel = { ...axis.axisLabel, showMinLabel: false };
  return { ...axis, min: low - 0.02 * high, axisLabel, splitLine: { ...axis.splitLine, showMinLine: false } };
}

/**
 * Labels hours at even steps that divide a day.
 * @param {string[]} hours
 * @param {number} slot the width of one, in pixels
 */
function hourLabels(hours, slot) {
  const room = 8 * String(hours.length).length + 10;
  const step = [1, 2, 3, 4, 6, 12, 24].find((count) => count * slot >= room) ?? 48;

  return { interval: step - 1, hideOverlap: false };
}

/**
 * Gives every column its name: wrapped if it must be, or else slanted. Only of very many are some left out.
 * @param {string[]} names
 * @param {number} slot the width of one, in pixels
 * @param {string} fontFamily
 */
function nameLabels(names, slot, fontFamily) {
  const [gap, leastSlanted, mostLines] = [6, 13, 3];
  const widest = (/** @type {string[]} */ texts) => Math.max(...texts.map((text) => textWidth(text, fontFamily)));
  const every = { interval: 0, hideOverlap: false };

  if (slot < leastSlanted) return {};

  const wordsFit = widest(names.flatMap((name) => name.split(" "))) <= slot - gap;
  if (wordsFit && widest(names) <= (mostLines - 1) * (slot - gap)) {
    return { ...every, width: slot - gap, overflow: "break" };
  }

  return { ...every, width: 130, rotate: slot < 22 ? 90 : 45 };
}

/**
 * @param {Axis} axis
 * @param {number} width of the chart, in pixels
 * @param {string} fontFamily
 */
export function xAxisOf(axis, width, fontFamily) {
  if (!axis.data) return numbered(axis, width < 520 ? 3 : 7);

  const slot = (width - 90) / axis.data.length;
  const labels = axis.name === "Hour" ? hourLabels(axis.data, slot) : nameLabels(axis.data, slot, fontFamily);

  return { ...axis, axisLabel: { ...axis.axisLabel, ...labels } };
}

/**
 * The axis has no name, since that stands above the chart.
 * @param {Axis} axis
 * @param {number[][]} data x, y and any low edge
 * @param {number} width of the chart, in pixels
 * @param {number} height
 */
export function yAxisOf(axis, data, width, height) {
  const bare = { ...axis, name: "", axisTick: { show: false } };

  if (axis.data) {
    const rowHeight = (height - 100) / axis.data.length;
    const labels = { interval: 0, width: Math.max(115, 0.24 * width), overflow: rowHeight > 30 ? "break" : "truncate" };

    return { ...bare, axisLabel: { ...axis.axisLabel, ...labels } };
  }

  const ticked = numbered(bare, height < 200 ? 2 : 5);

  return axis.type === "value" && !axis.scale ? withShallowDip(ticked, data) : ticked;
}
