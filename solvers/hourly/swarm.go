package hourly

import (
	"math"
	"slices"
)

// The swarm's parameters.
const (
	swarmSize    = 40
	acceleration = 2
	fastest      = 0.4
	firstInertia = 0.9
	inertiaDrop  = 0.5
)

// particle has a coordinate for each unit.
// From -1 to 0 the unit is off, and from 0 to 1 it runs at that share of its range.
type particle struct {
	at, velocity []float64
	best         []float64
	score        float64
}

// bySwarm flies particles by equations 13 to 15.
func (h *hour) bySwarm() []bool {
	units := len(h.Fleet)
	leader := particle{best: slices.Repeat([]float64{1}, units), score: math.Inf(1)}

	swarm := make([]particle, swarmSize)
	for k := range swarm {
		swarm[k] = particle{
			at:       make([]float64, units),
			velocity: make([]float64, units),
			best:     make([]float64, units),
			score:    math.Inf(1),
		}
	}

	for k := 0; k < h.budget && h.Left() > 0; k++ {
		x := &swarm[k%swarmSize]
		h.fly(x, &leader, k)
		h.Spend(1)

		score := h.fitness(x.at)
		if score < x.score {
			x.score = score
			copy(x.best, x.at)
		}

		if score < leader.score {
			leader.score = score
			copy(leader.best, x.at)
		}
	}

	return h.running(leader.best)
}

// fly makes the swarm's k-th move. A particle's first is from a random place.
func (h *hour) fly(x, leader *particle, k int) {
	inertia := firstInertia - inertiaDrop*float64(k)/float64(h.budget)

	for i, at := range x.at {
		cognitive := acceleration * h.Random.Float() * (x.best[i] - at)
		social := acceleration * h.Random.Float() * (leader.best[i] - at)
		x.velocity[i] = min(max(inertia*x.velocity[i]+cognitive+social, -fastest), fastest)

		if k < swarmSize {
			at = h.Random.Between(-1, 1)
		}

		x.at[i] = min(max(at+x.velocity[i], -1), 1)
	}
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
	const tiny = 1e-300 // keeps a fleet with no room from dividing by zero

	on := h.running(place)
	above := func(i int) float64 { return max(place[i], 0) * (h.Fleet[i].Pmax - h.Fleet[i].Pmin) }

	var least, now, most float64
	for i, u := range h.Fleet {
		if on[i] {
			least += u.Pmin
			now = now + u.Pmin + above(i)
			most += u.Pmax
		}
	}

	demand := h.Demand.Hourly[h.t]
	if most < h.need(h.t)-negligibleMW || least > demand {
		return math.Inf(1)
	}

	for i, u := range h.Fleet {
		if !on[i] {
			continue
		}

		mw := u.Pmin + above(i)
		if demand > now {
			mw += (u.Pmax - mw) * (demand - now) / (most - now + tiny)
		} else {
			mw -= (mw - u.Pmin) * (now - demand) / (now - least + tiny)
		}

		value += h.Goal.Value(u.At(mw))
	}

	return value
}
