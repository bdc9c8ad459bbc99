package casefile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A table of units can carry the rest of its case in columns of its own, so that
// one rectangle holds everything: loss_b_1, loss_b_2 ... are the columns of B,
// and a setting such as demand_mw has its value in any one row.

const keyWholeCase Key = "whole_case"

var matrixColumn = regexp.MustCompile(`^lossb([1-9]\d{0,3})$`)

// markCaseColumns finds those columns. A bare "notes" or "source" is about its unit.
func (t *table) markCaseColumns() {
	for _, c := range t.columns {
		setting := settingOf(c.Header)
		if c.Key == "" && (matrixColumn.MatchString(squash(c.Header)) || setting != "" && setting != setB && !among(squash(c.Header), "title source notes case")) {
			c.Key = keyWholeCase
		}
	}
}

// readCaseColumns reads them from the rows that the units came from.
func (r *reader) readCaseColumns(t *table, units []row) error {
	var matrix [][]float64
	for _, c := range t.columns {
		if c.Key != keyWholeCase {
			continue
		}
		m := matrixColumn.FindStringSubmatch(squash(c.Header))
		if m == nil && settingOf(c.Header) == "" {
			return t.fault(t.heading, c.index, "%q is not the name of a setting, such as demand_mw", c.Header)
		}
		if m == nil && settingOf(c.Header) != setB0 {
			if err := r.readSettingColumn(t, c); err != nil {
				return err
			}
			continue
		}
		values := make([]float64, len(units))
		for i, at := range units {
			var err error
			if values[i], err = t.parse(at.at(c.index)); err != nil {
				return t.fault(at, c.index, "under %s, %v", c.Header, err)
			}
		}
		if m == nil {
			r.loss().B0 = values
			continue
		}
		j, _ := strconv.Atoi(m[1]) // the pattern admits only digits
		if j > len(units) {
			return t.fault(t.heading, c.index, "B has a column %d, but there are %d units", j, len(units))
		}
		if matrix == nil {
			matrix = make([][]float64, len(units))
		}
		matrix[j-1] = values
	}
	if j := slices.IndexFunc(matrix, func(column []float64) bool { return column == nil }); j >= 0 {
		return t.fault(t.heading, -1, "the column loss_b_%d is missing; B needs one for each of the %d units", j+1, len(units))
	}
	for i := range matrix {
		values := make([]float64, len(matrix))
		for j := range values {
			values[j] = matrix[j][i]
		}
		r.loss().B = append(r.loss().B, values)
	}
	return nil
}

func (r *reader) readSettingColumn(t *table, c *Column) error {
	var given row
	for _, at := range t.body {
		switch cell := at.at(c.index); {
		case cell == "" || len(at.filled()) == 1:
		case given.cells == nil:
			given = at
		case cell != given.at(c.index):
			return t.fault(at, c.index, "%s is one value for the whole case, but differs from row %d; keep one, or ignore the column (--columns %s=ignore)", c.Header, given.line, c.ID)
		}
	}
	if given.cells == nil {
		return nil
	}
	values, s := []string{given.at(c.index)}, *t.sheet
	if settingOf(c.Header) == setHourly {
		values, s.numerals = strings.FieldsFunc(values[0], func(r rune) bool { return strings.ContainsRune("[], ", r) }), numerals{point: true}
	}
	// The label goes just before the value, so that a fault names the value's own column.
	given.cells = slices.Concat(make([]string, max(c.index-1, 0)), []string{c.Header}, values)
	return r.readSetting(&s, given)
}
