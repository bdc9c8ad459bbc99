package day

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

const rampSlack = 1e-9 // MW

// pairMove re-plans two units over all hours by dynamic programming, as in dynamic programming
// by successive approximations. In each hour it tries outputs for the first, and the second keeps the balance.
type pairMove struct {
	*Day
	plan    dispatch.Plan
	weights solvers.Goal

	first, second int
	// steps is how many steps of stepMW are tried on each side of the first unit's output.
	steps  int
	stepMW float64
	// perturbation is an extra price on the first unit's output in each hour.
	perturbation []float64
	// rampPenalty, if it is not 0, allows ramps to be broken at this price a MW.
	rampPenalty float64

	stages [][]state
	shifts []float64
}

// state is the two units' outputs in an hour, and the best way to reach them.
type state struct {
	first, second float64
	value         float64
	from          int
}

// ramp is the most that a unit's output may rise and fall into an hour.
type ramp struct{ up, down float64 }

// overshoot returns the MW by which a change breaks the ramp.
func (r ramp) overshoot(change float64) float64 { return max(0, change-r.up, -change-r.down) }

// rampInto returns the limits on a unit's change into an hour, which is not the first.
func (d *Day) rampInto(plan dispatch.Plan, t, unit int) ramp {
	if !plan.On[t][unit] || !plan.On[t-1][unit] {
		return ramp{up: math.Inf(1), down: math.Inf(1)}
	}

	return ramp{up: d.Fleet[unit].Up + rampSlack, down: d.Fleet[unit].Down + rampSlack}
}

// apply gives the two units their best outputs, if any keep the rules.
func (m *pairMove) apply() {
	for t := range m.Hours {
		m.listStates(t)

		switch {
		case t == 0:
		case m.rampPenalty == 0:
			m.linkWithinRamps(t)
		default:
			m.linkAtPenalty(t)
		}
	}

	best := slices.MinFunc(m.stages[m.Hours-1], func(a, b state) int { return cmp.Compare(a.value, b.value) })
	if !(best.value < math.Inf(1)) {
		return
	}

	for t := m.Hours - 1; t >= 0; t-- {
		m.plan.Output[t][m.first] = best.first
		m.plan.Output[t][m.second] = best.second

		if t > 0 {
			best = m.stages[t-1][best.from]
		}
	}
}

// partner is one unit of a pair in one hour, as the balance sees it.
type partner struct {
	delivery float64
	// own is its entry on B's diagonal, and mutual the sum of the two entries that join it to the other.
	own, mutual float64
}

func (m *pairMove) partner(t, unit int) partner {
	return partner{
		delivery: m.Delivery(m.plan.Output[t], unit),
		own:      m.LossCoefficient(unit, unit),
		mutual:   2 * m.LossCoefficient(m.first, m.second),
	}
}

// answer returns the shift that keeps the balance when the other unit shifts.
func (p partner) answer(other partner, shift float64) float64 {
	surplus := shift * (other.delivery - other.own*shift)

	return balancingShift(surplus, p.delivery-p.mutual*shift, p.own)
}

// listStates fills an hour's states, by rising output of the first unit.
func (m *pairMove) listStates(t int) {
	now := state{first: m.plan.Output[t][m.first], second: m.plan.Output[t][m.second]}
	states := m.stages[t][:0]

	if m.plan.On[t][m.first] && m.plan.On[t][m.second] {
		first := m.partner(t, m.first)
		second := m.partner(t, m.second)

		for _, shift := range m.listShifts(t, first, second) {
			next := state{first: now.first + shift, second: now.second + second.answer(first, shift)}

			next.value = m.Fleet[m.first].value(t, next.first, m.weights)
			if next.value < math.Inf(1) {
				next.value += m.Fleet[m.second].value(t, next.second, m.weights)
			}

			if next.value < math.Inf(1) {
				next.value += m.perturbation[t] * shift
				states = append(states, next)
			}
		}
	}

	if len(states) == 0 {
		states = append(states, now)
	}

	m.stages[t] = states
}

// listShifts returns the changes to try in the first unit's output, in rising order: even steps,
// and those that put either unit on a breakpoint or at a ramp limit.
func (m *pairMove) listShifts(t int, first, second partner) []float64 {
	shifts := m.shifts[:0]
	for k := -m.steps; k <= m.steps; k++ {
		shifts = append(shifts, float64(k)*m.stepMW)
	}

	shifts = m.appendEdges(shifts, t, m.first)

	own := len(shifts)
	shifts = m.appendEdges(shifts, t, m.second)
	for k := own; k < len(shifts); k++ {
		shifts[k] = first.answer(second, shifts[k])
	}

	slices.Sort(shifts)
	m.shifts = shifts

	return slices.Compact(shifts)
}

// appendEdges appends the changes, within the move's steps, that put a unit on a breakpoint or at a ramp limit.
func (m *pairMove) appendEdges(shifts []float64, t, unit int) []float64 {
	u := &m.Fleet[unit]
	now := m.plan.Output[t][unit]
	farthest := float64(m.steps) * m.stepMW

	add := func(outputs ...float64) {
		for _, mw := range outputs {
			if math.Abs(mw-now) <= farthest {
				shifts = append(shifts, mw-now)
			}
		}
	}

	add(u.Breakpoints...)

	if t == 0 {
		add(u.Window(0))
	} else {
		before := m.plan.Output[t-1][unit]
		add(before+u.Up, before-u.Down)
	}

	if t+1 < m.Hours {
		after := m.plan.Output[t+1][unit]
		add(after-u.Up, after+u.Down)
	}

	return shifts
}

// linkWithinRamps adds to each state of an hour the best one before it that the ramps allow.
// The second unit falls as the first rises, so those form a window that only moves up.
func (m *pairMove) linkWithinRamps(t int) {
	before := m.stages[t-1]
	first := m.rampInto(m.plan, t, m.first)
	second := m.rampInto(m.plan, t, m.second)

	lowest := 0
	for k := range m.stages[t] {
		now := &m.stages[t][k]
		tooLow := func(s *state) bool { return now.first-s.first > first.up || s.second-now.second > second.down }
		tooHigh := func(s *state) bool { return s.first-now.first > first.down || now.second-s.second > second.up }

		for lowest < len(before) && tooLow(&before[lowest]) {
			lowest++
		}

		best := math.Inf(1)
		for from := lowest; from < len(before) && !tooHigh(&before[from]); from++ {
			if before[from].value < best {
				best = before[from].value
				now.from = from
			}
		}

		now.value += best
	}
}

// linkAtPenalty adds to each state of an hour the best one before it, with broken ramps charged for.
func (m *pairMove) linkAtPenalty(t int) {
	first := m.rampInto(m.plan, t, m.first)
	second := m.rampInto(m.plan, t, m.second)

	for k := range m.stages[t] {
		now := &m.stages[t][k]

		best := math.Inf(1)
		for from, before := range m.stages[t-1] {
			broken := first.overshoot(now.first-before.first) + second.overshoot(now.second-before.second)

			value := before.value + m.rampPenalty*broken
			if value < best {
				best = value
				now.from = from
			}
		}

		now.value += best
	}
}
