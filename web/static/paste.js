// @ts-check
// Where text that is pasted from a spreadsheet goes in one of the editor's tables.

/** @import { Column, Place } from "./grid.js" */

/** @param {string} cell */
const unquoted = (cell) => (/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell);

/** @param {string} text */
function splitCells(text) {
  const lines = text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/);

  return lines.map((line) => line.split("\t").map((cell) => unquoted(cell).trim()));
}

/**
 * Finds a column by its key or its heading, with or without its own unit.
 * @param {Column[]} columns
 * @param {string} heading
 */
function columnCalled(columns, heading) {
  const wanted = heading.trim().toLowerCase();

  return columns.findIndex(({ key, label, unit, alias }) => {
    const spellings = [key, label, `${key} (${unit})`, `${label} (${unit})`, alias ?? key];
    return spellings.some((spelling) => spelling.toLowerCase() === wanted);
  });
}

/**
 * Returns the table's row for each pasted one. They go down from the cursor, unless any has
 * the name of an entry: then each goes to its own entry, or else to the end.
 * @param {string[][]} rows The table's, whose first column is the name.
 * @param {string[]} names Those of the pasted rows, which may be empty.
 * @param {number} first
 */
function rowsFor(rows, names, first) {
  const known = rows.map((row) => row[0]);
  const own = names.map((name) => (name === "" ? -1 : known.indexOf(name)));

  if (own.every((row) => row < 0)) return names.map((_, k) => first + k);

  let next = rows.length;
  return own.map((row) => (row < 0 ? next++ : row));
}

/**
 * Lays tab-separated text over a table from a cell, or under the keys or headings in its first row.
 * It returns false, and changes nothing, if the text has more columns than fit.
 * @param {string} text
 * @param {Place} at
 * @param {{rows: string[][], columns: Column[], shown: number[]}} table
 */
export function paste(text, at, { rows, columns, shown }) {
  const pasted = splitCells(text);

  const named = pasted[0].map((heading) => columnCalled(columns, heading));
  const headed = named.every((k) => k >= 0);
  const targets = headed ? named : shown.slice(shown.indexOf(at.column));
  if (pasted.some((cells) => cells.length > targets.length)) return false;

  const body = pasted.slice(headed ? 1 : 0);
  const nameAt = headed ? targets.indexOf(0) : -1;
  const names = body.map((cells) => cells[nameAt] ?? "");
  const areWholeEntries = nameAt >= 0 && columns.every(({ needed }, k) => !needed || targets.includes(k));

  for (const [k, row] of rowsFor(rows, names, at.row).entries()) {
    // An entry that takes another's row keeps none of its values.
    const isOtherEntry = areWholeEntries && rows[row]?.[0] !== names[k];
    if (isOtherEntry || !rows[row]) rows[row] = columns.map(() => "");

    for (const [j, cell] of body[k].entries()) rows[row][targets[j]] = cell;
  }

  return true;
}
