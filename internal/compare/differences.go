package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/solvers"
)

// Difference is an input and its value in each run, where those are not all the same.
type Difference struct {
	Input  string   `json:"input"`
	Values []string `json:"values"`
	// Problem is true for an input of the problem, and false for one of the method or a label.
	Problem bool `json:"problem"`
}

func sameProblem(differences []Difference) bool {
	return !slices.ContainsFunc(differences, func(d Difference) bool { return d.Problem })
}

// differ collects differences.
type differ struct {
	runs    []*run.Run
	problem bool
	found   []Difference
}

// note adds an input if its value varies. A value of "" stands for a run that it does not apply to.
func (d *differ) note(input string, value func(k int, r *run.Run) string) {
	values := make([]string, len(d.runs))
	seen := ""
	varies := false

	for k, r := range d.runs {
		values[k] = value(k, r)
		if values[k] == "" {
			continue
		}

		varies = varies || seen != "" && seen != values[k]
		seen = values[k]
	}

	if varies {
		d.found = append(d.found, Difference{input, values, d.problem})
	}
}

func (d *differ) noteCase(input string, value func(*dispatch.Case) string) {
	d.note(input, func(_ int, r *run.Run) string { return value(r.Case) })
}

func (d *differ) noteOption(input string, value func(run.Options) string) {
	d.note(input, func(_ int, r *run.Run) string { return value(r.Options) })
}

// noteSettings adds the options that pass a test.
func (d *differ) noteSettings(test func(run.Setting) bool) {
	for k, s := range d.runs[0].Options.Settings() {
		if test(s) {
			d.noteOption(s.Label, func(o run.Options) string { return cmp.Or(o.Settings()[k].Value, "not set") })
		}
	}
}

func differences(runs []*run.Run) []Difference {
	d := differ{runs: runs, found: []Difference{}}
	d.noteCase("Case", func(c *dispatch.Case) string { return cmp.Or(c.Name, "unnamed") })
	d.noteSettings(func(s run.Setting) bool { return s.Flag != run.SwitchOffFlag })

	var params []string
	for _, r := range runs {
		for _, p := range r.Options.Params {
			params = append(params, p.Name)
		}
	}

	slices.Sort(params)

	for _, name := range slices.Compact(params) {
		d.noteOption("Parameter "+name, func(o run.Options) string {
			if k := slices.IndexFunc(o.Params, func(p solvers.Param) bool { return p.Name == name }); k >= 0 {
				return present.Exact(o.Params[k].Value)
			}

			return "default"
		})
	}

	d.note("Version", func(_ int, r *run.Run) string { return r.Version })

	return append(d.found, caseDifferences(runs)...)
}

// inTonnes rewrites the cap and the carbon price among some runs' differences as people read them.
func inTonnes(differences []Difference, runs []*run.Run) []Difference {
	differences = slices.Clone(differences)

	rewrite := func(input string, figure func(run.Options) *float64, unit func(*dispatch.Case) string) {
		k := slices.IndexFunc(differences, func(d Difference) bool { return d.Input == input })
		if k < 0 {
			return
		}

		values := slices.Clone(differences[k].Values)

		for n, r := range runs {
			if v := figure(r.Options); v != nil {
				values[n] = present.Readable(*v) + " " + unit(r.Case)
			}
		}

		differences[k].Values = values
	}

	emissionUnit := func(c *dispatch.Case) string {
		_, unit := run.Units(c)
		return unit
	}

	rewrite(run.CapLabel, func(o run.Options) *float64 { return o.MaxEmission }, emissionUnit)
	rewrite(run.PriceLabel, func(o run.Options) *float64 { return o.CarbonPrice }, run.PriceUnit)

	return differences
}

