package report

import (
	"cmp"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
)

// quantity is the price or the marginal emission.
type quantity struct {
	name, unit string
	tone       present.Tone
	at         func(*margins.Bus) margins.Hourly
	decimals   int
}

func (q quantity) write(v float64) string { return present.Fixed(v, q.decimals) }

// rounded drops the digits that no figure shows, so that an axis is not fitted to an LP's noise.
func (q quantity) rounded(v float64) float64 {
	scale := math.Pow10(q.decimals + 1)

	return math.Round(v*scale) / scale
}

func (m Margins) quantities() []quantity {
	all := []quantity{{
		name: "Price",
		unit: m.CostUnit + "/MWh",
		tone: present.Accent,
		at:   func(b *margins.Bus) margins.Hourly { return b.Price },
	}}

	if m.EmissionUnit != "" {
		all = append(all, quantity{
			name: "Marginal emission",
			unit: m.EmissionUnit + "/MWh",
			tone: present.Palette(2),
			at:   func(b *margins.Bus) margins.Hourly { return b.Emission },
		})
	}

	for k, q := range all {
		all[k].decimals = decimalsFor(m.spreadOver(q, 0, m.Hours()).mean)
	}

	return all
}

// decimalsFor gives a typical value three digits, and never fewer than two decimals. An LP's noise gets none.
func decimalsFor(typical float64) int {
	const noise = 1e-7

	if math.Abs(typical) < noise {
		return 2
	}

	return max(present.Decimals(typical, 3), 2)
}

// spread sums up a quantity over some buses and hours. It is NaN if none has a value.
type spread struct {
	// mean is weighted by load.
	mean, low, high float64
	// missing counts the buses and hours that have no value.
	missing int
}

func (m Margins) spreadOver(q quantity, firstHour, endHour int) spread {
	s := spread{low: math.Inf(1), high: math.Inf(-1)}

	var weighted, load float64

	for k := range m.Buses {
		bus := &m.Buses[k]

		for t := firstHour; t < endHour; t++ {
			value := q.at(bus)[t]
			if math.IsNaN(value) {
				s.missing++
				continue
			}

			// A lone bus is the mean, even with no load.
			weight := max(bus.Load[t], dispatch.Tolerance)
			weighted += weight * value
			load += weight
			s.low = min(s.low, value)
			s.high = max(s.high, value)
		}
	}

	if load == 0 {
		return spread{mean: math.NaN(), low: math.NaN(), high: math.NaN(), missing: s.missing}
	}

	s.mean = weighted / load

	return s
}

// meanOf is the plain mean of the hours that have a value, or NaN.
func meanOf(values margins.Hourly) float64 {
	var total, count float64

	for _, v := range values {
		if !math.IsNaN(v) {
			total += v
			count++
		}
	}

	return total / count
}

// compareNaNLast takes no price to be above any price, since there no more load can be served.
func compareNaNLast(a, b float64) int { return cmp.Compare(-b, -a) }
