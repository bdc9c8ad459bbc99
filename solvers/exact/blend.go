package exact

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

// blend is the mixture of the dispatches at the dual's corner.
type blend struct {
	output []float64
	draft  *dispatch.Draft
	// lastStep is where the blend lay from the anchor before the anchor last
	// moved, and stride the share of that step which it took.
	lastStep []float64
	stride   float64
}

func newBlend(f *dispatch.Fleet) blend {
	return blend{output: make([]float64, len(f.Low)), lastStep: make([]float64, len(f.Low)), draft: f.NewDraft(f.Low)}
}

func (b *blend) forgetSteps() { b.stride = 0 }

// moveAnchor steps the loss's anchor towards the blend. Aitken's rule shortens
// the stride when full steps would oscillate, as they do with linear costs.
func (b *blend) moveAnchor(anchor []float64) {
	var along, squared float64
	for i, last := range b.lastStep {
		step := b.output[i] - anchor[i]
		along, squared = along-last*(step-last), squared+(step-last)*(step-last)
		b.lastStep[i] = step
	}
	if b.stride == 0 || squared == 0 || along <= 0 {
		b.stride = 1
	} else {
		b.stride = min(max(b.stride*along/squared, 0.02), 1)
	}
	for i, step := range b.lastStep {
		anchor[i] += b.stride * step
	}
}

// repaired returns the blend made feasible by any means. The next call overwrites it.
func (b *blend) repaired(seed uint64) []float64 {
	b.draft.Reset(b.output)
	b.draft.Repair(seed)
	return b.draft.Output
}

// part is one dispatch of a blend.
type part struct {
	weight  float64
	choices []choice
}

// mix sets the blend's output, keeping the limit by a further margin, and returns its parts.
func (t *tree) mix(margin float64) (parts [3]part, count int) {
	sum := 0.0
	for i, k := range t.dual.corner {
		if w := t.dual.weight(i, margin*t.typical[1]); k >= walls && w > 0 {
			parts[count], count, sum = part{w, t.dual.choices[k]}, count+1, sum+w
		}
	}
	if count == 0 {
		parts[0], count, sum = part{1, t.dual.choices[t.dual.newest]}, 1, 1
	}
	for k := range count {
		parts[k].weight /= sum
	}
	for i := range t.blend.output {
		base := parts[0].choices[i].p
		p := base
		for _, other := range parts[1:count] {
			p += other.weight * (other.choices[i].p - base)
		}
		t.blend.output[i] = min(max(p, t.spans[i].from.p), t.spans[i].to.p)
	}
	return parts, count
}

// split is where to divide a node, and how far its relaxation is from the truth.
type split struct {
	unit  int32    // -1 if no split would help
	edges [2]place // the top of the lower child and the bottom of the upper
	// curveError is the part of the node's gap due to curves that are not
	// convex, and lossError the part due to the loss's anchor.
	curveError, lossError float64
}

// examine offers the blend as a dispatch, and finds the unit to split. Where the
// Lagrangian is flat, a unit's error in the goal can cancel its error in the
// limit or the balance; a strict look does not let it. If the loss's anchor
// would not settle, a unit may be split for its part in the loss.
func (t *tree) examine(strict, unanchored bool) split {
	parts, count := t.mix(0)
	s, worst := split{unit: -1}, t.noise
	pr, lambda := t.pricesAt(t.dual.peak), t.dual.peak[0]*t.typical[0]
	mu := max(t.dual.peak[1], 1e-3) * t.typical[1]
	// A miss in the balance costs something to mend even where λ is zero.
	missPrice := max(math.Abs(lambda), 1e-3*t.typical[0])
	var total figures
	var missed float64
	allowed := true
	for i, x := range t.blend.output {
		cells := t.cells[i]
		low, high := parts[0].choices[i].place, parts[0].choices[i].place
		var relaxed figures
		bent := -t.balance.quad[i] * x * x
		for _, p := range parts[:count] {
			c := &p.choices[i]
			if c.before(low) {
				low = c.place
			} else if high.before(c.place) {
				high = c.place
			}
			relaxed = figures{relaxed.cost + p.weight*c.cost, relaxed.emission + p.weight*c.emission}
			bent += p.weight * t.balance.quad[i] * c.p * c.p
		}
		k, truth := low.cell, parts[0].choices[i].figures
		if low != high || cells[k].piece.ExpAmp < 0 {
			k = min(locate(cells, low.cell, x), high.cell)
			truth.cost, truth.emission = cells[k].piece.At(x)
		}
		total = figures{total.cost + truth.cost, total.emission + truth.emission}
		shortBy := pr.onCost*(truth.cost-relaxed.cost) + pr.onEmission*(truth.emission-relaxed.emission) - lambda*bent
		if strict {
			shortBy = max(t.value(truth)-t.value(relaxed), 0) + mu*max(t.limitedPart(truth)-t.limitedPart(relaxed), 0) + missPrice*math.Abs(bent)
		}
		if inZone := min(cells[k].low.p-x, x-cells[max(k-1, 0)].high.p); inZone > 0 {
			allowed, shortBy = false, max(shortBy, 0)+inZone*t.typical[0]
		}
		s.curveError += max(shortBy, 0)
		at := x
		if t.fleet.B != nil {
			miss := t.balance.miss(t.fleet, t.blend.output, i)
			if missed += miss; unanchored && missPrice*math.Abs(miss) > shortBy {
				shortBy, at = missPrice*math.Abs(miss), (t.spans[i].from.p+t.spans[i].to.p)/2
				low, high = t.spans[i].from, t.spans[i].to
			}
		}
		if shortBy > worst {
			if edges, ok := divide(cells, &t.spans[i], low, high, at); ok {
				s.unit, s.edges, worst = int32(i), edges, shortBy
			}
		}
	}
	s.lossError = missPrice * math.Abs(missed)
	t.offer(total, allowed)
	return s
}

// divide returns two edges that split a span near p and part the places low and high.
func divide(cells []cell, s *span, low, high place, p float64) (edges [2]place, ok bool) {
	k := min(max(locate(cells, low.cell, p), low.cell), high.cell)
	if cells[low.cell].piece != cells[high.cell].piece {
		// Cut between two pieces, at whichever end of p's piece is nearer.
		piece, first := cells[k].piece, k
		for first > low.cell && cells[first-1].piece == piece {
			first--
		}
		if k = cells[k].last; k >= high.cell || first > low.cell && p-piece.Low < piece.High-p {
			k = first - 1
		}
		return [2]place{{k, cells[k].high.p}, {k + 1, cells[k+1].low.p}}, true
	}
	// A cut very near one end would leave nearly the same node to solve again.
	const narrowest, leastShare = 1e-9, 0.02
	if high.p-low.p < narrowest {
		low, high = s.from, s.to
	}
	p = min(max(p, low.p+leastShare*(high.p-low.p)), high.p-leastShare*(high.p-low.p))
	k = min(locate(cells, low.cell, p), high.cell)
	if p-s.from.p < narrowest || s.to.p-p < narrowest {
		return edges, false
	}
	at := place{k, min(max(p, cells[k].low.p), cells[k].high.p)}
	return [2]place{at, at}, s.from.before(at) && at.before(s.to)
}
