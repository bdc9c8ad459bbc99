package dispatch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Feasible validates the case and returns an [*InputError] if the fleet cannot
// meet the demand, with the nearest demand that it can. For a day plan it names
// the hour and the shortfall, but some impossible days and networks show only in a search.
func (c *Case) Feasible() error {
	if _, isBeyond := c.beyondFleet(); !isBeyond && !c.IsDayPlan() {
		_, err := NewFleet(c)
		return err
	}

	if err := c.Validate(); err != nil {
		return err
	}

	return c.feasibleHours()
}

// findBalanced sets f.balanced or explains why no dispatch meets the demand.
func (f *Fleet) findBalanced(c *Case) error {
	demand := c.Demand.MW
	s := spanSearch{
		fleet: f,
		low:   f.NewDraft(f.Low),
		high:  f.NewDraft(f.High),
		below: math.Inf(-1),
		above: math.Inf(1),
	}

	least := demand + s.low.surplus
	most := demand + s.high.surplus
	if least > demand+reachTolerance || most < demand-reachTolerance {
		return Invalid("demand_mw", "Demand is %s MW; this fleet gives %s to %s MW%s",
			mw(demand), mwAbove(max(least, 0)), mwBelow(most), rangeCause(c))
	}

	capacity := 0.0
	for i := range c.Units {
		_, pmax := c.Units[i].Limits(0)
		capacity += pmax

		if len(f.spans[i]) > 1 {
			s.zoned = append(s.zoned, i)
		}
	}

	if capacity < c.withReserve(demand)-reachTolerance {
		return Invalid("demand_mw", "Demand is %s MW; with %g%% reserve this fleet covers at most %s MW",
			mw(demand), 100*c.Reserve, mwBelow(capacity/c.withReserve(1)))
	}

	// Wide units first: the narrow ones that remain close the last gaps.
	slices.SortStableFunc(s.zoned, func(a, b int) int { return cmp.Compare(f.High[b]-f.Low[b], f.High[a]-f.Low[a]) })

	switch {
	case s.choose(0):
		return nil
	case s.steps > mostSpanSteps:
		return Invalid("demand_mw",
			"Demand is %s MW; a search of %s ways to avoid the prohibited zones found none that meets it; "+
				"change the demand a little or remove some zones",
			mw(demand), mw(mostSpanSteps))
	}

	return Invalid("demand_mw",
		"Demand is %s MW, which prohibited zones put out of reach; the nearest this fleet gives are %s and %s MW",
		mw(demand), mwBelow(demand+s.below), mwAbove(demand+s.above))
}

func rangeCause(c *Case) string {
	ramps := slices.ContainsFunc(c.Units, func(u Unit) bool {
		low, high := u.firstReach()
		pmin, pmax := u.Limits(0)

		return low > pmin || high < pmax
	})
	cause := ""
	if c.Loss != nil {
		cause = " after losses"
	}
	if slices.Contains(c.Features(), FeatureAvailability) {
		cause += " with what is available"
	}
	if ramps {
		cause = fmt.Sprintf("%s within its ramp limits from p0", cause)
	}
	return cause
}

const (
	reachTolerance = 1e-8 // MW; absorbs rounding when the demand equals a sum of limits
	mostSpanSteps  = 2_000_000
)

// spanSearch picks one span between zones for each unit so that the demand lies
// between what the low and the high ends deliver. That is a subset-sum problem.
type spanSearch struct {
	fleet        *Fleet
	zoned        []int
	low, high    *Draft
	below, above float64 // the nearest surpluses seen on each side of zero
	steps        int
}

func (s *spanSearch) choose(depth int) bool {
	s.steps++

	switch {
	case s.low.surplus > reachTolerance:
		s.above = min(s.above, s.low.surplus)
		return false

	case s.high.surplus < -reachTolerance:
		s.below = max(s.below, s.high.surplus)
		return false

	case s.steps > mostSpanSteps:
		return false

	case depth == len(s.zoned):
		d := s.fleet.NewDraft(s.low.Output)
		for i, top := range s.high.Output {
			balancing := max(d.Balancing(i), d.Output[i])
			d.shift(i, min(balancing, top))
		}

		s.fleet.balanced = d.Output

		return true
	}

	i := s.zoned[depth]
	spans := s.fleet.spans[i]

	// Start on the side that keeps the demand in the middle of what remains.
	upward := s.low.surplus+s.high.surplus > 0
	for k := range spans {
		span := spans[k]
		if !upward {
			span = spans[len(spans)-1-k]
		}

		s.low.shift(i, span[0])
		s.high.shift(i, span[1])

		if s.choose(depth + 1) {
			return true
		}
	}

	s.low.shift(i, s.fleet.Low[i])
	s.high.shift(i, s.fleet.High[i])

	return false
}
