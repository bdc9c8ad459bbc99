package rules

import (
	"cmp"
	"slices"

	"github.com/wattfront/wattfront/solvers/internal/day"
)

// Ceilings is the family of rules for how high a unit may be near its switches: its start and stop ramps, and what
// its hourly ramps make of them in the hours beside. It answers prices on the [Scheduler]'s runs.

var (
	ceilingRule = &Rule{Name: "ceiling near a start or stop"}
	descentRule = &Rule{Name: "ceiling before a stop"}
)

// Ceiling is one of the limits that a running unit can be under, counted from the lowest. The highest is its pmax.
type Ceiling int8

// NotRunning takes the place of a ceiling in an hour in which the unit is off. It is above every unit's highest.
const NotRunning Ceiling = 2*longestTrajectory + 1

// longestTrajectory is how many hours from a switch get a ceiling. The rows of the ramps see to the rest.
const longestTrajectory = 4

// ceiling limits the output, and the reach: the output with any spinning reserve on top.
type ceiling struct{ output, reach float64 }

type ceilings struct {
	all []ceiling
	// rising has those of a run's first hours, and falling those of its last, counted from the end.
	rising, falling []Ceiling
	hours           int

	// lowest is the lowest ceiling under which the unit can run in each hour, or [NotRunning].
	lowest []Ceiling
	// nextOutage is, for each hour, the first from there on in which the unit cannot run at all.
	nextOutage []int16
}

func newCeilings(u *day.Unit, hours int) ceilings {
	var rising, falling []ceiling

	for mw := u.First; mw < u.Pmax && len(rising) < longestTrajectory; mw += u.Up {
		rising = append(rising, ceiling{output: mw, reach: mw})
	}

	// Reserve may be promised against a later descent, but not in the last hour.
	for mw := u.Last; mw < u.Pmax && len(falling) < longestTrajectory; mw += u.Down {
		falling = append(falling, ceiling{output: mw, reach: u.Pmax})
	}
	if falling != nil {
		falling[0].reach = u.Last
	}

	c := ceilings{hours: hours, all: slices.Concat(rising, falling, []ceiling{{output: u.Pmax, reach: u.Pmax}})}
	slices.SortFunc(c.all, func(a, b ceiling) int {
		return cmp.Or(cmp.Compare(a.output, b.output), cmp.Compare(a.reach, b.reach))
	})
	c.all = slices.Compact(c.all)

	c.rising = c.indices(rising)
	c.falling = c.indices(falling)
	c.findOutages(u)

	return c
}

func (c *ceilings) indices(some []ceiling) []Ceiling {
	var indices []Ceiling
	for _, one := range some {
		indices = append(indices, Ceiling(slices.Index(c.all, one)))
	}

	return indices
}

func (c *ceilings) findOutages(u *day.Unit) {
	c.lowest = make([]Ceiling, c.hours)
	c.nextOutage = make([]int16, c.hours+1)
	c.nextOutage[c.hours] = int16(c.hours)

	for t := c.hours - 1; t >= 0; t-- {
		lowest := slices.IndexFunc(c.all, func(one ceiling) bool { return u.CanRunBelow(t, one.output) })

		c.lowest[t] = Ceiling(lowest)
		c.nextOutage[t] = c.nextOutage[t+1]

		if lowest < 0 {
			c.lowest[t] = NotRunning
			c.nextOutage[t] = int16(t)
		}
	}
}

func (c *ceilings) outageAfter(t int) int { return int(c.nextOutage[t]) }

// in returns the ceiling in an hour of a run, which lasts from an hour or [beforePlan] until another.
func (c *ceilings) in(t, from, until int) Ceiling {
	lowest := Ceiling(len(c.all) - 1)

	if from != beforePlan && t-from < len(c.rising) {
		lowest = c.rising[t-from]
	}

	if left := until - 1 - t; until < c.hours && left < len(c.falling) {
		lowest = min(lowest, c.falling[left])
	}

	return lowest
}

// Highest returns the ceiling that is the unit's pmax. It is 0 if the unit has no other.
func (u *Unit) Highest() Ceiling { return Ceiling(len(u.ceilings.all) - 1) }

// CanRunUnder reports whether the unit has an allowed output in an hour, under a ceiling.
func (u *Unit) CanRunUnder(t int, c Ceiling) bool { return c >= u.ceilings.lowest[t] }

// windowUnder returns the outputs that an hour and a ceiling allow.
func (u *Unit) windowUnder(t int, c Ceiling) span {
	low, high := u.Window(t)

	return span{low: low, high: min(high, u.ceilings.all[c].output)}
}

