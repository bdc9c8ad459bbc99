package run

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/solvers"
)

// checkFloor refuses a cap or a budget that plain arithmetic rules out, so that a request gets that
// answer at once. One that is only a little too low shows when the run is solved, with the least that is possible.
func (r *Run) checkFloor() error {
	goal := r.Goal()
	if !goal.Limited() {
		return nil
	}

	onCost, onEmission, most := goal.Limit()

	least := floor(r.Case, solvers.Goal{CostWeight: onCost, EmissionWeight: onEmission})
	if most >= least {
		return nil
	}

	costUnit, emissionUnit := Units(r.Case)

	type terms struct{ field, quantity, unit, end string }

	words := terms{field: "max_emission", quantity: "emission", unit: emissionUnit, end: "cleanest"}
	if goal.MaxCost != nil {
		words = terms{field: "max_cost", quantity: "cost", unit: costUnit, end: "cheapest"}
	}

	figure := strings.TrimSpace(present.Readable(least) + " " + words.unit)

	asked := present.Exact(most)

	if goal.MaxEmission != nil && NeedsConverting(r.Case) {
		asked = r.inBothUnits(most)
		figure = r.inBothUnits(least)
	}

	return dispatch.Invalid(words.field,
		"%s is out of reach: no plan's %s is below %s. Ask for the %s plan to see the least possible",
		asked, words.quantity, figure, words.end)
}

// floor returns a value that no plan's weighted figures are below, to three digits. Power is given one price
// for all hours, and each unit runs where that pays it most. That is a Lagrangian bound, whatever the price.
// It leaves out hourly limits, ramps, reserve, lines and starts, which can only add to a plan's figures.
func floor(c *dispatch.Case, weights solvers.Goal) float64 {
	const prices = 32

	fleet := make([][]lowerCurve, len(c.Units))
	averages := []float64{0}

	for i := range c.Units {
		u := &c.Units[i]
		fleet[i] = lowerCurves(c, u, weights)

		if u.Pmax > 0 {
			average := weights.Value(u.At(u.Pmax)) / u.Pmax
			averages = append(averages, max(average, 0))
		}
	}

	slices.Sort(averages)

	hours := float64(len(c.Demand.Hours()))
	energy := floats.Sum(c.Demand.Hours()) + hours*(leastLoss(c)-balanceSlack(c))

	// A store may give energy that the units never made, and be paid for discharging.
	stores := 0.0
	for k := range c.Storage {
		s := &c.Storage[k]
		energy -= mostNetDischarge(s, len(c.Demand.Hours()))
		stores += min(weights.Value(s.CostLinear, 0), 0) * hours * (s.DischargeMW + dispatch.GridTolerance)
	}

	best := math.Inf(-1)
	for k := range prices + 1 {
		price := averages[k*(len(averages)-1)/prices]

		bound := price*energy + stores
		for _, curves := range fleet {
			bound += hours * leastAt(curves, price)
		}

		best = max(best, bound)
	}

	return roundDown(best)
}

// balanceSlack returns how far an hour's output may fall short within the tolerances of each island and store.
func balanceSlack(c *dispatch.Case) float64 {
	balances := len(c.Storage)
	if c.Network != nil {
		balances += len(c.Network.Buses)
	}

	if balances == 0 && len(c.ReserveMW) == 0 {
		return dispatch.Tolerance
	}

	return float64(1+balances) * dispatch.GridTolerance
}

// mostNetDischarge bounds what a store gives beyond what it takes in: its inflow, and the fall in its level.
func mostNetDischarge(s *dispatch.Store, hours int) float64 {
	most := 0.0
	if s.InitialMWh != nil {
		most = *s.InitialMWh - s.FinalMWh
	}

	for t := range hours {
		most += s.Inflow.At(t)
	}

	return most
}

// lowerCurve is constant + linear·P + quad·P² on a range of output, and lies under a unit's weighted curve there.
type lowerCurve struct {
	low, high              float64
	constant, linear, quad float64
}

// lowerCurves drops a unit's ripples, and takes its exponentials at their least.
// A unit that may be off has that as a curve too.
func lowerCurves(c *dispatch.Case, u *dispatch.Unit, weights solvers.Goal) []lowerCurve {
	var curves []lowerCurve
	if c.IsDayPlan() && u.InitialHours != 0 {
		curves = append(curves, lowerCurve{})
	}

	for _, p := range u.Pieces(u.Pmin, u.Pmax) {
		exponential := min(p.ExpAmp*math.Exp(p.ExpRate*p.Low), p.ExpAmp*math.Exp(p.ExpRate*p.High))

		curves = append(curves, lowerCurve{
			low:      p.Low,
			high:     p.High,
			constant: weights.Value(p.Cost[0], p.Emission[0]+exponential),
			linear:   weights.Value(p.Cost[1], p.Emission[1]),
			quad:     weights.Value(p.Cost[2], p.Emission[2]),
		})
	}

	return curves
}

// leastAt returns the least of curve - price·P, which is at an end or at a parabola's vertex.
func leastAt(curves []lowerCurve, price float64) float64 {
	least := math.Inf(1)

	for _, c := range curves {
		vertex := c.low
		if c.quad > 0 {
			vertex = min(max((price-c.linear)/(2*c.quad), c.low), c.high)
		}

		for _, mw := range [...]float64{c.low, vertex, c.high} {
			least = min(least, c.constant+mw*(c.linear-price+mw*c.quad))
		}
	}

	return least
}

// leastLoss bounds an hour's loss from below, term by term.
func leastLoss(c *dispatch.Case) float64 {
	if c.Loss == nil {
		return 0
	}

	ends := func(i int) []float64 { return []float64{min(c.Units[i].Pmin, 0), max(c.Units[i].Pmax, 0)} }
	least := c.Loss.B00

	for i, b := range c.Loss.B0 {
		least += min(b*ends(i)[0], b*ends(i)[1])
	}

	for i, row := range c.Loss.B {
		for j, b := range row {
			x, y := ends(i), ends(j)
			least += min(b*x[0]*y[0], b*x[0]*y[1], b*x[1]*y[0], b*x[1]*y[1])
		}
	}

	return least
}

// roundDown keeps three digits, and stays clear of the rounding in the value and in a plan.
func roundDown(value float64) float64 {
	value -= 1e-6 * (1 + math.Abs(value))
	step := math.Pow(10, math.Floor(math.Log10(math.Abs(value)))-2)

	return math.Floor(value/step) * step
}
