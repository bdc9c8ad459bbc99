// @ts-check
// The editor's form. Its tables hold only text: the server reads and checks them.

/** @import { Column, Fault, Listener } from "./grid.js" */

import { Grid } from "./grid.js";
import { find } from "./gridcells.js";

const form = find(document, "#editor", HTMLFormElement);
const rowField = find(form, "#row", HTMLInputElement);
const everyColumn = find(form, "#every-column", HTMLInputElement);

let unsaved = false;

/** @returns {{place: string, columns: Column[]}[]} */
const readTables = () => JSON.parse(find(form, "#grids", HTMLScriptElement).text);

/** @returns {Fault[]} */
const readFaults = () => JSON.parse(find(form, "#faults", HTMLScriptElement).text);

const check = () => form.dispatchEvent(new Event("edited"));

function edited() {
  unsaved = true;
  check();
}

/**
 * Has the unit in a row drawn beside the table.
 * @param {number} row
 */
function showUnit(row) {
  if (String(row) === rowField.value) return;

  rowField.value = String(row);
  check();
}

/**
 * Takes a unit's row and column out of B and B0, if they are the fleet's size.
 * @param {number} row
 * @param {number} count
 */
function removeLosses(row, count) {
  const words = (/** @type {string} */ line) => line.trim().split(/\s+/);
  const without = (/** @type {string[]} */ items) => items.filter((_, k) => k !== row);

  const b = find(form, "[name='loss.b']", HTMLTextAreaElement);
  const b0 = find(form, "[name='loss.b0']", HTMLInputElement);
  const lines = b.value.trim().split("\n");

  if (lines.length === count) b.value = without(lines).map((line) => without(words(line)).join("\t")).join("\n");
  if (words(b0.value).length === count) b0.value = without(words(b0.value)).join(" ");
}

/** @type {Map<string, Grid>} */
const grids = new Map();

for (const { place, columns } of readTables()) {
  /** @type {Listener} */
  const listener = place === "units" ? { edited, entered: showUnit, removing: removeLosses } : { edited };

  grids.set(place, new Grid(find(form, `[data-grid="${place}"]`, HTMLElement), columns, listener));
}

function takeCheck() {
  const faults = readFaults();

  for (const { place, columns } of readTables()) {
    grids.get(place)?.update(columns, faults.filter(({ grid }) => grid === place));
  }
}

form.addEventListener("input", (event) => {
  if (event.target === everyColumn) grids.get("units")?.showEveryColumn(everyColumn.checked);
  else if (event.target instanceof HTMLElement && event.target.hasAttribute("name")) edited();
});

form.addEventListener("click", (event) => {
  const index = event.target instanceof HTMLElement ? event.target.dataset.fault : undefined;
  if (index === undefined) return;

  const { grid, row, key } = readFaults()[Number(index)];
  event.preventDefault();
  grids.get(grid)?.goTo(row, key);
});

form.addEventListener("submit", () => (unsaved = false));
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
document.addEventListener("htmx:after:swap", takeCheck);

takeCheck();
