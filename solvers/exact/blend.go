package exact

// part is one dispatch of a blend, which is a convex combination of the dispatches behind the master's basis.
// It is the primal solution that Dantzig-Wolfe decomposition recovers.
type part struct {
	weight  float64
	choices []choice
}

// setBlend sets each unit's output in the blend that keeps the limit by a further margin.
// It returns the blend's parts, which the next call overwrites.
func (t *tree) setBlend(margin float64) []part {
	parts := t.blendParts(margin)

	for i := range t.blend {
		// Summing steps from the first part keeps an output exact where all the parts agree.
		first := parts[0].choices[i].p
		p := first
		for _, other := range parts[1:] {
			p += other.weight * (other.choices[i].p - first)
		}

		t.blend[i] = clamp(p, t.spans[i].from.p, t.spans[i].to.p)
	}

	return parts
}

// blendParts returns the dispatches of the cuts in the basis, with weights that sum to 1.
func (t *tree) blendParts(margin float64) []part {
	d := &t.dual
	parts := t.parts[:0]
	sum := 0.0

	for i, k := range d.basis {
		weight := d.weight(i, margin*t.typical.mu)
		if isCut(k) && weight > 0 {
			parts = append(parts, part{weight: weight, choices: d.choices[k]})
			sum += weight
		}
	}

	if len(parts) == 0 {
		return append(parts, part{weight: 1, choices: d.choices[d.newestCut]})
	}

	for k := range parts {
		parts[k].weight /= sum
	}

	return parts
}

// unitBlend is one unit's share of a blend, as the relaxation sees it and as it truly is.
type unitBlend struct {
	output float64
	// spread reaches from the unit's lowest output in any part to its highest.
	spread interval

	// relaxed is the blend of the parts' figures, and actual the figures at the blended output.
	relaxed figures
	actual  figures

	// balanceError is the same difference in the relaxed balance, in MW:
	//
	//	Σ weight·quad·P² - quad·output²
	balanceError float64

	// zoneDepth is how far inside a prohibited zone the output is, in MW. It is not positive outside one.
	zoneDepth float64
}

// blendUnit fills in u for one unit.
func (t *tree) blendUnit(parts []part, unit int, u *unitBlend) {
	output := t.blend[unit]
	quad := t.balance.quad[unit]
	first := &parts[0].choices[unit]

	spread := interval{from: first.place, to: first.place}
	balanceError := -quad * output * output
	var relaxed figures

	for _, part := range parts {
		c := &part.choices[unit]
		if c.before(spread.from) {
			spread.from = c.place
		} else if spread.to.before(c.place) {
			spread.to = c.place
		}

		relaxed = relaxed.plus(c.figures.times(part.weight))
		balanceError += part.weight * quad * c.p * c.p
	}

	// Where all the parts agree their figures are the true ones, unless they are on a chord.
	cells := t.cells[unit]
	k := spread.from.cell
	actual := first.figures

	if spread.from != spread.to || cells[k].hasConcaveExp() {
		k = spread.locate(cells, output)
		actual.cost, actual.emission = cells[k].piece.At(output)
	}

	cellBelow := &cells[max(k-1, 0)]

	u.output = output
	u.spread = spread
	u.relaxed = relaxed
	u.actual = actual
	u.balanceError = balanceError
	u.zoneDepth = min(cells[k].low.p-output, output-cellBelow.high.p)
}
