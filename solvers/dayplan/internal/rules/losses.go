package rules

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// The loss is quadratic, and need not be convex. This file encloses it between straight lines, for a bound.

// LossCuts returns the relaxed balance at further outputs. Each tangent plane cuts off more of what the loss forbids.
func (s *System) LossCuts(around [][]float64) []Row {
	if s.Loss == nil || s.Loss.B == nil {
		return nil
	}

	return s.balance.appendRows(nil, Setting{Around: around, Relaxed: true})
}

// LossCeiling returns a row for each hour that keeps a program from making more power than the loss could take.
// A tangent plane cannot do that. The rows hold for outputs that are not negative, so otherwise there are none.
//
//	Σ output[i] - Σ (b0[i] + slope[i])·output[i] + Σ offset[i]·on[i] ≤ demand + b00
func (s *System) LossCeiling() []Row {
	hasPump := slices.ContainsFunc(s.Units, func(u *Unit) bool { return u.Pmin < 0 })
	if s.Loss == nil || s.Loss.B == nil || hasPump {
		return nil
	}

	nothing := make([]float64, len(s.Fleet))

	rows := make([]Row, s.Hours)
	for t := range rows {
		rows[t] = atMost(Balance.inHour(t), s.Demand.Hourly[t]+s.Loss.B00)
	}

	for _, store := range s.stores {
		for t := range rows {
			rows[t].Terms = store.appendOutput(rows[t].Terms, 1, t)
		}
	}

	for _, u := range s.Units {
		slope, offset := s.overLoss(u.Members[0])
		delivery := s.Delivery(nothing, u.Members[0]) - slope

		for t := range rows {
			rows[t].Terms = append(rows[t].Terms, Term{delivery, u.output.at(t)}, Term{offset, u.on.at(t)})
		}
	}

	return rows
}

// overLoss returns a line that lies above a running unit's part of P'BP. Its own square lies under
// its chord, and the other units are taken at whichever of their limits loses more:
//
//	P[i]·Σ B[i][j]·P[j] ≤ slope·P[i] - offset
func (s *System) overLoss(i int) (slope, offset float64) {
	for j := range s.Fleet {
		other := &s.Fleet[j]
		b := s.LossCoefficient(i, j)

		switch {
		case j == i && b > 0:
			slope += b * (other.Pmin + other.Pmax)
			offset = b * other.Pmin * other.Pmax
		case b > 0:
			slope += b * other.Pmax
		case j == i || other.MustRun():
			slope += b * other.Pmin
		}
	}

	return slope, offset
}

// farthestSquared returns the largest |δ|² from some outputs to any that an hour allows.
func (b *balance) farthestSquared(t int, around []float64) float64 {
	sum := 0.0

	for i := range b.Fleet {
		u := &b.Fleet[i]

		low, high := u.Window(t)
		if !u.MustRun() {
			low = min(low, 0)
			high = max(high, 0)
		}

		farthest := max(around[i]-low, high-around[i])
		sum += farthest * farthest
	}

	return sum
}

func (b *balance) extremeEigenvalues() (least, most float64) {
	matrix := mat.NewSymDense(len(b.Fleet), nil)
	norm := 0.0

	for i := range b.Fleet {
		for j := range i + 1 {
			matrix.SetSym(i, j, b.LossCoefficient(i, j))
			norm += 2 * math.Abs(matrix.At(i, j))
		}
	}

	var eigen mat.EigenSym
	if !eigen.Factorize(matrix, false) {
		return -norm, norm
	}

	values := eigen.Values(nil)
	rounding := 1e-14 * norm

	return min(slices.Min(values)-rounding, 0), max(slices.Max(values)+rounding, 0)
}
