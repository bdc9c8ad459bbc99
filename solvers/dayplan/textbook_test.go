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

	// These hold each hour's terms, and injections those of each bus.
	injections         []map[string][]highs.Term
	capacities, spares [][]highs.Term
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
	m.injections = make([]map[string][]highs.Term, hours)
	m.capacities = make([][]highs.Term, hours)
	m.spares = make([][]highs.Term, hours)

	for t := range hours {
		m.injections[t] = map[string][]highs.Term{}
	}

	for i := range c.Units {
		m.addUnit(&c.Units[i], hours)
	}

	for k := range c.Storage {
		m.addStore(&c.Storage[k], hours)
	}

	for t, demand := range c.Demand.Hourly {
		if c.Network == nil {
			m.AddRow(demand, demand, m.injections[t][""]...)
		} else {
			m.addNetwork(c.Network, t, demand)
		}

		if c.Reserve > 0 {
			m.AddRow(demand*(1+c.Reserve), infinity, m.capacities[t]...)
		}

		if c.ReserveMW != nil {
			m.AddRow(c.ReserveMW[t], infinity, m.spares[t]...)
		}
	}
}

func (m *textbook) inject(t int, bus string, factor float64, column highs.Column) {
	m.injections[t][bus] = append(m.injections[t][bus], term(factor, column))
}

// addUnit switches each rule off, where it does not apply, by a multiple of pmax.
func (m *textbook) addUnit(u *dispatch.Unit, hours int) {
	on := m.addSchedule(u, hours)
	startRamp, stopRamp := u.SwitchingRamps()
	big := 2 * u.Pmax

	before := m.Continuous(0, u.Pmax)
	if u.P0 != nil {
		before = m.Continuous(*u.P0, *u.P0)
	}

	for t := range hours {
		was := on[t]
		is := on[t+1]
		low, high := u.Limits(t)

		output := m.addOutput(u, is, low, high)
		m.inject(t, u.Bus, 1, output)
		m.capacities[t] = append(m.capacities[t], term(high, is))

		reach := m.Continuous(0, u.Pmax)
		m.AddRow(0, infinity, term(1, reach), term(-1, output))
		m.AddRow(-infinity, 0, term(1, reach), term(-u.Pmax, is))

		if u.PmaxHourly == nil {
			m.spares[t] = append(m.spares[t], term(1, reach), term(-1, output))
		}

		// A ramp holds only between two running hours.
		isKnown := t > 0 || u.P0 != nil
		if isKnown && u.RampUp > 0 {
			m.AddRow(-infinity, u.RampUp+big, term(1, reach), term(-1, before), term(big, was))
			m.AddRow(-infinity, u.RampDown+big, term(1, before), term(-1, output), term(big, is))
		}

		m.AddRow(-infinity, startRamp, term(1, reach), term(-big, was))

		if t+1 < hours {
			m.AddRow(-infinity, stopRamp, term(1, reach), term(-big, on[t+2]))
		}

		if t == 0 && isKnown {
			m.AddRow(-infinity, stopRamp, term(1, before), term(-big, is))
		}

		stop := m.Continuous(0, 1)
		m.AddRow(0, infinity, term(1, stop), term(-1, was), term(1, is))
		m.cost = append(m.cost, term(u.StopCost, stop))

		before = output
	}
}

// addOutput charges the most of the cost's straight lines.
func (m *textbook) addOutput(u *dispatch.Unit, on highs.Column, low, high float64) highs.Column {
	output := m.Continuous(0, u.Pmax)
	m.AddRow(0, infinity, term(1, output), term(-low, on))
	m.AddRow(-infinity, 0, term(1, output), term(-high, on))

	cost := m.Continuous(-infinity, infinity)
	for _, piece := range u.Pieces(u.Pmin, u.Pmax) {
		m.AddRow(0, infinity, term(1, cost), term(-piece.Cost[0], on), term(-piece.Cost[1], output))
	}

	m.cost = append(m.cost, term(1, cost))
	m.emission = append(m.emission, term(u.EmisConst, on), term(u.EmisLinear, output))

	return output
}

