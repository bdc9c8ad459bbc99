package dayplan_test

import (
	"math"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// textbook is a day of straight curves as one loose MILP, after Carrión and Arroyo.
// It shares only HiGHS with the planner.
type textbook struct {
	highs.Model
	cost, emission []highs.Term
}

var infinity = math.Inf(1)

func term(factor float64, column highs.Column) highs.Term {
	return highs.Term{Factor: factor, Column: column}
}

// textbookOptimum returns the figures of a goal's optimum, if there is a plan.
func textbookOptimum(t *testing.T, c *dispatch.Case, goal solvers.Goal) (best pareto.Objectives, feasible bool) {
	t.Helper()

	var m textbook
	m.addDay(c)

	for _, part := range m.cost {
		m.AddCost(part.Column, goal.CostWeight*part.Factor)
	}
	for _, part := range m.emission {
		m.AddCost(part.Column, goal.EmissionWeight*part.Factor)
	}

	if goal.MaxCost != nil {
		m.AddRow(-infinity, *goal.MaxCost, m.cost...)
	}
	if goal.MaxEmission != nil {
		m.AddRow(-infinity, *goal.MaxEmission, m.emission...)
	}

	session := highs.NewSession(t.Context())
	defer session.Close()

	solution, err := session.Solve(&m.Model, highs.Options{Ticks: 1e8})
	if err != nil {
		t.Fatal(err)
	}

	if solution.Values == nil {
		return best, false
	}

	for _, part := range m.cost {
		best.Cost += part.Factor * solution.Values[part.Column]
	}
	for _, part := range m.emission {
		best.Emission += part.Factor * solution.Values[part.Column]
	}

	return best, true
}

func (m *textbook) addDay(c *dispatch.Case) {
	hours := len(c.Demand.Hourly)
	outputs := make([][]highs.Term, hours)
	capacities := make([][]highs.Term, hours)

	for i := range c.Units {
		u := &c.Units[i]
		on := m.addSchedule(u, hours)

		var before highs.Column
		for t := range hours {
			output := m.addOutput(u, on[t])
			outputs[t] = append(outputs[t], term(1, output))
			capacities[t] = append(capacities[t], term(u.Pmax, on[t]))

			// A ramp holds only between two running hours.
			if t > 0 && u.RampUp > 0 {
				m.AddRow(-infinity, u.RampUp+u.Pmax, term(1, output), term(-1, before), term(u.Pmax, on[t-1]))
				m.AddRow(-infinity, u.RampDown+u.Pmax, term(1, before), term(-1, output), term(u.Pmax, on[t]))
			}

			before = output
		}
	}

	for t, demand := range c.Demand.Hourly {
		m.AddRow(demand, demand, outputs[t]...)
		m.AddRow(demand*(1+c.Reserve), infinity, capacities[t]...)
	}
}

// addOutput charges the most of the cost's straight lines.
func (m *textbook) addOutput(u *dispatch.Unit, on highs.Column) highs.Column {
	output := m.Continuous(0, u.Pmax)
	m.AddRow(0, infinity, term(1, output), term(-u.Pmin, on))
	m.AddRow(-infinity, 0, term(1, output), term(-u.Pmax, on))

	cost := m.Continuous(0, infinity)
	for _, piece := range u.Pieces(u.Pmin, u.Pmax) {
		m.AddRow(0, infinity, term(1, cost), term(-piece.Cost[0], on), term(-piece.Cost[1], output))
	}

	m.cost = append(m.cost, term(1, cost))
	m.emission = append(m.emission, term(u.EmisConst, on), term(u.EmisLinear, output))

	return output
}

// addSchedule looks at every stretch of hours that could be one run or one rest.
func (m *textbook) addSchedule(u *dispatch.Unit, hours int) []highs.Column {
	one := m.Continuous(1, 1)
	initial := one
	if u.InitialHours < 0 {
		initial = m.Continuous(0, 0)
	}

	// states[0] is the hour before the plan.
	states := []highs.Column{initial}
	for range hours {
		states = append(states, m.Integer(0, 1))

		if u.InitialHours == 0 {
			m.AddRow(1, 1, term(1, states[len(states)-1]))
		}
	}

	for end := 1; end <= hours; end++ {
		start := m.Continuous(0, infinity)
		m.cost = append(m.cost, term(1, start))

		for from := range end {
			length := float64(end - from)
			if from == 0 {
				length += math.Abs(u.InitialHours) - 1
			}

			m.addStretch(u, states, from, end, length, start)
		}
	}

	return states[1:]
}

// addStretch is for states[from:end] being all on, or all off, with the other state on both sides.
func (m *textbook) addStretch(
	u *dispatch.Unit, states []highs.Column, from, end int, length float64, start highs.Column,
) {
	// At its highest, which is the stretch's count, the sum says that the stretch is a run. At its lowest, a rest.
	sum := func(scale float64) []highs.Term {
		terms := []highs.Term{term(-scale, states[end])}
		for _, state := range states[from:end] {
			terms = append(terms, term(scale, state))
		}

		if from > 0 {
			terms = append(terms, term(-scale, states[from-1]))
		}

		return terms
	}

	lowest := -1 - float64(min(from, 1))

	if length < u.MinUp {
		m.AddRow(-infinity, float64(end-from-1), sum(1)...)
	}

	if length < u.MinDown {
		m.AddRow(lowest+1, infinity, sum(1)...)
	}

	cost := u.StartCost(length)
	m.AddRow(cost*(lowest+1), infinity, append(sum(cost), term(1, start))...)
}
