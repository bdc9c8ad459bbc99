package frontfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// place is a line of text, or a row of a workbook's sheet.
type place string

func placeOf(s *cells.Sheet, r cells.Row) place {
	if s.Name != "" {
		return place(s.Place(r, cells.WholeRow))
	}

	return place(fmt.Sprint("line ", r.Line))
}

// atPoint narrows down a row that has a figure for each point.
func (p place) atPoint(number int) place { return place(fmt.Sprintf("%s, point %d", p, number)) }

func (p place) fault(format string, args ...any) error {
	return refuse("%s: %s", p, fmt.Sprintf(format, args...))
}

// cell is a heading or a figure as it was written.
type cell struct {
	place
	text string
}

// pair has a cell for each quantity.
type pair [2]cell

// table is the cells of a sheet that make up a front.
type table struct {
	// headings are empty if there are none.
	headings pair
	points   []pair
	notes    []string
}

// findTable tells how a sheet is laid out: in two labelled rows, under headings, or as bare columns.
func findTable(s *cells.Sheet) (table, error) {
	heading := headingRow(s)
	isAcross := hasLabelledRows(s)

	// Over a paper's table of dispatches, "Best cost" and "Best emission" head points, and not quantities.
	switch {
	case isAcross && (heading < 0 || extremes.HasWordOf(lineOf(s.Rows[heading]))):
		return readAcross(s)
	case isAcross:
		return table{}, placeOf(s, s.Rows[heading]).fault(
			"cost and emission name both columns and rows; keep just the two that hold the front")
	case heading >= 0:
		return readHeaded(s, heading)
	}

	return readBare(s)
}

func isData(r cells.Row) bool { return r.Numbers() > 1 }

func lineOf(r cells.Row) string { return strings.Join(r.Filled(), " ") }

// notePassedOver lists the things of one kind that were not read.
func (t *table) notePassedOver(noun string, names []string) {
	const mostNamed = 6

	if len(names) > 0 {
		t.notes = append(t.notes, fmt.Sprintf("Passed over %s: %s.",
			present.Plural(len(names), noun), present.Some(names, mostNamed)))
	}
}

func (t *table) noteLines(s *cells.Sheet, rows []cells.Row) {
	slices.SortFunc(rows, func(a, b cells.Row) int { return a.Line - b.Line })

	var names []string
	for _, r := range rows {
		names = append(names, fmt.Sprintf("%s (%s)", quoted(lineOf(r)), placeOf(s, r)))
	}

	t.notePassedOver("line", names)
}

// only returns the place of the one heading that holds a quantity.
func only(headings []cell, q quantity) (int, error) {
	places := holders(textsOf(headings), q)
	if len(places) == 1 {
		return places[0], nil
	}

	if places == nil {
		return 0, headings[0].fault("no heading names the %s; call it %q", q, q)
	}

	first := headings[places[0]]
	second := headings[places[1]]

	return 0, second.fault("both %s and %s could be the %s; keep one front, and remove or rename the other",
		quoted(first.text), quoted(second.text), q)
}

func textsOf(list []cell) []string {
	texts := make([]string, len(list))
	for k, c := range list {
		texts[k] = c.text
	}

	return texts
}
