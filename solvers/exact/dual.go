package exact

import "math"

// mostCuttingPlaneSteps ends a round of the cutting-plane method that rounding keeps from converging.
const mostCuttingPlaneSteps = 200

// multipliers are λ on the balance and μ on the limit, or a quantity that each of them has.
type multipliers struct{ lambda, mu float64 }

// dual maximises one node's Lagrangian dual function, which is concave. It uses the method of Kelley,
// "The cutting-plane method for solving convex programs": each evaluation gives a tangent plane, or cut,
// and the next evaluation is at the highest point under all the cuts, within a trust region.
//
// Its multipliers are each divided by their typical size.
type dual struct {
	master
	region trustRegion

	// lambdaSign is the sign that λ keeps to when there is a B matrix, and otherwise 0.
	lambdaSign float64

	// choices holds the dispatch behind each cut, by the cut's index in the master.
	choices [boxFaces + mostCuts][]choice
	// newestCut is the index of the cut from the last evaluation, which was at newestAt.
	newestCut int
	newestAt  multipliers
	// offset is taken off every cut's height, to keep the differences between them precise.
	offset float64

	// bestValue is the highest value so far, at best, for a limit that is tightened by its margin.
	bestValue float64
	best      multipliers
	// bound is the best lower bound for the true limit, less an allowance for rounding.
	bound float64
}

// uncertainty returns how far above its best value the dual might yet go within the trust region.
func (d *dual) uncertainty() float64 {
	return d.offset + d.top - d.bestValue
}

// restartDual forgets the cuts, and takes the first at the given multipliers.
func (t *tree) restartDual(start multipliers, radius float64) {
	d := &t.dual
	if d.lambdaSign*start.lambda < 0 {
		start.lambda = 0
	}

	d.bestValue = math.Inf(-1)
	d.dropCuts()
	t.centreRegion(start, radius)

	t.addCut(start)
	d.resetBasis(d.newestCut)
	t.solveMaster()
}

// maximiseDual adds cuts until the node is fathomed, or its dual is known to within
// the precision, or the work runs out.
func (t *tree) maximiseDual(precision float64) {
	d := &t.dual
	improved := false

	for range mostCuttingPlaneSteps {
		if t.fathomed() || t.outOfBudget() {
			return
		}

		converged := t.dualConverged(precision)
		if converged || improved {
			widened := t.widenRegion()
			if widened {
				t.solveMaster()
			} else if converged {
				return
			}
		}

		before := d.bestValue
		t.addCut(d.clampToBox(d.maximiser))
		improved = d.bestValue > before

		t.solveMaster()
		t.degeneratePivot()
	}
}

// dualConverged reports whether the dual's maximum within the trust region is known to the precision.
func (t *tree) dualConverged(precision float64) bool {
	d := &t.dual

	// A nearly flat cut can point at λ = 0 wrongly, so the dual is evaluated there before λ changes sign.
	return d.uncertainty() <= precision && (d.newestAt.lambda == 0 || !t.lambdaSignBinds())
}

// addCut evaluates the dual function, and gives the master its tangent plane. For the dispatch P
// that minimises the Lagrangian there, that is
//
//	z ≤ value(P) + λ·shortfall(P) + μ·(excess(P) + margin)
func (t *tree) addCut(at multipliers) {
	d := &t.dual

	cut := d.makeRoom()
	d.newestCut = cut
	d.newestAt = at
	if d.choices[cut] == nil {
		d.choices[cut] = make([]choice, len(t.spans))
	}

	unscaled := t.unscaled(at)
	minimum := t.minimiseLagrangian(unscaled, d.choices[cut])
	t.evaluations++

	// A λ of the wrong sign, which rounding could give, would not make the loss a relaxation.
	if d.lambdaSign*unscaled.lambda >= 0 {
		d.bound = max(d.bound, minimum.value-t.roundingAllowance(unscaled))
	}

	withMargin := minimum.value + unscaled.mu*t.limit.margin
	if withMargin > d.bestValue {
		d.bestValue = withMargin
		d.best = at
	}

	if d.cuts() == 1 {
		d.offset = t.value(minimum.figures)
	}

	d.constraints[cut] = constraint{
		height: t.value(minimum.figures) - d.offset,
		normal: vector{
			z:      1,
			lambda: minimum.shortfall * t.typical.lambda,
			mu:     (t.limit.excess(minimum.figures) + t.limit.margin) * t.typical.mu,
		},
	}
}

func (t *tree) solveMaster() {
	t.dual.dualSimplex(t.dual.newestCut, t.noise)
}

// degeneratePivot brings the newest cut into the basis in place of the box's face at λ = 0.
// Units that cost nothing at the margin put the dual's maximum there, where that cut is tight but
// not violated. Yet only a blend with its dispatch meets the balance.
func (t *tree) degeneratePivot() {
	d := &t.dual
	cut := d.newestCut

	risesAwayFromZero := d.lambdaSign*d.constraints[cut].normal.lambda > 0
	tight := !d.inBasis(cut) && d.slack(cut) <= t.noise
	if !risesAwayFromZero || !tight || !t.lambdaSignBinds() {
		return
	}

	pivoted := d.pivot(cut)
	if pivoted {
		t.solveMaster()
	}
}
