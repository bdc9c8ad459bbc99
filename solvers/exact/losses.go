package exact

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/wattfront/wattfront/dispatch"
)

// lossCurvatures returns two diagonals D between which B lies: for every step δ,
// Σ flattest δ² ≤ δ'Bδ ≤ Σ steepest δ². B need not be definite.
func lossCurvatures(b [][]float64) (flattest, steepest []float64) {
	n := len(b)
	if n == 0 {
		return nil, nil
	}
	// Scale the off-diagonal part, so that one eigenvalue suits units of all sizes.
	scale := make([]float64, n)
	for i, row := range b {
		for _, v := range row {
			scale[i] += math.Abs(v) / float64(n)
		}
		scale[i] = max(scale[i], math.Abs(row[i]))
	}
	off, radius := mat.NewSymDense(n, nil), 0.0
	for i, row := range b {
		sum := 0.0
		for j, v := range row {
			if j != i && v != 0 {
				off.SetSym(i, j, v/math.Sqrt(scale[i])/math.Sqrt(scale[j]))
				sum += math.Abs(off.At(i, j))
			}
		}
		radius = max(radius, sum)
	}
	least, most := -radius, radius // Gershgorin's bounds
	if eigen := new(mat.EigenSym); eigen.Factorize(off, false) {
		values := eigen.Values(nil)
		least, most = values[0]-1e-10*radius, values[n-1]+1e-10*radius
	}
	for i, row := range b {
		flattest, steepest = append(flattest, row[i]+least*scale[i]), append(steepest, row[i]+most*scale[i])
	}
	return flattest, steepest
}

// balance is a separable stand-in for the shortfall, demand + loss - output:
//
//	constant + Σ (linear P + quad P²)
//
// It is exact at its anchor. Elsewhere it is at most the shortfall if its
// curvature is the flattest, and at least the shortfall if the steepest, so it
// relaxes the problem for a positive, or for a negative, price on the balance.
type balance struct {
	constant     float64
	linear, quad []float64
	anchor       []float64
}

func newBalance(f *dispatch.Fleet) balance {
	n := len(f.B0)
	b := balance{constant: f.Demand, linear: make([]float64, n), quad: make([]float64, n), anchor: make([]float64, n)}
	for i, share := range f.B0 {
		b.linear[i], b.anchor[i] = share-1, (f.Low[i]+f.High[i])/2
	}
	return b
}

// fit makes the stand-in touch the shortfall at the anchor.
func (b *balance) fit(f *dispatch.Fleet, curvature []float64) {
	b.constant = f.Demand
	for i, row := range f.B {
		pull, x := 0.0, b.anchor[i]
		for j, v := range row {
			pull += v * b.anchor[j]
		}
		b.linear[i], b.quad[i] = f.B0[i]-1+2*pull-2*curvature[i]*x, curvature[i]
		b.constant += x * (curvature[i]*x - pull)
	}
}

// miss returns one unit's part of the shortfall that the stand-in leaves out at output.
func (b *balance) miss(f *dispatch.Fleet, output []float64, unit int) float64 {
	own := output[unit] - b.anchor[unit]
	sum := -b.quad[unit] * own
	for j, v := range f.B[unit] {
		sum += v * (output[j] - b.anchor[j])
	}
	return own * sum
}
