package rules

import (
	"math"

	"github.com/wattfront/wattfront/solvers"
)

// HourPrices are prices on the rows that lie within one hour: the balances, the lines and the spinning
// reserve. They come as what they charge the units, and what is left of the Lagrangian in each hour.
type HourPrices struct {
	Charges Vector
	// Rest has the rows' bounds at their prices, with the stores as they are given and the links at their best.
	Rest []float64
	// Size is that of each hour's largest price.
	Size []float64
}

// IsWithinHour reports whether each of the rule's rows speaks of one hour alone, and of outputs.
func (r *Rule) IsWithinHour() bool { return r == Balance || r == Line || r == Spinning }

// PriceHours returns the part of some rows' prices that lies within the hours. The stores do what some values say.
func (s *System) PriceHours(rows []Row, prices []float64, stores Vector) HourPrices {
	h := HourPrices{Charges: s.NewVector(), Rest: make([]float64, s.Hours), Size: make([]float64, s.Hours)}

	within := make([]float64, len(prices))
	for r, price := range prices {
		row := &rows[r]
		if price == 0 || !row.Name.Rule.IsWithinHour() || math.IsInf(row.HeldTo(price), 0) {
			continue
		}

		within[r] = price
		h.Rest[row.Name.Hour] += price * row.HeldTo(price)
		h.Size[row.Name.Hour] = max(h.Size[row.Name.Hour], math.Abs(price))
	}

	Charges(solvers.Goal{}, rows, within, h.Charges)

	for t := range h.Rest {
		for _, st := range s.stores {
			for _, v := range [...]Variable{st.charge.at(t), st.discharge.at(t)} {
				h.Rest[t] += h.Charges[v] * stores[v]
			}
		}

		for _, l := range s.links {
			charge := h.Charges[l.flow.at(t)]
			h.Rest[t] += charge * l.best(charge)
		}
	}

	return h
}
