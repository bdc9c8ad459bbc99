package pareto

import (
	"slices"
	"sync"
	"time"

	"github.com/wattfront/wattfront/solvers"
)

// Progress is the state of a sweep that is under way.
type Progress struct {
	Stage string `json:"stage"`
	// Done and Total count solves. Total is an estimate.
	Done  int `json:"done"`
	Total int `json:"total"`
	// SecondsLeft is an estimate from the solves so far, or 0 while there is too little to go by.
	SecondsLeft float64 `json:"seconds_left,omitempty"`
	// Front is the non-dominated points so far, cheapest first.
	Front []Objectives `json:"front"`
}

// solveKind is a group of solves that take about as long as each other.
type solveKind int

const (
	draftSolve solveKind = iota
	weightSolve
	thoroughSolve
	limitSolve
	proofSolve
	solveKinds
)

func (j job) kind() solveKind {
	switch {
	case j.effort == draft:
		return draftSolve
	case j.effort == thorough:
		return thoroughSolve
	case j.goal.Limited():
		return limitSolve
	}

	return weightSolve
}

// tally counts the solves of one kind.
type tally struct {
	expected, done int
	spent          time.Duration
}

// meter reports a sweep's progress. It is safe for concurrent use.
type meter struct {
	listener func(Progress)
	pacing   solvers.Pacing
	began    time.Time

	mu       sync.Mutex
	progress Progress
	live     []Point
	tallies  [solveKinds]tally
}

func newMeter(listener func(Progress), pacing solvers.Pacing) *meter {
	return &meter{listener: listener, pacing: pacing, began: time.Now()}
}

// expect adds to the solves that are to come.
func (m *meter) expect(solves int, kind solveKind) {
	m.mu.Lock()
	defer m.mu.Unlock()

	m.tallies[kind].expected += max(solves, 0)
}

// expectOnly says that so many solves are all that is left.
func (m *meter) expectOnly(solves int, kind solveKind) {
	m.mu.Lock()
	defer m.mu.Unlock()

	for k := range m.tallies {
		m.tallies[k].expected = m.tallies[k].done
	}

	m.tallies[kind].expected += solves
}

// show adds a place to the front that the reports carry.
func (m *meter) show(p Objectives) {
	if m.listener == nil {
		return
	}

	m.mu.Lock()
	defer m.mu.Unlock()

	m.live = nonDominated(append(slices.Clip(m.live), Point{Objectives: p}))
	m.progress.Front = placesOf(m.live)
}

func (m *meter) begin(stage string) {
	m.mu.Lock()
	defer m.mu.Unlock()

	m.progress.Stage = stage
	m.report()
}

func (m *meter) finish(kind solveKind, took time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()

	m.tallies[kind].done++
	m.tallies[kind].spent += took
	m.report()
}

// report tells the listener. The lock is held, so it never hears two reports at once.
func (m *meter) report() {
	if m.listener == nil {
		return
	}

	m.progress.Done = 0
	m.progress.Total = 0

	for _, t := range m.tallies {
		m.progress.Done += t.done
		m.progress.Total += max(t.expected, t.done)
	}

	m.progress.SecondsLeft = m.secondsLeft(time.Since(m.began))
	m.listener(m.progress)
}

// fewestSolves is how many it takes to say how long one takes. The first start cold.
const fewestSolves = 4

// secondsLeft takes the solves that are to come to last as long as those of their kind so far, with as many at once.
func (m *meter) secondsLeft(elapsed time.Duration) float64 {
	first := slices.IndexFunc(m.tallies[:], func(t tally) bool { return t.done >= fewestSolves })
	if first < 0 {
		return 0
	}

	usual := m.tallies[first].mean() / m.share(solveKind(first))

	var spent, left float64
	for kind, t := range m.tallies {
		each := usual * m.share(solveKind(kind))
		if t.done >= fewestSolves {
			each = t.mean()
		}

		spent += t.spent.Seconds()
		left += each * float64(max(t.expected-t.done, 0))
	}

	// A sweep may take more solves than it expected, and is not over until it says so.
	return max(left, usual) * elapsed.Seconds() / max(spent, time.Microsecond.Seconds())
}

func (t tally) mean() float64 { return t.spent.Seconds() / float64(t.done) }

// share returns how long the search says that a kind of solve takes, beside a usual one.
func (m *meter) share(kind solveKind) float64 {
	switch {
	case m.pacing.DraftShare == 0:
		return 1
	case kind == draftSolve:
		return m.pacing.DraftShare
	case kind == thoroughSolve:
		return m.pacing.ThoroughShare
	}

	return 1
}

// expectSweep tells the meter of the solves of a whole front.
func (s *sweeper) expectSweep() {
	s.meter.expect(s.caps(), limitSolve)

	if s.drafts() {
		s.meter.expect(s.Weights, draftSolve)
		s.meter.expect(s.Weights-endCount, weightSolve)
		s.meter.expect(endCount, thoroughSolve)
	} else {
		s.meter.expect(s.Solves()-s.caps(), weightSolve)
	}

	if s.Prover != nil && !s.solverIsProver() {
		s.meter.expect(max(s.Weights, s.Points), proofSolve)
	}
}
