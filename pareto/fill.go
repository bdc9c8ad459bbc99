package pareto

import (
	"context"
	"math"

	"github.com/wattfront/wattfront/solvers"
)

// A weighted sum reaches only the convex hull of a front. The ε-constraint method
// reaches the rest, by asking for the cheapest plan under an emission cap.

func capped(most float64) job {
	return job{goal: solvers.Goal{CostWeight: 1, MaxEmission: &most}, origin: FromFilling}
}

// fill solves inside the largest holes, and then where FCPI and ECPI cross.
func (s *sweeper) fill(ctx context.Context) error {
	const (
		triesEach   = 3 // for each point that is asked for
		fewestInOne = 4 // caps in a wave
	)

	if s.Points == 0 {
		return nil
	}

	var tried []float64
	for len(tried) < triesEach*s.Points {
		front := nonDominated(s.pool)
		missing := s.Points - 1 - len(front) // the crossing adds the last

		// Half of them at a time, so that the next wave sees where these landed.
		caps := spreadCaps(findHoles(front, tried), min(missing, max(fewestInOne, missing/2)))
		if len(caps) == 0 {
			break
		}

		tried = append(tried, caps...)
		if err := s.solveCaps(ctx, caps); err != nil {
			return err
		}
	}

	return s.proveDuring(ctx, s.findBalance)
}

func (s *sweeper) solveCaps(ctx context.Context, caps []float64) error {
	var jobs []job
	for _, most := range caps {
		jobs = append(jobs, capped(most))
	}

	_, err := s.wave(ctx, "Filling the holes", jobs)

	return err
}

// hole is the unexplored emissions between two neighbouring points.
type hole struct {
	low, high float64
	size      float64
	caps      int
}

// findHoles returns the holes that are worth a solve.
func findHoles(front []Point, tried []float64) []hole {
	const smallest = 2e-4

	ends := scaleOf(front)

	var holes []hole
	for k := 1; k < len(front); k++ {
		h := holeBetween(front[k-1].Objectives, front[k].Objectives, tried, ends)
		if h.size > smallest {
			holes = append(holes, h)
		}
	}

	return holes
}

// holeBetween measures a hole mostly by the area that a point in it could gain, and a little by its length.
func holeBetween(cheaper, cleaner Objectives, tried []float64, ends scale) hole {
	const lengthWeight = 0.05

	h := hole{low: exploredUpTo(cleaner.Emission, cheaper.Emission, tried), high: cheaper.Emission}

	unexplored := (h.high - h.low) / (h.high - cleaner.Emission)
	width := unexplored * (cleaner.Cost - cheaper.Cost) / ends.span.Cost
	height := (h.high - h.low) / ends.span.Emission
	h.size = math.Sqrt(width*height + lengthWeight*(width*width+height*height))

	return h
}

// exploredUpTo returns the highest cap that has been tried between two points' emissions, or the lower
// of those. Such a cap shows that nothing lies between it and the point below.
func exploredUpTo(low, high float64, tried []float64) float64 {
	for _, most := range tried {
		if most > low && most < high {
			low = most
		}
	}

	return low
}

// part returns the size of each part that the hole's caps leave.
func (h *hole) part() float64 { return h.size / float64(h.caps+1) }

// spreadCaps shares so many caps among the holes, so that the largest that remains is least.
func spreadCaps(holes []hole, count int) (caps []float64) {
	if len(holes) == 0 {
		return nil
	}

	for range count {
		largest := &holes[0]
		for k := range holes {
			if holes[k].part() > largest.part() {
				largest = &holes[k]
			}
		}

		largest.caps++
	}

	for _, h := range holes {
		for k := range h.caps {
			caps = append(caps, h.low+(h.high-h.low)*float64(k+1)/float64(h.caps+1))
		}
	}

	return caps
}
