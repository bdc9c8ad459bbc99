package fleet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
)

// The settings, and the columns of B, that stand in the table of units.

var matrixColumn = regexp.MustCompile(`^lossb([1-9]\d{0,3})$`)

// markCaseColumns finds the columns that are settings, or columns of B. A bare "notes" or "source" is about its unit.
func (r *reader) markCaseColumns(t *table) {
	const aboutUnit cells.Vocabulary = "title source notes case reserve% spinningreserve%"

	for _, c := range t.unchosen() {
		word := cells.Squash(c.header)
		name := settingOf(c.header)
		isSetting := name != "" && name != field.LossB && !aboutUnit.Has(word)

		// Other tables give the reserve that each unit can hold.
		if name == field.ReserveMW && len(c.cells) > 1 && !r.exported {
			continue
		}

		if c.key == "" && t.Variable == nil && (isSetting || matrixColumn.MatchString(word)) {
			c.key = wholeCase
		}
	}
}

// isLossColumn reports whether a column of the whole case has a value for each unit.
func (c *column) isLossColumn() bool {
	return matrixColumn.MatchString(cells.Squash(c.header)) || settingOf(c.header) == field.LossB0
}

// readSettingColumns reads the columns of the whole case that have one value.
func (r *reader) readSettingColumns(t *table) error {
	for _, c := range t.columns {
		if c.key != wholeCase || c.isLossColumn() {
			continue
		}

		if settingOf(c.header) == "" {
			return t.Fault(t.heading, c.index, "%q is not the name of a setting, such as demand_mw", c.header)
		}

		if err := r.readSettingColumn(t, c); err != nil {
			return err
		}
	}

	return nil
}

func (r *reader) readSettingColumn(t *table, c *column) error {
	rows := slices.DeleteFunc(slices.Clone(t.body), func(row cells.Row) bool {
		return row.At(c.index) == "" || len(row.Filled()) == 1
	})
	if len(rows) == 0 {
		return nil
	}

	value := rows[0].At(c.index)
	for _, row := range rows {
		if row.At(c.index) != value {
			return t.Fault(row, c.index,
				"%s is one value for the whole case, but differs from row %d; "+
					"keep one, or ignore the column (--columns '%s=ignore')",
				c.header, rows[0].Line, c.id())
		}
	}

	// The label and every value take the cell's own place, so that a fault names it.
	s := t.With(nil)
	values := []string{value}

	if name := settingOf(c.header); name == field.HourlyDemand || name == field.ReserveMW && isBracketed(value) {
		s.Numerals = cells.WithPoint
		values = strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune("[], ", r) })
	}

	row := t.Pick(rows[0], slices.Repeat([]int{c.index}, min(1+len(values), 1+dispatch.MaxHours)))
	row.Cells = append([]string{c.header}, values...)

	return r.readSetting(s, row)
}
