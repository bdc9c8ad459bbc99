package commitment

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// noUnit stands where a unit could be named and none is.
const noUnit = -1

// Search is an iterated local search. Its move gives one unit its best schedule, with the others as they are.
// Its perturbation forces a unit to switch, and lets the others answer.
type Search struct {
	*state
	scheduler *rules.Scheduler
	penalty   float64

	// accepted is the commitment that each perturbation starts from, by unit.
	accepted      [][]bool
	acceptedTotal float64
	// optima are the best local optima seen, best first.
	optima []optimum
	keep   int
	passes int
}

type optimum struct {
	on    [][]bool
	total float64
}

// NewSearch returns a search that keeps so many of the best commitments that it sees.
func (m *MeritOrder) NewSearch(keep int) *Search {
	var highest rules.Ceiling
	for _, u := range m.Units {
		highest = max(highest, u.Highest())
	}

	empty := m.newState()
	empty.cacheChanges()

	return &Search{
		state:         empty,
		scheduler:     rules.NewScheduler(m.Hours, highest),
		acceptedTotal: math.Inf(1),
		keep:          keep,
	}
}

// Best returns the best commitments seen, best first.
func (s *Search) Best() [][][]bool {
	var best [][][]bool
	for _, o := range s.optima {
		best = append(best, o.on)
	}

	return best
}

// DescendFrom improves a commitment to a local optimum.
func (s *Search) DescendFrom(on [][]bool) {
	s.load(on)
	s.settle(noUnit)
	s.acceptOrUndo()
}

// Mend descends from a commitment under a strict penalty, so it changes only what gains. It returns the result.
func (s *Search) Mend(on [][]bool) [][]bool {
	s.load(on)
	s.penalty = strictPenalty
	s.descend(noUnit)

	return s.commitment()
}

// Learn takes in cuts from the prices of a commitment's LP, times a scale. Call
// [Search.Reconsider] before the search goes on from what it has seen so far.
func (s *Search) Learn(on [][]bool, prices rules.HourPrices, scale float64) {
	s.load(on)
	s.learn(prices, scale)
}

// Reconsider values the best commitments again, and descends from the last that was learnt from.
func (s *Search) Reconsider() {
	seen := s.Best()

	s.optima = nil
	s.accepted = nil
	s.settle(noUnit)
	s.acceptOrUndo()

	for _, on := range seen {
		s.load(on)
		s.acceptOrUndo()
	}
}

// Iterate perturbs the best commitment and descends again, for about so
// many passes over the units, or until its value is as low as is wanted.
func (s *Search) Iterate(passes int, wanted float64) {
	until := s.passes + passes

	for s.passes < until && s.acceptedTotal > wanted && !s.task.Cancelled() {
		s.settle(s.perturb())
		s.acceptOrUndo()
	}
}

func (s *Search) acceptOrUndo() {
	total := s.total()
	s.remember(total)

	if total <= s.acceptedTotal || s.accepted == nil {
		s.accepted = day.Copy(s.on)
		s.acceptedTotal = total

		return
	}

	for i, schedule := range s.accepted {
		if !slices.Equal(schedule, s.on[i]) {
			s.set(i, schedule)
		}
	}
}

// remember enters the commitment among the best. One of the same value is taken for the same, or a twin's.
func (s *Search) remember(total float64) {
	place, _ := slices.BinarySearchFunc(s.optima, total, func(o optimum, total float64) int {
		return cmp.Compare(o.total, total)
	})
	known := slices.ContainsFunc(s.optima, func(o optimum) bool { return math.Abs(o.total-total) <= s.noise(total) })

	if place < s.keep && !known {
		s.optima = slices.Insert(s.optima, place, optimum{on: s.commitment(), total: total})
		s.optima = s.optima[:min(len(s.optima), s.keep)]
	}
}

// noise returns the least change in a total that is not rounding.
func (s *Search) noise(total float64) float64 { return 1e-11*math.Abs(total) + 1e-9*s.dearest }

// perturb forces a random unit to switch for some hours, mostly beside one of its switches, and returns the unit.
func (s *Search) perturb() int {
	const (
		tries        = 20
		oneAwayIn    = 6 // of the tries that are not beside a switch
		longestHours = 24
	)

	random := s.task.Random

	for range tries {
		unit := random.Below(len(s.Fleet))
		from := random.Below(s.Hours)

		if s.unit(unit).MustRun() || !s.isBesideSwitch(unit, from) && random.Below(oneAwayIn) > 0 {
			continue
		}

		length := 1
		if random.Below(2) == 0 {
			length += random.Below(1 + random.Below(longestHours))
		}

		s.force(unit, from, min(from+length, s.Hours))

		return unit
	}

	return noUnit
}

