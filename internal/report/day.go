package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// dayPlan is one point of a day plan's run.
type dayPlan struct {
	*run.Run
	plan  dispatch.Plan
	audit dispatch.Audit
}

func newDayPlan(r *run.Run, k int) dayPlan {
	d := dayPlan{Run: r, plan: r.Points[k].Plan()}
	d.audit, _ = dispatch.Inspect(r.Case, d.plan, dispatch.Tolerance, dispatch.Tolerance) // a stored point has the case's shape
	return d
}

// hoursOff returns how long a unit had been off if it starts in an hour, and otherwise 0.
func (d dayPlan) hoursOff(t, unit int) (off float64) {
	if !d.plan.Running(t, unit) {
		return 0
	}
	for t--; t >= 0; t-- {
		if d.plan.Running(t, unit) {
			return off
		}
		off++
	}
	return off + max(-d.Case.Units[unit].InitialHours, 0)
}

func hourAxis(hours int) present.Axis {
	axis := present.Axis{Label: "Hour"}
	for t := range hours {
		axis.Categories = append(axis.Categories, strconv.Itoa(t+1))
	}
	return axis
}

// hourly draws one bar for each hour.
func hourly(title, unit string, tone present.Tone, values []float64) present.Figure {
	bars := present.Series{Name: title, Kind: present.Boxes, Tone: tone, Size: 0.8}
	for t, v := range values {
		bars.Marks = append(bars.Marks, present.Mark{X: float64(t), Y: v, Tip: fmt.Sprintf("Hour %d: %s %s", t+1, present.Readable(v), unit)})
	}
	return present.Figure{
		Title: title + " by hour", Summary: fmt.Sprintf("%s in each hour, from %s to %s %s.", title, present.Readable(slices.Min(values)), present.Readable(slices.Max(values)), unit),
		X: hourAxis(len(values)), Y: present.Axis{Label: present.Heading(title, unit), FromZero: true}, Series: []present.Series{bars},
	}
}

// DemandFigure draws a load profile.
func DemandFigure(demand []float64) present.Figure {
	return hourly("Demand", "MW", present.Accent, demand)
}

// layer is the units that share a colour in the stacked output.
type layer struct {
	name   string
	units  []int
	energy float64
}

// layers gives each unit a layer, or on a large fleet each fuel. The smallest share the last.
func (d dayPlan) layers() (layers []layer) {
	const most = present.PaletteSize + 2
	byFuel := len(d.Case.Units) > most && !slices.ContainsFunc(d.Case.Units, func(u dispatch.Unit) bool { return u.FuelType == "" })
	for i, u := range d.Case.Units {
		name := u.Name
		if byFuel {
			name = u.FuelType
		}
		k := slices.IndexFunc(layers, func(l layer) bool { return l.name == name })
		if k < 0 {
			k, layers = len(layers), append(layers, layer{name: name})
		}
		// The order follows the cheapest plan, so colours stay as the selection moves.
		layers[k].units, layers[k].energy = append(layers[k].units, i), layers[k].energy+d.Points[0].Output.Energy(i)
	}
	slices.SortStableFunc(layers, func(a, b layer) int { return cmp.Compare(b.energy, a.energy) })
	for len(layers) > most {
		layers[most-1].name, layers[most-1].units = "Others", append(layers[most-1].units, layers[len(layers)-1].units...)
		layers = layers[:len(layers)-1]
	}
	return layers
}

func (d dayPlan) stackFigure() present.Figure {
	f := present.Figure{
		Title: "Output by hour", Summary: "The units' outputs, stacked, against demand. The tables have the figures.",
		X: hourAxis(len(d.plan.Output)), Y: present.Axis{Label: "Output (MW)", FromZero: true},
	}
	tops := make([]float64, len(d.plan.Output))
	for k, l := range d.layers() {
		bars := present.Series{Name: present.Shorten(l.name, 20), Kind: present.Boxes, Tone: present.Palette(k), Size: 0.86}
		if k >= present.PaletteSize {
			bars.Tone = present.Muted + present.Tone(k-present.PaletteSize)
		}
		for t, row := range d.plan.Output {
			low := tops[t]
			for _, i := range l.units {
				tops[t] += row[i]
			}
			if tops[t] != low {
				bars.Marks = append(bars.Marks, present.Mark{X: float64(t), Low: low, Y: tops[t], Tip: fmt.Sprintf("%s, hour %d: %s MW", l.name, t+1, present.Fixed(tops[t]-low, 1))})
			}
		}
		f.Series = append(f.Series, bars)
	}
	demand := present.Series{Name: "Demand", Kind: present.Line, Tone: present.Ink, Size: 2}
	for t, mw := range d.Case.Demand.Hourly {
		demand.Marks = append(demand.Marks, present.Mark{X: float64(t), Y: mw})
	}
	f.Series = append(f.Series, demand)
	return f
}

// gridFigure marks the hours in which each unit runs, and its starts.
func (d dayPlan) gridFigure() present.Figure {
	const mostRows = 80
	f := present.Figure{Title: "Which units run", Summary: "A grid of units by hours, with starts marked. The tables have the figures.", X: hourAxis(len(d.plan.Output))}
	size := min(10, 400/float64(len(d.plan.Output)))
	on, off := present.Series{Name: "On", Shape: present.Square, Tone: present.Accent, Size: size}, present.Series{Name: "Off", Tone: present.Faint, Size: 3}
	hot := present.Series{Name: "Hot start", Shape: present.Triangle, Tone: present.Warning, Size: size + 2}
	cold := present.Series{Name: "Cold start", Shape: present.Diamond, Tone: present.Ink, Size: size + 3}
	units := d.Case.Units[:min(len(d.Case.Units), mostRows)]
	if len(units) < len(d.Case.Units) {
		f.Title += fmt.Sprintf(": the first %d", mostRows)
	}
	for i, u := range slices.Backward(units) {
		for t := range d.plan.Output {
			series := &on
			switch idle := d.hoursOff(t, i); {
			case !d.plan.Running(t, i):
				series = &off
			case u.StartsCold(idle):
				series = &cold
			case idle > 0:
				series = &hot
			}
			series.Marks = append(series.Marks, present.Mark{X: float64(t), Y: float64(len(f.Y.Categories)), Tip: fmt.Sprintf("%s, hour %d: %s", u.Name, t+1, series.Name)})
		}
		f.Y.Categories = append(f.Y.Categories, u.Name)
	}
	f.Series = []present.Series{on, off, hot, cold}
	return f
}

func (d dayPlan) figures() []present.Figure {
	figures := []present.Figure{d.stackFigure()}
	if slices.ContainsFunc(d.Case.Units, func(u dispatch.Unit) bool { return u.InitialHours != 0 }) {
		figures = append(figures, d.gridFigure())
	}
	var costs, emissions []float64
	for _, h := range d.audit.Hours {
		costs, emissions = append(costs, h.Cost), append(emissions, h.Emission)
	}
	costUnit, emissionUnit := run.Units(d.Case)
	if figures = append(figures, hourly("Cost", costUnit, present.Accent, costs)); emissionUnit != "" {
		figures = append(figures, hourly("Emission", emissionUnit, present.Palette(2), emissions))
	}
	return figures
}
