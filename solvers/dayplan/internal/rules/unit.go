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

// unitResponder answers prices for a unit: each hour's best output, and then the best hours to run.
type unitResponder struct {
	*Unit
	hull      Hull
	scheduler *Scheduler
	// best is the unit's best output in each hour, were it to run under no ceiling.
	best  []Vertex
	under []Ceiling
}

func (u *Unit) newResponder() responder { return u.newUnitResponder() }

func (u *Unit) newUnitResponder() *unitResponder {
	return &unitResponder{
		Unit:      u,
		scheduler: NewScheduler(u.hours, u.Highest()),
		best:      make([]Vertex, u.hours),
		under:     make([]Ceiling, u.hours),
	}
}

// charge tells the scheduler what running comes to in each hour, and what each ceiling adds to that.
func (r *unitResponder) charge(charges Vector) {
	weights := charges.Weights()
	if r.hull.Vertices == nil || r.hull.weights != weights {
		r.hull = r.Hull(weights)
	}

	highest := r.Highest()

	for t := range r.hours {
		if !r.CanRunUnder(t, highest) {
			continue
		}

		onOutput, onRunning := r.HourlyCharges(charges, t, highest)
		r.best[t] = r.Clamp(&r.hull, r.hull.Best(-onOutput), t)

		running := r.best[t].Value(weights) + onOutput*r.best[t].MW + onRunning
		r.scheduler.Running[t] = running

		for c := range highest {
			if r.CanRunUnder(t, c) {
				_, onRunning = r.HourlyCharges(charges, t, c)
				best := r.Lower(&r.hull, r.best[t], c)
				r.scheduler.Under[c][t] = best.Value(weights) + onOutput*best.MW + onRunning - running
			}
		}
	}
}

func (r *unitResponder) respond(charges, values Vector) float64 {
	r.charge(charges)
	least := r.scheduler.Best(r.Unit, charges)

	on := r.scheduler.On
	r.setSchedule(values, on)
	r.addFigures(values, r.switchingFigures(on))
	r.CeilingsOf(on, r.under)

	output := r.output.in(values)
	clear(output)
	clear(r.spare.in(values))

	for t, ceiling := range r.under {
		if !on[t] {
			continue
		}

		best := r.Lower(&r.hull, r.best[t], ceiling)
		output[t] = r.count() * best.MW
		r.addFigures(values, best)

		if r.isPaidForSpare(charges, t) {
			values[r.spare.at(t)] = r.count() * (r.Reachable(t, ceiling) - best.MW)
		}
	}

	return r.count() * least
}

// addFigures adds a cost and an emission to the totals, once for each member.
func (u *Unit) addFigures(values Vector, each Vertex) {
	values[Cost] += u.count() * each.Cost
	values[Emission] += u.count() * each.Emission
}

// Answer is what every unit would do at some charges, in tables of hours by the fleet's units.
type Answer struct {
	// Output is the best output if the unit runs.
	Output [][]float64
	// ReducedCost is how much more the unit's best schedule comes to if it must run in that hour,
	// than if it must not. It is infinite, of either sign, where there is no choice.
	ReducedCost [][]float64
}

// Answer asks each unit what it would do in each hour.
func (s *System) Answer(charges Vector, cancelled func() bool) Answer {
	a := Answer{Output: day.Grid[float64](s.Day), ReducedCost: day.Grid[float64](s.Day)}

	for _, u := range s.Units {
		if cancelled() {
			break
		}

		r := u.newUnitResponder()
		r.charge(charges)

		for t, reduced := range r.scheduler.reducedCosts(u, charges) {
			for _, i := range u.Members {
				a.Output[t][i] = r.best[t].MW
				a.ReducedCost[t][i] = reduced
			}
		}
	}

	return a
}

// Commitment returns the hours in which each unit runs in a response.
func (s *System) Commitment(response Vector) [][]bool {
	on := day.Grid[bool](s.Day)

	for _, u := range s.Units {
		for t, running := range u.on.in(response) {
			for _, i := range u.Members {
				on[t][i] = running > 0
			}
		}
	}

	return on
}