func (s *Search) isBesideSwitch(unit, t int) bool {
	on := s.on[unit]

	return t == 0 || on[t] != on[t-1] || t+1 < s.Hours && on[t] != on[t+1]
}

// force gives a unit its best schedule that is, from one hour until another, as it is not in the first of them.
func (s *Search) force(unit, from, until int) {
	const overwhelming = 1e4 * strictPenalty

	s.penalty = strictPenalty
	s.weigh(unit)

	running := -overwhelming * s.dearest
	if s.on[unit][from] {
		running = -running
	}

	for t := from; t < until; t++ {
		s.scheduler.Running[t] = running
	}

	s.scheduler.Best(s.unit(unit), s.charges)
	s.set(unit, s.scheduler.On)
}

// settle descends to a local optimum, at first with one unit frozen. The penalty starts mild, so that
// a shortfall goes to the unit that covers it most cheaply and not to the largest.
func (s *Search) settle(frozen int) {
	const (
		spread = 30 // from the mildest first penalty to the harshest
		growth = 6
	)

	s.penalty = s.penaltyScale * mildestPenalty * math.Pow(spread, s.task.Random.Float())
	s.descend(frozen)

	for s.penalty*growth < mildestPenalty && s.missesSomewhere() {
		s.penalty *= growth
		s.descend(frozen)
	}

	s.penalty = strictPenalty
	if s.missesSomewhere() {
		s.descend(frozen)
	}

	if frozen != noUnit {
		s.descend(noUnit)
	}
}

func (s *Search) missesSomewhere() bool {
	return slices.ContainsFunc(s.hours, func(h hour) bool { return s.penalised(h.outcome, 1) != h.outcome.value })
}

type move struct {
	unit int
	gain float64
}

const fewestPassesAllowed = 50

// descend reschedules units, those that gain most first, until none gains.
func (s *Search) descend(frozen int) {
	// A move that has lost more than this share of its gain to those before it waits for the next pass.
	const mostLost = 0.1

	// A descent takes far fewer passes, unless rounding leads it round in a circle.
	for range fewestPassesAllowed + len(s.Fleet) {
		moves := s.gainingMoves(frozen)
		if moves == nil || s.task.Cancelled() {
			return
		}

		for _, m := range moves {
			if !s.task.Cancelled() && s.gain(m.unit) >= (1-mostLost)*m.gain {
				s.set(m.unit, s.scheduler.On)
			}
		}
	}
}

// gainingMoves is one pass over the units.
func (s *Search) gainingMoves(frozen int) []move {
	s.passes++
	s.task.Spend(1)

	least := s.noise(s.total())

	var moves []move
	for i := range s.Fleet {
		if i == frozen || s.unit(i).MustRun() {
			continue
		}

		if gain := s.gain(i); gain > least {
			moves = append(moves, move{unit: i, gain: gain})
		}
	}

	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(b.gain, a.gain) })

	return moves
}

// gain leaves a unit's best schedule in the scheduler, and returns what it saves.
func (s *Search) gain(unit int) float64 {
	now := s.weigh(unit)
	best := s.scheduler.Best(s.unit(unit), s.charges)

	// The two sums are added up in different orders, and a penalty can make their rounding large.
	if slices.Equal(s.scheduler.On, s.on[unit]) {
		return 0
	}

	return now - best
}

// weigh tells the scheduler what it comes to in each hour that a unit is on rather
// than off, and what each ceiling adds. It returns the value of the unit's present schedule.
func (s *Search) weigh(unit int) float64 {
	u := s.unit(unit)
	now := s.starts[unit]

	for t := range s.hours {
		if !u.CanRunUnder(t, u.Highest()) {
			s.scheduler.Running[t] = 0
			continue
		}

		off := s.penalised(s.outcomeIf(t, unit, rules.NotRunning), s.penalty)
		on := s.penalised(s.outcomeIf(t, unit, u.Highest()), s.penalty)

		s.scheduler.Running[t] = on - off
		now += s.penalised(s.hours[t].outcome, s.penalty) - off

		for c := range u.Highest() {
			s.scheduler.Under[c][t] = s.penalised(s.outcomeIf(t, unit, c), s.penalty) - on
		}
	}

	return now
}
