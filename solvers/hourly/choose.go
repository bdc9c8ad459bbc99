package hourly

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/internal/day"
)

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
		h.must = append(h.must, u.InitialHours == 0 || streaks[i] > 0 && streaks[i] < u.MinUp)
		h.may = append(h.may, streaks[i] > 0 || -streaks[i] >= u.MinDown)
	}
	return h
}

// need returns the capacity that an hour takes, with the loss at full output.
func (h *hour) need(t int) float64 {
	if h.Loss == nil {
		return h.Demand.Hourly[t] * (1 + h.Reserve)
	}
	full := make([]float64, len(h.Fleet))
	for i, u := range h.Fleet {
		full[i] = u.Pmax
	}
	return max(h.Demand.Hourly[t]*(1+h.Reserve), h.Demand.Hourly[t]+h.Loss.At(full))
}

// cover keeps on, in place, the units whose stop would leave a later hour short.
func (h *hour) cover(on []bool) []bool {
	for ahead := 1; h.t+ahead < h.Hours; ahead++ {
		short, stopping := h.need(h.t+ahead), []int(nil)
		for i, u := range h.Fleet {
			if on[i] || max(-h.streaks[i], 0)+float64(ahead) >= u.MinDown {
				short -= u.Pmax
			} else if h.streaks[i] > 0 {
				stopping = append(stopping, i)
			}
		}
		if stopping == nil {
			break
		}
		for _, i := range stopping {
			if short > 1e-9 {
				on[i], short = true, short-h.Fleet[i].Pmax
			}
		}
	}
	return on
}

// byPriority commits the largest units until one more will do. That one is a unit
// that is already running if possible, and has the least incremental cost at full load.
func (h *hour) byPriority() []bool {
	on, short := slices.Clone(h.must), h.need(h.t)
	var spare []int
	for i, u := range h.Fleet {
		if on[i] {
			short -= u.Pmax
		} else if h.may[i] {
			spare = append(spare, i)
		}
	}
	increment := func(i int) float64 {
		u := h.Fleet[i]
		return h.Goal.Value(u.At(u.Pmax)) - h.Goal.Value(u.At(u.Pmax-1e-3))
	}
	for short > 1e-9 && len(spare) > 0 {
		next := slices.MinFunc(spare, func(a, b int) int {
			return cmp.Or(cmp.Compare(min(h.Fleet[b].Pmax, short), min(h.Fleet[a].Pmax, short)),
				cmp.Compare(math.Copysign(1, h.streaks[b]), math.Copysign(1, h.streaks[a])), cmp.Compare(increment(a), increment(b)))
		})
		on[next], short, spare = true, short-h.Fleet[next].Pmax, slices.DeleteFunc(spare, func(i int) bool { return i == next })
	}
	return h.cover(on)
}

// bySwarm flies particles by equations 13 to 15. A place from -1 to 0 is off, and
// from 0 to 1 it is a share of the unit's range.
func (h *hour) bySwarm() []bool {
	const size, pull, fastest = 40, 2, 0.4
	type particle struct {
		at, velocity, best []float64
		score              float64
	}
	n := len(h.Fleet)
	swarm, leader := make([]particle, size), particle{best: slices.Repeat([]float64{1}, n), score: math.Inf(1)}
	for k := 0; k < h.budget && h.Left() > 0; k++ {
		x, inertia := &swarm[k%size], 0.9-0.5*float64(k)/float64(h.budget)
		if k < size {
			*x = particle{make([]float64, n), make([]float64, n), make([]float64, n), math.Inf(1)}
		}
		for i, at := range x.at {
			v := inertia*x.velocity[i] + pull*h.Random.Float()*(x.best[i]-at) + pull*h.Random.Float()*(leader.best[i]-at)
			if x.velocity[i] = min(max(v, -fastest), fastest); k < size {
				at = h.Random.Between(-1, 1)
			}
			x.at[i] = min(max(at+x.velocity[i], -1), 1)
		}
		if score := h.fitness(x.at); score < x.score {
			copy(x.best, x.at)
			if x.score = score; score < leader.score {
				leader = particle{best: slices.Clone(x.at), score: score}
			}
		}
		h.Spend(1)
	}
	return h.running(leader.best)
}

func (h *hour) running(place []float64) []bool {
	on := make([]bool, len(place))
	for i, x := range place {
		on[i] = h.must[i] || h.may[i] && x > 0
	}
	return h.cover(on)
}

// fitness is equation 17 once the outputs are scaled to meet the demand; infinite if they cannot.
func (h *hour) fitness(place []float64) (value float64) {
	on := h.running(place)
	var least, now, most float64
	for i, u := range h.Fleet {
		if on[i] {
			least, now, most = least+u.Pmin, now+u.Pmin+max(place[i], 0)*(u.Pmax-u.Pmin), most+u.Pmax
		}
	}
	demand := h.Demand.Hourly[h.t]
	if most < h.need(h.t)-1e-9 || least > demand {
		return math.Inf(1)
	}
	for i, u := range h.Fleet {
		if !on[i] {
			continue
		}
		p := u.Pmin + max(place[i], 0)*(u.Pmax-u.Pmin)
		if demand > now {
			p += (u.Pmax - p) * (demand - now) / (most - now + 1e-300)
		} else {
			p -= (p - u.Pmin) * (now - demand) / (now - least + 1e-300)
		}
		value += h.Goal.Value(u.At(p))
	}
	return value
}
