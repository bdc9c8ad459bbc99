package frontfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// headingRow returns the index of the row that names a cost and an emission over the figures, or -1.
// A title may name both too, so it is the last such row before the first point.
func headingRow(s *cells.Sheet) int {
	const mostColumns = 5000 // a front with its dispatch has fewer

	found := -1

	for k, r := range s.Rows {
		switch {
		case isData(r) && found >= 0:
			return found
		case !isData(r) && len(r.Cells) < mostColumns && holdsBoth(r.Cells):
			if found < 0 || !isUnitRow(r) {
				found = k
			}
		}
	}

	return found
}

// isUnitRow reports whether a row may carry on the headings above it.
func isUnitRow(r cells.Row) bool {
	return r.Numbers() == 0 && !slices.ContainsFunc(r.Cells, func(text string) bool {
		return costNames.HasWordOf(text) || emissionNames.HasWordOf(text)
	})
}

// readHeaded reads the columns under a row of headings.
func readHeaded(s *cells.Sheet, at int) (table, error) {
	var t table

	headings, below, err := readHeadings(s, at)
	if err != nil {
		return t, err
	}

	rows, passed, err := pointRows(s, below, s.Rows[at])
	if err != nil {
		return t, err
	}

	if isNumberedWithoutHeading(rows, len(headings)) {
		headings = slices.Insert(headings, 0, cell{place: headings[0].place})
	}

	// NumPy writes its headings as a comment.
	if isBlankSeparated(s) && headings[0].text == "#" && len(rows[0].Cells) == len(headings)-1 {
		headings = headings[1:]
	}

	var columns [2]int
	for _, q := range quantities {
		columns[q], err = only(headings, q)
		if err != nil {
			return t, err
		}

		t.headings[q] = headings[columns[q]]
	}

	for _, r := range rows {
		if !fits(s, r, len(headings)) {
			return t, placeOf(s, r).fault("this has %s under %s; give each column one heading, "+
				"and part the columns by tabs or semicolons",
				present.Plural(len(r.Cells), "cell"), present.Plural(len(headings), "heading"))
		}

		t.points = append(t.points, pairAt(s, r, columns))
	}

	t.notes = append(t.notes, fmt.Sprintf("Read %s: cost from the column %s, and emission from the column %s.",
		present.Plural(len(t.points), "point"), quoted(t.headings[cost].text), quoted(t.headings[emission].text)))
	t.notePassedOver("column", otherColumns(headings, rows, columns))
	t.noteLines(s, slices.Concat(s.Rows[:at], passed))

	return t, nil
}

// readHeadings returns each column's heading, with any unit that stands under it, and the rows below those.
func readHeadings(s *cells.Sheet, at int) (headings []cell, below []cells.Row, err error) {
	texts := s.Rows[at].Cells
	if isBlankSeparated(s) {
		texts = regroup(texts)
	}

	for _, text := range texts {
		headings = append(headings, cell{placeOf(s, s.Rows[at]), text})
	}

	below = s.Rows[at+1:]
	if len(below) == 0 || !isUnitRow(below[0]) || isComment(below[0]) {
		return headings, below, nil
	}

	units := below[0]
	if isBlankSeparated(s) && len(units.Cells) != len(headings) {
		return nil, nil, placeOf(s, units).fault("it is not clear which columns %s belongs to; "+
			"write each unit in its heading", quoted(lineOf(units)))
	}

	for k := range headings {
		headings[k].text = strings.TrimSpace(headings[k].text + " " + units.At(k))
	}

	return headings, below[1:], nil
}

// isNumberedWithoutHeading reports whether rows begin with a count that has no heading, as R and pandas print them.
func isNumberedWithoutHeading(rows []cells.Row, headings int) bool {
	return cells.Width(rows) == headings+1 && isNumbered(rows, 0) && rows[0].Numbers() > 2 &&
		cells.LooksNumeric(rows[0].At(headings))
}

func isNumbered(rows []cells.Row, column int) bool {
	return len(rows) > 1 && cells.CountsUp(cells.Column(rows, column))
}

// fits reports whether a row's figures stand under their own headings. A remark may follow them.
func fits(s *cells.Sheet, r cells.Row, headings int) bool {
	if isBlankSeparated(s) {
		return len(r.Cells) == headings
	}

	beyond := cells.Row{Cells: r.Cells[min(headings, len(r.Cells)):]}

	return beyond.Numbers() == 0
}

func pairAt(s *cells.Sheet, r cells.Row, columns [2]int) pair {
	at := placeOf(s, r)

	return pair{{at, r.At(columns[cost])}, {at, r.At(columns[emission])}}
}

// otherColumns names the columns that hold something besides the cost and the emission.
func otherColumns(headings []cell, rows []cells.Row, read [2]int) (names []string) {
	for k := range cells.Width(rows) {
		if slices.Contains(read[:], k) || cmp.Or(cells.Column(rows, k)...) == "" {
			continue
		}

		if k < len(headings) && headings[k].text != "" {
			names = append(names, quoted(headings[k].text))
		} else {
			names = append(names, fmt.Sprint("column ", k+1))
		}
	}

	return names
}
