package exact

import "math"

const (
	// leastPrice is the least that a miss in the balance or the limit is charged, in typical multipliers.
	// It costs something to mend even where its multiplier is zero.
	leastPrice = 1e-3

	// narrowestMW is the least width of a child's interval.
	narrowestMW = 1e-9

	// leastBranchShare keeps a branching point from the ends of the interval that it divides.
	// One very near an end would leave nearly the same node to solve again.
	leastBranchShare = 0.02
)

// branch divides a node in two on one unit's output: P ≤ downTo, or P ≥ upFrom.
type branch struct {
	unit           int32 // none if no branch would help
	downTo, upFrom place
}

// branchingRule says how a unit's error is measured. The unit with the largest is branched on.
type branchingRule struct {
	// strict keeps a unit's error in the goal from cancelling its error in the
	// limit or the balance, as it can where the Lagrangian is flat.
	strict bool
	// onLoss lets a unit be branched on for its part in the loss's error.
	// It is for a node whose linearisation point would not settle.
	onLoss bool
}

// assessment is how far a node's relaxation is from the truth at the blend, and what to do about it.
type assessment struct {
	branch branch

	// curveError is the part of the node's gap due to curves that are not
	// convex, and lossError the part due to the loss's linearisation.
	curveError float64
	lossError  float64

	figures figures // the blend's true ones
	inZone  bool    // some unit's output is prohibited
}

// lossErrorLeads reports whether the loss's error is above a floor, and large beside the curves'.
// It need not be the larger of the two, since relinearising is cheaper than branching.
func (a *assessment) lossErrorLeads(floor float64) bool {
	return a.lossError > max(a.curveError/4, floor)
}

// worthBranching reports whether clearly more of the gap is the relaxation's than is the unfinished dual's.
func (a *assessment) worthBranching(dualError float64) bool {
	return a.branch.unit != none && a.curveError+a.lossError > 2*dualError
}

// errorPrices turn a unit's errors in cost, emission and MW into an error in the objective.
type errorPrices struct {
	lagrangian weights
	lambda     float64

	// The sizes of the multipliers, held above leastPrice.
	onBalance float64
	onLimit   float64
}

func (t *tree) errorPrices() errorPrices {
	at := t.unscaled(t.dual.best)

	return errorPrices{
		lagrangian: t.lagrangianWeights(at.mu),
		lambda:     at.lambda,
		onBalance:  max(math.Abs(at.lambda), leastPrice*t.typical.lambda),
		onLimit:    max(t.dual.best.mu, leastPrice) * t.typical.mu,
	}
}

// assessBlend sets the blend, measures its errors, and finds the unit to branch on.
func (t *tree) assessBlend(rule branchingRule) assessment {
	parts := t.setBlend(0)
	price := t.errorPrices()

	found := assessment{branch: branch{unit: none}}
	largestError := t.noise
	lossErrorMW := 0.0

	var u unitBlend
	for i := range t.blend {
		t.blendUnit(parts, i, &u)
		unitError := t.curveError(&u, &price, rule.strict)

		found.figures = found.figures.plus(u.actual)
		found.curveError += max(unitError, 0)
		found.inZone = found.inZone || u.zoneDepth > 0

		// A branch for a curve parts the outputs that were blended.
		apart := u.spread
		near := u.output

		if t.hasLossMatrix() {
			errorMW := t.balance.unitError(t.fleet, t.blend, i)
			lossErrorMW += errorMW

			// A branch for the loss bisects the unit's span.
			lossError := price.onBalance * math.Abs(errorMW)
			if rule.onLoss && lossError > unitError {
				unitError = lossError
				apart = t.spans[i].interval
				near = (apart.from.p + apart.to.p) / 2
			}
		}

		if unitError > largestError {
			b := t.branchOn(i, apart, near)
			if b.unit != none {
				found.branch = b
				largestError = unitError
			}
		}
	}

	found.lossError = price.onBalance * math.Abs(lossErrorMW)

	return found
}

// curveError returns how far a unit's term of the Lagrangian at its blended output is above the blend
// of that term. A unit in a prohibited zone is also charged for the way out of it.
func (t *tree) curveError(u *unitBlend, price *errorPrices, strict bool) float64 {
	var total float64

	if strict {
		inValue := max(t.value(u.actual)-t.value(u.relaxed), 0)
		inLimit := max(t.limit.of(u.actual)-t.limit.of(u.relaxed), 0)
		total = inValue + price.onLimit*inLimit + price.onBalance*math.Abs(u.balanceError)
	} else {
		total = price.lagrangian.of(u.actual.minus(u.relaxed)) - price.lambda*u.balanceError
	}

	if u.zoneDepth > 0 {
		total = max(total, 0) + u.zoneDepth*t.typical.lambda
	}

	return total
}

// branchOn divides a unit's span near p, so that the two ends of apart fall in different children.
// The branch's unit is none if the span is too narrow for that.
func (t *tree) branchOn(unit int, apart interval, p float64) branch {
	cells := t.cells[unit]

	if cells[apart.from.cell].piece != cells[apart.to.cell].piece {
		k := cellBelowPieceEdge(cells, apart, p)

		return branch{
			unit:   int32(unit),
			downTo: place{cell: k, p: cells[k].high.p},
			upFrom: place{cell: k + 1, p: cells[k+1].low.p},
		}
	}

	at, ok := branchingPoint(cells, t.spans[unit].interval, apart, p)
	if !ok {
		return branch{unit: none}
	}

	return branch{unit: int32(unit), downTo: at, upFrom: at}
}

// cellBelowPieceEdge finds the nearer end of p's piece, of those that lie inside apart.
// It returns the cell just below that end.
func cellBelowPieceEdge(cells []cell, apart interval, p float64) int32 {
	k := apart.locate(cells, p)
	piece := cells[k].piece
	last := cells[k].lastOfPiece

	first := k
	for first > apart.from.cell && cells[first-1].piece == piece {
		first--
	}

	lowEndInside := first > apart.from.cell
	highEndInside := last < apart.to.cell
	lowEndNearer := p-piece.Low < piece.High-p

	if !highEndInside || (lowEndInside && lowEndNearer) {
		return first - 1
	}

	return last
}

// branchingPoint returns a place near p that is well inside apart, and reports whether it leaves
// some of the whole interval on each side.
func branchingPoint(cells []cell, whole, apart interval, p float64) (place, bool) {
	if apart.to.p-apart.from.p < narrowestMW {
		apart = whole
	}

	inset := leastBranchShare * (apart.to.p - apart.from.p)
	p = clamp(p, apart.from.p+inset, apart.to.p-inset)
	if p-whole.from.p < narrowestMW || whole.to.p-p < narrowestMW {
		return place{}, false
	}

	k := apart.locate(cells, p)
	at := place{cell: k, p: clamp(p, cells[k].low.p, cells[k].high.p)}

	return at, whole.from.before(at) && at.before(whole.to)
}
