package search

import "math"

// roundingShift rounds a number below 2^51 to a whole one when added to it,
// and leaves that whole number in the low bits.
const roundingShift = 0x1.8p52

// absSinPi returns |sin(πx)| to within 1e-13, for |x| < 2^51. The polynomial is
// the Chebyshev interpolant of sin(πr)/r in r², for |r| ≤ 1/2.
func absSinPi(x float64) float64 {
	r := x - (float64(x+roundingShift) - roundingShift)
	s := r * r
	q := s * s
	return math.Abs(r * (3.141592653589635 - 5.167712779988037*s +
		q*(2.5501640359098485-0.599264433982011*s+q*(0.08214479499404836-0.007364006541981863*s+q*0.0004474934381686936))))
}

// exp returns e^x to within 1e-13 of its value, for |x| ≤ 200.
func exp(x float64) float64 {
	shifted := x*(expSteps/math.Ln2) + roundingShift
	k := math.Float64bits(shifted)
	r := x - (shifted-roundingShift)*(math.Ln2/expSteps)
	return math.Float64frombits(expTable[k%expSteps]+k/expSteps<<52) * (1 + r + r*r*(0.5+r*(1.0/6)))
}

const expSteps = 512

// expTable holds the bits of 2^(i/expSteps).
var expTable = func() (table [expSteps]uint64) {
	for i := range table {
		table[i] = math.Float64bits(math.Exp2(float64(i) / expSteps))
	}
	return table
}()
