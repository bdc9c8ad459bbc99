package exact

import (
	"math"
	"slices"
)

const (
	// The trust region's first radius. A child's multipliers are near its parent's, but the root's are a guess.
	rootRadius  = 0.5
	childRadius = 0.02

	// mostRelinearisations is how often one node may move the loss's linearisation point.
	mostRelinearisations = 40
)

// Most nodes are branched on, and need only a rough bound. So a node's dual is solved to a coarse
// precision first, and more finely only while it hides what to do next.
const (
	coarsestPrecision = 1e-4 // of the objective's typical value
	firstGapParts     = 8    // the first precision is at most one such part of the node's gap
	finestGapParts    = 4    // the finest is one such part of the gap that counts as closed
	lossErrorParts    = 50   // after a relinearisation it is at most one such part of the loss's error
	refinement        = 16   // each other round divides it by this
)

// node is a restriction of its parent to one side of a place on one unit.
type node struct {
	parent int32
	unit   int32
	edge   place
	down   bool // the restriction is P ≤ edge, and otherwise P ≥ edge

	// The warm start, from where the parent finished.
	multipliers        multipliers
	lambdaSign         float64
	linearisationPoint []float64
}

func (n *node) isRoot() bool {
	return n.parent == none
}

// explore bounds a node, and then closes it or branches.
func (t *tree) explore(open openNode) {
	feasible := t.narrowSpans(open.id)
	if !feasible {
		return
	}

	t.warmStart(open)

	gap := t.cutoff() - open.bound
	precision := min(coarsestPrecision*t.typicalValue, gap/firstGapParts)
	branch := t.solveRelaxation(precision)
	bound := t.dual.bound

	switch {
	case t.fathomed():
		t.closedBound = min(t.closedBound, bound)
	case t.outOfBudget():
		t.open.add(openNode{bound: bound, id: open.id})
	case branch.unit == none: // nothing is left that branching could resolve
		t.closedBound = min(t.closedBound, bound)
	default:
		t.addChildren(open.id, branch)
	}
}

// warmStart begins a node's dual where its parent's finished.
func (t *tree) warmStart(open openNode) {
	n := &t.nodes[open.id]

	t.dual.bound = open.bound
	t.dual.lambdaSign = n.lambdaSign
	t.balance.setPoint(n.linearisationPoint)

	radius := childRadius
	if n.isRoot() {
		radius = rootRadius
	}

	t.relinearise(n.multipliers, radius)
}

func (t *tree) addChildren(parent int32, b branch) {
	child := node{
		parent:      parent,
		unit:        b.unit,
		multipliers: t.dual.best,
		lambdaSign:  t.dual.lambdaSign,
	}
	if t.hasLossMatrix() {
		child.linearisationPoint = slices.Clone(t.blend)
	}

	child.edge = b.downTo
	child.down = true
	t.addNode(child, t.dual.bound)

	child.edge = b.upFrom
	child.down = false
	t.addNode(child, t.dual.bound)
}

// fathomed reports whether the node in hand is known to hold nothing worth finding.
func (t *tree) fathomed() bool {
	return t.dual.bestValue >= t.cutoff()
}

// relinearise relaxes the loss at the linearisation point, for the sign that λ keeps to.
// That changes the dual function, so the dual starts afresh.
func (t *tree) relinearise(start multipliers, radius float64) {
	switch {
	case t.dual.lambdaSign > 0:
		t.balance.linearise(t.fleet, t.flattest)
	case t.dual.lambdaSign < 0:
		t.balance.linearise(t.fleet, t.steepest)
	}

	t.restartDual(start, radius)
}

// solveRelaxation works on whichever is further from exact, the dual or the loss's
// linearisation, until only branching can help. It returns where to branch.
func (t *tree) solveRelaxation(precision float64) branch {
	d := &t.dual
	relinearisations := 0
	signFlipped := false

	for {
		finest := t.absoluteGap() / finestGapParts
		t.maximiseDual(max(precision, finest))

		if t.fathomed() || t.outOfBudget() {
			if t.incumbent == nil {
				t.setBlend(0) // the search may end here, and must have a dispatch to give
			}

			return branch{unit: none}
		}

		if !signFlipped && t.lambdaSignBinds() {
			signFlipped = true
			d.lambdaSign = -d.lambdaSign
			t.relinearise(d.best, childRadius)

			continue
		}

		atFinest := precision <= finest
		canRelinearise := relinearisations < mostRelinearisations

		found := t.assessBlend(branchingRule{strict: atFinest, onLoss: !canRelinearise})
		t.offerBlend(found.figures, found.inZone)

		dualError := d.uncertainty()

		switch {
		case t.fathomed():
			return found.branch

		case canRelinearise && found.lossErrorLeads(max(dualError, finest)):
			relinearisations++
			signFlipped = false
			precision = min(precision, found.lossError/lossErrorParts)
			t.relineariseTowardsBlend(found.lossError)

		case atFinest || found.worthBranching(dualError):
			return found.branch

		default:
			precision = min(precision, dualError) / refinement
		}
	}
}

// relineariseTowardsBlend is a step of successive linearisation. The loss's error is of second order
// in the step, so the multipliers should move by about its square root.
func (t *tree) relineariseTowardsBlend(lossError float64) {
	t.balance.movePoint(t.blend)

	radius := min(childRadius, math.Sqrt(lossError/t.typicalValue))
	t.relinearise(t.dual.best, radius)
}
