package dispatch

import "math"

const (
	// balanceGoal is the imbalance, in MW, at which Repair stops.
	balanceGoal = 1e-10

	// repairPasses is how many orders of the units Repair tries. Zones can defeat any one of them.
	repairPasses = 3
)

// Draft is a single-period dispatch that a solver is changing. It tracks the
// balance as units move, and can undo the moves since they were last kept.
// None of its methods allocates.
type Draft struct {
	// Output is each unit's output. Change it only through the methods.
	Output []float64

	fleet   *Fleet
	surplus float64   // output less demand and loss
	bp      []float64 // the product B·Output, or nil if there is no B matrix
	order   repairOrder

	// moved lists the units that have moved since the draft was last kept, and hasMoved marks them.
	moved    []int32
	hasMoved []bool

	keptOutput  []float64
	keptSurplus float64
	keptBP      []float64
}

// NewDraft returns a draft at the allowed outputs nearest to the given ones.
// It need not meet the demand.
func (f *Fleet) NewDraft(output []float64) *Draft {
	n := len(output)
	d := &Draft{
		Output:     make([]float64, n),
		fleet:      f,
		order:      newRepairOrder(n),
		moved:      make([]int32, 0, n),
		hasMoved:   make([]bool, n),
		keptOutput: make([]float64, n),
	}

	if f.B != nil {
		d.bp = make([]float64, n)
		d.keptBP = make([]float64, n)
	}

	d.Reset(output)

	return d
}

// Reset moves every unit to the allowed output nearest to the given one,
// recomputes the balance and keeps the result.
func (d *Draft) Reset(output []float64) {
	f := d.fleet

	// surplus = Σ P[i]·(1 - B0[i]) - P'BP - demand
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

		d.bp[i] = sum
		d.surplus -= sum * d.Output[i]
	}

	copy(d.keptOutput, d.Output)
	d.Keep()
}

// Surplus returns output less demand and loss, in MW.
func (d *Draft) Surplus() float64 { return d.surplus }

// Delivery returns how much of one more MW from a unit reaches the load. It is the inverse of the penalty factor:
//
//	delivery[i] = 1 - ∂loss/∂P[i] = 1 - B0[i] - 2·(B·P)[i]
func (d *Draft) Delivery(unit int) float64 {
	if d.bp == nil {
		return 1 - d.fleet.B0[unit]
	}

	return 1 - d.fleet.B0[unit] - 2*d.bp[unit]
}

// Set moves a unit to the allowed output nearest to p.
func (d *Draft) Set(unit int, p float64) {
	p = d.fleet.nearest(unit, p)
	if p != d.Output[unit] {
		d.markMoved(int32(unit))
		d.shift(unit, p)
	}
}

// shift moves a unit without a record, and updates the balance:
//
//	Δsurplus = delivery[i]·step - B[i][i]·step²
func (d *Draft) shift(unit int, p float64) {
	step := p - d.Output[unit]
	d.Output[unit] = p

	d.surplus += step * d.Delivery(unit)
	if d.bp == nil {
		return
	}

	row := d.fleet.B[unit]
	d.surplus -= step * step * row[unit]
	for j, b := range row {
		d.bp[j] += b * step
	}
}

// SetAll is [Draft.Set] for each unit and its output, which must lie between the
// unit's Low and High. It is quicker on a fleet with no zones and no B matrix.
func (d *Draft) SetAll(units []int32, outputs []float64) {
	if !d.fleet.plain {
		for k, unit := range units {
			d.Set(int(unit), outputs[k])
		}

		return
	}

	output := d.Output
	b0 := d.fleet.B0
	surplus := d.surplus

	for k, unit := range units {
		step := outputs[k] - output[unit]
		if step == 0 {
			continue
		}

		output[unit] = outputs[k]
		surplus += step * (1 - b0[unit])
		d.markMoved(unit)
	}
	d.surplus = surplus
}

func (d *Draft) markMoved(unit int32) {
	if !d.hasMoved[unit] {
		d.hasMoved[unit] = true
		d.moved = append(d.moved, unit)
	}
}

// Moved lists, once each, the units that have been set since the draft was last kept.
func (d *Draft) Moved() []int32 { return d.moved }

// Keep accepts the moves made so far.
func (d *Draft) Keep() {
	for _, unit := range d.moved {
		d.keptOutput[unit] = d.Output[unit]
		d.hasMoved[unit] = false
	}
	d.moved = d.moved[:0]

	d.keptSurplus = d.surplus
	copy(d.keptBP, d.bp)
}

