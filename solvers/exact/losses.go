package exact

import "github.com/wattfront/wattfront/dispatch"

// leastDamping keeps the linearisation point moving, however much its steps oscillate.
const leastDamping = 0.02

// relaxedBalance is a separable stand-in for the shortfall, demand + loss - output:
//
//	constant + Σ (linear·P + quad·P²)
//
// It is exact at its linearisation point. Elsewhere it is at most the shortfall if its
// curvature is the flattest, and at least the shortfall if the steepest, so it
// relaxes the problem for a positive λ, or for a negative one.
type relaxedBalance struct {
	constant     float64
	linear, quad []float64

	// point is the linearisation point.
	point []float64
	// lastStep led from the point to its target when it last moved, and damping is the share
	// of that step which it took. Before a node's first move, damping is 0.
	lastStep []float64
	damping  float64
}

// newRelaxedBalance returns the balance without its B matrix, with the point in the middle of every unit's range.
func newRelaxedBalance(f *dispatch.Fleet) relaxedBalance {
	units := len(f.B0)
	b := relaxedBalance{
		constant: f.Demand,
		linear:   make([]float64, units),
		quad:     make([]float64, units),
		point:    make([]float64, units),
		lastStep: make([]float64, units),
	}

	for i, lostShare := range f.B0 {
		b.linear[i] = lostShare - 1
		b.point[i] = (f.Low[i] + f.High[i]) / 2
	}

	return b
}

// linearise replaces the quadratic loss by its tangent plane at the point x, plus a diagonal curvature D:
//
//	P'BP ≈ x'Bx + 2 (Bx)'(P - x) + Σ D·(P - x)²
func (b *relaxedBalance) linearise(f *dispatch.Fleet, curvature []float64) {
	b.constant = f.Demand

	for i, row := range f.B {
		bx := 0.0
		for j, v := range row {
			bx += v * b.point[j]
		}

		x := b.point[i]
		b.constant += x * (curvature[i]*x - bx)
		b.linear[i] = f.B0[i] - 1 + 2*bx - 2*curvature[i]*x
		b.quad[i] = curvature[i]
	}
}

// unitError returns one unit's term of the shortfall that the stand-in leaves out at an output P:
//
//	(P - x)'(B - D)(P - x)
func (b *relaxedBalance) unitError(f *dispatch.Fleet, output []float64, unit int) float64 {
	step := output[unit] - b.point[unit]

	sum := -b.quad[unit] * step
	for j, v := range f.B[unit] {
		sum += v * (output[j] - b.point[j])
	}

	return step * sum
}

// setPoint puts the linearisation point at the start of a new sequence of moves.
func (b *relaxedBalance) setPoint(point []float64) {
	copy(b.point, point)
	b.damping = 0
}

// movePoint steps the linearisation point towards a target. Aitken's dynamic relaxation shortens
// the step when full ones would oscillate, as they do with linear costs:
//
//	damping ← -damping · lastStep'(step - lastStep) / |step - lastStep|²
func (b *relaxedBalance) movePoint(target []float64) {
	var numerator, denominator float64

	for i, last := range b.lastStep {
		step := target[i] - b.point[i]
		change := step - last

		numerator -= last * change
		denominator += change * change
		b.lastStep[i] = step
	}

	if b.damping == 0 || denominator == 0 || numerator <= 0 {
		b.damping = 1
	} else {
		b.damping = clamp(b.damping*numerator/denominator, leastDamping, 1)
	}

	for i, step := range b.lastStep {
		b.point[i] += b.damping * step
	}
}
