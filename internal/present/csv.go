package present

import (
	"encoding/csv"
	"io"
	"strings"
)

// WriteCSV writes the table with every digit of each number.
func (t *Table) WriteCSV(w io.Writer) error {
	records := make([][]string, 1+len(t.Rows))
	for _, name := range t.Columns {
		records[0] = append(records[0], inert(name))
	}

	for i, row := range t.Rows {
		for _, cell := range row {
			text := inert(cell.Text)
			if cell.Value != nil {
				text = Exact(*cell.Value)
			}

			records[i+1] = append(records[i+1], text)
		}
	}

	return csv.NewWriter(w).WriteAll(records)
}

// inert puts an apostrophe before text that a spreadsheet would run as a formula.
func inert(text string) string {
	if FormulaLike(text) {
		return "'" + text
	}
	return text
}

// FormulaLike reports whether text, less any leading apostrophes, begins as a formula does.
func FormulaLike(text string) bool {
	text = strings.TrimLeft(text, "' ")
	return text != "" && strings.ContainsAny(text[:1], "=+-@\t\r")
}
