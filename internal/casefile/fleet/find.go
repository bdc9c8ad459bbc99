package fleet

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
)

// The units may be in one block, or in several that are joined side by side or one under another.

// unitTable finds the blocks that hold the units, and makes one table of them.
func (r *reader) unitTable() (*table, error) {
	parts, err := r.unitBlocks()
	if err != nil {
		return nil, err
	}

	var joined *table

	for _, b := range parts {
		b.role = asUnits

		t, err := r.tableOf(b, joined == nil)
		if err != nil {
			return nil, err
		}

		switch {
		case joined == nil:
			joined = t
		case t.Variable == nil && hasLimit(joined.heading) && hasLimit(t.heading):
			err = joined.stack(t)
		default:
			err = joined.join(t, r.Draft)
		}

		if err != nil {
			return nil, err
		}

		if t.UsesComma() != joined.UsesComma() {
			return nil, dispatch.Invalid("decimal",
				"the tables of units use different decimal marks; make them one table")
		}
	}

	const mostColumns, mostFootnotes = 1000, 50

	if len(joined.body) > dispatch.MaxUnits+mostFootnotes || cells.Width(joined.body) > mostColumns {
		return nil, account.TooManyUnits()
	}

	return joined, nil
}

// unitBlocks returns those that the user names, or else those that the files show to be the one fleet.
func (r *reader) unitBlocks() ([]*block, error) {
	chosen := r.withRole(asUnits)
	if len(chosen) > 0 && chosen[0].sheet.Variable == nil {
		return chosen, nil
	}

	parts, rivals := r.unitVariables(chosen)
	if len(parts)+len(rivals) == 0 {
		parts, rivals = r.unitTables()
	}

	if len(rivals) > 0 {
		return nil, chooseAmong(rivals, asUnits)
	}

	isScript := slices.ContainsFunc(r.blocks, func(b *block) bool { return b.sheet.Variable != nil })

	if len(parts) == 0 && isScript {
		return nil, dispatch.Invalid("file", "no units were found in the script; it must write out a matrix with a "+
			"row for each unit, or a vector for each quantity, such as Pmax = [200 80]")
	}

	if len(parts) == 0 {
		return nil, dispatch.Invalid("file", "no table of units was found; it needs a heading with names such as "+
			"pmin, pmax and cost_linear, as in the template, or rows of at least three numbers")
	}

	return parts, nil
}

// unitTables prefers tables with headings, and takes several only if they name the same units.
func (r *reader) unitTables() (parts, rivals []*block) {
	having := func(test func(*block) bool) []*block {
		return cells.Those(r.withRole(""), func(b *block) bool { return b.sheet.Variable == nil && test(b) })
	}

	headed := having(func(b *block) bool { return b.shape == unitRows || b.shape == unitColumns })
	if len(headed) > 0 {
		// A table such as "Unit, CO2 (t/MWh)" looks like one of fuels, or of nothing, until its names are seen.
		narrow := slices.Concat(r.withRole(asFuels), having(func(b *block) bool { return b.shape == bareNumbers }))
		about := cells.Those(narrow, func(b *block) bool { return !b.chosen && continues(headed[0], b) })

		if slices.ContainsFunc(headed[1:], func(b *block) bool { return !continues(headed[0], b) }) {
			return nil, headed
		}

		return append(headed, about...), nil
	}

	wide := having(func(b *block) bool { return b.rows[0].Numbers() > 2 && !areSmall(b.numberCells()) })
	long := cells.Those(wide, func(b *block) bool { return len(b.rows) > 1 })
	if len(long) > 0 {
		wide = long
	}

	if len(wide) > 1 {
		return nil, wide
	}

	return wide, nil
}

// continues reports whether a block gives more columns for the units of the first, and no second limit.
func continues(first, next *block) bool {
	if first.shape != unitRows || next.shape == unitColumns || hasLimit(first.heading) && hasLimit(next.heading) {
		return false
	}

	names := namesIn(first.heading, dataRows(first.rows))

	return names != nil && orderOf(names, namesIn(next.heading, dataRows(next.rows))) != nil
}

// namesIn returns the names of the units in some rows, or nothing if no heading is for them.
func namesIn(heading cells.Row, rows []cells.Row) []string {
	column := slices.IndexFunc(heading.Cells, func(cell string) bool {
		h, _ := parseHeading(cell)
		return h.key == field.Name
	})
	if column < 0 {
		return nil
	}

	return cells.Column(rows, column)
}

// orderOf returns the place of each name in another list, or nothing unless the two have just the same names.
func orderOf(names, other []string) (order []int) {
	if len(names) != len(other) {
		return nil
	}

	other = slices.Clone(other)

	for _, name := range names {
		k := slices.Index(other, name)
		if k < 0 {
			return nil
		}

		order = append(order, k)
		other[k] = "\x00" // so that a name that is repeated finds its next row
	}

	return order
}

// join adds the columns of another table of the same units.
func (t *table) join(other *table, d *account.Draft) error {
	rows, more := t.body, other.body
	if t.Variable == nil {
		rows = dataRows(rows)
		more = dataRows(more)
	}

	if other.Variable != nil && len(more) == 1 && len(more[0].Cells) == 1 {
		more = slices.Repeat(more, len(rows)) // one number for every unit
	}

	if len(rows) != len(more) {
		return dispatch.Invalid("block",
			"%s has %d units and the table before it has %d, so they are not one fleet; choose one (--block)",
			other.Place(other.body[0], cells.WholeRow), len(more), len(rows))
	}

	if t.Variable != nil && other.Variable != nil && t.takeVector(other, d) {
		return nil
	}

	// Rows go together by name, where both tables have names.
	order := cells.Span(0, len(rows))
	names := namesIn(t.heading, rows)
	others := namesIn(other.heading, more)

	if names != nil && others != nil {
		order = orderOf(names, others)
	}

	if order == nil {
		return dispatch.Invalid("block",
			"%s names other units than the table before it, so they are not one fleet; choose one (--block)",
			other.Place(other.body[0], cells.WholeRow))
	}

	left := cells.Span(0, max(len(t.heading.Cells), cells.Width(rows)))
	right := cells.Span(0, max(len(other.heading.Cells), cells.Width(more)))

	t.heading = other.Extend(t.Pick(t.heading, left), other.heading, right)
	t.body = make([]cells.Row, len(rows))
	t.bare = t.bare || other.bare

	for k := range rows {
		t.body[k] = other.Extend(t.Pick(rows[k], left), more[order[k]], right)
	}

	return nil
}

// stack adds the rows of a table of other units, which must have the same headings, in any order.
func (t *table) stack(other *table) error {
	order := orderOf(t.heading.Cells, other.heading.Cells)
	if order == nil {
		return other.Fault(other.heading, cells.WholeRow,
			"these headings are not those of the table before, so the two cannot be one fleet; make them the same")
	}

	// Any cell beyond the headings stays there, so that its fault is named.
	order = append(order, cells.Span(len(order), cells.Width(other.body))...)

	t.body = slices.Clone(t.body)
	for _, row := range other.body {
		t.body = append(t.body, other.Pick(row, order))
	}

	return nil
}