// Undo returns to the dispatch that was last kept.
func (d *Draft) Undo() {
	for _, unit := range d.moved {
		d.Output[unit] = d.keptOutput[unit]
		d.hasMoved[unit] = false
	}
	d.moved = d.moved[:0]

	d.surplus = d.keptSurplus
	copy(d.bp, d.keptBP)
}

// Balancing returns the output, allowed or not, at which one unit would meet
// the demand while the others stay. With losses it is the root of equation 7 of
// Bhattacharjee, Bhattacharya and Halder nee Dey, and infinite if there is none.
func (d *Draft) Balancing(unit int) float64 {
	delivery := d.Delivery(unit)
	if d.bp == nil {
		return d.Output[unit] - d.surplus/delivery
	}

	// The smaller root, in the form that loses no digits when B[i][i] is small, of
	//
	//	surplus + delivery·step - B[i][i]·step² = 0
	discriminant := delivery*delivery + 4*d.fleet.B[unit][unit]*d.surplus
	if discriminant < 0 {
		return math.Copysign(math.Inf(1), -d.surplus)
	}

	return d.Output[unit] - 2*d.surplus/(delivery+math.Sqrt(discriminant))
}

// Repair moves units, in an order drawn from seed, until the demand is met. If
// zones defeat that, it falls back on a dispatch that is known to be feasible.
func (d *Draft) Repair(seed uint64) {
	if d.fleet.plain {
		d.repairPlain(d.order.shuffle(nextDraw(seed)))
		return
	}

	draw := seed
	for range repairPasses {
		draw = nextDraw(draw)
		d.repairPass(d.order.shuffle(draw))

		if math.Abs(d.surplus) <= 2*reachTolerance {
			return
		}
	}

	for unit, p := range d.fleet.balanced {
		d.Set(unit, p)
	}
}

// repairPass makes each unit in turn the slack unit, until the demand is met.
func (d *Draft) repairPass(order []int32) {
	for _, unit := range order {
		if math.Abs(d.surplus) <= balanceGoal {
			return
		}

		d.Set(int(unit), d.Balancing(int(unit)))
	}
}

// repairPlain is repairPass on a fleet with no zones and no B matrix, where one pass always does.
// Units go to their limits until one has room for all that is left.
func (d *Draft) repairPlain(order []int32) {
	f := d.fleet

	direction := 1.0
	limits := f.High
	if d.surplus > 0 {
		direction = -1
		limits = f.Low
	}

	for _, unit := range order {
		if direction*d.surplus >= -balanceGoal {
			return
		}

		delivery := 1 - f.B0[unit]
		p := limits[unit]
		step := p - d.Output[unit]
		if step == 0 {
			continue
		}

		overshoots := direction*(d.surplus+step*delivery) > 0
		if overshoots {
			step = -d.surplus / delivery
			p = min(max(d.Output[unit]+step, f.Low[unit]), f.High[unit])
		}

		d.Output[unit] = p
		d.surplus += step * delivery
		d.markMoved(unit)
	}
}

// repairOrder is a permutation of the units, twice over, so that a pass can start anywhere and wrap around.
type repairOrder []int32

func newRepairOrder(units int) repairOrder {
	// 2⁶⁴ over the golden ratio, whose multiples spread evenly (Fibonacci hashing).
	const goldenStep = 0x9e3779b97f4a7c15

	order := make(repairOrder, 2*units)
	for i := range units {
		order[i] = int32(i)
		order[i+units] = int32(i)
	}

	// Two swaps for each unit mix the order well enough.
	for k := units; k < 3*units; k++ {
		order.shuffle(nextDraw(uint64(k) * goldenStep))
	}

	return order
}

// shuffle returns the units in random order. A full shuffle would cost more
// than most repairs, so it swaps one pair and starts at a random place.
func (o repairOrder) shuffle(draw uint64) []int32 {
	// The draw's high bits, which are its best, make two fractions of this many bits.
	const (
		bits  = 20
		whole = 1 << bits
	)

	first := draw >> (64 - bits)
	second := (draw >> (64 - 2*bits)) % whole

	n := uint64(len(o) / 2)
	a := first * n / whole
	b := second * n / whole

	o[a], o[b] = o[b], o[a]
	o[a+n] = o[a]
	o[b+n] = o[b]

	return o[a : a+n]
}

// nextDraw is a step of Knuth's MMIX linear congruential generator.
func nextDraw(draw uint64) uint64 {
	const (
		multiplier = 6364136223846793005
		increment  = 1442695040888963407
	)

	return draw*multiplier + increment
}
