package commitment

import (
	"slices"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// state is a commitment with its value by merit order, kept up to date as units switch.
type state struct {
	*MeritOrder

	// on and under are indexed [unit][hour].
	on     [][]bool
	under  [][]rules.Ceiling
	starts []float64
	hours  []hour

	// Each unit has a place for being off, and one for each ceiling. They begin at its firstPlace.
	firstPlace []int
	places     int
	scratch    []rules.Ceiling
}

// hour is one hour's running units, added up.
type hour struct {
	supply  supplyCurve
	cover   cover
	outcome outcome
	// values and shortfalls hold the cuts on the two parts of the outcome.
	values, shortfalls cutTable
	// changes caches the outcome with each one unit at another place. Those of an earlier version are out of date.
	changes []change
	version int
}

// cover is what running units hold towards an hour's reserves.
type cover struct {
	// capacity is the sum of the reserve row.
	capacity float64
	// reach is how high they can go, and room how much of that can be spinning reserve.
	reach, room float64
}

func (c cover) plus(other cover, sign float64) cover {
	return cover{
		capacity: c.capacity + sign*other.capacity,
		reach:    c.reach + sign*other.reach,
		room:     c.room + sign*other.room,
	}
}

// outcome is an hour's value, and the MW by which it misses its balance or its reserve.
type outcome struct{ value, missed float64 }

type change struct {
	outcome
	version int
}

// newState returns the commitment in which no unit runs.
func (m *MeritOrder) newState() *state {
	s := &state{MeritOrder: m, starts: make([]float64, len(m.Fleet)), scratch: make([]rules.Ceiling, m.Hours)}

	for i := range m.Fleet {
		s.firstPlace = append(s.firstPlace, s.places)
		s.places += int(m.unit(i).Highest()) + 2
		s.on = append(s.on, make([]bool, m.Hours))
		s.under = append(s.under, slices.Repeat([]rules.Ceiling{rules.NotRunning}, m.Hours))
	}

	for t := range m.Hours {
		s.hours = append(s.hours, hour{supply: m.newSum()})
		s.revalue(t)
	}

	return s
}

// cacheChanges makes room for the outcomes of changes, which only a search asks for.
func (s *state) cacheChanges() {
	for t := range s.hours {
		s.hours[t].changes = make([]change, s.places)
	}
}

func (s *state) place(unit int, c rules.Ceiling) int {
	if c == rules.NotRunning {
		return s.firstPlace[unit]
	}

	return s.firstPlace[unit] + 1 + int(c)
}

// coverFrom returns what a unit holds in an hour, under a ceiling.
func (s *state) coverFrom(t, unit int, c rules.Ceiling) (own cover) {
	if c == rules.NotRunning {
		return own
	}

	own.capacity = s.ReserveRow(t).Terms[s.resources[unit]].Factor
	if !s.Spinning {
		return own
	}

	u := s.unit(unit)
	own.reach = u.Reachable(t, c)

	if u.HoldsReserve() {
		low, _ := u.Window(t)
		own.room = own.reach - low
	}

	return own
}

// outcomeWith returns an hour's outcome with one supply taken out and another put in, and with some cover.
func (s *state) outcomeWith(t int, out, in *supply, held cover) outcome {
	sum := s.hours[t].supply
	cleared := sum.clear(out, in, s.need[t])

	missed := max(cleared.missed, s.ReserveRow(t).Low-held.capacity)
	if spinning := s.SpinningReserve(t); spinning > 0 {
		missed = max(missed, s.need[t]+spinning-held.reach, spinning-held.room)
	}

	value := sum.at(cleared).value - out.at(cleared).value + in.at(cleared).value

	return outcome{value: value + s.rest[t], missed: missed}
}

// withCuts raises an outcome to what an hour's cuts say, with a unit moved from one place to another.
func (h *hour) withCuts(o outcome, from, to int) outcome {
	if h.values.sums == nil && h.shortfalls.sums == nil {
		return o
	}

	return outcome{
		value:  max(o.value, h.values.highestWith(from, to)),
		missed: max(o.missed, h.shortfalls.highestWith(from, to)),
	}
}

func (s *state) revalue(t int) {
	h := &s.hours[t]
	h.outcome = h.withCuts(s.outcomeWith(t, &s.nothing, &s.nothing, h.cover), 0, 0)
	h.version++
}

// outcomeIf returns an hour's outcome with one unit under a ceiling, or off.
func (s *state) outcomeIf(t, unit int, c rules.Ceiling) outcome {
	h := &s.hours[t]

	now := s.under[unit][t]
	if c == now {
		return h.outcome
	}

	place := s.place(unit, c)

	if h.changes[place].version != h.version {
		out := s.supply(t, unit, now)
		in := s.supply(t, unit, c)
		held := h.cover.plus(s.coverFrom(t, unit, now), -1).plus(s.coverFrom(t, unit, c), 1)

		changed := h.withCuts(s.outcomeWith(t, &out, &in, held), s.place(unit, now), place)
		h.changes[place] = change{outcome: changed, version: h.version}
	}

	return h.changes[place].outcome
}

// set gives a unit a schedule.
func (s *state) set(unit int, schedule []bool) {
	s.unit(unit).CeilingsOf(schedule, s.scratch)

	for t, c := range s.scratch {
		if now := s.under[unit][t]; c != now {
			s.count(t, unit, now, -1)
			s.count(t, unit, c, 1)
			s.hours[t].values.move(s.place(unit, now), s.place(unit, c))
			s.hours[t].shortfalls.move(s.place(unit, now), s.place(unit, c))
			s.revalue(t)
		}
	}

	copy(s.on[unit], schedule)
	copy(s.under[unit], s.scratch)
	s.starts[unit] = s.unit(unit).SwitchingValue(s.charges, schedule)
}

// count adds a unit under a ceiling to an hour's sums, times a sign.
func (s *state) count(t, unit int, c rules.Ceiling, sign float64) {
	if c == rules.NotRunning {
		return
	}

	h := &s.hours[t]
	own := s.supply(t, unit, c)

	h.supply.add(&own, sign)
	h.cover = h.cover.plus(s.coverFrom(t, unit, c), sign)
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

// Dispatch is [MeritOrder.Dispatch], which is quick for a commitment that is near to the state's.
func (s *state) Dispatch(on [][]bool) (outputs [][]float64, prices []float64) {
	outputs = day.Grid[float64](s.Day)
	prices = make([]float64, s.Hours)
	s.load(on)

	for t, h := range s.hours {
		cleared := h.supply.clear(&s.nothing, &s.nothing, s.need[t])

		for i := range s.Fleet {
			own := s.supply(t, i, s.under[i][t])
			outputs[t][i] = own.at(cleared).mw
		}

		if own := s.prices[t]; len(own) > 0 {
			prices[t] = own[min(max(cleared.low-1, 0), len(own)-1)]
		}
	}

	return outputs, prices
}
