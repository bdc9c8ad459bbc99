package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// objectiveCells returns a function that gives a place's cost and emission
// cells. The second is empty in a run with no emission data.
func objectiveCells(r *run.Run) func(pareto.Objectives) (cost, emission present.Cell) {
	costDecimals, emissionDecimals := decimals(r)
	hasEmission := r.Case.HasEmission()
	return func(p pareto.Objectives) (cost, emission present.Cell) {
		if hasEmission {
			emission = present.Number(p.Emission, emissionDecimals)
		}
		return present.Number(p.Cost, costDecimals), emission
	}
}

func headings(c *dispatch.Case) (cost, emission string) {
	cost, emission = run.Units(c)
	return present.Heading("Cost", cost), present.Heading("Emission", emission)
}

// PointPath returns the address of a point's page.
func PointPath(id int64, k int) string { return fmt.Sprintf("/runs/%d?point=%d", id, k) }

func pointCell(r *run.Run, k int) present.Cell {
	cell := present.Count(k)
	cell.Link = PointPath(r.ID, k)
	return cell
}

// FrontTable lists a run's points.
func FrontTable(r *run.Run) present.Table {
	costHeading, emissionHeading := headings(r.Case)
	t := present.Table{Title: "Front", Columns: []string{
		"Point", costHeading, emissionHeading, "FCPI", "ECPI", present.Heading("Next cut", run.PriceUnit(r.Case)), present.Heading("Lambda", LambdaUnit(r.Case)), "Gap", "Found by", "Role",
	}}
	cells, proven := objectiveCells(r), evidence.Of(r)
	for k, p := range r.Points {
		var fcpi, ecpi, cut present.Cell
		if len(r.Points) > 1 {
			fcpi, ecpi = present.Number(p.FCPI, 2), present.Number(p.ECPI, 2)
		}
		if price := NextCut(r, k); price != nil {
			cut = present.Number(*price, present.Decimals(*price, 3))
		}
		cost, emission := cells(p.Objectives)
		t.Add(pointCell(r, k), cost, emission, fcpi, ecpi, cut, present.Optional(p.Lambda), proven.Cell(k), present.Text(OriginText(&p)), present.Cell{Text: strings.Join(Roles(r, k), ", "), Strong: true})
	}
	return t.Compact()
}

// OriginText says which step of the sweep found a point.
func OriginText(p *pareto.Point) string {
	if p.Origin == pareto.FromWeight && p.Weight != nil {
		return "w = " + present.Digits(*p.Weight, 3)
	}
	if p.Origin == pareto.FromFilling {
		return "filling"
	}
	return ""
}

// SweepTable lists each weight's own result, and where there was a polish, the result before it.
func SweepTable(r *run.Run) present.Table {
	costHeading, emissionHeading := headings(r.Case)
	t := present.Table{
		Title:   "Each weight's result",
		Columns: []string{"w", costHeading, emissionHeading, "Cost before polish", "Emission before polish", "Evaluations", "Stopped by"},
	}

	cells := objectiveCells(r)
	for _, trial := range r.Sweep {
		var weight, costBefore, emissionBefore present.Cell
		if trial.Weight != nil {
			weight = present.Number(*trial.Weight, 3)
		}

		if before := trial.BeforePolish; before != nil {
			costBefore, emissionBefore = cells(pareto.Objectives{Cost: before.Cost, Emission: before.Emission})
			t.Note = "The weights between the ends begin from plans that are already polished."
		}

		cost, emission := cells(trial.Objectives)
		t.Add(weight, cost, emission, costBefore, emissionBefore, present.Count(trial.Evaluations), present.Text(stopText(trial.Stop)))
	}

	return t.Compact()
}

// stopText does not say "proven", since a solver stops at whatever tolerance it is given.
func stopText(stop solvers.Stop) string {
	if stop == solvers.StopProven {
		return "tolerance"
	}

	return string(stop)
}

// dispatchTable lists each unit's part in a point.
func dispatchTable(r *run.Run, k int) present.Table {
	costHeading, emissionHeading := headings(r.Case)
	t := present.Table{Title: "Dispatch", Columns: []string{"Unit", "Fuel", "Output (MW)", "Min (MW)", "Max (MW)", costHeading, emissionHeading, "Limit"}}
	p, cells, total := &r.Points[k], objectiveCells(r), 0.0
	for i, u := range r.Case.Units {
		output := p.Output.Rows[0][i]
		var own pareto.Objectives
		own.Cost, own.Emission = u.At(output)
		cost, emission := cells(own)
		t.Add(present.Text(u.Name), present.Text(u.FuelType), present.Number(output, 2), present.Number(u.Pmin, 1), present.Number(u.Pmax, 1),
			cost, emission, present.Text(binding(&u, output)))
		total += output
	}
	cost, emission := cells(p.Objectives)
	t.Add(strong(present.Text("Total"), present.Cell{}, present.Number(total, 2), present.Cell{}, present.Cell{}, cost, emission, present.Cell{})...)
	return t.Compact()
}

func strong(cells ...present.Cell) []present.Cell {
	for k := range cells {
		cells[k].Strong = true
	}
	return cells
}

// binding names the limit that holds a unit at its output, if one does.
func binding(u *dispatch.Unit, output float64) string {
	at := func(limit float64) bool { return output > limit-1e-4 && output < limit+1e-4 }
	switch {
	case u.Pmin == u.Pmax:
		return "fixed"
	case at(u.Pmax):
		return "at max"
	case at(u.Pmin):
		return "at min"
	}
	if u.P0 != nil {
		if low, high := u.Reach(*u.P0); at(low) || at(high) {
			return "ramp"
		}
	}
	for _, z := range u.Zones {
		if at(z[0]) || at(z[1]) {
			return "zone edge"
		}
	}
	return ""
}

// PointsData lists every point with every unit's output, under plain keys, for programs.
// In a day plan that is its energy over the day.
func PointsData(r *run.Run) present.Table {
	t := present.Table{Title: "Points", Columns: []string{"point", "cost", "emission", "loss_mw", "fcpi", "ecpi", "gap", "weight", "origin", "compromise"}}
	for _, u := range r.Case.Units {
		t.Columns = append(t.Columns, u.Name)
	}
	for k, p := range r.Points {
		row := []present.Cell{
			present.Count(k), present.Optional(&p.Cost), present.Optional(&p.Emission), present.Optional(&p.Loss), present.Number(p.FCPI, 2), present.Number(p.ECPI, 2),
			present.Optional(p.Gap), present.Optional(p.Weight), present.Text(string(p.Origin)), present.Text(strconv.FormatBool(k == r.Compromise)),
		}
		for i := range r.Case.Units {
			row = append(row, present.Number(p.Output.Energy(i), 2))
		}
		t.Add(row...)
	}
	return t
}
