// Package pso is particle swarm optimisation with falling inertia and velocity
// limits, as in Sravanthi and Krishnarayalu, "On Economic Dispatch of Electrical
// Power" (2016).
//
// Of the paper's two kinds of fitness it uses the one where the balance is met
// first. The paper gives no swarm size or number of iterations.
package pso

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// The default budgets, in evaluations for each solve. The first is 500 iterations of the default swarm.
const (
	publishedBudget = 20_000
	polishedBudget  = 24_000
)

var (
	population = solvers.Option{
		Name:    "population",
		Label:   "Particles",
		Help:    "The size of the swarm.",
		Default: 40,
		Min:     2,
		Max:     2000,
		Whole:   true,
	}
	cognitive = solvers.Option{
		Name:    "c1",
		Label:   "Cognitive constant",
		Help:    "The pull of a particle's own best place.",
		Default: 2,
		Min:     0,
		Max:     4,
	}
	social = solvers.Option{
		Name:    "c2",
		Label:   "Social constant",
		Help:    "The pull of the swarm's best place.",
		Default: 2,
		Min:     0,
		Max:     4,
	}
	firstInertia = solvers.Option{
		Name:    "w_max",
		Label:   "First inertia",
		Help:    "The share of its velocity that a particle keeps at the start.",
		Default: 0.9,
		Min:     0,
		Max:     1.5,
	}
	lastInertia = solvers.Option{
		Name:    "w_min",
		Label:   "Last inertia",
		Help:    "That share at the end.",
		Default: 0.4,
		Min:     0,
		Max:     1.5,
	}
	speedLimit = solvers.Option{
		Name:    "velocity",
		Label:   "Velocity limit",
		Help:    "The longest step, as a share of a unit's range.",
		Default: 0.15,
		Min:     0.01,
		Max:     1,
	}
)

// Solver is PSO.
type Solver struct{ search.SinglePeriod }

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:     "pso",
		Title:    "Particle swarm (PSO)",
		Polished: true,
		Summary:  "Dispatches fly towards the best that each has seen, and the best that any has.",
		Options:  []solvers.Option{population, cognitive, social, firstInertia, lastInertia, speedLimit},
		Supports: search.AnyCurveFeatures(),
	}
}

// Prepare returns the swarm's search on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	run := func(p *search.Problem) { fly(p, s.Params) }

	return search.Method{Published: publishedBudget, Polished: polishedBudget, Run: run}.Prepare(c, s)
}

type particle struct {
	*search.Candidate
	velocity []float64

	// The personal best.
	best      []float64
	bestScore float64
}

type swarm struct {
	*search.Problem
	c1, c2     float64
	speedLimit float64 // as a share of a unit's range

	particles []*particle
	leader    *particle // the one that holds the global best
	position  []float64 // scratch for a place before its repair
}

func fly(p *search.Problem, params solvers.Params) {
	s := swarm{
		Problem:    p,
		c1:         params.Get(cognitive),
		c2:         params.Get(social),
		speedLimit: params.Get(speedLimit),
		position:   make([]float64, p.Units()),
	}
	s.initialise(int(params.Get(population)))

	first := params.Get(firstInertia)
	last := params.Get(lastInertia)

	for {
		inertia := first - (first-last)*s.Progress() // equation 15

		for _, x := range s.particles {
			if s.Done() {
				return
			}

			s.updateVelocity(x, inertia)
			s.updatePosition(x)
			s.updateBests(x)
		}
	}
}

// initialise gives each particle a place and a random velocity.
func (s *swarm) initialise(size int) {
	for _, c := range s.Population(size) {
		x := &particle{
			Candidate: c,
			velocity:  make([]float64, s.Units()),
			best:      slices.Clone(c.Output),
			bestScore: c.Score,
		}
		for i := range x.velocity {
			x.velocity[i] = s.Random.Between(-1, 1) * s.maxVelocity(i)
		}

		s.particles = append(s.particles, x)
		s.updateBests(x)
	}
}

func (s *swarm) maxVelocity(unit int) float64 {
	return s.speedLimit * (s.Fleet.High[unit] - s.Fleet.Low[unit])
}

// updateVelocity is equation 13, within the limits. With r1 and r2 drawn afresh for each unit,
//
//	v = inertia·v + c1·r1·(personalBest - P) + c2·r2·(globalBest - P)
func (s *swarm) updateVelocity(x *particle, inertia float64) {
	for i, at := range x.Output {
		cognitivePull := s.c1 * s.Random.Float() * (x.best[i] - at)
		socialPull := s.c2 * s.Random.Float() * (s.leader.best[i] - at)
		v := inertia*x.velocity[i] + cognitivePull + socialPull

		most := s.maxVelocity(i)
		x.velocity[i] = min(max(v, -most), most)
	}
}

// updatePosition is equation 14, and then the repair.
func (s *swarm) updatePosition(x *particle) {
	for i, at := range x.Output {
		s.position[i] = at + x.velocity[i]
	}

	s.Load(x.Candidate, s.position)
}

func (s *swarm) updateBests(x *particle) {
	if x.Score < x.bestScore {
		copy(x.best, x.Output)
		x.bestScore = x.Score
	}

	if s.leader == nil || x.bestScore < s.leader.bestScore {
		s.leader = x
	}
}
