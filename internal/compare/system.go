package compare

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/whatif"
)

// noteSystem adds the differences in hourly limits, reserve, storage and network. Each kind is cut short.
func (d *differ) noteSystem(matches []match) {
	d.briefly("hourly limits", func() {
		for _, m := range matches {
			d.noteHourlyLimits(m)
		}
	})

	d.noteHours(field.ReserveMW, func(_ int, r *run.Run) ([]float64, bool) { return r.Case.ReserveMW, true })

	d.noteCase("Network", func(c *dispatch.Case) string {
		if c.Network == nil {
			return "none enforced"
		}

		return run.NetworkSize(c.Network)
	})

	d.briefly("the units' buses", func() {
		for _, m := range matches {
			d.noteBus(m)
		}
	})

	for _, p := range field.Parts {
		d.briefly("the "+strings.ToLower(p.Title), func() { d.notePart(p) })
	}
}

// briefly keeps the first few of the differences that a function adds, and counts the rest.
func (d *differ) briefly(subject string, add func()) {
	const most = 10

	kept := len(d.found) + most
	add()

	if more := len(d.found) - kept; more > 1 {
		input := fmt.Sprintf("%s in %s", present.Plural(more, "more difference"), subject)
		d.found = append(d.found[:kept], Difference{input, make([]string, len(d.runs)), true})
	}
}

func (d *differ) noteHourlyLimits(m match) {
	for _, f := range field.All {
		if !f.IsHourly() {
			continue
		}

		d.noteHours(m.name+" "+string(f.Key), func(k int, r *run.Run) ([]float64, bool) {
			if m.index[k] < 0 {
				return nil, false
			}

			return *f.Hourly(&r.Case.Units[m.index[k]]), true
		})
	}
}

func (d *differ) noteBus(m match) {
	d.note(m.name+" bus", func(k int, r *run.Run) string {
		if m.index[k] < 0 || r.Case.Network == nil {
			return ""
		}

		return r.Case.Units[m.index[k]].Bus
	})
}

// noteHours adds the first hour in which the runs' lists differ, and says in how many they do.
func (d *differ) noteHours(input string, list func(k int, r *run.Run) (values []float64, applies bool)) {
	hours := 0
	for k, r := range d.runs {
		values, _ := list(k, r)
		hours = max(hours, len(values))
	}

	each := differ{runs: d.runs, problem: true}

	for t := range hours {
		each.note(fmt.Sprintf("%s in hour %d", input, t+1), func(k int, r *run.Run) string {
			values, applies := list(k, r)

			switch {
			case !applies || t >= len(r.Case.Demand.Hours()):
				return ""
			case len(values) == 0:
				return "none"
			}

			return present.Exact(dispatch.Series(values).At(t))
		})
	}

	if each.found == nil {
		return
	}

	first := each.found[0]
	if more := len(each.found) - 1; more > 0 {
		first.Input += fmt.Sprintf(" (and %d more)", more)
	}

	d.found = append(d.found, first)
}

// notePart matches stores, buses, lines or links by name. Those of a network apply only where one is enforced.
func (d *differ) notePart(p field.Part) {
	applies := func(r *run.Run) bool { return p.Place == field.Storage.Place || r.Case.Network != nil }

	rows := make([][][]present.Cell, len(d.runs))
	names := make([][]string, len(d.runs))

	for k, r := range d.runs {
		if applies(r) {
			rows[k] = p.Rows(r.Case)
		}

		for _, row := range rows[k] {
			names[k] = append(names[k], row[0].Text)
		}
	}

	for _, m := range matchNames(names) {
		d.note(present.Capitalised(p.Noun)+" "+m.name, func(k int, r *run.Run) string {
			if !applies(r) {
				return ""
			}

			return presence(r, m.name, m.index[k] >= 0)
		})

		d.noteEntry(p, m, rows)
	}
}

// noteEntry compares one entry, among each run's rows of a part.
func (d *differ) noteEntry(p field.Part, m match, rows [][][]present.Cell) {
	for j, column := range p.Columns() {
		input := fmt.Sprintf("%s %s %s", present.Capitalised(p.Noun), m.name, column.Key)

		if column.IsList {
			d.noteHours(input, func(k int, r *run.Run) ([]float64, bool) {
				if m.index[k] < 0 {
					return nil, false
				}

				return p.Series(r.Case, m.index[k], j), true
			})

			continue
		}

		d.note(input, func(k int, r *run.Run) string {
			if m.index[k] < 0 || column.Key == field.Bus && r.Case.Network == nil {
				return ""
			}

			return cmp.Or(rows[k][m.index[k]][j].Text, "none")
		})
	}
}

// presence says whether a run has a unit or a store and, if it does not, why.
func presence(r *run.Run, name string, isThere bool) string {
	switch {
	case isThere:
		return "in service"
	case r.Base != nil && whatif.TakesOut(r.Changes, r.Base, name):
		return "out of service"
	}

	return "not in the case"
}
