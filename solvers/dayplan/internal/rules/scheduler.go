package rules

import "math"

// Scheduler finds one unit's best hours to run, as a shortest path through its starts and stops.
// An arc is a run or a rest that keeps the minimum times. It is not safe for concurrent use.
type Scheduler struct {
	// Running is what it comes to that the unit is on rather than off, in each hour.
	Running []float64
	// On is the answer.
	On []bool

	unit *Unit
	// costWeight is on the cost of starts. Starting and stopping are further charges on a switch in each hour.
	costWeight         float64
	starting, stopping []float64

	// runUntil is the sum of Running over the hours before each.
	runUntil []float64
	// starts and stops are the best paths that end in a switch in each hour.
	starts, stops []path
}

// path is the value of the hours up to a switch, that switch included, and the hour of the switch before it.
type path struct {
	value float64
	from  int
}

var noPath = path{value: math.Inf(1), from: beforePlan}

func (p *path) keepIfBetter(value float64, from int) {
	if value < p.value {
		*p = path{value: value, from: from}
	}
}

// NewScheduler returns a scheduler for plans of so many hours.
func NewScheduler(hours int) *Scheduler {
	return &Scheduler{
		Running:  make([]float64, hours),
		On:       make([]bool, hours),
		runUntil: make([]float64, hours+1),
		starts:   make([]path, hours),
		stops:    make([]path, hours),
	}
}

// Best fills On with a unit's best schedule, and returns its value. The charges are for its starts and stops.
func (s *Scheduler) Best(u *Unit, charges Vector) float64 {
	s.forward(u, charges)

	last, endsOn := s.bestEnding()
	s.trace(last.from, endsOn)

	return last.value
}

// run returns the value of running from one hour until another, which is not included.
func (s *Scheduler) run(from, until int) float64 { return s.runUntil[until] - s.runUntil[from] }

// restart returns the value of a start in hour t, after a stop.
func (s *Scheduler) restart(stopped, t int) float64 {
	return s.costWeight*s.unit.starts.after(stopped, t) + s.starting[t]
}

// stop returns the value of a stop in hour t.
func (s *Scheduler) stop(t int) float64 { return s.stopping[t] }

// forward finds the best path to a start, and to a stop, in each hour.
func (s *Scheduler) forward(u *Unit, charges Vector) {
	s.unit = u
	s.costWeight = charges[Cost]
	s.starting = u.start.in(charges)
	s.stopping = u.stop.in(charges)

	for t, value := range s.Running {
		s.runUntil[t+1] = s.runUntil[t] + value
		s.starts[t] = noPath
		s.stops[t] = noPath
	}

	rules := u.switching
	cooling := max(len(u.starts.byHoursOff), rules.minDown)

	// All runs that are long enough go on at the same value, and all cold starts cost the same.
	// So only the best of each needs to be kept.
	longRun := noPath
	coldRest := noPath

	for t := rules.initialHold; t < u.hours; t++ {
		if rules.initiallyOn {
			s.stops[t].value = s.run(0, t) + s.stop(t)
		} else {
			s.starts[t].value = s.restart(beforePlan, t)
		}

		if started := t - rules.minUp; started >= 0 {
			longRun.keepIfBetter(s.starts[started].value-s.runUntil[started], started)
			s.stops[t].keepIfBetter(longRun.value+s.runUntil[t]+s.stop(t), longRun.from)
		}

		if stopped := t - cooling; stopped >= 0 {
			coldRest.keepIfBetter(s.stops[stopped].value, stopped)
			s.starts[t].keepIfBetter(coldRest.value+s.restart(stopped, t), coldRest.from)
		}

		for stopped := max(t-cooling+1, 0); stopped <= t-rules.minDown; stopped++ {
			s.starts[t].keepIfBetter(s.stops[stopped].value+s.restart(stopped, t), stopped)
		}
	}
}

// bestEnding returns the best whole path with its last switch. The end of the plan may cut a run or a rest short.
func (s *Scheduler) bestEnding() (last path, endsOn bool) {
	hours := s.unit.hours
	ending := struct{ on, off path }{noPath, noPath}

	if s.unit.switching.initiallyOn {
		ending.on.value = s.run(0, hours)
	} else {
		ending.off.value = 0
	}

	for t := s.unit.switching.initialHold; t < hours; t++ {
		ending.on.keepIfBetter(s.starts[t].value+s.run(t, hours), t)
		ending.off.keepIfBetter(s.stops[t].value, t)
	}

	if ending.off.value < ending.on.value {
		return ending.off, false
	}

	return ending.on, true
}

// trace fills On, backwards from the last switch.
func (s *Scheduler) trace(switched int, on bool) {
	for t := s.unit.hours - 1; t >= 0; t-- {
		s.On[t] = on
		if t != switched {
			continue
		}

		if on {
			switched = s.starts[t].from
		} else {
			switched = s.stops[t].from
		}

		on = !on
	}
}
