package rules

import (
	"math"
	"slices"
)

// Limit is the rule of the goal's emission cap or cost budget. Its price is that of a tonne, or of a dollar.
var Limit = &Rule{Name: "limit"}

// limit has one row, which is free if the goal has no limit:
//
//	onCost·cost + onEmission·emission ≤ most
type limit struct{}

// limitMargin is how far inside its limit a dispatch aims, as a share, so that rounding cannot carry it over.
const limitMargin = 1e-11

func (limit) appendRows(rows []Row, at Setting) []Row {
	name := Limit.inHour(-1)
	onCost, onEmission, most := at.Goal.Limit()

	switch {
	case !at.Goal.Limited():
		return append(rows, atMost(name, unbounded))
	case !at.Relaxed:
		most -= limitMargin * math.Abs(most)
	}

	return append(rows, atMost(name, most, Term{onCost, Cost}, Term{onEmission, Emission}))
}

// LimitRow returns the index of the limit among some rows.
func LimitRow(rows []Row) int {
	return slices.IndexFunc(rows, func(r Row) bool { return r.Name.Rule == Limit })
}
