package fleettest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// Plans are the figures of feasible plans.
type Plans []pareto.Objectives

// Least returns a goal's least value among the plans that keep its limit, or infinity if none does.
func (plans Plans) Least(goal solvers.Goal) float64 {
	least := math.Inf(1)
	for _, p := range plans {
		if goal.Excess(p.Cost, p.Emission) == 0 {
			least = min(least, goal.Value(p.Cost, p.Emission))
		}
	}

	return least
}

// BruteForce returns every balanced dispatch of up to four units that has all units but one on their grids.
// It shares no code with any solver.
func BruteForce(c *dispatch.Case) Plans {
	stepsByUnits := [...]int{1: 1, 2: 400, 3: 30, 4: 6}

	var plans Plans
	eachDispatch(c, stepsByUnits[len(c.Units)], func(_ []float64, figures dispatch.Figures) {
		plans = append(plans, pareto.Objectives{Cost: figures.Cost, Emission: figures.Emission})
	})

	return plans
}

// eachDispatch visits the feasible dispatches of one demand that have all units but one on grids of so many steps.
func eachDispatch(c *dispatch.Case, steps int, visit func([]float64, dispatch.Figures)) {
	e := enumeration{c: c, output: make([]float64, len(c.Units)), visit: visit}
	for i := range c.Units {
		e.grids = append(e.grids, grid(&c.Units[i], steps))
	}

	for e.slack = range c.Units {
		e.place(0)
	}
}

type enumeration struct {
	c      *dispatch.Case
	grids  [][]float64
	slack  int // the unit that takes what the others leave
	output []float64
	visit  func([]float64, dispatch.Figures)
}

func (e *enumeration) place(unit int) {
	switch unit {
	case e.slack:
		e.place(unit + 1)
	case len(e.output):
		e.balance()
	default:
		for _, e.output[unit] = range e.grids[unit] {
			e.place(unit + 1)
		}
	}
}

func (e *enumeration) balance() {
	e.output[e.slack] = 0
	for range 40 { // the loss's slope is small, so this converges fast
		surplus := floats.Sum(e.output) - e.c.Demand.MW - e.c.Loss.At(e.output)
		e.output[e.slack] -= surplus

		if math.Abs(surplus) < 1e-13 {
			break
		}
	}

	if !allows(&e.c.Units[e.slack], e.output[e.slack]) {
		return
	}

	if figures, err := dispatch.Check(e.c, dispatch.Plan{Output: [][]float64{e.output}}); err == nil {
		e.visit(e.output, figures)
	}
}

// Edges lists the outputs at which a unit's formula or its rules change: limits, fuels, curve points, zones and ramps.
func Edges(u *dispatch.Unit) []float64 {
	var edges []float64
	for _, f := range curves(u) {
		edges = append(edges, f.Pmin, f.Pmax)
		for _, point := range slices.Concat(f.CostPoints, f.EmisPoints) {
			edges = append(edges, point[0])
		}
	}

	for _, z := range u.Zones {
		edges = append(edges, z[0], z[1])
	}

	if u.P0 != nil {
		edges = append(edges, *u.P0-u.RampDown, *u.P0+u.RampUp)
	}

	return edges
}

// curves returns a unit's own curve and those of its fuels.
func curves(u *dispatch.Unit) []dispatch.Fuel {
	return append([]dispatch.Fuel{{Pmin: u.Pmin, Pmax: u.Pmax, Curve: u.Curve}}, u.Fuels...)
}

// grid lists the outputs to try for a unit: even steps, edges, valve points, and both sides of a change of fuel.
func grid(u *dispatch.Unit, steps int) []float64 {
	outputs := Edges(u)
	for k := range steps + 1 {
		outputs = append(outputs, u.Pmin+(u.Pmax-u.Pmin)*float64(k)/float64(steps))
	}

	for _, f := range curves(u) {
		outputs = append(outputs, f.Pmin-1e-7, f.Pmin+1e-7)
		for p := f.Pmin; p < f.Pmax; p += math.Pi / math.Abs(f.ValveFreq) {
			outputs = append(outputs, p)
		}
	}

	outputs = slices.DeleteFunc(outputs, func(p float64) bool { return !allows(u, p) })
	slices.Sort(outputs)

	return slices.Compact(outputs)
}

func allows(u *dispatch.Unit, p float64) bool {
	withinLimits := p >= u.Pmin && p <= u.Pmax
	withinRamps := u.P0 == nil || p >= *u.P0-u.RampDown && p <= *u.P0+u.RampUp
	inZone := slices.ContainsFunc(u.Zones, func(z [2]float64) bool { return z[0] < p && p < z[1] })

	return withinLimits && withinRamps && !inZone
}
