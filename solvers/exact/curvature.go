package exact

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// eigenvalueAllowance covers the rounding in an eigenvalue, relative to Gershgorin's bound on it.
const eigenvalueAllowance = 1e-10

// lossCurvatures returns two diagonals between which B lies. For every step δ,
//
//	Σ flattest·δ² ≤ δ'Bδ ≤ Σ steepest·δ²
//
// B need not be definite. Each diagonal is B's own, shifted by an extreme eigenvalue of the rest of B.
// The rest is scaled first, so that one eigenvalue suits units of all sizes.
func lossCurvatures(b [][]float64) (flattest, steepest []float64) {
	if len(b) == 0 {
		return nil, nil
	}

	scale := rowScales(b)
	least, greatest := eigenvalueRange(scaledOffDiagonal(b, scale))

	for i, row := range b {
		flattest = append(flattest, row[i]+least*scale[i])
		steepest = append(steepest, row[i]+greatest*scale[i])
	}

	return flattest, steepest
}

// rowScales returns the size of each row: its mean absolute entry, or its diagonal entry if that is larger.
func rowScales(b [][]float64) []float64 {
	scale := make([]float64, len(b))

	for i, row := range b {
		mean := 0.0
		for _, v := range row {
			mean += math.Abs(v) / float64(len(b))
		}

		scale[i] = max(mean, math.Abs(row[i]))
	}

	return scale
}

// scaledOffDiagonal returns B[i][j] / √(scale[i]·scale[j]) with a zero diagonal, and its largest absolute row sum.
func scaledOffDiagonal(b [][]float64, scale []float64) (scaled *mat.SymDense, radius float64) {
	scaled = mat.NewSymDense(len(b), nil)

	for i, row := range b {
		sum := 0.0
		for j, v := range row {
			if j == i || v == 0 {
				continue
			}

			entry := v / math.Sqrt(scale[i]) / math.Sqrt(scale[j])
			scaled.SetSym(i, j, entry)
			sum += math.Abs(entry)
		}

		radius = max(radius, sum)
	}

	return scaled, radius
}

// eigenvalueRange returns bounds on a matrix's eigenvalues. If it cannot be factorised they are ±radius,
// by Gershgorin's circle theorem.
func eigenvalueRange(matrix *mat.SymDense, radius float64) (least, greatest float64) {
	var eigen mat.EigenSym

	factorised := eigen.Factorize(matrix, false)
	if !factorised {
		return -radius, radius
	}

	ascending := eigen.Values(nil)
	allowance := eigenvalueAllowance * radius

	return ascending[0] - allowance, ascending[len(ascending)-1] + allowance
}
