package pareto

import (
	"context"
	"slices"
)

// findBalance searches for the cap at which FCPI equals ECPI, by false position. Of
// the points that it finds, it keeps the best balanced and any that dominate others.
func (s *sweeper) findBalance(ctx context.Context) error {
	const steps = 8

	before := nonDominated(s.pool)

	var tried []float64
	for range steps {
		most, open := nextBalanceCap(nonDominated(s.pool), tried)
		if !open {
			break
		}

		tried = append(tried, most)
		if _, err := s.wave(ctx, "Finding the balance", []job{capped(most)}); err != nil {
			return err
		}
	}

	after := Front{Points: nonDominated(s.pool)}
	after.index()
	compromise := after.Points[after.Compromise].Objectives

	s.pool = slices.DeleteFunc(after.Points, func(p Point) bool {
		replaces := func(earlier Point) bool { return p.covers(earlier.Objectives) }

		return p.Objectives != compromise && !slices.ContainsFunc(before, replaces)
	})

	return nil
}

// nextBalanceCap interpolates between the points on either side of the balance, unless there is nothing more to find.
func nextBalanceCap(front []Point, tried []float64) (most float64, open bool) {
	const nearEnough = 5e-5

	// imbalance is FCPI - ECPI, as a share.
	ends := scaleOf(front)
	imbalance := func(p Objectives) float64 {
		cost, emission := ends.place(p)
		return cost - emission
	}

	k := slices.IndexFunc(front, func(p Point) bool { return imbalance(p.Objectives) > 0 })
	if k < 1 {
		return 0, false
	}

	cheaper := front[k-1].Objectives
	cleaner := front[k].Objectives
	if min(-imbalance(cheaper), imbalance(cleaner)) < nearEnough {
		return 0, false
	}

	cleaner.Emission = exploredUpTo(cleaner.Emission, cheaper.Emission, tried)
	if imbalance(cleaner) < nearEnough { // the front jumps across the balance
		return 0, false
	}

	between := cheaper.Emission - cleaner.Emission

	return cleaner.Emission + between*imbalance(cleaner)/(imbalance(cleaner)-imbalance(cheaper)), true
}
