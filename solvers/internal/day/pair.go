package day

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

const rampSlack = 1e-9 // MW

// pairMove re-plans two units over all hours by dynamic programming. In each
// hour it tries outputs for the first, and the second keeps the balance.
type pairMove struct {
	*Day
	plan    dispatch.Plan
	weights solvers.Goal
	// reach is how many steps of step MW are tried on each side of an output.
	reach int
	step  float64
	// tilt is an extra price on the first unit's output in each hour.
	tilt []float64
	// penalty, if it is not 0, allows ramps to be broken at this price a MW.
	penalty float64

	stages [][]choice
	tried  []float64
}

// choice is the two units' outputs in an hour, and the best way to reach them.
type choice struct {
	first, second, value float64
	from                 int
}

func (m *pairMove) apply(i, j int) {
	for t := range m.Hours {
		m.list(t, i, j)
		if t == 0 {
			continue
		}
		upI, downI := m.ramps(t, i)
		upJ, downJ := m.ramps(t, j)
		if m.penalty == 0 {
			link(m.stages[t-1], m.stages[t], upI, downI, upJ, downJ)
		} else {
			linkLoosely(m.stages[t-1], m.stages[t], upI, downI, upJ, downJ, m.penalty)
		}
	}
	last, k := m.stages[m.Hours-1], 0
	for b := range last {
		if last[b].value < last[k].value {
			k = b
		}
	}
	if !(last[k].value < math.Inf(1)) {
		return
	}
	for t := m.Hours - 1; t >= 0; t-- {
		c := m.stages[t][k]
		m.plan.Output[t][i], m.plan.Output[t][j], k = c.first, c.second, c.from
	}
}

// ramps returns the limits on a unit's change into an hour.
func (m *pairMove) ramps(t, unit int) (up, down float64) {
	if !m.plan.On[t][unit] || !m.plan.On[t-1][unit] {
		return math.Inf(1), math.Inf(1)
	}
	return m.Fleet[unit].Up + rampSlack, m.Fleet[unit].Down + rampSlack
}

// list fills an hour's choices, by rising output of the first unit.
func (m *pairMove) list(t, i, j int) {
	output, a, b := m.plan.Output[t], &m.Fleet[i], &m.Fleet[j]
	choices := m.stages[t][:0]
	if !m.plan.On[t][i] || !m.plan.On[t][j] {
		m.stages[t] = append(choices, choice{first: output[i], second: output[j]})
		return
	}
	deliveryI, deliveryJ := m.Delivery(output, i), m.Delivery(output, j)
	bendI, bendJ, across := m.bend(i, i), m.bend(j, j), 2*m.bend(i, j)
	span := float64(m.reach) * m.step
	tried := m.tried[:0]
	for k := -m.reach; k <= m.reach; k++ {
		tried = append(tried, float64(k)*m.step)
	}
	tried = m.edges(tried, t, i, span)
	own := len(tried)
	tried = m.edges(tried, t, j, span)
	for k, shift := range tried[own:] {
		tried[own+k] = cancelling(shift*(deliveryJ-bendJ*shift), deliveryI-across*shift, bendI)
	}
	slices.Sort(tried)
	m.tried = tried
	for _, shift := range slices.Compact(tried) {
		first, second := output[i]+shift, output[j]+cancelling(shift*(deliveryI-bendI*shift), deliveryJ-across*shift, bendJ)
		if value := a.value(t, first, m.weights); value < math.Inf(1) {
			if value += b.value(t, second, m.weights); value < math.Inf(1) {
				choices = append(choices, choice{first: first, second: second, value: value + m.tilt[t]*shift})
			}
		}
	}
	if len(choices) == 0 {
		choices = append(choices, choice{first: output[i], second: output[j]})
	}
	m.stages[t] = choices
}

// edges appends the changes, within a span, that put a unit on a corner or at a ramp limit.
func (m *pairMove) edges(changes []float64, t, unit int, span float64) []float64 {
	u, now := &m.Fleet[unit], m.plan.Output[t][unit]
	add := func(outputs ...float64) {
		for _, p := range outputs {
			if math.Abs(p-now) <= span {
				changes = append(changes, p-now)
			}
		}
	}
	if add(u.Corners...); t > 0 {
		add(m.plan.Output[t-1][unit]+u.Up, m.plan.Output[t-1][unit]-u.Down)
	} else {
		add(u.Window(0))
	}
	if t+1 < m.Hours {
		add(m.plan.Output[t+1][unit]-u.Up, m.plan.Output[t+1][unit]+u.Down)
	}
	return changes
}

// value returns a running unit's weighted figures, or infinity where it may not run.
func (u *Unit) value(t int, p float64, weights solvers.Goal) float64 {
	const slack = 1e-10
	if low, high := u.Window(t); !(p >= low-slack && p <= high+slack) {
		return math.Inf(1)
	}
	for k := range u.Pieces {
		if s := &u.Pieces[k]; p >= s.Low-slack && p <= s.High+slack {
			return weights.Value(s.At(p))
		}
	}
	return math.Inf(1)
}

// link adds to each choice the best one before it that the ramps allow. The
// second unit falls as the first rises, so those form a window that only moves up.
func link(before, now []choice, upI, downI, upJ, downJ float64) {
	low := 0
	for b := range now {
		c, best := &now[b], math.Inf(1)
		for low < len(before) && (c.first-before[low].first > upI || before[low].second-c.second > downJ) {
			low++
		}
		for a := low; a < len(before) && before[a].first-c.first <= downI && c.second-before[a].second <= upJ; a++ {
			if before[a].value < best {
				best, c.from = before[a].value, a
			}
		}
		c.value += best
	}
}

func linkLoosely(before, now []choice, upI, downI, upJ, downJ, penalty float64) {
	for b := range now {
		c, best := &now[b], math.Inf(1)
		for a, p := range before {
			broken := max(0, c.first-p.first-upI, p.first-c.first-downI) + max(0, c.second-p.second-upJ, p.second-c.second-downJ)
			if value := p.value + penalty*broken; value < best {
				best, c.from = value, a
			}
		}
		c.value += best
	}
}
