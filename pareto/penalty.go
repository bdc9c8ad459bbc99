package pareto

import (
	"cmp"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// Scalarisation is how a weight joins cost and emission.
type Scalarisation string

// The scalarisations of Bhattacharjee, Bhattacharya and Halder nee Dey.
const (
	// Normalised is their equation 11: w FCPI + (1 - w) ECPI.
	Normalised Scalarisation = "normalised"
	// PricePenalty is their equation 10: w cost + (1 - w) h emission. They do not
	// define h, so it is found by the usual max/max rule.
	PricePenalty Scalarisation = "price-penalty"
)

// penaltyFactor ranks the units by cost over emission at full output, and returns
// the ratio of the one whose capacity brings the total up to the demand.
func penaltyFactor(c *dispatch.Case) (float64, error) {
	type rated struct{ ratio, capacity float64 }

	var units []rated
	for _, u := range c.Units {
		cost, emission := u.At(u.Pmax)
		if cost > 0 && emission > 0 {
			units = append(units, rated{ratio: cost / emission, capacity: u.Pmax})
		}
	}

	if units == nil {
		return 0, dispatch.Invalid("scalarisation",
			"a price penalty factor needs a unit with positive cost and emission at full output")
	}

	slices.SortFunc(units, func(a, b rated) int { return cmp.Compare(a.ratio, b.ratio) })

	short := slices.Max(c.Demand.Hours())
	for _, u := range units {
		short -= u.capacity
		if short <= 0 {
			return u.ratio, nil
		}
	}

	return units[len(units)-1].ratio, nil
}
