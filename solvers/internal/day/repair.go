package day

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

// Repair balances a plan in place, hour by hour, each within the ramps from the
// one before. It returns the MW that it misses by in all.
func (s *Search) Repair(plan dispatch.Plan) (missed float64) {
	low := make([]float64, len(s.Fleet))
	high := make([]float64, len(s.Fleet))

	for t, output := range plan.Output {
		for i := range s.Fleet {
			low[i], high[i] = s.reach(plan, t, i)
		}

		miss := s.balance(s.Demand.Hourly[t]-plan.FromStorage(t), output, low, high)
		if miss > dispatch.Tolerance/10 {
			missed += miss
		}
	}

	return missed
}

// ClipToRamps moves each output, in place, to the nearest that the hour before allows.
// It leaves the balance as it falls.
func (d *Day) ClipToRamps(plan dispatch.Plan) {
	for t, output := range plan.Output {
		for i := range output {
			low, high := d.reach(plan, t, i)
			output[i] = d.Fleet[i].nearest(output[i], low, high)
		}
	}
}

// reach returns the outputs that are open to a unit in an hour, given the hour before.
func (d *Day) reach(plan dispatch.Plan, t, unit int) (low, high float64) {
	if !plan.On[t][unit] {
		return 0, 0
	}

	u := &d.Fleet[unit]
	low, high = u.Window(t)

	switch {
	case t > 0 && plan.On[t-1][unit]:
		lowest, highest := u.Reach(plan.Output[t-1][unit])
		low = max(low, lowest)
		high = min(high, highest)
	case t > 0 || u.InitialHours < 0:
		high = min(high, u.First)
	}

	// It must be able to come down in time for its next stop.
	ceiling := u.Last
	for next := t + 1; next < d.Hours && ceiling < high; next++ {
		if !plan.On[next][unit] {
			return low, ceiling
		}

		ceiling += u.Down
	}

	return low, high
}

// balance moves the running units of one hour, within low and high and from a
// random one on, until the demand is met. It returns the MW that it misses by.
func (s *Search) balance(demand float64, output, low, high []float64) float64 {
	const balanced = 1e-10 // MW

	surplus := -demand
	for i := range output {
		output[i] = s.Fleet[i].nearest(output[i], low[i], high[i])
		surplus += output[i]
	}
	surplus -= s.Loss.At(output)

	// A unit that jumps a zone may overshoot, so each gets a second turn.
	first := s.Random.Below(len(output))
	for k := 0; k < 2*len(output) && math.Abs(surplus) > balanced; k++ {
		i := (first + k) % len(output)
		delivery := s.Delivery(output, i)
		coefficient := s.LossCoefficient(i, i)

		wanted := output[i] + balancingShift(surplus, delivery, coefficient)
		if math.IsNaN(wanted) {
			wanted = high[i]
		}

		shift := s.Fleet[i].nearest(wanted, low[i], high[i]) - output[i]
		output[i] += shift
		surplus += shift * (delivery - coefficient*shift)
	}

	return math.Abs(surplus)
}
