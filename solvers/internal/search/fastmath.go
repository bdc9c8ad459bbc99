package search

import "math"

// roundingShift rounds a number below 2^51 to a whole one when added to it,
// and leaves that whole number in the low bits.
const roundingShift = 0x1.8p52

// absCosPi returns |cos(πx)| to within 1e-12, for |x| < 2^51. The polynomial is
// the Chebyshev interpolant of cos(πr) in r², for |r| ≤ 1/2, where it is positive.
func absCosPi(x float64) float64 {
	r := x - (float64(x+roundingShift) - roundingShift)
	s := r * r
	return 0.9999999999992479 + s*(-4.934802200249848+s*(4.058712107537437+s*(-1.3352623152616092+
		s*(0.23532543658639865+s*(-0.025776316415286615+s*0.0018399894111458916)))))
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
