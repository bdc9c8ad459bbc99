package rules

import "github.com/wattfront/wattfront/solvers/internal/day"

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
