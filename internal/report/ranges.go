package report

import (
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

func unitNames(c *dispatch.Case) []string {
	names := make([]string, len(c.Units))
	for i, u := range c.Units {
		names[i] = u.Name
	}
	return names
}

// ranges draws where each unit may run: its limits, ramp window, zones and changes of fuel.
func ranges(c *dispatch.Case) present.Figure {
	bars := func(name string, tone present.Tone) *present.Series {
		return &present.Series{Name: name, Kind: present.Boxes, Tone: tone, Size: 0.8}
	}

	limits := bars("Min to max", present.Faint)
	ramps := bars("Ramp limit", present.Palette(2))
	zones := bars("Prohibited zone", present.Warning)
	fuels := bars("Change of fuel", present.Ink)

	for i, u := range c.Units {
		mark := func(s *present.Series, low, high float64) {
			tip := fmt.Sprintf("%s\n%s: %s", u.Name, s.Name, present.Readable(low))
			if low != high {
				tip += " to " + present.Readable(high)
			}

			s.Marks = append(s.Marks, present.Mark{X: float64(i), Low: low, Y: high, Tip: tip + " MW"})
		}

		if c.IsDayPlan() {
			mark(limits, u.Pmin, u.Pmax)
		} else {
			low, high := u.Limits(0)
			mark(limits, low, high)
		}

		if u.P0 != nil {
			low, high := u.Reach(*u.P0)
			for _, edge := range []float64{low, high} {
				if edge > u.Pmin && edge < u.Pmax {
					mark(ramps, edge, edge)
				}
			}
		}

		for _, z := range u.Zones {
			if z[0] < u.Pmax && z[1] > u.Pmin {
				mark(zones, max(z[0], u.Pmin), min(z[1], u.Pmax))
			}
		}

		for _, f := range u.Fuels {
			if f.Pmin > u.Pmin && f.Pmin < u.Pmax {
				mark(fuels, f.Pmin, f.Pmin)
			}
		}
	}

	all := []present.Series{*limits, *zones, *ramps, *fuels}

	return present.Figure{
		X:      present.Axis{Categories: unitNames(c)},
		Y:      present.Axis{Label: "Output (MW)", FromZero: true},
		Series: slices.DeleteFunc(all, func(s present.Series) bool { return s.Marks == nil }),
	}
}

// RangeFigure draws where each unit may run. It reports false if only plain limits apply.
func RangeFigure(c *dispatch.Case) (present.Figure, bool) {
	f := ranges(c)
	f.Title = "Where each unit may run"
	f.Summary = "Each unit's limits, prohibited zones, ramp limits and changes of fuel. " +
		"The table of units has the figures."

	return f, len(f.Series) > 1
}
