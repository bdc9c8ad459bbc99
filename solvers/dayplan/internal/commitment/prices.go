package commitment

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// A supply curve is tabulated at some prices, and taken to be straight between them. So the prices are among the
// units' own incremental values, and the more of those that fall between two, the more an hour's value is overstated.

// A supply curve has mostPrices offers. It has as few as fewestPrices if all curves together
// would have over mostOffers, or if adding up a commitment would take over mostAdditions.
const (
	mostPrices    = 384
	fewestPrices  = 32
	mostOffers    = 2_000_000
	mostAdditions = 40_000_000
)

// fewestEach is how many of a curved unit's incremental values are always looked at.
const fewestEach = 6

// sharedPrices returns prices for all hours: some of each unit's incremental values, with and without its charges.
func (m *MeritOrder) sharedPrices() []float64 {
	var all []float64
	curves := len(m.hulls)

	for k, u := range m.Units {
		slopes := m.hulls[k].Slopes
		all = append(all, spread(slopes, max(mostPrices/len(m.hulls), fewestEach))...)

		for t := range m.Hours {
			if onOutput, _ := u.HourlyCharges(m.charges, t, u.Highest()); onOutput != 0 {
				curves++

				for _, slope := range spread(slopes, 2) {
					all = append(all, slope+onOutput)
				}
			}
		}
	}

	slices.Sort(all)

	count := min(mostPrices, mostOffers/curves, mostAdditions/m.Size())

	return spread(slices.Compact(all), max(count, fewestPrices))
}

// focusedPrices returns prices for one hour, for when most units have charges and no curve could be shared.
// They are every incremental value that is next to the hour's expected price, and ever fewer further off.
func (m *MeritOrder) focusedPrices(t int, expected float64) []float64 {
	const eachSide = 24

	all := []float64{expected}

	for k, u := range m.Units {
		onOutput, _ := u.HourlyCharges(m.charges, t, u.Highest())

		for _, slope := range spread(m.hulls[k].Slopes, max(mostPrices/len(m.hulls), fewestEach)) {
			all = append(all, slope+onOutput)
		}
	}

	slices.Sort(all)
	all = slices.Compact(all)
	middle, _ := slices.BinarySearch(all, expected)

	// away returns the k-th of some distances that rise by one at first, and then geometrically to the farthest.
	away := func(k, farthest int) int {
		return min(max(k, int(math.Pow(float64(farthest), float64(k)/eachSide))), farthest)
	}

	prices := make([]float64, 2*eachSide+1)
	prices[eachSide] = expected

	for k := 1; k <= eachSide; k++ {
		prices[eachSide-k] = all[middle-away(k, middle)]
		prices[eachSide+k] = all[middle+away(k, len(all)-1-middle)]
	}

	return prices
}

// choosePrices gives each hour as many prices.
func (m *MeritOrder) choosePrices(at Setting) {
	if !m.isFocused {
		m.prices = slices.Repeat([][]float64{m.sharedPrices()}, m.Hours)
		return
	}

	// The price of a balance that merit order does not keep is in the charges.
	expected := make([]float64, m.Hours)
	for r, price := range at.Prices {
		if name := at.Rows[r].Name; name.Rule == rules.Balance && m.InMeritOrder(name.Rule) {
			expected[name.Hour] = price
		}
	}

	for t, price := range expected {
		m.prices = append(m.prices, m.focusedPrices(t, price))
	}
}

// spread returns at most so many of some values, evenly spaced, with the first and the last.
func spread(values []float64, most int) []float64 {
	if len(values) <= most {
		return values
	}

	chosen := make([]float64, most)
	for k := range chosen {
		chosen[k] = values[k*(len(values)-1)/(most-1)]
	}

	return chosen
}