// caseDifferences lists how the runs' cases differ.
func caseDifferences(runs []*run.Run) []Difference {
	d := differ{runs: runs, problem: true}
	d.noteSettings(func(s run.Setting) bool { return s.Flag == run.SwitchOffFlag })
	d.note("Hours", func(_ int, r *run.Run) string { return strconv.Itoa(len(r.AskedDemand().Hourly)) })

	longest := 0
	for _, r := range runs {
		longest = max(longest, len(r.AskedDemand().Hourly))
	}

	for t := range max(longest, 1) {
		input := "Demand (MW)"
		if longest > 0 {
			input = fmt.Sprintf("Demand in hour %d (MW)", t+1)
		}

		d.noteCase(input, func(c *dispatch.Case) string {
			if hours := c.Demand.Hours(); t < len(hours) {
				return present.Exact(hours[t])
			}
			return ""

		})
	}

	d.noteCase("Reserve fraction", func(c *dispatch.Case) string { return present.Exact(c.Reserve) })
	d.noteCase("Cost unit", func(c *dispatch.Case) string {
		cost, _ := run.Rates(c)
		return cost
	})
	d.noteCase("Emission unit", func(c *dispatch.Case) string {
		_, emission := run.Rates(c)
		return emission
	})
	d.noteCase("Pollutant", func(c *dispatch.Case) string { return c.Pollutant })

	matches := matchUnits(runs)
	for _, m := range matches {
		d.noteUnit(m)
	}

	d.noteLoss(matches)
	d.noteSystem(matches)

	return d.found
}

// match is the name of a unit, or of another entry of a case, and its index in each run, or -1.
type match struct {
	name  string
	index []int
}

func matchUnits(runs []*run.Run) []match {
	names := make([][]string, len(runs))

	for k, r := range runs {
		for _, u := range r.Case.Units {
			names[k] = append(names[k], u.Name)
		}
	}

	return matchNames(names)
}

// matchNames takes each run's names, and returns every name once.
func matchNames(names [][]string) (matches []match) {
	places := map[string]int{}

	for k, own := range names {
		for i, name := range own {
			if _, seen := places[name]; !seen {
				places[name] = len(matches)
				matches = append(matches, match{name, slices.Repeat([]int{-1}, len(names))})
			}

			matches[places[name]].index[k] = i
		}
	}

	return matches
}

func (d *differ) noteUnit(m match) {
	d.note(m.name, func(k int, r *run.Run) string { return presence(r, m.name, m.index[k] >= 0) })

	for _, f := range field.All {
		if f.Group == field.Label || f.IsHourly() {
			continue
		}

		// A heat rate or a price says why curves differ. By itself it makes no other problem.
		d.problem = f.Group != field.FuelUse
		d.note(m.name+" "+string(f.Key), func(k int, r *run.Run) string {
			// The option to switch off gives every unit its initial state.
			if m.index[k] < 0 || f.Key == field.InitialHours && r.Options.SwitchOff {
				return ""
			}

			return cmp.Or(f.Cell(&r.Case.Units[m.index[k]]).Text, "none")
		})
	}

	d.problem = true
}

func (d *differ) noteLoss(matches []match) {
	losses := make([]dispatch.Loss, len(d.runs))
	for k, r := range d.runs {
		losses[k] = *cmp.Or(r.Case.Loss, &dispatch.Loss{})
	}

	d.note("Loss B00", func(k int, _ *run.Run) string { return present.Exact(losses[k].B00) })

	entry := func(row []float64, j int) string {
		switch {
		case j < 0:
			return ""
		case len(row) == 0:
			return "0"
		}

		return present.Exact(row[j])
	}

	anyMatrix := slices.ContainsFunc(losses, func(l dispatch.Loss) bool { return len(l.B) > 0 })
	for _, a := range matches {
		d.note("Loss B0 "+a.name, func(k int, _ *run.Run) string { return entry(losses[k].B0, a.index[k]) })
		if !anyMatrix {
			continue
		}

		for _, b := range matches {
			d.note("Loss B "+a.name+", "+b.name, func(k int, _ *run.Run) string {
				switch i := a.index[k]; {
				case i < 0:
					return ""
				case len(losses[k].B) == 0:
					return entry(nil, b.index[k])
				default:
					return entry(losses[k].B[i], b.index[k])
				}
			})
		}
	}
}
