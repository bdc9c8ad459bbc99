package exact

import "math"

const (
	// negligibleMW is the miss in the balance that the dual does not try to price out.
	negligibleMW = 2e-8

	// regionGrowth multiplies the radius of a trust region that holds a multiplier back.
	regionGrowth = 4
)

// trustRegion is the box that the multipliers stay in, without which the first few cuts would send
// them to infinity. For each multiplier m,
//
//	|m - centre| ≤ radius·(1 + |centre|)
//
// It follows Marsten, Hogan and Blankenship, "The boxstep method for large-scale optimization",
// except that a box which binds is widened and not moved.
type trustRegion struct {
	centre multipliers
	radius multipliers
}

func (t *tree) centreRegion(centre multipliers, radius float64) {
	d := &t.dual
	d.region = trustRegion{centre: centre, radius: multipliers{lambda: radius, mu: radius}}

	for face := range boxFaces {
		d.constraints[face].height = t.faceHeight(face)
	}
}

// faceHeight returns how far out a face of the box is: a ceiling itself, or the negative of a floor.
// That is the edge of the trust region, unless a multiplier's sign or largest size comes first.
func (t *tree) faceHeight(face int) float64 {
	d := &t.dual
	centre := d.region.centre
	lambdaReach := d.region.radius.lambda * (1 + math.Abs(centre.lambda))
	muReach := d.region.radius.mu * (1 + math.Abs(centre.mu))

	switch {
	case t.keepsLambdaSign(face):
		return 0
	case face == lambdaCeiling:
		return min(centre.lambda+lambdaReach, t.largest.lambda)
	case face == lambdaFloor:
		return min(-centre.lambda+lambdaReach, t.largest.lambda)
	case face == muFloor:
		return min(-centre.mu+muReach, 0)
	case t.limit.applies():
		return min(centre.mu+muReach, t.largest.mu)
	}

	return 0 // with no limit, μ's ceiling meets its floor
}

// keepsLambdaSign reports whether a constraint is the face that stays at λ = 0.
func (t *tree) keepsLambdaSign(k int) bool {
	sign := t.dual.lambdaSign

	return (k == lambdaFloor && sign > 0) || (k == lambdaCeiling && sign < 0)
}

// faceBinds reports whether the i-th constraint of the basis is a face of the box that keeps the blend
// from meeting the balance or the limit. A face's weight is how far the blend misses, in scaled terms.
func (t *tree) faceBinds(i int) bool {
	weight := t.dual.weight(i, 0)

	switch t.dual.basis[i] {
	case lambdaCeiling, lambdaFloor:
		return weight > negligibleMW*t.typical.lambda
	case muCeiling, muFloor:
		// A blend that uses up half of the margin still keeps the limit.
		return weight > t.limit.margin/2*t.typical.mu
	}

	return false
}

// lambdaSignBinds reports whether λ is held at zero by the sign that it must keep.
func (t *tree) lambdaSignBinds() bool {
	for i, k := range t.dual.basis {
		if t.keepsLambdaSign(k) && t.faceBinds(i) {
			return true
		}
	}

	return false
}

// widenRegion moves outward each face that binds, and reports whether any moved.
func (t *tree) widenRegion() bool {
	widened := false

	for i, face := range t.dual.basis {
		if t.faceBinds(i) {
			moved := t.moveOutward(face)
			widened = widened || moved
		}
	}

	return widened
}

// moveOutward grows the radius behind a face, unless the face can go no further. It reports whether it moved.
func (t *tree) moveOutward(face int) bool {
	d := &t.dual
	before := d.region.radius

	if face == lambdaCeiling || face == lambdaFloor {
		d.region.radius.lambda *= regionGrowth
	} else {
		d.region.radius.mu *= regionGrowth
	}

	height := t.faceHeight(face)
	moved := height != d.constraints[face].height
	d.constraints[face].height = height

	if !moved {
		d.region.radius = before
	}

	return moved
}
