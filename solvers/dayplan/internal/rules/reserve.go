package rules

import "github.com/wattfront/wattfront/dispatch"

// Capacity is the rule that the running units can cover the demand and its reserve.
var Capacity = &Rule{
	Name:   "reserve",
	Short:  "running capacity %s MW short of demand plus reserve",
	Hourly: true,
}

// newReserve returns one row for each hour. A plan may miss it by the model's tolerance.
//
//	Σ pmax[i]·on[i] ≥ demand and reserve
func newReserve(s *System) fixedRows {
	var rows fixedRows

	for t := range s.Hours {
		terms := make([]Term, len(s.Units))
		for k, u := range s.Units {
			_, pmax := u.Limits(t)
			terms[k] = Term{pmax, u.on.at(t)}
		}

		rows = append(rows, atLeast(Capacity.inHour(t), s.RequiredCapacity(t)-dispatch.Tolerance, terms...))
	}

	return rows
}

// ReserveRow returns an hour's reserve row. It has one term for each of [System.Units], in their order.
func (s *System) ReserveRow(t int) *Row { return &s.reserve[t] }
