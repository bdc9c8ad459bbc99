package tradeoff

import (
	"math"

	"github.com/wattfront/wattfront/pareto"
)

// noise is the share of a figure below which a difference in it is a solver's rounding.
const noise = 1e-8

// Difference is a plan less a baseline. Either figure may be negative.
type Difference struct {
	ExtraCost float64 `json:"extra_cost"`
	Saved     float64 `json:"emission_saved"`

	baseline pareto.Objectives
}

// Against states a plan against a baseline.
func Against(baseline, plan pareto.Objectives) Difference {
	return Difference{
		ExtraCost: clearOfNoise(plan.Cost-baseline.Cost, baseline.Cost),
		Saved:     clearOfNoise(baseline.Emission-plan.Emission, baseline.Emission),
		baseline:  baseline,
	}
}

func clearOfNoise(difference, base float64) float64 {
	if math.Abs(difference) <= noise*math.Abs(base) {
		return 0
	}

	return difference
}

// IsNone reports whether the plan costs and emits what the baseline does.
func (d Difference) IsNone() bool { return d.ExtraCost == 0 && d.Saved == 0 }

// CostShare returns the extra cost as a fraction of the baseline's. It reports false unless that is above 0.
func (d Difference) CostShare() (float64, bool) { return shareOf(d.ExtraCost, d.baseline.Cost) }

// Cut returns the emission saved as a fraction of the baseline's. It reports false unless that is above 0.
func (d Difference) Cut() (float64, bool) { return shareOf(d.Saved, d.baseline.Emission) }

// Average returns the extra cost of each tonne saved. It reports false if none is saved.
func (d Difference) Average() (float64, bool) { return shareOf(d.ExtraCost, d.Saved) }

func shareOf(part, whole float64) (float64, bool) {
	if whole <= 0 {
		return 0, false
	}

	return part / whole, true
}
