package exact

import (
	"math"
	"slices"
)

// negligibleMW is the miss in the balance that the dual does not try to price out.
const negligibleMW = 2e-8

// dual raises the Lagrangian bound of one node. Its multipliers are λ on the
// balance and μ on the limit, each divided by its typical size.
type dual struct {
	envelope
	// choices holds the dispatch behind each tangent.
	choices [walls + mostTangents][]choice
	newest  int
	latest  [2]float64 // where the newest tangent touches
	offset  float64    // taken off every tangent's height, to keep the differences precise
	// side is the sign that λ keeps to when there are losses, and otherwise 0.
	side   float64
	centre [2]float64
	radius [2]float64

	// reached is the highest value of the dual so far, at peak, for a limit that
	// is tightened by the tree's margin. proven is the best bound for the true
	// limit, less an allowance for rounding.
	reached, proven float64
	peak            [2]float64
}

// restart forgets the tangents and takes the first at the given multipliers.
func (t *tree) restart(at [2]float64, radius float64) {
	d := &t.dual
	if d.side*at[0] < 0 {
		at[0] = 0
	}
	d.centre, d.radius, d.reached = at, [2]float64{radius, radius}, math.Inf(-1)
	d.reset(at, at)
	for wall := range walls {
		t.placeWall(wall)
	}
	t.touch(at)
	d.begin(d.newest)
	d.settle(d.newest, t.noise)
}

// placeWall puts a wall at the radius from the centre, unless a sign bars it.
// It reports whether the wall moved.
func (t *tree) placeWall(wall int) bool {
	d, axis := &t.dual, wall/2
	outward := float64(1 - 2*(wall%2))
	height := min(outward*d.centre[axis]+d.radius[axis]*(1+math.Abs(d.centre[axis])), t.farthest[axis])
	switch {
	case axis == 0 && d.side == -outward, wall == limitCeiling && !t.limited:
		height = 0
	case wall == limitFloor:
		height = min(height, 0)
	}
	moved := height != d.planes[wall].height
	d.planes[wall].height = height
	return moved
}

// touch evaluates the Lagrangian and adds its tangent.
func (t *tree) touch(at [2]float64) {
	d := &t.dual
	d.newest, d.latest = d.room(), at
	if d.choices[d.newest] == nil {
		d.choices[d.newest] = make([]choice, len(t.spans))
	}
	choices, lambda := d.choices[d.newest], at[0]*t.typical[0]
	pr, mu := t.pricesAt(at), max(at[1], 0)*t.typical[1]
	var total figures
	least, shortfall := lambda*t.balance.constant-mu*t.most, t.balance.constant
	for i := range t.spans {
		linear, quad, c := t.balance.linear[i], t.balance.quad[i], &choices[i]
		pr.linear, pr.quad = lambda*linear, lambda*quad
		least += minimise(t.cells[i], &t.spans[i], &pr, c)
		total.cost += c.cost
		total.emission += c.emission
		shortfall += c.p * (linear + quad*c.p)
	}
	t.evaluations++

	// A λ of the wrong sign, which rounding could give, would not make the loss a relaxation.
	if d.side*lambda >= 0 {
		size := pr.onCost*t.size.cost + pr.onEmission*t.size.emission + math.Abs(lambda)*t.sizeMW + mu*math.Abs(t.most)
		d.proven = max(d.proven, least-t.rounding*size)
	}
	if len(d.planes) == walls+1 {
		d.offset = t.value(total)
	}
	if value := least + mu*t.margin; value > d.reached {
		d.reached, d.peak = value, at
	}
	d.planes[d.newest] = plane{t.value(total) - d.offset, [3]float64{1, shortfall * t.typical[0], (t.excess(total) + t.margin) * t.typical[1]}}
}

func (t *tree) pricesAt(at [2]float64) prices {
	mu := max(at[1], 0) * t.typical[1]
	return prices{onCost: t.goal.CostWeight + mu*t.limitOn.cost, onEmission: t.goal.EmissionWeight + mu*t.limitOn.emission}
}

// unresolved returns how much higher than it has reached the dual might yet go.
func (d *dual) unresolved() float64 { return d.offset + d.top - d.reached }

// ascend adds tangents until the node is cut off, or its dual is known to within
// the precision, or the work runs out.
func (t *tree) ascend(precision float64) {
	d, improved := &t.dual, false
	for steps := 0; steps < 200 && d.reached < t.cutoff() && t.evaluations < t.budget; steps++ {
		// A nearly flat tangent can point at λ = 0 wrongly, so look before turning there.
		converged := d.unresolved() <= precision && (d.latest[0] == 0 || !t.wantsOtherSide())
		if (converged || improved) && t.widen() {
			d.settle(d.newest, t.noise)
		} else if converged {
			return
		}
		before := d.reached
		t.touch(d.inBox(d.multipliers))
		improved = d.reached > before
		d.settle(d.newest, t.noise)
		t.degeneratePivot()
	}
}

// degeneratePivot swaps the newest tangent for the wall at λ = 0. Units that cost nothing at the margin put the
// dual's peak there, where that tangent only touches the corner. Yet only a blend with it meets the balance.
func (t *tree) degeneratePivot() {
	d := &t.dual

	pullsAway := d.side*d.planes[d.newest].normal[1] > 0
	touches := !slices.Contains(d.corner[:], d.newest) && d.clearance(d.newest) <= t.noise
	if !pullsAway || !touches || !t.wantsOtherSide() {
		return
	}

	pivoted := d.exchange(d.newest)
	if pivoted {
		d.settle(d.newest, t.noise)
	}
}

func (d *dual) inBox(at [2]float64) [2]float64 {
	for axis := range at {
		at[axis] = min(max(at[axis], -d.planes[2*axis+1].height), d.planes[2*axis].height)
	}
	return at
}

// pressing reports whether the i-th plane of the corner is a wall that keeps the
// blend from meeting the balance or the limit.
func (t *tree) pressing(i int) bool {
	wall := t.dual.corner[i]
	if wall >= walls {
		return false
	}
	negligible := [2]float64{negligibleMW, t.margin / 2}
	return t.dual.weight(i, 0) > negligible[wall/2]*t.typical[wall/2]
}

// widen moves outward each wall that presses, and reports whether any moved.
func (t *tree) widen() (moved bool) {
	for i, wall := range t.dual.corner {
		if !t.pressing(i) {
			continue
		}
		radius := &t.dual.radius[wall/2]
		if *radius *= 4; t.placeWall(wall) {
			moved = true
		} else {
			*radius /= 4
		}
	}
	return moved
}

// wantsOtherSide reports whether λ is held at zero by the sign that it must keep.
func (t *tree) wantsOtherSide() bool {
	for i, wall := range t.dual.corner {
		if t.pressing(i) && (wall == balanceFloor && t.dual.side > 0 || wall == balanceCeiling && t.dual.side < 0) {
			return true
		}
	}
	return false
}
