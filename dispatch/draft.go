package dispatch

import (
	"math"
)

// balanceGoal is the imbalance, in MW, at which Repair stops.
const balanceGoal = 1e-10

// Draft is a single-period dispatch that a solver is changing. It tracks the
// balance as units move, and can undo the moves since they were last kept.
// None of its methods allocates.
type Draft struct {
	// Output is each unit's output. Change it only through the methods.
	Output []float64

	fleet   *Fleet
	surplus float64   // output less demand and loss
	pull    []float64 // B·Output, or nil
	order   []int32   // a permutation of the units, twice over

	// moved[:count] lists the units that have been set, and unmoved is 1 for the rest.
	moved   []int32
	count   int
	unmoved []uint8

	kept        []float64
	keptSurplus float64
	keptPull    []float64
}

// NewDraft returns a draft at the allowed outputs nearest to the given ones.
// It need not meet the demand.
func (f *Fleet) NewDraft(output []float64) *Draft {
	n := len(output)
	d := &Draft{
		Output: make([]float64, n), kept: make([]float64, n), fleet: f,
		order: make([]int32, 2*n), moved: make([]int32, n+1), unmoved: make([]uint8, n),
	}
	for i := range n {
		d.order[i], d.order[i+n], d.unmoved[i] = int32(i), int32(i), 1
	}
	for seed := uint64(n); seed < uint64(3*n); seed++ {
		d.shuffled(new(seed * 0x9e3779b97f4a7c15))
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
	copy(d.kept, d.Output)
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
	if p = d.fleet.nearest(unit, p); p != d.Output[unit] {
		d.moved[d.count] = int32(unit)
		d.count += int(d.unmoved[unit])
		d.unmoved[unit] = 0
		d.shift(unit, p)
	}
}

// SetAll is [Draft.Set] for each unit and its output, which must lie between the
// unit's Low and High. On a fleet with no zones and no B matrix it takes no
// branch that is hard to predict, which is most of what a move costs.
func (d *Draft) SetAll(units []int32, outputs []float64) {
	if !d.fleet.plain {
		for k, unit := range units {
			d.Set(int(unit), outputs[k])
		}
		return
	}
	output, moved, count, surplus := d.Output, d.moved, d.count, d.surplus
	unmoved, lost := d.unmoved[:len(output)], d.fleet.B0[:len(output)]
	for k, p := range outputs[:len(units)] {
		unit := units[k]
		step := p - output[unit]
		surplus += step * (1 - lost[unit])
		output[unit], moved[count] = p, unit
		first := unmoved[unit] & nonZero(step)
		count += int(first)
		unmoved[unit] -= first
	}
	d.count, d.surplus = count, surplus
}

func nonZero(x float64) (bit uint8) {
	if math.Float64bits(x) != 0 { // compiles to a flag, not a branch
		bit = 1
	}
	return bit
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
	for range passes {
		order := d.shuffled(&seed)
		if d.fleet.plain {
			d.repairPlain(order)
			return
		}
		for _, unit := range order {
			if math.Abs(d.surplus) <= balanceGoal {
				return
			}
			d.Set(int(unit), d.Balancing(int(unit)))
		}
		if math.Abs(d.surplus) <= 2*reachTolerance {
			return
		}
	}
	for unit, p := range d.fleet.balanced {
		d.Set(unit, p)
	}
}

// repairPlain is a pass of Repair on a fleet with no zones and no B matrix, where one always does.
func (d *Draft) repairPlain(order []int32) {
	output, moved, count, surplus := d.Output, d.moved, d.count, d.surplus
	unmoved, lost, limits := d.unmoved[:len(output)], d.fleet.B0[:len(output)], d.fleet.High[:len(output)]
	side := 1.0
	if surplus > 0 {
		side, limits = -1, d.fleet.Low[:len(output)]
	}
	for _, unit := range order {
		if side*surplus >= -balanceGoal {
			break
		}
		p, delivery := limits[unit], 1-lost[unit]
		step := p - output[unit]
		if side*(surplus+step*delivery) > 0 { // this unit has room for all that is left
			step = -surplus / delivery
			p = min(max(output[unit]+step, d.fleet.Low[unit]), d.fleet.High[unit])
		}
		surplus += step * delivery
		output[unit], moved[count] = p, unit
		first := unmoved[unit] & nonZero(step)
		count += int(first)
		unmoved[unit] -= first
	}
	d.count, d.surplus = count, surplus
}

// shuffled returns the units in random order. A full shuffle would cost more
// than most repairs, so it swaps one pair and starts at a random place.
func (d *Draft) shuffled(seed *uint64) []int32 {
	*seed = *seed*6364136223846793005 + 1442695040888963407 // Knuth's MMIX generator
	n := uint64(len(d.Output))
	a, b := (*seed>>44)*n>>20, (*seed>>24&0xfffff)*n>>20
	order := d.order
	order[a], order[b] = order[b], order[a]
	order[a+n], order[b+n] = order[a], order[b]
	return order[a : a+n]
}

// Moved lists, once each, the units that have been set since the draft was last kept.
func (d *Draft) Moved() []int32 { return d.moved[:d.count] }

// Keep accepts the moves made so far.
func (d *Draft) Keep() {
	for _, unit := range d.Moved() {
		d.kept[unit], d.unmoved[unit] = d.Output[unit], 1
	}
	d.count, d.keptSurplus = 0, d.surplus
	copy(d.keptPull, d.pull)
}

// Undo returns to the dispatch that was last kept.
func (d *Draft) Undo() {
	output := d.Output
	kept, unmoved := d.kept[:len(output)], d.unmoved[:len(output)]
	for _, unit := range d.Moved() {
		output[unit], unmoved[unit] = kept[unit], 1
	}
	d.count, d.surplus = 0, d.keptSurplus
	if d.pull != nil {
		copy(d.pull, d.keptPull)
	}
}