// Reachable returns the most that the unit's output and spinning reserve can add up to in an hour, under a ceiling.
func (u *Unit) Reachable(t int, c Ceiling) float64 {
	_, high := u.Window(t)

	return min(high, u.ceilings.all[c].reach)
}

// CeilingsOf writes the ceiling of each hour of a schedule, or [NotRunning].
func (u *Unit) CeilingsOf(schedule []bool, under []Ceiling) {
	for first := 0; first < u.hours; {
		if !schedule[first] {
			under[first] = NotRunning
			first++

			continue
		}

		until := first + 1
		for until < u.hours && schedule[until] {
			until++
		}

		from := first
		if first == 0 && u.switching.initiallyOn {
			from = beforePlan
		}

		for t := first; t < until; t++ {
			under[t] = u.ceilings.in(t, from, until)
		}

		first = until
	}
}

// addCeilings adds an hour's rows, in the tight forms that Knueven, Ostrowski and Watson gather in
// "On Mixed Integer Programming Formulations for the Unit Commitment Problem".
func (u *Unit) addCeilings(p *Program, t int) {
	if p.isZero(u.on.at(t)) || u.Highest() == 0 && !u.holdsSpare() {
		return
	}

	low, high := u.Window(t)

	aboveMinimum := append(u.reachTerms(t), Term{-low, u.on.at(t)})
	u.addUnderSwitches(p, ceilingRule.of(u, t), aboveMinimum, span{low: low, high: high})

	u.addDescent(p, t, high)
	u.forbidSwitches(p, t)
}

// addUnderSwitches keeps the terms for a part of the unit's range within what the ceilings leave of that part.
// A start that is fewer than minUp - 1 hours ago rules out a stop in the next hour, so one row can hold both:
//
//	terms ≤ width·on[t] - Σ above(rising[k])·start[t-k] - above(last)·stop[t+1]
//
// A unit that may run for a single hour needs two, each with what the other switch takes off beyond its own.
func (u *Unit) addUnderSwitches(p *Program, name Name, terms []Term, part span) {
	t := int(name.Hour)
	above := func(mw float64) float64 { return part.high - min(max(mw, part.low), part.high) }

	terms = slices.Clip(append(terms, Term{part.low - part.high, u.on.at(t)}))
	atStart := above(u.First)

	if t+1 == u.hours {
		p.add(atMost(name, 0, u.appendRise(terms, t, u.switching.minUp, above)...))
		return
	}

	atStop := above(u.Last)
	start := u.start.at(t)
	stop := u.stop.at(t + 1)

	if u.switching.minUp > 1 {
		terms = u.appendRise(terms, t, u.switching.minUp-1, above)
		p.add(atMost(name, 0, append(terms, Term{atStop, stop})...))
		return
	}

	p.add(atMost(name, 0, append(terms, Term{atStart, start}, Term{max(atStop-atStart, 0), stop})...))
	if atStart > 0 && atStop > 0 {
		p.add(atMost(name, 0, append(terms, Term{atStop, stop}, Term{max(atStart-atStop, 0), start})...))
	}
}

// appendRise appends a term for a start in each of at most so many hours up to t.
func (u *Unit) appendRise(terms []Term, t, hours int, above func(mw float64) float64) []Term {
	for k, c := range u.ceilings.rising {
		if k < hours && k <= t {
			terms = append(terms, Term{above(u.ceilings.all[c].output), u.start.at(t - k)})
		}
	}

	return terms
}

// addDescent brings the output down over the hours before a stop. A stop within minUp hours ends this very run:
//
//	output[t] ≤ high·on[t] - Σ (high - falling[k])·stop[t+1+k]
func (u *Unit) addDescent(p *Program, t int, high float64) {
	if len(u.ceilings.falling) < 2 {
		return
	}

	terms := []Term{{1, u.output.at(t)}, {-high, u.on.at(t)}}
	for k, c := range u.ceilings.falling {
		if k < u.switching.minUp && t+1+k < u.hours {
			terms = append(terms, Term{max(high-u.ceilings.all[c].output, 0), u.stop.at(t + 1 + k)})
		}
	}

	p.add(atMost(descentRule.of(u, t), 0, terms...))
}

// forbidSwitches adds a row against each switch in an hour that the unit has no output low enough for.
func (u *Unit) forbidSwitches(p *Program, t int) {
	c := &u.ceilings

	if len(c.rising) > 0 && !u.CanRunUnder(t, c.rising[0]) {
		p.add(atMost(outageRule.of(u, t), 0, Term{1, u.start.at(t)}))
	}

	if len(c.falling) > 0 && t+1 < u.hours && !u.CanRunUnder(t, c.falling[0]) {
		p.add(atMost(outageRule.of(u, t), 0, Term{1, u.stop.at(t + 1)}))
	}
}
