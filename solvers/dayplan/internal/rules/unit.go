package rules

import (
	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// Unit is the resource for a generating unit, or for several identical ones. Its variables are sums over them.
// It keeps four families of rules on its own: switching.go, starts.go, ceilings.go and output.go.
type Unit struct {
	*day.Unit
	// Members are its units' indices in the fleet.
	Members []int

	index int
	hours int

	// output is in MW. The others count the members that run, that start and that stop in an hour.
	output, on, start, stop series
	// spare is the MW of spinning reserve that it holds. It has no hours if it holds none.
	spare series

	switching switching
	ceilings  ceilings
	starts    startTable
	curve     curve

	// These are the shares of its figures that count towards [System.Magnitude].
	costShare, emissionShare float64
}

// compileUnits gives each unit of the fleet a resource, which it shares with its twins.
func (s *System) compileUnits() []*Unit {
	var units []*Unit
	allowsTwins := s.allowsTwins()

	for i := range s.Fleet {
		var twin *Unit
		if allowsTwins {
			twin = twinOf(units, &s.Fleet[i])
		}

		if twin != nil {
			twin.Members = append(twin.Members, i)
			continue
		}

		units = append(units, s.newUnit(i, len(units)))
	}

	return units
}

func (s *System) newUnit(member, index int) *Unit {
	given := &s.Fleet[member]
	u := &Unit{Unit: given, Members: []int{member}, index: index, hours: s.Hours}

	u.output = s.newSeries()
	u.on = s.newSeries()
	u.start = s.newSeries()
	u.stop = s.newSeries()

	if s.Spinning && given.HoldsReserve() {
		u.spare = s.newSeries()
	}

	u.switching = newSwitching(given, s.Hours)
	u.ceilings = newCeilings(given, s.Hours)
	u.starts = newStartTable(given, s.Hours)
	u.curve = newCurve(given, len(s.Fleet))

	return u
}

func (u *Unit) count() float64 { return float64(len(u.Members)) }

// HourlyCharges returns the charges on one MW of the unit's output in an hour, and on its running under a ceiling.
// Where spinning reserve pays, the unit holds all that it can:
//
//	spare = reach - output
func (u *Unit) HourlyCharges(charges Vector, t int, c Ceiling) (onOutput, onRunning float64) {
	onOutput = charges[u.output.at(t)]
	onRunning = charges[u.on.at(t)]

	if u.isPaidForSpare(charges, t) {
		onSpare := charges[u.spare.at(t)]

		return onOutput - onSpare, onRunning + onSpare*u.Reachable(t, c)
	}

	return onOutput, onRunning
}

// SwitchingValue returns what the starts and stops of one member's schedule come to at some charges.
func (u *Unit) SwitchingValue(charges Vector, schedule []bool) float64 {
	value := u.switchingFigures(schedule).Value(charges.Weights())

	u.visitSwitches(schedule, func(t int, _, start, stop float64) {
		value += start*charges[u.start.at(t)] + stop*charges[u.stop.at(t)]
	})

	return value
}

func (u *Unit) formulate(p *Program) {
	if u.isFixed(p.scope.States) {
		u.formulateFixed(p)
		return
	}

	u.addSwitching(p)
	u.addStartCosts(p)

	for t := range u.hours {
		u.addOutput(p, t, u.Highest())
		u.addSpare(p, t)
		u.addCeilings(p, t)
	}
}

// formulateFixed is for a unit with no choice of hours, whose ceilings are therefore bounds and not rows.
func (u *Unit) formulateFixed(p *Program) {
	u.fixSchedule(p)

	// Units that have ceilings share no resource.
	under := make([]Ceiling, u.hours)
	u.CeilingsOf(u.schedule(p.scope.States, u.Members[0]), under)

	for t, ceiling := range under {
		u.addOutput(p, t, min(ceiling, u.Highest()))
		u.addFixedSpare(p, t)
	}
}

func (u *Unit) read(p *Program, values Vector, plan dispatch.Plan) {
	if u.isFixed(p.scope.States) {
		u.copySchedule(p.scope.States, plan.On)
	} else {
		u.assignSchedules(values, plan.On)
	}

	for t := range u.hours {
		each := values[u.output.at(t)] / max(values[u.on.at(t)], 1)

		for _, i := range u.Members {
			if plan.On[t][i] {
				plan.Output[t][i] = each
			}
		}
	}
}
