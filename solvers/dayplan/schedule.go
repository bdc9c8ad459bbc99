package dayplan

import (
	"math"

	"github.com/wattfront/wattfront/solvers/internal/day"
)

// scheduler finds one unit's best hours to run, by dynamic programming over its starts and stops.
type scheduler struct {
	// running is what it costs to be on rather than off in each hour, and on is the answer.
	running []float64
	on      []bool

	before      []float64 // the sum of running up to each hour
	start, stop []arrival
}

// arrival is the least cost of switching at an hour, and the switch before that, or -1.
type arrival struct {
	value float64
	from  int
}

func newScheduler(hours int) *scheduler {
	return &scheduler{
		running: make([]float64, hours), on: make([]bool, hours), before: make([]float64, hours+1),
		start: make([]arrival, hours+1), stop: make([]arrival, hours+1),
	}
}

// best fills on and returns its cost, with starts at a weight.
func (s *scheduler) best(u *day.Unit, weight float64) float64 {
	hours := len(s.on)
	for t, cost := range s.running {
		s.before[t+1], s.on[t] = s.before[t]+cost, true
	}
	if u.InitialHours == 0 {
		return s.before[hours]
	}
	up, down, hot := shortest(u.MinUp), shortest(u.MinDown), int(min(u.MinDown+u.ColdHours, 1e6))
	none := arrival{math.Inf(1), -1}
	ripe, cold := none, none // the best start long enough ago, and the best stop that has gone cold
	for t := range hours {
		s.start[t], s.stop[t] = none, none
		if must, may := u.Bound(t); u.InitialHours > 0 && !must {
			s.stop[t].value = s.before[t]
		} else if u.InitialHours < 0 && may {
			s.start[t].value = weight * u.StartCost(float64(t)-u.InitialHours)
		}
		if k := t - up; k >= 0 {
			ripe.consider(s.start[k].value-s.before[k], k)
		}
		if k := t - max(hot+1, down); k >= 0 {
			cold.consider(s.stop[k].value, k)
		}
		s.stop[t].consider(ripe.value+s.before[t], ripe.from)
		s.start[t].consider(cold.value+weight*u.ColdStart, cold.from)
		for k := max(t-hot, 0); k <= t-down; k++ {
			s.start[t].consider(s.stop[k].value+weight*u.HotStart, k)
		}
	}
	last, on := arrival{0, -1}, u.InitialHours > 0
	if on {
		last.value = s.before[hours]
	}
	for t := range hours { // the end of the plan may cut a run short
		if last.consider(s.stop[t].value, t) {
			on = false
		}
		if last.consider(s.start[t].value+s.before[hours]-s.before[t], t) {
			on = true
		}
	}
	for end, from := hours, last.from; ; on = !on {
		for t := max(from, 0); t < end; t++ {
			s.on[t] = on
		}
		switch {
		case from < 0:
			return last.value
		case on:
			end, from = from, s.start[from].from
		default:
			end, from = from, s.stop[from].from
		}
	}
}

func (a *arrival) consider(value float64, from int) bool {
	better := value < a.value
	if better {
		*a = arrival{value, from}
	}
	return better
}

// shortest returns the whole hours that a minimum time takes.
func shortest(hours float64) int { return max(int(math.Ceil(min(hours, 1e6))), 1) }

// startCosts returns what a unit's starts cost in a commitment.
func startCosts(u *day.Unit, on [][]bool, unit int) (cost float64) {
	off := max(-u.InitialHours, 0)
	for _, row := range on {
		switch {
		case !row[unit]:
			off++
		case off > 0:
			cost, off = cost+u.StartCost(off), 0
		}
	}
	return cost
}
