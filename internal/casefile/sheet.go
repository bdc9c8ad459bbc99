package casefile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/dispatch"
)

// sheet is the rows of a file, or of one tab of a workbook, that are not empty.
type sheet struct {
	name string
	rows []row
	// separator is the character between cells, or 0 in a workbook.
	separator rune
	// turned is true once rows and columns have been swapped.
	turned bool
	numerals
}

// row holds trimmed cells. Its last cell is not empty.
type row struct {
	// line is its number in the file, from 1. In a turned sheet it is the column's.
	line  int
	cells []string
	// lines, in a turned sheet, gives the line that each cell came from.
	lines []int
	// gap is true if an empty row stands before it.
	gap bool
}

func blankRune(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// add appends a row unless it is empty.
func (s *sheet) add(line int, cells []string) {
	for k := range cells {
		cells[k] = strings.TrimFunc(cells[k], blankRune)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if n := len(s.rows); len(cells) > 0 {
		s.rows = append(s.rows, row{line: line, cells: cells, gap: n > 0 && line > s.rows[n-1].line+1})
	}
}

func (r row) at(column int) string {
	if column >= 0 && column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// filled returns the row's cells that are not empty.
func (r row) filled() (cells []string) {
	for _, cell := range r.cells {
		if cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

// start returns the first column that is not empty.
func (r row) start() int {
	return slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
}

// turn returns rows as columns, from the given column on.
func (s *sheet) turn(rows []row, from int) *sheet {
	out, width := &sheet{name: s.name, separator: s.separator, numerals: s.numerals, turned: true}, 0
	var lines []int
	for _, r := range rows {
		width, lines = max(width, len(r.cells)), append(lines, r.line)
	}
	for column := from; column < width; column++ {
		cells := make([]string, len(rows))
		for k, r := range rows {
			cells[k] = r.at(column)
		}
		out.add(column+1, cells)
	}
	for k := range out.rows {
		out.rows[k].lines = lines
	}
	return out
}

// fault returns an error that names a cell, or with a column of -1 a row.
func (s *sheet) fault(r row, column int, format string, args ...any) error {
	line, across := r.line, column+1
	if s.turned {
		if line, across = 0, r.line; column >= 0 && column < len(r.lines) {
			line = r.lines[column]
		}
	}
	var place []string
	if s.name != "" {
		place = append(place, s.name)
	}
	if line > 0 {
		place = append(place, fmt.Sprint("row ", line))
	}
	if letters, err := excelize.ColumnNumberToName(across); err == nil {
		place = append(place, "column "+letters)
	}
	return dispatch.Invalid("file", "%s: %s", strings.Join(place, ", "), fmt.Sprintf(format, args...))
}
