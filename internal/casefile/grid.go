package casefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Grid is the units as the editor holds them: a row of text for each, under [Keys].
type Grid [][]string

// CellFault is what is wrong with one cell of a grid.
type CellFault struct {
	Row    int    `json:"row"`
	Key    Key    `json:"key"`
	Reason string `json:"reason"`
}

// GridOf returns a case's units as text.
func GridOf(c *dispatch.Case) (g Grid) {
	for _, row := range explicitRows(c).Rows {
		g = append(g, present.Texts(row))
	}
	return g
}

// Units reads the rows that are not empty. With them it returns each one's row, and every cell's fault.
func (g Grid) Units() (units []dispatch.Unit, rows []int, faults []CellFault) {
	s := &sheet{}
	for i, cells := range g {
		s.add(i, slices.Clone(cells))
	}
	n, named := learnNumerals(s, ""), map[string]bool{}
	given := func(r row, keys []Key) bool {
		return slices.ContainsFunc(keys, func(k Key) bool { return !isBlank(r.at(slices.Index(Keys, k))) })
	}
	anyEmission := slices.ContainsFunc(s.rows, func(r row) bool { return given(r, emissionKeys) })
	for _, r := range s.rows {
		var u dispatch.Unit
		before := len(faults)
		fault := func(key Key, reason string) {
			faults = append(faults, CellFault{r.line, key, present.Sentence(reason)})
		}
		for k, key := range Keys {
			if err := key.set(&u, r.at(k), n, 1); err != nil {
				fault(key, err.Error())
			}
		}
		u.Name = cmp.Or(r.at(0), fmt.Sprint("G", r.line+1))
		switch key, reason := unitFault(u); {
		case len(faults) > before:
		case !given(r, []Key{"pmax"}):
			fault("pmax", "give the unit's greatest output in MW")
		case key != "":
			fault(key, strings.TrimPrefix(reason, u.Name+": "))
		case named[u.Name]:
			fault(keyName, "another unit has this name")
		case !given(r, costKeys):
			fault("cost_linear", "the unit has no cost; write 0 if it runs for nothing")
		case anyEmission && !given(r, emissionKeys) && !u.HasEmission():
			fault("emis_linear", "the unit has no emission data; write 0 if it emits nothing")
		}
		named[u.Name], units, rows = true, append(units, u), append(rows, r.line)
	}
	return units, rows, faults
}

// ParseMatrix reads rows of numbers as they are pasted from a spreadsheet or typed with blanks.
func ParseMatrix(field, text string) (values [][]float64, err error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	s, err := readDelimited("", strings.ReplaceAll(text, "\r", ""))
	if err != nil {
		return nil, dispatch.Invalid(field, "%s", dispatch.Reason(err))
	}
	s.numerals = learnNumerals(s, "")
	for _, r := range s.rows {
		numbers, err := s.numbers(r, 0, false)
		if err != nil {
			return nil, dispatch.Invalid(field, "%s", dispatch.Reason(err))
		}
		values = append(values, numbers)
	}
	return values, nil
}
