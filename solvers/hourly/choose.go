package hourly

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/internal/day"
)

const negligibleMW = 1e-9

// hour is the choice of units in one hour.
type hour struct {
	*day.Search
	t int
	// streaks are the hours that each unit has been on (+) or off (-).
	streaks   []float64
	must, may []bool
	budget    int
}

func newHour(s *day.Search, t int, streaks []float64, budget int) *hour {
	h := &hour{Search: s, t: t, streaks: streaks, budget: budget}

	for i, u := range s.Fleet {
		h.must = append(h.must, u.MustRun() || streaks[i] > 0 && streaks[i] < u.MinUp)
		h.may = append(h.may, streaks[i] > 0 || -streaks[i] >= u.MinDown)
	}

	return h
}

// need returns the capacity that an hour takes, with the loss at full output.
func (h *hour) need(t int) float64 {
	if h.Loss == nil {
		return h.RequiredCapacity(t)
	}

	full := make([]float64, len(h.Fleet))
	for i, u := range h.Fleet {
		full[i] = u.Pmax
	}

	return max(h.RequiredCapacity(t), h.Demand.Hourly[t]+h.Loss.At(full))
}

// cover keeps on, in place, the units whose stop would leave a later hour short.
func (h *hour) cover(on []bool) []bool {
	for ahead := 1; h.t+ahead < h.Hours; ahead++ {
		short, stopping := h.shortfall(on, ahead)
		if stopping == nil {
			break
		}

		for _, i := range stopping {
			if short > negligibleMW {
				on[i] = true
				short -= h.Fleet[i].Pmax
			}
		}
	}

	return on
}

// shortfall returns the capacity that would be missing some hours ahead, and the
// units that are missing because they stop now.
func (h *hour) shortfall(on []bool, ahead int) (short float64, stopping []int) {
	short = h.need(h.t + ahead)

	for i, u := range h.Fleet {
		hoursOff := max(-h.streaks[i], 0) + float64(ahead)

		switch {
		case on[i] || hoursOff >= u.MinDown:
			short -= u.Pmax
		case h.streaks[i] > 0:
			stopping = append(stopping, i)
		}
	}

	return short, stopping
}

func (h *hour) allThatMay() []bool { return h.may }

// byPriority commits the largest units until one more will do.
func (h *hour) byPriority() []bool {
	on := slices.Clone(h.must)
	short := h.need(h.t)

	var spare []int
	for i, u := range h.Fleet {
		if on[i] {
			short -= u.Pmax
		} else if h.may[i] {
			spare = append(spare, i)
		}
	}

	for short > negligibleMW && len(spare) > 0 {
		next := slices.MinFunc(spare, func(a, b int) int { return h.comparePriority(a, b, short) })

		on[next] = true
		short -= h.Fleet[next].Pmax
		spare = slices.DeleteFunc(spare, func(i int) bool { return i == next })
	}

	return h.cover(on)
}

// comparePriority puts first the unit that covers more of a shortfall, then one that
// is already running, and then that with the least incremental cost at full load.
func (h *hour) comparePriority(a, b int, short float64) int {
	covers := func(i int) float64 { return min(h.Fleet[i].Pmax, short) }
	runs := func(i int) float64 { return math.Copysign(1, h.streaks[i]) }
	increment := func(i int) float64 {
		u := h.Fleet[i]
		return h.Goal.Value(u.At(u.Pmax)) - h.Goal.Value(u.At(u.Pmax-1e-3))
	}

	return cmp.Or(
		cmp.Compare(covers(b), covers(a)),
		cmp.Compare(runs(b), runs(a)),
		cmp.Compare(increment(a), increment(b)))
}
