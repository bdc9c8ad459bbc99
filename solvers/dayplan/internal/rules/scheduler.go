package rules

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/solvers"
)

// Scheduler finds one unit's best hours to run, as a shortest path through its starts and stops.
// An arc is a run or a rest that keeps the minimum times. It is not safe for concurrent use.
type Scheduler struct {
	// Running is what it comes to that the unit is on rather than off, in each hour.
	Running []float64
	// Under is indexed [ceiling][hour], and holds what running under a ceiling adds to that.
	// Neither is read where the unit cannot run so.
	Under [][]float64
	// On is the answer.
	On []bool

	unit *Unit
	// weights are on the figures of a switch. Starting and stopping are further charges on one in each hour.
	weights            solvers.Goal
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

// NewScheduler returns a scheduler for plans of so many hours, and for units whose highest ceiling is at most this.
func NewScheduler(hours int, highest Ceiling) *Scheduler {
	return &Scheduler{
		Running:  make([]float64, hours),
		Under:    slices.Collect(slices.Chunk(make([]float64, int(highest)*hours), hours)),
		On:       make([]bool, hours),
		runUntil: make([]float64, hours+1),
		starts:   make([]path, hours),
		stops:    make([]path, hours),
	}
}

// Best fills On with a unit's best schedule, and returns its value. The charges are for its starts and stops.
func (s *Scheduler) Best(u *Unit, charges Vector) float64 {
	if u.MustRun() {
		for t := range s.On {
			s.On[t] = true
		}

		return floats.Sum(s.Running)
	}

	s.forward(u, charges)

	last, endsOn := s.bestEnding()
	s.trace(last.from, endsOn)

	return last.value
}

// run returns the value of a run from an hour, or from [beforePlan], until another, which is not included.
// It is infinite if the unit cannot make that run.
func (s *Scheduler) run(from, until int) float64 {
	first := max(from, 0)
	c := &s.unit.ceilings

	if c.outageAfter(first) < until {
		return math.Inf(1)
	}

	value := s.runUntil[until] - s.runUntil[first]

	// The hours between the rise and the fall have no ceiling.
	risen := min(first+len(c.rising), until)
	falling := max(until-len(c.falling), risen)

	for t := first; t < risen; t++ {
		value += s.under(c.in(t, from, until), t)
	}

	for t := falling; t < until; t++ {
		value += s.under(c.in(t, from, until), t)
	}

	return value
}

// under returns what a ceiling adds to an hour's value.
func (s *Scheduler) under(c Ceiling, t int) float64 {
	switch {
	case c == s.unit.Highest():
		return 0
	case !s.unit.CanRunUnder(t, c):
		return math.Inf(1)
	}

	return s.Under[c][t]
}

// rise and fall return what the ceilings add at the two ends of a run that is long enough to keep them apart.

func (s *Scheduler) rise(started int) (value float64) {
	for k, c := range s.unit.ceilings.rising {
		value += s.under(c, started+k)
	}

	return value
}

func (s *Scheduler) fall(stopped int) (value float64) {
	for k, c := range s.unit.ceilings.falling {
		value += s.under(c, stopped-1-k)
	}

	return value
}

// restart returns the value of a start in hour t, after a stop.
func (s *Scheduler) restart(stopped, t int) float64 {
	return s.unit.starts.after(stopped, t).Value(s.weights) + s.starting[t]
}

// stop returns the value of a stop in hour t.
func (s *Scheduler) stop(t int) float64 { return s.weights.CostWeight*s.unit.StopCost + s.stopping[t] }

// forward finds the best path to a start, and to a stop, in each hour.
func (s *Scheduler) forward(u *Unit, charges Vector) {
	s.unit = u
	s.weights = charges.Weights()
	s.starting = u.start.in(charges)
	s.stopping = u.stop.in(charges)

	for t, value := range s.Running {
		s.runUntil[t+1] = s.runUntil[t] + value
		s.starts[t] = noPath
		s.stops[t] = noPath
	}

	// All long runs go on at the same value, and all cold starts cost the same. So only the best of each is kept.
	longRun := noPath
	coldRest := noPath

	for t := u.switching.initialHold; t < u.hours; t++ {
		s.reachStop(t, &longRun)
		s.reachStart(t, &coldRest)
	}
}

func (s *Scheduler) reachStop(t int, longRun *path) {
	rules := &s.unit.switching
	c := &s.unit.ceilings
	stop := &s.stops[t]

	if rules.initiallyOn {
		stop.value = s.run(beforePlan, t) + s.stop(t)
	}

	long := max(rules.minUp, len(c.rising)+len(c.falling))

	for started := max(t-long+1, 0); started <= t-rules.minUp; started++ {
		stop.keepIfBetter(s.starts[started].value+s.run(started, t)+s.stop(t), started)
	}

	started := t - long
	if started < 0 {
		return
	}

	if c.outageAfter(started) < t {
		*longRun = noPath
		return
	}

	longRun.keepIfBetter(s.starts[started].value-s.runUntil[started]+s.rise(started), started)
	stop.keepIfBetter(longRun.value+s.runUntil[t]+s.fall(t)+s.stop(t), longRun.from)
}

func (s *Scheduler) reachStart(t int, coldRest *path) {
	rules := &s.unit.switching
	start := &s.starts[t]

	if !rules.initiallyOn {
		start.value = s.restart(beforePlan, t)
	}

	cooling := max(len(s.unit.starts.byHoursOff), rules.minDown)

	if stopped := t - cooling; stopped >= 0 {
		coldRest.keepIfBetter(s.stops[stopped].value, stopped)
		start.keepIfBetter(coldRest.value+s.restart(stopped, t), coldRest.from)
	}

	for stopped := max(t-cooling+1, 0); stopped <= t-rules.minDown; stopped++ {
		start.keepIfBetter(s.stops[stopped].value+s.restart(stopped, t), stopped)
	}
}

// bestEnding returns the best whole path with its last switch. The end of the plan may cut a run or a rest short.
func (s *Scheduler) bestEnding() (last path, endsOn bool) {
	hours := s.unit.hours
	ending := struct{ on, off path }{noPath, noPath}

	if s.unit.switching.initiallyOn {
		ending.on.value = s.run(beforePlan, hours)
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
