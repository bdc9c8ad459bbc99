package rules

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// Switching is the family of rules for when a unit may start and stop. It answers
// prices in the [Scheduler], whose arcs are the runs and rests that are long enough.

var (
	transitionRule = &Rule{Name: "transition"}
	minUpRule      = &Rule{Name: "minimum up time"}
	minDownRule    = &Rule{Name: "minimum down time"}
)

// switching holds a unit's minimum times, in whole hours of the plan.
type switching struct {
	initiallyOn    bool
	minUp, minDown int
	// initialHold is how many hours the unit must stay as it was before the plan.
	initialHold int
}

func newSwitching(u *day.Unit, hours int) switching {
	whole := func(least float64) int { return max(int(math.Ceil(min(least, float64(hours)))), 1) }
	s := switching{initiallyOn: u.InitialHours >= 0, minUp: whole(u.MinUp), minDown: whole(u.MinDown)}

	for ; s.initialHold < hours; s.initialHold++ {
		if must, may := u.Bound(s.initialHold); may && !must && canComeDown(u, s.initialHold) {
			break
		}
	}

	return s
}

// canComeDown reports whether the unit's ramps let it get from p0 to a stop in an hour.
func canComeDown(u *day.Unit, t int) bool {
	if u.P0 == nil {
		return true
	}

	lowest := *u.P0
	for range t {
		lowest, _ = u.Reach(lowest)
	}

	_, stopRamp := u.SwitchingRamps()

	return lowest <= stopRamp+dispatch.Tolerance
}

// State is what a program knows of a unit in an hour.
type State uint8

// The states.
const (
	Free State = iota
	Off
	On
)

// Fixed returns the states of a commitment.
func (s *System) Fixed(on [][]bool) [][]State {
	states := day.Grid[State](s.Day)
	for t, row := range on {
		for i, running := range row {
			states[t][i] = StateOf(running)
		}
	}

	return states
}

// StateOf returns On or Off.
func StateOf(running bool) State {
	if running {
		return On
	}

	return Off
}

// isFixed reports whether the states leave the unit no choice of hours. They must then be a schedule that it can keep.
func (u *Unit) isFixed(states [][]State) bool {
	return u.MustRun() || !slices.ContainsFunc(states, func(row []State) bool {
		return slices.ContainsFunc(u.Members, func(i int) bool { return row[i] == Free })
	})
}

// schedule returns the hours in which a fixed member runs.
func (u *Unit) schedule(states [][]State, member int) []bool {
	on := make([]bool, u.hours)
	for t := range on {
		on[t] = states[t][member] != Off
	}

	return on
}

func (u *Unit) copySchedule(states [][]State, on [][]bool) {
	for _, i := range u.Members {
		for t, running := range u.schedule(states, i) {
			on[t][i] = running
		}
	}
}

// visitSwitches calls visit for each hour of a schedule, with 1 or 0 for running, starting and stopping in it.
func (u *Unit) visitSwitches(on []bool, visit func(t int, on, start, stop float64)) {
	before := indicator(u.switching.initiallyOn)

	for t, running := range on {
		now := indicator(running)
		visit(t, now, max(now-before, 0), max(before-now, 0))
		before = now
	}
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}

	return 0
}

// setSchedule writes the counts for all members keeping one schedule.
func (u *Unit) setSchedule(values Vector, schedule []bool) {
	count := u.count()

	u.visitSwitches(schedule, func(t int, on, start, stop float64) {
		values[u.on.at(t)] = count * on
		values[u.start.at(t)] = count * start
		values[u.stop.at(t)] = count * stop
	})
}

// fixSchedule makes the counts, and the figures of the starts and stops, constants of a program.
func (u *Unit) fixSchedule(p *Program) {
	for _, i := range u.Members {
		schedule := u.schedule(p.scope.States, i)
		figures := u.switchingFigures(schedule)
		p.addConstant(Cost, figures.Cost)
		p.addConstant(Emission, figures.Emission)

		u.visitSwitches(schedule, func(t int, on, start, stop float64) {
			p.addConstant(u.on.at(t), on)
			p.addConstant(u.start.at(t), start)
			p.addConstant(u.stop.at(t), stop)
		})
	}
}

// addSwitching makes the counts integer columns of a program, within what its states allow.
func (u *Unit) addSwitching(p *Program) {
	count := u.count()
	before := count * indicator(u.switching.initiallyOn)
	leastBefore, mostBefore := before, before

	for t := range u.hours {
		least, most := u.runningRange(p.scope.States, t)
		p.makeInteger(u.on.at(t), least, most)
		p.makeInteger(u.start.at(t), 0, min(most, count-leastBefore))
		p.makeInteger(u.stop.at(t), 0, min(mostBefore, count-least))
		leastBefore, mostBefore = least, most

		u.addTransition(p, t, before)
		u.addMinimumTimes(p, t)
	}
}

// runningRange returns the fewest and the most members that may run in an hour.
func (u *Unit) runningRange(states [][]State, t int) (least, most float64) {
	if !u.CanRunUnder(t, u.Highest()) {
		return 0, 0
	}

	if t < u.switching.initialHold {
		running := u.count() * indicator(u.switching.initiallyOn)
		return running, running
	}

	for _, i := range u.Members {
		least += indicator(states[t][i] == On)
		most += indicator(states[t][i] != Off)
	}

	return least, most
}

// addTransition ties the starts and stops to the hours on:
//
//	on[t] - on[t-1] = start[t] - stop[t]
func (u *Unit) addTransition(p *Program, t int, initiallyOn float64) {
	name := transitionRule.of(u, t)
	terms := []Term{{1, u.on.at(t)}, {-1, u.start.at(t)}, {1, u.stop.at(t)}}

	if t == 0 {
		p.add(equal(name, initiallyOn, terms...))
	} else {
		p.add(equal(name, 0, append(terms, Term{-1, u.on.at(t - 1)})...))
	}
}

// addMinimumTimes takes the form of Rajan and Takriti, "Minimum Up/Down Polytopes of the
// Unit Commitment Problem with Start-Up Costs":
//
//	Σ start[t-minUp+1 … t]  ≤ on[t]
//	Σ stop[t-minDown+1 … t] ≤ count - on[t]
func (u *Unit) addMinimumTimes(p *Program, t int) {
	started := sumOf(u.start, t-u.switching.minUp+1, t)
	p.add(atMost(minUpRule.of(u, t), 0, append(started, Term{-1, u.on.at(t)})...))

	stopped := sumOf(u.stop, t-u.switching.minDown+1, t)
	p.add(atMost(minDownRule.of(u, t), u.count(), append(stopped, Term{1, u.on.at(t)})...))
}

// FullCommitment returns the commitment in which each unit runs in as many hours as its own rules allow.
func (s *System) FullCommitment() [][]bool {
	charges := s.NewVector()
	for _, u := range s.Units {
		for t := range s.Hours {
			charges[u.on.at(t)] = -1
		}
	}

	response := s.NewVector()
	s.NewResponses().Minimise(charges, response)

	return s.Commitment(response)
}
