package dispatch

import (
	"math"
	"slices"
)

// balanceGoal is the imbalance, in MW, at which Repair stops.
const balanceGoal = 1e-10

// Draft is a single-period dispatch that a solver is changing. It tracks the
// balance as units move, and can undo the moves since they were last kept.
// None of its methods allocates once it has seen its longest run of moves.
type Draft struct {
	// Output is each unit's output. Change it only through the methods.
	Output []float64

	fleet   *Fleet
	surplus float64   // output less demand and loss
	pull    []float64 // B·Output, or nil
	order   []int32   // a permutation of the units, shuffled as Repair needs it
	moves   []Move

	keptSurplus float64
	keptPull    []float64
}

// Move records that a unit left an output.
type Move struct {
	Unit int
	From float64
}

// NewDraft returns a draft at the allowed outputs nearest to the given ones.
// It need not meet the demand.
func (f *Fleet) NewDraft(output []float64) *Draft {
	n := len(output)
	d := &Draft{Output: make([]float64, n), fleet: f, order: make([]int32, n)}
	for i := range d.order {
		d.order[i] = int32(i)
	}
	if f.B != nil {
		d.pull, d.keptPull = make([]float64, n), make([]float64, n)
	}
	d.Reset(output)
	return d
}

// Reset moves every unit to the allowed output nearest to the given one,
// recomputes the balance and keeps the result.
func (d *Draft) Reset(output []float64) {
	f := d.fleet
	d.surplus = -f.Demand
	for i, p := range output {
		d.Output[i] = f.nearest(i, p)
		d.surplus += d.Output[i] * (1 - f.B0[i])
	}
	for i, row := range f.B {
		sum := 0.0
		for j, b := range row {
			sum += b * d.Output[j]
		}
		d.pull[i] = sum
		d.surplus -= sum * d.Output[i]
	}
	d.Keep()
}

// Surplus returns output less demand and loss, in MW.
func (d *Draft) Surplus() float64 { return d.surplus }

// Delivery returns how much of one more MW from a unit reaches the load.
func (d *Draft) Delivery(unit int) float64 {
	if d.pull == nil {
		return 1 - d.fleet.B0[unit]
	}
	return 1 - d.fleet.B0[unit] - 2*d.pull[unit]
}

// Set moves a unit to the allowed output nearest to p.
func (d *Draft) Set(unit int, p float64) {
	f := d.fleet
	if !(p >= f.Low[unit] && p <= f.High[unit]) || len(f.spans[unit]) > 1 {
		p = f.nearest(unit, p)
	}
	from := d.Output[unit]
	if p == from {
		return
	}
	d.moves = append(d.moves, Move{unit, from})
	if d.pull != nil {
		d.shift(unit, p)
		return
	}
	d.Output[unit] = p
	d.surplus += (p - from) * (1 - f.B0[unit])
}

// shift moves a unit without a record.
func (d *Draft) shift(unit int, p float64) {
	step := p - d.Output[unit]
	d.Output[unit] = p
	d.surplus += step * d.Delivery(unit)
	if d.pull != nil {
		row := d.fleet.B[unit]
		d.surplus -= step * step * row[unit]
		for j, b := range row {
			d.pull[j] += b * step
		}
	}
}

// Balancing returns the output, allowed or not, at which one unit would meet
// the demand while the others stay. With losses it is the root of equation 7 of
// Bhattacharjee, Bhattacharya and Halder nee Dey, and infinite if there is none.
func (d *Draft) Balancing(unit int) float64 {
	delivery := d.Delivery(unit)
	if d.pull == nil {
		return d.Output[unit] - d.surplus/delivery
	}
	discriminant := delivery*delivery + 4*d.fleet.B[unit][unit]*d.surplus
	if discriminant < 0 {
		return math.Copysign(math.Inf(1), -d.surplus)
	}
	return d.Output[unit] - 2*d.surplus/(delivery+math.Sqrt(discriminant))
}

// Repair moves units, in an order drawn from seed, until the demand is met. If
// zones defeat that, it falls back on a dispatch that is known to be feasible.
func (d *Draft) Repair(seed uint64) {
	const passes = 3
	n := len(d.order)
	for range passes {
		for k := range n {
			if math.Abs(d.surplus) <= balanceGoal {
				return
			}
			seed = seed*6364136223846793005 + 1442695040888963407 // Knuth's MMIX generator
			pick := k + int((seed>>32)*uint64(n-k)>>32)
			d.order[k], d.order[pick] = d.order[pick], d.order[k]
			unit := int(d.order[k])
			d.Set(unit, d.Balancing(unit))
		}
		if math.Abs(d.surplus) <= 2*reachTolerance {
			return
		}
	}
	for unit, p := range d.fleet.balanced {
		d.Set(unit, p)
	}
}

// Moves lists the moves since the draft was last kept; a unit may appear twice.
func (d *Draft) Moves() []Move { return d.moves }

// Keep accepts the moves made so far.
func (d *Draft) Keep() {
	d.moves, d.keptSurplus = d.moves[:0], d.surplus
	copy(d.keptPull, d.pull)
}

// Undo returns to the dispatch that was last kept.
func (d *Draft) Undo() {
	for _, m := range slices.Backward(d.moves) {
		d.Output[m.Unit] = m.From
	}
	d.moves, d.surplus = d.moves[:0], d.keptSurplus
	if d.pull != nil {
		copy(d.pull, d.keptPull)
	}
}
