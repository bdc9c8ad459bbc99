package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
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

// FrontTable lists a run's points, each against the baseline.
func FrontTable(r *run.Run) present.Table {
	r = r.InTonnes()
	c := r.Case
	costHeading, emissionHeading := headings(c)

	t := present.Table{Title: "Front", Columns: []string{
		"Point", costHeading, emissionHeading, "Extra cost", "Saved", averageHeading(c), nextHeading(c), "FCPI", "ECPI",
		present.Heading("Lambda", lambdaUnit(c)), "Gap", "Found by", "Role",
	}}

	cells := objectiveCells(r)
	costDecimals, emissionDecimals := decimals(r)
	picks := slices.Concat(Landmarks(r), Alternatives(r))
	isFront := len(r.Points) > 1
	hull := tradeoff.OwnHull(r)

	for k, p := range r.Points {
		a := tradeoff.At(r, k)
		cost, emission := cells(p.Objectives)

		var extra, saved, average present.Cell

		if d, differs := differenceOf(a); differs {
			extra = present.Number(d.ExtraCost, costDecimals)
			saved = present.Number(d.Saved, emissionDecimals)
			average = averageCell(d)
		}

		t.Add(pointCell(r, k), cost, emission, extra, saved, average, marginalCell(a.MarginalOn(hull)),
			numberIf(isFront, p.FCPI, 2), numberIf(isFront, p.ECPI, 2), present.Optional(p.Lambda),
			evidence.Of(r).Cell(k), present.Text(originText(&p)),
			present.Cell{Text: strings.Join(roles(r, k, picks), ", "), Strong: true})
	}

	return t.Compact()
}

// againstTable sets a plan beside its baseline. It reports false if the two do not differ.
func againstTable(a tradeoff.Answer) (present.Table, bool) {
	d, differs := differenceOf(a)
	if !differs {
		return present.Table{}, false
	}

	c := a.Run.Case
	costHeading, emissionHeading := headings(c)
	cells := objectiveCells(a.Run)
	costDecimals, emissionDecimals := decimals(a.Run)

	note := sentences(averageNote(c), nextNote(c), ownUnitText(a))

	t := present.Table{Title: "Against the baseline", Note: note, Columns: []string{
		"Plan", costHeading, "Extra cost", emissionHeading, "Saved", averageHeading(c), nextHeading(c),
	}}

	var blank present.Cell

	cost, emission := cells(a.Baseline().Objectives)
	t.Add(present.Text("Baseline: "+BaselineName(a)), cost, blank, emission, blank, blank, blank)

	cost, emission = cells(a.Plan().Objectives)
	t.Add(strong(
		present.Text(planLabel(a)),
		cost,
		extraCell(d, costDecimals),
		emission,
		savedCell(d, emissionDecimals),
		averageCell(d),
		marginalCell(a.Marginal()))...)

	return t.Compact(), true
}

// originText says which step of the sweep found a point.
func originText(p *pareto.Point) string {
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
		Title: "Each weight's result",
		Columns: []string{
			"w", costHeading, emissionHeading, "Cost before polish", "Emission before polish",
			"Evaluations", "Stopped by",
		},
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
		t.Add(weight, cost, emission, costBefore, emissionBefore,
			present.Count(trial.Evaluations), present.Text(stopText(trial.Stop)))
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

func strong(cells ...present.Cell) []present.Cell {
	for k := range cells {
		cells[k].Strong = true
	}
	return cells
}

// PointsData lists every point with every unit's output, under plain keys, for programs.
// In a day plan that is its energy over the day. Each store's discharge and charge follow the units.
func PointsData(r *run.Run) present.Table {
	r = r.AsSolved()
	t := present.Table{
		Title: "Points",
		Columns: []string{
			"point", "cost", "emission", "loss_mw", "fcpi", "ecpi", "gap", "weight", "origin", "compromise",
		},
	}

	if _, unit := run.Units(r.Case); unit != "" {
		t.Note = "Its emission is in the case's own unit, " + unit + "."
	}

	for _, u := range r.Case.Units {
		t.Columns = append(t.Columns, u.Name)
	}

	for _, store := range r.Case.Storage {
		t.Columns = append(t.Columns, store.Name+" discharge", store.Name+" charge")
	}

	for k, p := range r.Points {
		row := []present.Cell{
			present.Count(k),
			present.Optional(&p.Cost),
			present.Optional(&p.Emission),
			present.Optional(&p.Loss),
			present.Number(p.FCPI, 2),
			present.Number(p.ECPI, 2),
			present.Optional(p.Gap),
			present.Optional(p.Weight),
			present.Text(string(p.Origin)),
			present.Text(strconv.FormatBool(k == r.Compromise)),
		}

		for i := range r.Case.Units {
			row = append(row, present.Number(p.Output.Energy(i), 2))
		}

		for i := range r.Case.Storage {
			row = append(row, present.Number(p.Discharge.Energy(i), 2), present.Number(p.Charge.Energy(i), 2))
		}

		t.Add(row...)
	}

	return t
}
