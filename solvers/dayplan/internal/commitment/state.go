package commitment

import (
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// state is a commitment with its value by merit order, kept up to date as units switch.
type state struct {
	*MeritOrder

	// on is indexed [unit][hour].
	on     [][]bool
	starts []float64
	hours  []hour
}

// hour is one hour's running units, added up.
type hour struct {
	supply supplyCurve
	// reserve is the sum of the hour's reserve row.
	reserve float64
	outcome outcome
	// flipped caches the outcome with each one unit switched. Those that are not of this version are out of date.
	flipped []flip
	version int
}

// outcome is an hour's value, and the MW by which it misses its balance or its reserve.
type outcome struct{ value, missed float64 }

type flip struct {
	outcome
	version int
}

// newState returns the commitment in which no unit runs.
func (m *MeritOrder) newState() *state {
	s := &state{MeritOrder: m, starts: make([]float64, len(m.Fleet))}

	for range m.Fleet {
		s.on = append(s.on, make([]bool, m.Hours))
	}

	for t := range m.Hours {
		s.hours = append(s.hours, hour{supply: m.newSum(), flipped: make([]flip, len(m.Fleet))})
		s.revalue(t)
	}

	return s
}

func (s *state) unit(i int) *rules.Unit { return s.Units[s.resources[i]] }

// reserveFrom returns what a running unit adds to an hour's reserve row.
func (s *state) reserveFrom(t, unit int) float64 {
	return s.ReserveRow(t).Terms[s.resources[unit]].Factor
}

// outcomeWith returns an hour's outcome with a unit added at a sign.
func (s *state) outcomeWith(t, unit int, sign float64) outcome {
	h := &s.hours[t]
	cleared := h.supply.clear(s.supply(t, unit), sign, s.need[t])
	reserve := h.reserve + sign*s.reserveFrom(t, unit)

	return outcome{
		value:  h.supply.at(cleared).value + sign*s.supply(t, unit).at(cleared).value,
		missed: max(cleared.missed, s.ReserveRow(t).Low-reserve),
	}
}

func (s *state) revalue(t int) {
	s.hours[t].outcome = s.outcomeWith(t, 0, 0)
	s.hours[t].version++
}

// outcomeIfFlipped returns an hour's outcome with one unit switched.
func (s *state) outcomeIfFlipped(t, unit int) outcome {
	h := &s.hours[t]

	if h.flipped[unit].version != h.version {
		h.flipped[unit] = flip{outcome: s.outcomeWith(t, unit, signOf(!s.on[unit][t])), version: h.version}
	}

	return h.flipped[unit].outcome
}

// set gives a unit a schedule.
func (s *state) set(unit int, schedule []bool) {
	for t, running := range schedule {
		if running == s.on[unit][t] {
			continue
		}

		s.on[unit][t] = running
		s.hours[t].supply.add(s.supply(t, unit), signOf(running))
		s.hours[t].reserve += signOf(running) * s.reserveFrom(t, unit)
		s.revalue(t)
	}

	s.starts[unit] = s.unit(unit).SwitchingValue(s.charges, schedule)
}

// load takes a commitment that is indexed [hour][unit].
func (s *state) load(on [][]bool) {
	schedule := make([]bool, s.Hours)

	for i := 0; i < len(s.Fleet) && !s.task.Cancelled(); i++ {
		for t := range schedule {
			schedule[t] = on[t][i]
		}

		s.set(i, schedule)
	}
}

// commitment returns a copy of the commitment, indexed [hour][unit].
func (s *state) commitment() [][]bool {
	on := day.Grid[bool](s.Day)
	for i, schedule := range s.on {
		for t, running := range schedule {
			on[t][i] = running
		}
	}

	return on
}

// The penalty for a MW that is missed, as a multiple of the dearest MW.
const (
	mildestPenalty = 0.3
	strictPenalty  = 1e4
)

// penalised returns an outcome's value with a charge for any miss.
func (s *state) penalised(o outcome, penalty float64) float64 {
	const negligible = 1e-7 // MW

	if o.missed <= negligible {
		return o.value
	}

	return o.value + penalty*s.dearest*(1+o.missed)
}

// total returns the commitment's value, with a strict penalty.
func (s *state) total() float64 {
	sum := s.constant
	for t := range s.hours {
		sum += s.penalised(s.hours[t].outcome, strictPenalty)
	}

	for _, starts := range s.starts {
		sum += starts
	}

	return sum
}

// Values returns the value of each commitment by merit order, with a strict penalty for any miss.
func (m *MeritOrder) Values(commitments [][][]bool) []float64 {
	s := m.newState()

	values := make([]float64, len(commitments))
	for k, on := range commitments {
		s.load(on)
		values[k] = s.total()
	}

	return values
}
