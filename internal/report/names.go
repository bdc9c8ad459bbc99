package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/whatif"
)

// Title names a run: as its user did, or by its inputs and its question.
func Title(r *run.Run) string { return cmp.Or(r.Name, Inputs(r)) }

// Inputs describes a run's case, demand, what-if changes and cut.
func Inputs(r *run.Run) string { return strings.Join(texts(caseAndDemand(r), variation(r)), ", ") }

func caseAndDemand(r *run.Run) string {
	demand := r.AskedDemand()

	return caseName(r.Case) + " at " + demandText(slices.Max(demand.Hours()), len(demand.Hourly))
}

func variation(r *run.Run) string {
	parts := texts(present.Shorten(r.WhatIf(), 60))
	if r.Options.Cut != nil {
		parts = append(parts, r.Question())
	}

	return strings.Join(parts, ", ")
}

func caseName(c *dispatch.Case) string { return cmp.Or(c.Name, "Unnamed case") }

// demandText writes a demand, or the peak and length of a day plan.
func demandText(peak float64, hours int) string {
	if hours > 1 {
		return fmt.Sprintf("%s MW peak, %d h", present.Readable(peak), hours)
	}

	return present.Readable(peak) + " MW"
}

// Names tells some runs apart, by their IDs.
type Names map[int64]string

// namesOf gives each run a name that no other has. One with no name of its own goes by what sets it apart.
// A run may be given twice, and nil is passed over.
func namesOf(all ...*run.Run) Names {
	var runs []*run.Run

	for _, r := range all {
		isSame := func(other *run.Run) bool { return other.ID == r.ID }

		if r != nil && !slices.ContainsFunc(runs, isSame) {
			runs = append(runs, r)
		}
	}

	isOneCase := !slices.ContainsFunc(runs, func(r *run.Run) bool { return caseAndDemand(r) != caseAndDemand(runs[0]) })
	names := Names{}

	for _, r := range runs {
		names[r.ID] = Title(r)

		if r.Name == "" && isOneCase && len(runs) > 1 && variation(r) != "" {
			names[r.ID] = present.Capitalised(variation(r))
		}
	}

	names.tellApart(runs, (*run.Run).Question)
	names.tellApart(runs, func(r *run.Run) string { return r.Options.Method() })
	names.tellApart(runs, func(r *run.Run) string { return fmt.Sprint("seed ", r.Seed) })
	names.tellApart(runs, func(r *run.Run) string { return fmt.Sprint("run ", r.ID) })

	return names
}

// tellApart adds a detail to the names of runs that share one and differ in that detail.
func (n Names) tellApart(runs []*run.Run, detail func(*run.Run) string) {
	var needing []*run.Run

	for _, r := range runs {
		isTwin := func(other *run.Run) bool { return n[other.ID] == n[r.ID] && detail(other) != detail(r) }

		if detail(r) != "" && slices.ContainsFunc(runs, isTwin) {
			needing = append(needing, r)
		}
	}

	for _, r := range needing {
		n[r.ID] += ", " + detail(r)
	}
}

// short returns a name for a column or a legend. It keeps the end, where names differ.
func (n Names) short(id int64) string {
	const most, end = 44, 16

	name := []rune(n[id])
	if len(name) <= most {
		return n[id]
	}

	return string(name[:most-end-1]) + "…" + string(name[len(name)-end:])
}

// quoted returns a name for a sentence.
func (n Names) quoted(id int64) string { return "“" + n[id] + "”" }

// list joins some runs' names for a sentence.
func (n Names) list(ids ...int64) string {
	const most = 4

	if len(ids) == 1 {
		return n.quoted(ids[0])
	}

	var names []string
	for _, id := range ids {
		names = append(names, "“"+n.short(id)+"”")
	}

	if len(names) > most {
		return present.Some(names, most)
	}

	return present.And(names)
}

// UserTexts lists what people have written that a report of some runs may show.
func UserTexts(runs ...*run.Run) (all []string) {
	for _, r := range runs {
		c := r.Case
		all = append(all, r.Name, r.Notes, r.WhatIf(), c.Name, c.Source, c.Notes, c.CostUnit, c.EmissionUnit, c.Pollutant)

		if decided := r.Decided(); decided != nil {
			all = append(all, decided.Decision.Reason)
		}

		for _, u := range c.Units {
			all = append(all, u.Name, u.FuelType, u.Bus)
		}

		for _, s := range c.Storage {
			all = append(all, s.Name)
		}

		for _, b := range whatif.Branches(c.Network) {
			all = append(all, b.Name, b.From, b.To)
		}
	}

	return all
}
