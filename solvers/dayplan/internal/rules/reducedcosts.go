package rules

import (
	"math"
	"slices"
)

// reducedCosts returns, for each hour, the value of the unit's best schedule that runs in it,
// less that of the best that does not. It is the forward-backward algorithm on the scheduler's paths.
func (s *Scheduler) reducedCosts(u *Unit, charges Vector) []float64 {
	s.forward(u, charges)

	b := backward{
		Scheduler:  s,
		afterStart: make([]float64, u.hours),
		afterStop:  make([]float64, u.hours),
		ifOn:       slices.Repeat([]float64{math.Inf(1)}, u.hours),
		ifOff:      slices.Repeat([]float64{math.Inf(1)}, u.hours),
	}

	rules := u.switching
	for t := u.hours - 1; t >= rules.initialHold; t-- {
		b.afterStart[t] = b.followRuns(t, t+rules.minUp, s.starts[t].value)
		b.afterStop[t] = b.followRests(t, t+rules.minDown, s.stops[t].value)
	}

	if rules.initiallyOn {
		b.followRuns(beforePlan, rules.initialHold, 0)
	} else {
		b.followRests(beforePlan, rules.initialHold, 0)
	}

	reduced := make([]float64, u.hours)
	for t := range reduced {
		reduced[t] = b.ifOn[t] - b.ifOff[t]
	}

	return reduced
}

// backward is the pass from the end of the plan.
type backward struct {
	*Scheduler
	// afterStart and afterStop are the least values of the hours from a switch on, without that switch.
	afterStart, afterStop []float64
	// ifOn and ifOff are the least values of a whole schedule with the unit on, and off, in each hour.
	ifOn, ifOff []float64
}

// followRuns tries each end for a run that begins in an hour, which a path of some value leads to.
// It returns the least value of the hours from there on.
func (b *backward) followRuns(began, firstStop int, before float64) float64 {
	least := b.run(began, b.unit.hours)

	// As t falls, least is that of the runs that hold hour t.
	for t := b.unit.hours - 1; t >= max(began, 0); t-- {
		b.ifOn[t] = min(b.ifOn[t], before+least)

		if t >= firstStop {
			least = min(least, b.run(began, t)+b.stop(t)+b.afterStop[t])
		}
	}

	return least
}

// followRests does the same for a rest.
func (b *backward) followRests(stopped, firstStart int, before float64) float64 {
	least := 0.0

	for t := b.unit.hours - 1; t >= max(stopped, 0); t-- {
		b.ifOff[t] = min(b.ifOff[t], before+least)

		if t >= firstStart {
			least = min(least, b.restart(stopped, t)+b.afterStart[t])
		}
	}

	return least
}
