package boxes

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// Path is a box for each hour. It is nil if there is no path.
type Path []*box

// ShortestPath returns the path of least value. It is valid until the next refinement.
func (p *Partition) ShortestPath() Path {
	for t, boxes := range p.hours {
		for _, b := range boxes {
			p.link(t, b)
		}

		// A box that no path reaches holds no plan.
		boxes = slices.DeleteFunc(boxes, func(b *box) bool { return t > 0 && b.before == nil })
		slices.SortStableFunc(boxes, func(a, b *box) int { return cmp.Compare(a.distance, b.distance) })
		p.hours[t] = boxes
	}

	last := p.hours[p.Hours-1]
	if len(last) == 0 {
		return nil
	}

	var path Path
	for b := last[0]; b != nil; b = b.before {
		path = append(path, b)
	}
	slices.Reverse(path)

	return path
}

// link finds the shortest path to a box. Those of the hour before are in order of distance.
func (p *Partition) link(t int, b *box) {
	const comparisonsEach = 20 // for as much time as one minimisation

	b.before = nil
	b.distance = b.least

	if t == 0 {
		return
	}

	for k, before := range p.hours[t-1] {
		if p.reaches(before, b) {
			b.before = before
			b.distance += before.distance
			p.work += 1 + k/comparisonsEach

			return
		}
	}
}

// reaches reports whether each unit can ramp from somewhere in one box to somewhere in the next.
func (p *Partition) reaches(from, to *box) bool {
	for i := range p.Fleet {
		u := &p.Fleet[i]
		leastRise := to.low[i] - from.high[i]
		leastFall := from.low[i] - to.high[i]

		if leastRise > u.Up+dispatch.Tolerance || leastFall > u.Down+dispatch.Tolerance {
			return false
		}
	}

	return true
}

// Value returns the path's value, which no plan is below. With no path it is minus infinity: a plan is known to exist.
func (path Path) Value() float64 {
	if path == nil {
		return math.Inf(-1)
	}

	return path[len(path)-1].distance
}

// Outputs returns where each box of the path is least, or nil if that is not known for all.
func (path Path) Outputs() [][]float64 {
	var outputs [][]float64
	for _, b := range path {
		if b.output == nil {
			return nil
		}

		outputs = append(outputs, b.output)
	}

	return outputs
}

// Refine splits the boxes on either side of each ramp that a path's outputs break, so
// that no path joins those outputs again. It reports whether there was any.
func (p *Partition) Refine(path Path) (refined bool) {
	// Each side gives up a little under half of the overshoot, so that what is left still cannot be crossed.
	const share = 0.49

	outputs := path.Outputs()

	for t := 1; t < len(outputs); t++ {
		unit, overshoot := p.worstRamp(outputs[t-1], outputs[t])
		if (1-2*share)*overshoot <= dispatch.Tolerance {
			continue
		}

		from, to := outputs[t-1][unit], outputs[t][unit]
		step := math.Copysign(share*overshoot, to-from)

		p.split(t-1, path[t-1], unit, from+step)
		p.split(t, path[t], unit, to-step)
		refined = true
	}

	return refined
}

// worstRamp returns the unit that breaks its ramp by most between two hours, and by how much.
func (p *Partition) worstRamp(from, to []float64) (unit int, overshoot float64) {
	for i := range p.Fleet {
		if own := p.Fleet[i].Overshoot(from[i], to[i]); own > overshoot {
			unit = i
			overshoot = own
		}
	}

	return unit, overshoot
}
