package casefile

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

func isLoadWord(cell string) bool {
	return settingOf(cell) == setDemand || among(squash(cell), "power powermw mw")
}

// isLoadHeading reports whether a row heads a table of demand.
func isLoadHeading(r row) bool {
	return len(r.cells) < 6 && numbersIn(r) == 0 && slices.ContainsFunc(r.cells, func(cell string) bool {
		return isLoadWord(cell) && (len(r.filled()) > 1 || !strings.EqualFold(cell, "mw"))
	}) && !isUnitsRow(row{cells: slices.DeleteFunc(r.filled(), func(cell string) bool { return !strings.Contains(cell, "/") })})
}

// readDemandTable reads named loads, which add up, or one load an hour.
func (r *reader) readDemandTable(b *block) error {
	column := slices.IndexFunc(b.heading.cells, isLoadWord)
	var values []float64
	for _, at := range b.rows {
		if numbersIn(at) == 0 {
			continue
		}
		v, err := b.sheet.parse(at.at(column))
		if err != nil {
			return b.sheet.fault(at, column, "%v", err)
		}
		values = append(values, v*demandScale(b.heading.cells[column]))
	}
	if slices.ContainsFunc(b.heading.cells, func(cell string) bool { return among(squash(cell), "name bus") }) && len(values) > 0 {
		values = []float64{floats.Sum(values)}
	}
	return r.setDemand(b.sheet, b.heading, values, false)
}
