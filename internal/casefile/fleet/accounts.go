package fleet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/internal/present"
)

// What the user is told of each block and column: how it was read, or that it was not.

// listUnusedBlocks accounts for all that has no role.
func (r *reader) listUnusedBlocks() {
	var asked, titles, incidental []string
	var numbers []*block

	for _, b := range r.blocks {
		switch {
		case b.chosen && b.role == unused:
			asked = append(asked, b.place())
		case b.shape == title && b.hasFigure():
			r.Warn("%s is not used: %q.", present.Capitalised(b.place()), b.opening())
		case b.shape == title:
			r.warnOfUnitsIn(b.sheet, b.rows[0])
			titles = append(titles, fmt.Sprintf("%s (%q)", b.place(), b.opening()))
		case b.shape == setting, b.role != "" && b.role != unused:
		case isIncidental(b):
			incidental = append(incidental, b.id)
		default:
			numbers = append(numbers, b)
		}
	}

	if asked != nil {
		r.Assume("Left out, as asked: %s.", present.Some(asked, 12))
	}

	if titles != nil {
		r.Note("Passed over, as titles or counts: %s.", present.Some(titles, 8))
	}

	if incidental != nil {
		r.Note("These variables are not used: %s.", present.Some(incidental, 30))
	}

	if numbers != nil {
		r.Warn("These blocks are not used: %s.", labels(numbers)).Advise(r.adviceOn(numbers))
	}

	r.warnOfUsedVariables()
}

// adviceOn says how some unused blocks could be used.
func (r *reader) adviceOn(blocks []*block) string {
	advice := "To use one, say what it is (--block)."
	if slices.ContainsFunc(blocks, r.isHeadedByUnits) {
		advice = "If one has what units can give in each hour, give its file as the availability (--availability). " +
			"Otherwise, say what it is (--block)."
	}

	mayBeMatrix := func(b *block) bool { return !b.isList() && !load.IsStamped(b.sheet) }
	if r.Case.Loss == nil && slices.ContainsFunc(blocks, mayBeMatrix) {
		advice += fmt.Sprintf(" A B matrix must be %d by %[1]d.", len(r.Case.Units))
	}

	return advice
}

// isHeadedByUnits reports whether a block's first row has the name or the fuel of a unit.
func (r *reader) isHeadedByUnits(b *block) bool {
	rows := b.allRows()
	if len(rows) == 0 {
		return false
	}

	names := map[string]bool{}
	for _, u := range r.Case.Units {
		names[cells.Squash(u.Name)] = true
		names[cells.Squash(u.FuelType)] = true
	}

	delete(names, "")

	return slices.ContainsFunc(rows[0].Filled(), func(heading string) bool {
		return !cells.LooksNumeric(heading) && names[cells.Squash(heading)]
	})
}

// warnOfUsedVariables passes on what a script says of the variables that were taken, and does with them.
func (r *reader) warnOfUsedVariables() {
	for _, b := range r.blocks {
		if b.role == "" || b.role == unused || b.sheet.Variable == nil {
			continue
		}

		r.warnOfComments(b)

		if b.sheet.Variable.Doubt != "" {
			r.Warn("%s was taken as it is written, though %s.", b.id, b.sheet.Variable.Doubt)
		}
	}
}

// opening returns the start of a block's first row.
func (b *block) opening() string { return present.Shorten(strings.Join(b.rows[0].Filled(), " "), 50) }

// publishBlocks puts the blocks in the account, however far the reading got.
func (r *reader) publishBlocks() {
	for _, b := range r.blocks {
		if !b.isListed() || len(b.rows) == 0 && !b.Open {
			continue
		}

		r.Blocks = append(r.Blocks, account.Block{
			ID:     b.id,
			Place:  b.place(),
			Sample: b.sample(),
			Role:   string(cmp.Or(b.role, unused)),
			Doubt:  b.Doubt,
		})
	}
}

// sample gives the block's size and its first cells.
func (b *block) sample() string {
	const shown = 6

	rows := b.allRows()
	if len(rows) == 0 {
		return ""
	}

	first := rows[0].Filled()
	if len(first) == 1 {
		first = cells.Column(rows[:min(len(rows), shown)], rows[0].Start())
	}

	text := present.Shorten(strings.Join(first[:min(len(first), shown)], " · "), 70)

	if b.sheet.Variable != nil {
		rows = b.rows // its heading is a comment
	}

	return fmt.Sprintf("%d × %d: %s", len(rows), cells.Width(rows), text)
}

func (r *reader) listUnusedColumns(columns []*column) {
	var left, asked []string

	for _, c := range columns {
		switch {
		case c.key == ignore && c.chosen:
			asked = append(asked, c.label())
		case c.unusedBecause != "":
			left = append(left, c.label()+" ("+c.unusedBecause+")")
		case c.key == "" && !c.Open, c.key == ignore && c.Proposed:
			left = append(left, c.label())
		}
	}

	if left != nil {
		r.Warn("These columns are not used: %s.", present.Some(left, 80)).
			Advise("To use one, say what it means (--columns).")
	}

	if asked != nil {
		r.Assume("Left out, as asked: %s.", present.Some(asked, 20))
	}
}

// publishColumns puts the columns in the account, however far the reading got.
func (r *reader) publishColumns(t, fuels *table) {
	const shown = 3

	for _, c := range slices.Concat(t.columns, fuels.columns) {
		published := account.Column{ID: c.id(), Header: c.header, Key: string(cmp.Or(c.key, ignore)), Doubt: c.Doubt}
		published.Why = cmp.Or(c.Why, c.unusedBecause)

		for _, cell := range c.cells[:min(len(c.cells), shown)] {
			published.Sample = append(published.Sample, present.Shorten(cell, 24))
		}

		if m, _ := meaningOf(c.key); m.isMeasured() {
			published.Unit = r.unitRead(c, m)
		}

		r.Columns = append(r.Columns, published)
	}
}

// unitRead says what a column's values are taken to be in: the meaning's unit, and any factor that leads to it.
func (r *reader) unitRead(c *column, m Meaning) string {
	unit := m.Unit.In(r.Case)

	switch {
	case m.Unit == field.Fraction && (c.percents > 0 || c.unit.Scale == 0.01):
		return "%"
	case c.unit.PerUnit && m.Unit != field.Fraction:
		return "p.u."
	case c.unit.Given && c.written != "" && present.Tidy(c.unit.Scale) != 1 && c.unit.FuelUnit != "MWh":
		return c.written
	case c.key == startCost && c.unit.Power == -1:
		unit += "/MW"
	}

	if present.Tidy(c.unit.Scale) != 1 {
		return present.Digits(c.unit.Scale, 5) + " " + unit
	}

	return unit
}
