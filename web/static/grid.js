// @ts-check
// One of the editor's tables. It holds only text, and a long one is drawn a page at a time so that it stays quick.

import { buildHeadings, buildRow, find } from "./gridcells.js";
import { Pager } from "./pager.js";
import { paste } from "./paste.js";

/**
 * @typedef {object} Column
 * @property {string} key
 * @property {string} label
 * @property {string} unit
 * @property {string} help
 * @property {string} [alias] Its heading in an exported file, where that is not its key.
 * @property {boolean} usual It is shown even when it is empty.
 * @property {boolean} needed No entry is whole without it.
 * @property {boolean} wide It holds lists.
 *
 * @typedef {{grid: string, row: number, key: string, reason: string}} Fault
 * @typedef {{row: number, column: number}} Place
 *
 * @typedef {object} Listener
 * @property {() => void} edited
 * @property {(row: number) => void} [entered] The cursor has come into a row.
 * @property {(row: number, count: number) => void} [removing] One of so many rows is about to go.
 */

export class Grid {
  #showsEveryColumn = false;
  /** @type {number[]} The indices of the columns that are on show. */
  #shown = [];
  /** @type {Fault[]} */
  #faults = [];
  /** @type {string[][]} */
  #rows;
  #columns;
  #listener;
  #field;
  #table;
  #pager;
  #faultLine;

  /**
   * @param {HTMLElement} section
   * @param {Column[]} columns The first is the name.
   * @param {Listener} listener
   */
  constructor(section, columns, listener) {
    this.#columns = columns;
    this.#listener = listener;
    this.#field = find(section, "input[type=hidden]", HTMLInputElement);
    this.#table = find(section, "table", HTMLTableElement);
    this.#faultLine = find(section, ".fault", HTMLElement);
    this.#rows = JSON.parse(this.#field.value);

    this.#pager = new Pager(find(section, ".pager", HTMLElement), this.#rows, {
      draw: () => this.#draw(),
      goTo: (row) => this.goTo(row),
    });

    this.#listenToTable();
    find(section, "[data-add]", HTMLButtonElement).addEventListener("click", () => this.#addRow());

    this.#draw();
  }

  /**
   * Takes the server's latest word. The columns come again, since their units follow the form.
   * @param {Column[]} columns
   * @param {Fault[]} faults
   */
  update(columns, faults) {
    const gainsColumn = columns.some(({ usual }, k) => usual && !this.#shown.includes(k));

    this.#columns = columns;
    this.#faults = faults;

    if (gainsColumn && !this.#table.contains(document.activeElement)) this.#draw();

    this.#drawHeadings();
    this.#markFaults();
  }

  /** @param {boolean} every */
  showEveryColumn(every) {
    this.#showsEveryColumn = every;
    this.#draw();
  }

  /**
   * Turns to a row's page, and puts the cursor in its cell under a key, or else in its name.
   * @param {number} row
   * @param {string} [key]
   */
  goTo(row, key) {
    this.#table.closest("details")?.setAttribute("open", "");

    if (this.#pager.turnTo(row)) this.#draw();

    const input = this.#inputUnder(row, key);
    input?.focus();
    input?.select();
  }

  /** @param {number} column */
  #isWanted(column) {
    return this.#showsEveryColumn || this.#columns[column].usual || this.#rows.some((row) => row[column] !== "");
  }

  #draw() {
    this.#shown = [...this.#columns.keys()].filter((k) => this.#isWanted(k));

    const columns = this.#shown.map((k) => this.#columns[k]);
    const page = this.#pager.page().map((row) => this.#shown.map((column) => row[column]));

    this.#table.hidden = page.length === 0;
    this.#table.replaceChildren();
    this.#drawHeadings();
    this.#table.createTBody().append(...page.map((values, k) => buildRow(this.#pager.first + k, columns, values)));

    this.#markFaults();
  }

  #drawHeadings() {
    this.#table.createTHead().replaceChildren(buildHeadings(this.#shown.map((k) => this.#columns[k])));
  }

  /**
   * @param {number} row
   * @param {string} [key]
   */
  #inputUnder(row, key) {
    const column = this.#shown.findIndex((k) => this.#columns[k].key === key);

    return this.#table.tBodies[0].rows[row - this.#pager.first]?.cells[Math.max(column, 0) + 1].querySelector("input");
  }

  /**
   * @param {EventTarget | null} target
   * @returns {Place | null}
   */
  #placeOf(target) {
    const cell = target instanceof Element ? target.closest("td") : null;
    const row = cell?.closest("tr");
    if (!cell || !row) return null;

    return { row: this.#pager.first + row.sectionRowIndex, column: this.#shown[cell.cellIndex - 1] };
  }

  #markFaults() {
    for (const input of this.#table.querySelectorAll("[aria-invalid]")) {
      for (const name of ["aria-invalid", "aria-describedby", "title"]) input.removeAttribute(name);
    }

    for (const { row, key, reason } of this.#faults) {
      const input = this.#inputUnder(row, key);
      if (!input) continue;

      input.ariaInvalid = "true";
      input.title = reason;
      input.setAttribute("aria-describedby", this.#faultLine.id);
    }

    this.#explainCell();
  }

  #explainCell() {
    const active = document.activeElement;
    this.#faultLine.textContent = this.#table.contains(active) ? (active?.getAttribute("title") ?? "") : "";
  }

  #store() {
    this.#field.value = JSON.stringify(this.#rows);
    this.#listener.edited();
  }

  #addRow() {
    this.#rows.push(this.#columns.map(() => ""));
    this.#draw();
    this.goTo(this.#rows.length - 1);
  }

  /** @param {number} row */
  #removeRow(row) {
    this.#listener.removing?.(row, this.#rows.length);
    this.#rows.splice(row, 1);
    this.#faults = [];
    this.#draw();

    if (this.#rows.length === 0) this.#addRow();

    this.goTo(Math.min(row, this.#rows.length - 1));
    this.#store();
  }

  /**
   * @param {string} text
   * @param {Place} at
   */
  #paste(text, at) {
    if (!paste(text, at, { rows: this.#rows, columns: this.#columns, shown: this.#shown })) {
      this.#faultLine.textContent =
        "Nothing was pasted: there are more columns than fit from this cell. " +
        "Start further left, show every column, or use Import.";
      return;
    }

    this.#draw();
    this.goTo(at.row, this.#columns[at.column].key);
    this.#store();
  }

  #listenToTable() {
    const table = this.#table;

    table.addEventListener("input", (event) => {
      const at = this.#placeOf(event.target);
      if (!at || !(event.target instanceof HTMLInputElement)) return;

      this.#rows[at.row][at.column] = event.target.value;
      this.#store();
    });

    table.addEventListener("focusin", (event) => {
      const at = this.#placeOf(event.target);
      this.#explainCell();
      if (at) this.#listener.entered?.(at.row);
    });

    table.addEventListener("keydown", (event) => {
      const at = this.#placeOf(event.target);
      const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!at || !step || !(event.target instanceof HTMLInputElement)) return;

      event.preventDefault();
      if (this.#rows[at.row + step]) this.goTo(at.row + step, this.#columns[at.column].key);
    });

    table.addEventListener("paste", (event) => {
      const at = this.#placeOf(event.target);
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (!at || !/[\t\n]/.test(text.trimEnd())) return;

      event.preventDefault();
      this.#paste(text, at);
    });

    table.addEventListener("click", (event) => {
      const at = this.#placeOf(event.target);
      if (at && event.target instanceof HTMLButtonElement) this.#removeRow(at.row);
    });
  }
}
