package report

import (
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// evenCuts returns the points of a front that are nearest to ten even cuts, with its ends.
func evenCuts(r *run.Run) (points []int) {
	const steps = 10

	dirtiest := r.Points[0].Emission
	cleanest := r.Points[len(r.Points)-1].Emission

	for step := range steps + 1 {
		points = append(points, tradeoff.NearestPoint(r, dirtiest+(cleanest-dirtiest)*float64(step)/steps))
	}

	return slices.Compact(points)
}

// CutTable walks along a front from the cheapest plan to the cleanest.
func CutTable(r *run.Run) present.Table {
	c := r.Case
	costUnit, emissionUnit := run.Units(c)

	t := present.Table{
		Title: "Cuts",
		Note: "Each row is a plan on the front, against " + evidence.Of(r).CheapestPlan() + ". " +
			"The carbon price is the least that would bring about so deep a cut, or a deeper one.",
		Columns: []string{
			"Cut", present.Heading("Emission", emissionUnit), present.Heading("Extra cost", costUnit),
			averageHeading(c), present.Heading("Carbon price", run.PriceUnit(c)),
		},
	}

	costDecimals, emissionDecimals := decimals(r)
	hull := tradeoff.HullOf(r.Places())

	for _, k := range evenCuts(r)[1:] {
		p := r.Points[k]
		d := tradeoff.Against(r.Points[0].Objectives, p.Objectives)

		t.Add(present.Link(cutLabel(r, k), PointPath(r.ID, k)), present.Number(p.Emission, emissionDecimals),
			extraCell(d, costDecimals), averageCell(d), priceCell(hull.PriceFor(p.Emission)))
	}

	return t
}

// cutLabel names a point by its cut, or by its number where the baseline emits nothing to take a share of.
func cutLabel(r *run.Run, k int) string {
	if cut, ok := tradeoff.Against(r.Points[0].Objectives, r.Points[k].Objectives).Cut(); ok {
		return present.Percent(cut)
	}

	return fmt.Sprint("Point ", k)
}

// cutScale is the axis of cuts from a baseline's emission: in percent, or where that means nothing, as amounts.
func cutScale(r *run.Run, baseline float64) (axis present.Axis, at func(emission float64) float64) {
	if baseline > 0 {
		axis = present.Axis{Label: "Cut from the baseline (%)"}

		return axis, func(emission float64) float64 { return 100 * (1 - emission/baseline) }
	}

	_, emissionUnit := run.Units(r.Case)
	axis = present.Axis{Label: present.Heading("Emission saved", emissionUnit)}

	return axis, func(emission float64) float64 { return baseline - emission }
}

// staircase draws the price of each stretch of a front's convex hull.
func staircase(r *run.Run, at func(emission float64) float64) (marks []present.Mark) {
	hull := tradeoff.HullOf(r.Places())

	for k := 1; k < len(hull); k++ {
		price := hull.Price(k)
		tip := "The next " + perTonne(r.Case) + ": " + priceText(r.Case, price)

		marks = append(marks,
			present.Mark{X: at(hull[k-1].Emission), Y: price, Tip: tip},
			present.Mark{X: at(hull[k].Emission), Y: price, Tip: tip})
	}

	return marks
}

// CutFigure draws a front's marginal abatement cost.
func CutFigure(r *run.Run) present.Figure {
	axis, at := cutScale(r, r.Points[0].Emission)
	steps := present.Series{Kind: present.Line, Tone: present.Accent, Size: 2.4, Marks: staircase(r, at)}

	return abatementFigure(r, axis, steps)
}

func abatementFigure(r *run.Run, cuts present.Axis, staircases ...present.Series) present.Figure {
	const widest = 60 // the ratio of prices that a plain axis can show

	f := present.Figure{
		Title:   "What each further cut costs",
		Summary: "The cost of the next " + perTonne(r.Case) + " saved, against the cut so far.",
		Note: "This slope of the front, smoothed so that it only rises, " +
			"is also the carbon price that would bring the cut about.",
		X:      cuts,
		Y:      present.Axis{Label: nextHeading(r.Case), FromZero: true},
		Series: staircases,
	}

	var prices []float64

	for _, s := range staircases {
		for _, m := range s.Marks {
			prices = append(prices, m.Y)
		}
	}

	if len(prices) > 0 && slices.Min(prices) > 0 && slices.Max(prices) > widest*slices.Min(prices) {
		f.Y = present.Axis{Label: f.Y.Label, Log: true}
		f.Note += " The scale is logarithmic."
	}

	return f
}

// MixFigure draws the fuel mix along a front. Where units have no fuel, it draws those that move most.
func MixFigure(r *run.Run) present.Figure {
	if !hasFuels(r.Case) {
		return moversFigure(r)
	}

	points := evenCuts(r)
	unit := OutputUnit(r)

	f := present.Figure{
		Title:   "Fuel mix along the front",
		Summary: "Each fuel's output, stacked, against the cut from the baseline.",
		X:       present.Axis{Label: "Cut from the baseline"},
		Y:       present.Axis{Label: present.Heading("Output", unit), FromZero: true},
		Stacked: true,
	}

	for _, k := range points {
		f.X.Categories = append(f.X.Categories, cutLabel(r, k))
	}

	var rows []stackRow

	for _, l := range PlanOf(r, 0).fuelLayers() {
		row := stackRow{name: l.name, tone: l.tone, values: make([]float64, len(points))}

		for place, k := range points {
			for _, i := range l.units {
				row.values[place] += r.Points[k].Output.Energy(i)
			}
		}

		rows = append(rows, row)
	}

	layers := stacked(rows, unit, func(place int) string { return "cut of " + f.X.Categories[place] })
	f.Series = slices.Concat(layers, tags(layers, len(points)))

	return f
}

func moversFigure(r *run.Run) present.Figure {
	const most = 6

	var plans []tradeoff.Supply
	for k := range r.Points {
		plans = append(plans, tradeoff.Supply{Case: r.Case, Plan: &r.Points[k]})
	}

	axis, at := cutScale(r, r.Points[0].Emission)
	movers := tradeoff.Moving(tradeoff.ByUnit(plans...))

	f := present.Figure{
		Title:   "The units that move most along the front",
		Summary: "The change in output of the units that move most, against the cut.",
		X:       axis,
		Y:       present.Axis{Label: present.Heading("Change in output", OutputUnit(r)), FromZero: true},
	}

	for n, move := range movers[:min(len(movers), most)] {
		line := present.Series{
			Name:   present.Shorten(move.Name, 24),
			Kind:   present.Line,
			Tone:   present.Palette(n),
			Size:   2,
			Dashed: n%2 == 1,
		}

		for k, p := range r.Points {
			line.Marks = append(line.Marks, present.Mark{X: at(p.Emission), Y: move.Change(k)})
		}

		f.Series = append(f.Series, line)
	}

	return f
}
