package pareto

import (
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers"
)

// A weighted sum reaches only the convex hull of a front. Filling reaches the
// rest, by asking for the cheapest plan under an emission cap.

func capped(most float64) job {
	return job{goal: solvers.Goal{CostWeight: 1, MaxEmission: &most}, origin: FromFilling}
}

// hole is the unexplored emissions between two neighbouring points.
type hole struct {
	low, high float64
	size      float64
	caps      int
}

// fill solves inside the largest holes, and then where FCPI and ECPI cross.
func (s *sweeper) fill(ctx context.Context) error {
	if s.Points == 0 {
		return nil
	}
	var tried []float64
	for len(tried) < 3*s.Points {
		front := nonDominated(s.pool)
		missing := s.Points - 1 - len(front) // the crossing adds the last
		caps := spreadCaps(findHoles(front, tried), min(missing, max(4, missing/2)))
		if len(caps) == 0 {
			break
		}
		if err := s.tryCaps(ctx, caps, &tried); err != nil {
			return err
		}
	}
	return s.cross(ctx)
}

func (s *sweeper) tryCaps(ctx context.Context, caps []float64, tried *[]float64) error {
	var jobs []job
	for _, most := range caps {
		jobs, *tried = append(jobs, capped(most)), append(*tried, most)
	}
	_, err := s.wave(ctx, "Filling the holes", jobs)
	return err
}

// findHoles measures each hole mostly by the area that a point in it could gain.
// A cap that has been tried shows that nothing lies between it and the point below.
func findHoles(front []Point, tried []float64) []hole {
	const smallest = 2e-4
	var holes []hole
	ends := scaleOf(front)
	for k := 1; k < len(front); k++ {
		h := hole{low: front[k].Emission, high: front[k-1].Emission}
		for _, most := range tried {
			if most > h.low && most < h.high {
				h.low = most
			}
		}
		unexplored := (h.high - h.low) / (h.high - front[k].Emission)
		width, height := unexplored*(front[k].Cost-front[k-1].Cost)/ends.span.Cost, (h.high-h.low)/ends.span.Emission
		if h.size = math.Sqrt(width*height + 0.05*(width*width+height*height)); h.size > smallest {
			holes = append(holes, h)
		}
	}
	return holes
}

// spreadCaps shares so many caps among the holes, so that the largest that remains is least.
func spreadCaps(holes []hole, count int) (caps []float64) {
	if len(holes) == 0 {
		return nil
	}
	for range count {
		largest := &holes[0]
		for k := range holes {
			if h := &holes[k]; h.size/float64(h.caps+1) > largest.size/float64(largest.caps+1) {
				largest = h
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

// cross searches for the cap at which FCPI equals ECPI, by false position. Of
// the points that it finds, it keeps the best balanced and any that dominate others.
func (s *sweeper) cross(ctx context.Context) error {
	const steps, nearEnough = 8, 5e-5
	before := nonDominated(s.pool)
	var tried []float64
	for range steps {
		front := nonDominated(s.pool)
		ends := scaleOf(front)
		lean := func(p Objectives) float64 {
			cost, emission := ends.place(p)
			return cost - emission
		}
		k := slices.IndexFunc(front, func(p Point) bool { return lean(p.Objectives) > 0 })
		if k < 1 {
			break
		}
		high, low := front[k-1].Objectives, front[k].Objectives
		if min(-lean(high), lean(low)) < nearEnough {
			break
		}
		for _, most := range tried {
			if most > low.Emission && most < high.Emission {
				low.Emission = most
			}
		}
		if lean(low) < nearEnough { // the front jumps across the balance
			break
		}
		most := low.Emission + (high.Emission-low.Emission)*lean(low)/(lean(low)-lean(high))
		tried = append(tried, most)
		if _, err := s.wave(ctx, "Finding the balance", []job{capped(most)}); err != nil {
			return err
		}
	}
	after := Front{Points: nonDominated(s.pool)}
	after.index()
	s.pool = slices.DeleteFunc(slices.Clone(after.Points), func(p Point) bool {
		needed := func(q Point) bool { return p.covers(q.Objectives) }
		return p.Objectives != after.Points[after.Compromise].Objectives && !slices.ContainsFunc(before, needed)
	})
	return nil
}
