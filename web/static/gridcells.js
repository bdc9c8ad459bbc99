// @ts-check
// The elements of one of the editor's tables.

/** @import { Column } from "./grid.js" */

/**
 * @param {string} tag
 * @param {string} text
 */
const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });

/**
 * @param {"row" | "col"} scope
 * @param {string} text
 */
const heading = (scope, text) => Object.assign(document.createElement("th"), { scope, textContent: text });

/**
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 */
export function find(parent, selector, type) {
  const found = parent.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the editor lacks ${selector}`);

  return found;
}

/**
 * Writes each heading, with its unit under it.
 * @param {Column[]} columns
 */
export function buildHeadings(columns) {
  const tr = document.createElement("tr");
  const addHeading = (/** @type {string} */ label) => tr.appendChild(heading("col", label));

  addHeading("Row");

  for (const { key, label, unit, help } of columns) {
    const th = addHeading(label);
    th.title = `${help} (${key})`;
    th.append(element("small", unit));
  }

  addHeading("").append(Object.assign(element("span", "Remove"), { className: "unseen" }));

  return tr;
}

/**
 * Keeps a cell as wide as its text, up to the length of any likely name.
 * @param {HTMLInputElement} input
 */
function fitToText(input) {
  const [least, most] = [14, 60];

  const fit = () => {
    input.style.minWidth = `${Math.min(Math.max(input.value.length + 3, least), most)}ch`;
  };

  input.addEventListener("input", fit);
  fit();
}

/**
 * @param {number} row
 * @param {Column[]} columns
 * @param {string[]} values One for each column.
 */
export function buildRow(row, columns, values) {
  const tr = document.createElement("tr");
  tr.append(heading("row", String(row + 1)));

  for (const [k, { key, label, wide }] of columns.entries()) {
    const input = document.createElement("input");

    input.value = values[k];
    input.ariaLabel = `${label}, row ${row + 1}`;
    input.spellcheck = false;
    input.dataset.key = key;
    input.classList.toggle("wide", wide);
    input.setAttribute("form", ""); // the table is sent as one field

    if (key === "name") fitToText(input);

    tr.insertCell().append(input);
  }

  const remove = Object.assign(element("button", "×"), { type: "button", ariaLabel: `Remove row ${row + 1}` });
  tr.insertCell().append(remove);

  return tr;
}
