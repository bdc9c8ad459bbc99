// @ts-check
// Which of a table's rows are drawn, and the controls that turn its pages and find a row by its name.

import { find } from "./gridcells.js";

// A table is drawn whole up to so many rows, and otherwise in pages.
const mostRowsWhole = 500;
const rowsOnPage = 100;

export class Pager {
  /** The first row that is drawn. */
  first = 0;
  #rows;
  #bar;
  #status;

  /**
   * @param {HTMLElement} bar
   * @param {string[][]} rows The table's, whose first column is the name.
   * @param {{draw: () => void, goTo: (row: number) => void}} table
   */
  constructor(bar, rows, { draw, goTo }) {
    this.#rows = rows;
    this.#bar = bar;
    this.#status = find(bar, "span", HTMLElement);

    for (const button of bar.querySelectorAll("button")) {
      button.addEventListener("click", () => {
        this.first += rowsOnPage * Number(button.dataset.turn);
        draw();
      });
    }

    const search = find(bar, "input", HTMLInputElement);

    search.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;

      event.preventDefault();

      const row = this.#rowCalled(search.value.trim().toLowerCase());
      if (row >= 0) goTo(row);
      else this.#status.textContent = "No row has that name";
    });
  }

  #size() {
    return this.#rows.length > mostRowsWhole ? rowsOnPage : mostRowsWhole;
  }

  /**
   * Turns to a row's page, and reports whether that is another.
   * @param {number} row
   */
  turnTo(row) {
    const before = this.first;
    this.first = row - (row % this.#size());

    return this.first !== before;
  }

  /** Returns the rows to draw, and says which they are. Rows may have come or gone since the last time. */
  page() {
    const total = this.#rows.length;
    this.turnTo(Math.min(this.first, Math.max(total - 1, 0)));

    const rows = this.#rows.slice(this.first, this.first + this.#size());
    const [from, to, of] = [this.first + 1, this.first + rows.length, total].map((n) => n.toLocaleString("en"));
    const [earlier, later] = this.#bar.querySelectorAll("button");

    this.#bar.hidden = rows.length === total;
    this.#status.textContent = `Rows ${from} to ${to} of ${of}`;
    earlier.disabled = this.first === 0;
    later.disabled = this.first + rows.length === total;

    return rows;
  }

  /**
   * Returns the row with a name or, if there is none, the first whose name holds it, or -1.
   * @param {string} wanted
   */
  #rowCalled(wanted) {
    const names = this.#rows.map((row) => row[0].toLowerCase());

    return names.includes(wanted) ? names.indexOf(wanted) : names.findIndex((name) => name.includes(wanted));
  }
}
