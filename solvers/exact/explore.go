package exact

import (
	"math"
	"slices"
)

const (
	// nodeRadius is the first step, in typical sizes, from a parent's multipliers.
	nodeRadius = 0.02
	// mostAnchors is how often one node may move the anchor of the loss.
	mostAnchors = 40
)

// explore bounds a node, and then closes or splits it.
func (t *tree) explore(e entry) {
	if !t.enter(e.id) {
		return
	}
	n, d := t.nodes[e.id], &t.dual
	d.proven, d.side = e.bound, n.side
	copy(t.balance.anchor, n.anchor)
	radius := nodeRadius
	if n.parent < 0 {
		radius = 0.5
	}
	t.refit(n.multipliers, radius)
	split := t.tighten(min(1e-4*t.scale, (t.cutoff()-e.bound)/8))
	switch {
	case d.reached >= t.cutoff():
		t.floor = min(t.floor, d.proven)
	case t.evaluations >= t.budget:
		t.open.push(entry{d.proven, e.id})
	case split.unit < 0: // nothing is left that splitting could resolve
		t.floor = min(t.floor, d.proven)
	default:
		child := node{parent: e.id, unit: split.unit, multipliers: d.peak, side: d.side}
		if t.fleet.B != nil {
			child.anchor = slices.Clone(t.blend.output)
		}
		for k, edge := range split.edges {
			child.edge, child.below = edge, k == 0
			t.open.push(entry{d.proven, int32(len(t.nodes))})
			t.nodes = append(t.nodes, child)
		}
	}
}

// refit fits the loss at the anchor and starts the dual afresh.
func (t *tree) refit(at [2]float64, radius float64) {
	if t.dual.side > 0 {
		t.balance.fit(t.fleet, t.flattest)
	} else if t.dual.side < 0 {
		t.balance.fit(t.fleet, t.steepest)
	}
	t.restart(at, radius)
}

// tighten works on whichever is furthest from exact, the dual or the loss's
// anchor, until only a split can help. It returns that split.
func (t *tree) tighten(precision float64) split {
	d, anchors, turned := &t.dual, 0, false
	t.blend.forgetSteps()
	for {
		finest := t.slack() / 4
		t.ascend(max(precision, finest))
		if d.reached >= t.cutoff() || t.evaluations >= t.budget {
			if t.best == nil {
				t.mix(0)
			}
			return split{unit: -1}
		}
		if !turned && t.wantsOtherSide() {
			d.side, turned = -d.side, true
			t.refit(d.peak, nodeRadius)
			continue
		}
		s := t.examine(precision <= finest, anchors == mostAnchors)
		switch unresolved := d.unresolved(); {
		case d.reached >= t.cutoff():
			return s
		case s.lossError > max(s.curveError/4, unresolved, finest) && anchors < mostAnchors:
			anchors, turned, precision = anchors+1, false, min(precision, s.lossError/50)
			t.blend.moveAnchor(t.balance.anchor)
			t.refit(d.peak, min(nodeRadius, math.Sqrt(s.lossError/t.scale)))
		case s.unit >= 0 && s.curveError+s.lossError > 2*unresolved || precision <= finest:
			return s
		default:
			precision = min(precision, unresolved) / 16
		}
	}
}
