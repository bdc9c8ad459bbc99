package commitment

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// Merit order sees a line only through one price, so it takes wind behind a full line to be there for the asking. Each
// LP shows better. At any prices on an hour's rows, what the running units would make of them is a bound on that hour's
// value, whichever units those are. These are Benders cuts, and an hour is worth the most that any of them says.

// multiples of an LP's prices give the cuts. When a unit goes, the price rises, but a place that had power to spare
// at no price still has. So the prices tend to rise all by one factor.
var multiples = []float64{0.5, 0.75, 0.9, 1, 1.1, 1.3, 1.7, 3}

// cutTable holds some of an hour's cuts. Each is a constant plus a term for every running unit.
type cutTable struct {
	// terms is indexed [place][cut]. Sums has the constants, and the terms of the units as they stand.
	terms [][]float64
	sums  []float64
}

// highestWith returns the highest cut with a unit moved from one place to another.
func (c *cutTable) highestWith(from, to int) float64 {
	highest := math.Inf(-1)
	if c.sums == nil {
		return highest
	}

	out := c.terms[from][:len(c.sums)]
	in := c.terms[to][:len(c.sums)]

	for k, sum := range c.sums {
		if value := sum - out[k] + in[k]; value > highest {
			highest = value
		}
	}

	return highest
}

func (c *cutTable) move(from, to int) {
	if c.sums != nil {
		floats.Sub(c.sums, c.terms[from])
		floats.Add(c.sums, c.terms[to])
	}
}

// cut is one of them, with its sum for the units as they stand.
type cut struct {
	terms []float64
	sum   float64
}

func (c *cutTable) add(one cut) {
	if c.terms == nil {
		c.terms = make([][]float64, len(one.terms))
	}

	for place, term := range one.terms {
		c.terms[place] = append(c.terms[place], term)
	}

	c.sums = append(c.sums, one.sum)
}

// learn adds cuts from some prices to each hour whose value or shortfall they show to be higher than was
// thought. The prices are first multiplied by a scale.
func (s *state) learn(prices rules.HourPrices, scale float64) {
	const (
		noise = 1e-6
		// A price that is so many times the dearest MW comes from a penalty, and says only what is missed.
		penaltyPrice = 100
	)

	for t := range s.hours {
		h := &s.hours[t]
		size := prices.Size[t]
		before := h.outcome

		if size == 0 {
			continue
		}

		if shortfall := s.cutAt(t, prices, 1/size, false); shortfall.sum > max(before.missed, 0)+noise {
			h.shortfalls.add(shortfall)
		}

		if scale*size < penaltyPrice*s.dearest && s.cutAt(t, prices, scale, true).sum > before.value+noise*s.dearest {
			for _, multiple := range multiples {
				h.values.add(s.cutAt(t, prices, multiple*scale, true))
			}
		}

		s.revalue(t)
	}
}

// cutAt returns an hour's Lagrangian at a multiple of some prices. Without the units'
// own values it is the least by which the rows are missed, as in Farkas's lemma.
func (s *state) cutAt(t int, prices rules.HourPrices, multiple float64, withValues bool) cut {
	c := cut{terms: make([]float64, s.places), sum: multiple * prices.Rest[t]}

	for i := range s.Fleet {
		u := s.unit(i)
		hull := &s.hulls[s.resources[i]]

		for ceiling := range u.Highest() + 1 {
			if !u.CanRunUnder(t, ceiling) {
				continue
			}

			onOutput, onRunning := u.HourlyCharges(prices.Charges, t, ceiling)
			onOutput *= multiple
			onRunning *= multiple

			var term float64
			if withValues {
				ownOutput, ownRunning := u.HourlyCharges(s.joining, t, ceiling)
				onOutput += ownOutput

				best := u.Lower(hull, u.Clamp(hull, hull.Best(-onOutput), t), ceiling)
				term = best.Value(s.charges.Weights()) + onOutput*best.MW + onRunning + ownRunning
			} else {
				infinitePrice := math.Copysign(math.Inf(1), -onOutput)
				best := u.Lower(hull, u.Clamp(hull, hull.Best(infinitePrice), t), ceiling)
				term = onOutput*best.MW + onRunning
			}

			c.terms[s.place(i, ceiling)] = term
		}

		c.sum += c.terms[s.place(i, s.under[i][t])]
	}

	return c
}
