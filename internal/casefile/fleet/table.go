package fleet

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/technology"
)

// table has a row for each unit, or for each fuel.
type table struct {
	*cells.Sheet
	heading cells.Row
	body    []cells.Row
	// bare is true if any of its columns came with no heading that is known.
	bare    bool
	columns []*column
	// kinds has the kind of plant of each row of the body, in a table of units.
	kinds []technology.Kind
}

// dataRows leaves out the titles and the footnotes.
func dataRows(rows []cells.Row) []cells.Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r cells.Row) bool { return r.Numbers() == 0 })
}

// tableOf lays out a block with a row for each unit.
func (r *reader) tableOf(b *block, isFirst bool) (*table, error) {
	turned := r.saysTurned()

	if isFirst {
		var err error

		turned, err = r.isTurned(b)
		if err != nil {
			return nil, err
		}
	}

	if b.sheet.Variable != nil {
		return variableTable(b, turned), nil
	}

	t := &table{Sheet: b.sheet, heading: b.heading, body: b.rows, bare: b.shape == bareNumbers}

	if turned {
		t.heading = cells.Row{}
		t.body = b.sheet.Turn(b.allRows())
	}

	if t.heading.Cells == nil && t.body[0].Numbers() == 0 {
		t.heading = t.body[0]
		t.body = t.body[1:]
	}

	t.closeDoubledTabs(r.Draft)
	t.takeSecondHeading()
	t.addCorner()

	if len(t.body) == 0 {
		return nil, t.Fault(t.heading, cells.WholeRow, "there are no units under this heading")
	}

	return t, t.checkBareWidths()
}

// closeDoubledTabs is for columns that were lined up by eye. Every row then has as many cells, in other places.
func (t *table) closeDoubledTabs(d *account.Draft) {
	rows := t.body
	if t.heading.Cells != nil {
		rows = slices.Insert(slices.Clone(rows), 0, t.heading)
	}

	if t.Separator != '\t' || len(rows) == 0 {
		return
	}

	count := len(rows[0].Filled())
	if slices.ContainsFunc(rows, func(r cells.Row) bool { return len(r.Filled()) != count }) ||
		!slices.ContainsFunc(rows, func(r cells.Row) bool { return len(r.Cells) != len(rows[0].Cells) }) {
		return
	}

	d.Assume("Every row has %d values, so doubled tabs were read as one.", count)

	closed := make([]cells.Row, len(rows))
	for k, r := range rows {
		closed[k] = t.Pick(r, r.FilledColumns())
	}

	t.body = closed[len(rows)-len(t.body):]
	if t.heading.Cells != nil {
		t.heading = closed[0]
	}
}

// takeSecondHeading joins a row of units, or of the terms under a word such as "Cost", to the heading above it.
func (t *table) takeSecondHeading() {
	for t.heading.Cells != nil && len(t.body) > 0 && isSecondHeading(t.body[0]) {
		joined := make([]string, max(len(t.heading.Cells), len(t.body[0].Cells)))
		areUnits := slices.ContainsFunc(t.body[0].Cells, isUnit)

		for k := range joined {
			upper := t.heading.At(k)
			lower := t.body[0].At(k)

			isRepeat := lower == upper || strings.HasSuffix(upper, "("+lower+")")

			switch {
			case cells.IsBlank(lower) || isRepeat || isUnit(lower) && unitBracket.MatchString(upper):
				joined[k] = upper
			case areUnits && (upper != "" && !isKnownHeading(lower) || isUnit(lower)):
				joined[k] = upper + " (" + strings.Trim(lower, "[]()") + ")"
			case isKnownHeading(lower) && !isKnownHeading(upper+" "+lower):
				joined[k] = lower
			default:
				joined[k] = strings.TrimSpace(upper + " " + lower)
			}
		}

		t.heading.Cells = joined
		t.body = t.body[1:]
	}
}

func isSecondHeading(r cells.Row) bool {
	known := slices.DeleteFunc(r.Filled(), func(cell string) bool { return !isKnownHeading(cell) })

	return r.Numbers() == 0 && (slices.ContainsFunc(r.Cells, isUnit) || len(known) > 1)
}

// isUnit reports whether a cell is a unit that no name or label could be mistaken for.
func isUnit(cell string) bool {
	m, ok := measure.Parse(cells.Squash(cell))

	return ok && (m.Power != 0 || m.Counts == measure.Share || m.Counts == measure.Money)
}

// addCorner is for GAMS, R and pandas, which write no heading over the names.
func (t *table) addCorner() {
	rows := dataRows(t.body)
	width := len(t.heading.Cells)
	isNotOneWider := func(r cells.Row) bool { return len(r.Cells) != width+1 }

	if width == 0 || len(rows) == 0 || slices.ContainsFunc(rows, isNotOneWider) {
		return
	}

	first, _ := parseHeading(t.heading.At(0))
	names := cells.Row{Cells: cells.Column(rows, 0)}
	areNames := names.Numbers() == 0 || len(rows) > 1 && cells.CountsUp(names.Cells)

	if areNames && t.heading.At(0) != "" && first.key != field.Name && first.key != field.FuelType {
		t.heading.Cells = slices.Insert(slices.Clone(t.heading.Cells), 0, "")
	}
}

// checkBareWidths makes sure that, with no heading to go by, the values line up.
func (t *table) checkBareWidths() error {
	if t.heading.Cells != nil {
		return nil
	}

	first := t.body[0]
	for _, r := range t.body {
		if len(r.Cells) != len(first.Cells) {
			return t.Fault(r, cells.WholeRow,
				"it has %d cells and the first row has %d; with no heading, every row needs as many",
				len(r.Cells), len(first.Cells))
		}
	}

	return nil
}
