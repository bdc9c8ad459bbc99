package search

import "math"

// A search spends most of its time on the valve-point ripple and the emission exponential.
// These two functions give up the last few digits of the standard library's for speed.

// The Chebyshev interpolant of cos(πr) for |r| ≤ 1/2. cosN is the coefficient of r to the power N.
const (
	cos0  = 0.9999999999992479
	cos2  = -4.934802200249848
	cos4  = 4.058712107537437
	cos6  = -1.3352623152616092
	cos8  = 0.23532543658639865
	cos10 = -0.025776316415286615
	cos12 = 0.0018399894111458916
)

// absCosPi is math.Abs(math.Cos(math.Pi * x)), to within 1e-12. That has a period of 1, so
//
//	|cos(πx)| = cos(πr), where r = x - round(x) and |r| ≤ 1/2
func absCosPi(x float64) float64 {
	r := x - math.RoundToEven(x)
	s := r * r

	return cos0 + s*(cos2+s*(cos4+s*(cos6+s*(cos8+s*(cos10+s*cos12)))))
}

const (
	// expTable divides each doubling into expSteps steps, which leaves so little that a cubic does the rest.
	expStepBits = 9
	expSteps    = 1 << expStepBits

	// fractionBits is the number of bits below the exponent of a float64.
	fractionBits = 52
)

// expTable holds the bits of 2^(j/expSteps).
var expTable = func() (table [expSteps]uint64) {
	for j := range table {
		table[j] = math.Float64bits(math.Exp2(float64(j) / expSteps))
	}

	return table
}()

// exp is math.Exp(x), to within 1e-13 of its value for |x| ≤ 200, by table-driven range reduction:
//
//	x   = k·ln2/expSteps + r, with k whole and |r| ≤ ln2/(2·expSteps)
//	e^x = 2^(k/expSteps) · e^r ≈ 2^(k/expSteps) · (1 + r + r²/2 + r³/6)
func exp(x float64) float64 {
	k := math.RoundToEven(x * (expSteps / math.Ln2))
	r := x - k*(math.Ln2/expSteps)

	return twoToSteps(int64(k)) * (1 + r + r*r*(0.5+r*(1.0/6)))
}

// twoToSteps returns 2^(k/expSteps). With k = m·expSteps + j, that is the table's entry j
// with m added to its exponent, as math.Ldexp would do more slowly.
func twoToSteps(k int64) float64 {
	m := uint64(k >> expStepBits)
	j := k & (expSteps - 1)

	return math.Float64frombits(expTable[j] + m<<fractionBits)
}
