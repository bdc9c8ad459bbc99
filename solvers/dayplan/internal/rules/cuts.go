package rules

import (
	"math"
	"slices"
)

// Units run whole or not at all, so an hour's reserve row is a knapsack. The relaxation can meet it with a
// sliver of a large unit, which no plan can. Rounding the row gives further rows that forbid this. They are the
// complemented cuts of Marchand and Wolsey, "Aggregation and Mixed Integer Rounding to Solve MIPs".

var roundedReserveRule = &Rule{Name: "rounded reserve", Hourly: true}

// A count is fractional if it is this far from a whole number.
const fractional = 0.02

// Cuts returns rows that every plan keeps, and that a blend of responses breaks: at most one for each hour.
func (s *System) Cuts(blend Vector) []Row {
	var cuts []Row

	for t := range s.Hours {
		cut, found := s.deepestCut(t, blend)
		if found {
			cuts = append(cuts, cut)
		}
	}

	return cuts
}

// deepestCut tries the size of each partly running unit as the divisor, and three choices of the units to complement.
func (s *System) deepestCut(t int, blend Vector) (deepest Row, found bool) {
	const leastDepth = 0.01

	row := s.ReserveRow(t)
	depth := leastDepth

	if row.Low == -unbounded {
		return Row{}, false
	}

	for _, divisor := range divisors(row, blend) {
		for _, threshold := range [...]float64{fractional, 0.5, 1 - fractional} {
			isComplemented := func(k int) bool { return blend[row.Terms[k].Variable] > threshold*s.Units[k].count() }

			cut, ok := s.round(row, divisor, isComplemented)
			if !ok {
				continue
			}

			if own := cut.depth(blend); own > depth {
				deepest = cut
				depth = own
			}
		}
	}

	return deepest, depth > leastDepth
}

func divisors(row *Row, blend Vector) []float64 {
	const most = 8

	var sizes []float64
	for _, term := range row.Terms {
		count := blend[term.Variable]
		if term.Factor > 0 && math.Abs(count-math.Round(count)) > fractional {
			sizes = append(sizes, term.Factor)
		}
	}

	slices.Sort(sizes)
	sizes = slices.Compact(sizes)

	return sizes[max(len(sizes)-most, 0):]
}

// round returns the mixed-integer rounding of Σ a·x ≥ b, in MW. A complemented x is first written as count - x.
//
//	Σ (⌊a/d⌋ + min(1, frac(a/d) / frac(b/d)))·x ≥ ⌈b/d⌉
func (s *System) round(row *Row, divisor float64, isComplemented func(k int) bool) (cut Row, ok bool) {
	const leastFraction = 1e-3 // a smaller one might be rounding

	need := row.Low
	for k, term := range row.Terms {
		if isComplemented(k) {
			need -= term.Factor * s.Units[k].count()
		}
	}

	whole := math.Floor(need / divisor)
	fraction := need/divisor - whole
	if fraction < leastFraction || fraction > 1-leastFraction {
		return Row{}, false
	}

	rounded := func(a float64) float64 {
		whole := math.Floor(a / divisor)
		return divisor * (whole + min(1, (a/divisor-whole)/fraction))
	}

	cut = atLeast(roundedReserveRule.inHour(int(row.Name.Hour)), divisor*(whole+1-1e-9))
	for k, term := range row.Terms {
		factor := rounded(term.Factor)

		if isComplemented(k) {
			factor = -rounded(-term.Factor)
			cut.Low += factor * s.Units[k].count()
		}

		cut.Terms = append(cut.Terms, Term{factor, term.Variable})
	}

	return cut, true
}

// depth returns the Euclidean distance by which some values fall short of a row.
func (r *Row) depth(values Vector) float64 {
	squares := 0.0
	for _, term := range r.Terms {
		squares += term.Factor * term.Factor
	}

	return (r.Low - r.Sum(values)) / math.Sqrt(squares)
}

// SameCut reports whether two cuts say the same.
func SameCut(a, b *Row) bool {
	return a.Name == b.Name && a.Low == b.Low && slices.Equal(a.Terms, b.Terms)
}