func (m *textbook) addStore(s *dispatch.Store, hours int) {
	chargeEfficiency, dischargeEfficiency := s.Efficiencies()

	first := m.Continuous(0, s.EnergyMWh)
	level := first

	for t := range hours {
		charge := m.Continuous(0, s.ChargeMW)
		discharge := m.Continuous(0, s.DischargeMW)
		kept := m.Continuous(0, s.Inflow.At(t))
		next := m.Continuous(0, s.EnergyMWh)

		m.AddRow(0, 0, term(-1, next), term(1, level), term(1, kept),
			term(chargeEfficiency, charge), term(-1/dischargeEfficiency, discharge))
		m.AddRow(-infinity, s.ChargeMW*s.DischargeMW, term(s.DischargeMW, charge), term(s.ChargeMW, discharge))

		m.inject(t, s.Bus, 1, discharge)
		m.inject(t, s.Bus, -1, charge)
		m.cost = append(m.cost, term(s.CostLinear, discharge))
		level = next
	}

	m.AddRow(s.FinalMWh, infinity, term(1, level))

	if s.InitialMWh == nil {
		m.AddRow(0, 0, term(1, level), term(-1, first))
	} else {
		m.AddRow(*s.InitialMWh, *s.InitialMWh, term(1, first))
	}
}

// addNetwork has a flow for each branch, an angle for each bus and a balance for each bus.
func (m *textbook) addNetwork(n *dispatch.Network, t int, demand float64) {
	flowOn := func(b *dispatch.Branch) highs.Column {
		flow := m.Continuous(b.Limits())
		m.inject(t, b.From, -1, flow)
		m.inject(t, b.To, 1, flow)

		return flow
	}

	angles := map[string]highs.Column{}
	total := 0.0

	for _, bus := range n.Buses {
		angles[bus.Name] = m.Continuous(-infinity, infinity)
		total += bus.Load.At(t)
	}

	for _, line := range n.Lines {
		b := line.MWPerRadian
		m.AddRow(b*line.ShiftRadians, b*line.ShiftRadians,
			term(b, angles[line.From]), term(-b, angles[line.To]), term(-1, flowOn(&line.Branch)))
	}

	for k := range n.Links {
		flowOn(&n.Links[k])
	}

	for _, bus := range n.Buses {
		load := demand * bus.Load.At(t) / total
		m.AddRow(load, load, m.injections[t][bus.Name]...)
	}
}

// addSchedule looks at every stretch of hours that could be one run or one rest.
// It returns the state in the hour before the plan, and then in each of its hours.
func (m *textbook) addSchedule(u *dispatch.Unit, hours int) []highs.Column {
	one := m.Continuous(1, 1)
	initial := one
	if u.InitialHours < 0 {
		initial = m.Continuous(0, 0)
	}

	states := []highs.Column{initial}
	for range hours {
		states = append(states, m.Integer(0, 1))

		if u.InitialHours == 0 {
			m.AddRow(1, 1, term(1, states[len(states)-1]))
		}
	}

	for end := 1; end <= hours; end++ {
		start := startColumns{cost: m.Continuous(0, infinity), emission: m.Continuous(0, infinity)}
		m.cost = append(m.cost, term(1, start.cost))
		m.emission = append(m.emission, term(1, start.emission))

		for from := range end {
			length := float64(end - from)
			if from == 0 {
				length += math.Abs(u.InitialHours) - 1
			}

			m.addStretch(u, states, from, end, length, start)
		}
	}

	return states
}

type startColumns struct{ cost, emission highs.Column }

// addStretch is for states[from:end] being all on, or all off, with the other state on both sides.
func (m *textbook) addStretch(
	u *dispatch.Unit, states []highs.Column, from, end int, length float64, start startColumns,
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

	own := u.StartAfter(length)
	m.AddRow(own.Cost*(lowest+1), infinity, append(sum(own.Cost), term(1, start.cost))...)
	m.AddRow(own.Emission*(lowest+1), infinity, append(sum(own.Emission), term(1, start.emission))...)
}
