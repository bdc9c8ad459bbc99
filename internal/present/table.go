package present

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// Table is rows of cells under named columns.
type Table struct {
	Title   string
	Note    string
	Columns []string
	Rows    [][]Cell
}

// Cell is text, or a number with the text that rounds it for reading.
type Cell struct {
	Text string
	// Value is nil in a text cell.
	Value *float64
	// Link is a path within Wattfront, for media that can follow it.
	Link   string
	Strong bool
}

// Text returns a text cell.
func Text(text string) Cell { return Cell{Text: text} }

// Link returns a text cell that leads to a page.
func Link(text, path string) Cell { return Cell{Text: text, Link: path} }

// Number returns a cell that shows so many decimals and keeps every digit.
func Number(v float64, decimals int) Cell { return Cell{Text: Fixed(v, decimals), Value: &v} }

// Count returns a cell with a whole number.
func Count(n int) Cell { return Number(float64(n), 0) }

// Given returns a cell that shows a number as it was entered.
func Given(v float64) Cell { return Cell{Text: Exact(v), Value: &v} }

// Optional returns a cell with six significant digits, or an empty one.
func Optional(v *float64) Cell {
	if v == nil {
		return Cell{}
	}
	return Number(*v, Decimals(*v, 6))
}

// Texts returns a row as it is read.
func Texts(row []Cell) []string {
	texts := make([]string, len(row))
	for k, cell := range row {
		texts[k] = cell.Text
	}
	return texts
}

// TextCells is the reverse: a row of text cells.
func TextCells(texts []string) []Cell {
	row := make([]Cell, len(texts))
	for k, text := range texts {
		row[k] = Text(text)
	}
	return row
}

// Heading joins a quantity and its unit.
func Heading(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// NumericColumns reports for each column whether it holds numbers, and so aligns right.
func (t *Table) NumericColumns() []bool {
	numeric := make([]bool, len(t.Columns))
	for _, row := range t.Rows {
		for k, cell := range row {
			numeric[k] = numeric[k] || cell.Value != nil
		}
	}
	return numeric
}

// Compact returns the table without the columns that are empty in every row.
func (t *Table) Compact() Table {
	out := Table{Title: t.Title, Note: t.Note, Rows: make([][]Cell, len(t.Rows))}

	for k, name := range t.Columns {
		used := len(t.Rows) == 0
		for _, row := range t.Rows {
			used = used || row[k].Text != ""
		}

		if !used {
			continue
		}

		out.Columns = append(out.Columns, name)
		for i, row := range t.Rows {
			out.Rows[i] = append(out.Rows[i], row[k])
		}
	}

	return out
}

// WriteText lays the table out for a terminal.
func (t *Table) WriteText(w io.Writer) error {
	lines := [][]string{t.Columns}
	for _, row := range t.Rows {
		lines = append(lines, Texts(row))
	}

	padded := make([]string, len(lines))
	for k, right := range t.NumericColumns() {
		width := 0
		for _, line := range lines {
			width = max(width, uniseg.StringWidth(Printable(line[k])))
		}

		for i, line := range lines {
			text := Printable(line[k])
			pad := strings.Repeat(" ", width-uniseg.StringWidth(text))

			if right {
				padded[i] += pad + text + "  "
			} else {
				padded[i] += text + pad + "  "
			}
		}
	}

	all := slices.Concat([]string{Printable(t.Title)}, padded, []string{Printable(t.Note)})

	var out strings.Builder
	for _, line := range all {
		line = strings.TrimRight(line, " ")
		if line != "" {
			out.WriteString(line + "\n")
		}
	}

	_, err := io.WriteString(w, out.String())

	return err
}

// Printable replaces control characters, so that a name cannot drive a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Shorten cuts text to at most so many characters, with an ellipsis.
func Shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

// And lists items as a sentence does: "a, b and c".
func And(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}

	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// Some lists the first few names, and counts the rest.
func Some(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}

	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}
