package frontfile

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// readBare reads two columns with no headings as cost and then emission. Labels, or a count, may stand beside them.
func readBare(s *cells.Sheet) (table, error) {
	var t table

	start := slices.IndexFunc(s.Rows, func(r cells.Row) bool { return isData(r) && !isComment(r) })
	if start < 0 {
		return t, noPoints()
	}

	titles := s.Rows[:start]
	for _, r := range titles {
		if !isTitle(r, s.Rows[start]) {
			return t, notATitle(s, r, s.Rows[start])
		}
	}

	rows, passed, err := pointRows(s, s.Rows[start:], cells.Row{})
	if err != nil {
		return t, err
	}

	if isBlankSeparated(s) {
		rows = withLabelsJoined(rows)
	}

	columns := numberColumns(rows[0])
	count := -1

	if len(columns) == 3 && isNumbered(rows, columns[0]) {
		count = columns[0]
		columns = columns[1:]
	}

	for _, r := range rows {
		isStray := func(column int) bool { return column != count && !slices.Contains(columns, column) }

		if len(columns) != 2 || slices.ContainsFunc(numberColumns(r), isStray) {
			return t, placeOf(s, r).fault("this has %s and there are no headings; give just a cost and an emission, "+
				`or head those columns "cost" and "emission"`, present.Plural(r.Numbers(), "number"))
		}

		if err := checkParting(s, r, [2]int(columns)); err != nil {
			return t, err
		}

		t.points = append(t.points, pairAt(s, r, [2]int(columns)))
	}

	t.notes = append(t.notes, fmt.Sprintf("Read %s. With no headings, the figures are taken as cost and then emission.",
		present.Plural(len(t.points), "point")))
	t.notePassedOver("column", otherColumns(nil, rows, [2]int(columns)))
	t.noteLines(s, slices.Concat(titles, passed))

	return t, nil
}

var spacedWhole = regexp.MustCompile(`^\d+ \d+$`)

// checkParting refuses a row whose figures could be told apart in another way.
func checkParting(s *cells.Sheet, r cells.Row, columns [2]int) error {
	// A word between them may be the name or the unit of either.
	between := lineOf(s.Pick(r, cells.Span(columns[0]+1, columns[1])))
	if between != "" {
		return placeOf(s, r).fault("%s stands between the figures; "+
			`give them alone, under the headings "cost" and "emission"`, quoted(between))
	}

	// "500 120,5" is 500120 and 5, or 500 and 120.5.
	if s.Separator == ',' && slices.ContainsFunc(r.Cells, spacedWhole.MatchString) {
		return placeOf(s, r).fault("the blank or the comma may part the figures; put a semicolon between them")
	}

	return nil
}

// isTitle reports whether a row over the first point says nothing of what its columns hold, and is no point itself.
func isTitle(r, first cells.Row) bool {
	for _, word := range wordsOf(lineOf(r)) {
		_, isNamed := named(word)
		_, isUnit := implied(word)

		if isNamed || isUnit {
			return false
		}
	}

	return isComment(r) || len(r.Filled()) != len(first.Filled()) && !startsWithFigure(r)
}

// notATitle refuses a row over the first whole point. One with a figure in it is a point that lacks the other.
func notATitle(s *cells.Sheet, r, first cells.Row) error {
	if len(first.Cells) == 2 && len(r.Cells) <= 2 && r.Numbers() == 1 {
		broken := pairAt(s, r, [2]int{0, 1})
		if cells.LooksNumeric(broken[cost].text) {
			return broken[emission].notAFigure(emission)
		}

		return broken[cost].notAFigure(cost)
	}

	return placeOf(s, r).fault("%s is neither a point nor headings that name a cost and an emission; "+
		`head the columns "cost" and "emission"`, quoted(lineOf(r)))
}

func startsWithFigure(r cells.Row) bool {
	at := figureInText.FindStringIndex(r.First())

	return at != nil && at[0] == 0
}

// withLabelsJoined gives each row's leading words one cell, so that the figures after them line up.
func withLabelsJoined(rows []cells.Row) []cells.Row {
	if !slices.ContainsFunc(rows, func(r cells.Row) bool { return firstNumber(r) > 1 }) {
		return rows
	}

	joined := slices.Clone(rows)
	for k, r := range rows {
		start := max(firstNumber(r), 0)
		label := lineOf(cells.Row{Cells: r.Cells[:start]})
		joined[k].Cells = append([]string{label}, r.Cells[start:]...)
	}

	return joined
}

func numberColumns(r cells.Row) []int {
	return slices.DeleteFunc(r.FilledColumns(), func(column int) bool { return !cells.LooksNumeric(r.Cells[column]) })
}
