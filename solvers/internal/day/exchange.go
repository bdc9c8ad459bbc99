package day

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// How many outputs a move tries on each side of the present one.
const (
	coarseSteps = 8
	fineSteps   = 2
)

// exchange is a run of pair moves on one plan.
type exchange struct {
	search *Search
	pairMove
	// movable lists the units that run in some hour and have room to move.
	movable []int
}

func (s *Search) newExchange(plan dispatch.Plan, weights solvers.Goal) *exchange {
	e := &exchange{search: s}
	e.pairMove = pairMove{
		Day:          s.Day,
		plan:         plan,
		weights:      weights,
		perturbation: make([]float64, s.Hours),
		stages:       make([][]state, s.Hours),
	}

	for i, u := range s.Fleet {
		runs := slices.ContainsFunc(plan.On, func(on []bool) bool { return on[i] })
		if runs && u.Pmin < u.Pmax {
			e.movable = append(e.movable, i)
		}
	}

	return e
}

func (e *exchange) randomOf(units []int) int { return units[e.search.Random.Below(len(units))] }

// pair sets the move to a unit and a random partner, and to try a share of the narrower one's range.
func (e *exchange) pair(unit, steps int, share float64) {
	last := len(e.movable) - 1

	e.first = unit
	e.second = e.randomOf(e.movable[:last])
	if e.second == unit {
		e.second = e.movable[last]
	}

	first, second := &e.Fleet[e.first], &e.Fleet[e.second]
	room := min(first.Pmax-first.Pmin, second.Pmax-second.Pmin)

	e.steps = steps
	e.stepMW = share * room * e.search.Random.Between(0.4, 1) / float64(steps)
}

// MendRamps moves pairs of units, in place, until a balanced plan keeps its ramps. It may give up.
func (s *Search) MendRamps(plan dispatch.Plan, weights solvers.Goal) {
	const narrowest = 0.05 // of a unit's range

	e := s.newExchange(plan, weights)
	e.rampPenalty = 1e4*s.typicalSlope(weights) + 1e-9

	patience := 20 + 4*len(e.movable)
	least := math.Inf(1)

	for idle := 0; idle < patience && len(e.movable) > 1 && !s.Cancelled(); idle++ {
		broken, total := s.brokenRamps(plan)
		if len(broken) == 0 {
			return
		}

		if total < 0.999*least {
			least = total
			idle = 0
		}

		unit := e.randomOf(broken)
		if idle%3 == 2 { // room may have to be made elsewhere first
			unit = e.randomOf(e.movable)
		}

		e.pair(unit, coarseSteps, math.Pow(narrowest, s.Random.Float()))
		e.apply()
		s.Spend(1)
	}
}

// brokenRamps lists a unit for each hour in which it breaks a ramp, and sums the MW.
func (d *Day) brokenRamps(plan dispatch.Plan) (units []int, total float64) {
	for t := 1; t < d.Hours; t++ {
		for i := range d.Fleet {
			over := d.rampInto(plan, t, i).overshoot(plan.Output[t][i] - plan.Output[t-1][i])
			if over > 0 {
				units = append(units, i)
				total += over
			}
		}
	}

	return units, total
}

// typicalSlope returns a typical size for the slopes of the weighted curves.
func (d *Day) typicalSlope(weights solvers.Goal) float64 {
	sum := 0.0
	for _, u := range d.Fleet {
		if u.Pmin < u.Pmax {
			rise := weights.Value(u.At(u.Pmax)) - weights.Value(u.At(u.Pmin))
			sum += math.Abs(rise)/(u.Pmax-u.Pmin) + u.rippleSlope(weights)
		}
	}

	return sum / float64(len(d.Fleet))
}

// Exchange improves the best plan by so many moves of two units, and returns the price
// of the goal's limit that it ended on. It is the noising method of Charon and Hudry: wide moves
// come first, under random prices that fade, to get across valve points. Ever finer moves follow.
func (s *Search) Exchange(moves int, price float64) float64 {
	const wideShare = 0.75

	moves = min(moves, s.Left())
	wide := int(wideShare * float64(moves))
	fine := moves - wide

	d := s.newDescent(price)
	for k := 0; k < wide && d.canGoOn(); k++ {
		d.wideMove(float64(k) / float64(wide))
	}

	d = s.newDescent(d.price)
	for k := 0; k < fine && d.canGoOn(); k++ {
		d.fineMove(float64(k) / float64(fine))
	}

	return d.price
}

// descent is an exchange that begins at the best plan, and offers each plan that would be better.
type descent struct {
	*exchange
	figures dispatch.Figures
	// price is that of the goal's limit. It rises while the plan is over the limit, and falls while it is within.
	price, firstPrice float64
}

// One move changes the price of the limit by a share of at most priceStep, and all
// of them by a factor of at most priceRange.
const (
	priceStep  = 0.02
	priceRange = 1e3
)

func (s *Search) newDescent(price float64) *descent {
	plan := WithOwnOutput(s.Best)

	return &descent{
		exchange:   s.newExchange(plan, s.Goal.Priced(price)),
		figures:    s.Figures,
		price:      price,
		firstPrice: price,
	}
}

func (d *descent) canGoOn() bool { return len(d.movable) > 1 && d.search.Left() > 0 }

// wideMove tries two units' whole range, when a share of the wide moves is done.
func (d *descent) wideMove(done float64) {
	const (
		firstNoise = 0.15 // of the two units' ripple slopes
		fading     = 1.15 // so that the last moves have no noise
	)

	d.pair(d.randomOf(d.movable), coarseSteps, 1)

	ripples := d.Fleet[d.first].rippleSlope(d.weights) + d.Fleet[d.second].rippleSlope(d.weights)
	d.perturb(firstNoise * max(0, 1-fading*done) * ripples)

	d.move(1 + priceStep)
}

// fineMove tries a part of two units' range, which shrinks with the share of the fine moves that is done.
func (d *descent) fineMove(done float64) {
	const (
		widest    = 0.1
		shrinkage = 1e-5
	)

	share := widest * math.Pow(shrinkage, done*d.search.Random.Between(0.3, 1))
	d.pair(d.randomOf(d.movable), fineSteps, share)

	d.move(1 + priceStep*math.Pow(0.01, done))
}

// perturb draws random prices that hold for a few hours at a time.
func (d *descent) perturb(size float64) {
	const meanHours = 4

	for t := range d.perturbation {
		if t == 0 || d.search.Random.Below(meanHours) == 0 {
			d.perturbation[t] = size * d.search.Random.Normal()
		} else {
			d.perturbation[t] = d.perturbation[t-1]
		}
	}
}

// move applies the pair move, and then changes the price of the limit by a factor.
func (d *descent) move(factor float64) {
	s := d.search

	d.count(-1)
	d.apply()
	d.count(1)
	s.Spend(1)

	if s.Beats(d.figures) {
		s.Offer(d.plan)
	}

	if s.excess(d.figures) > 0 {
		d.price *= factor
	} else {
		d.price /= factor
	}

	d.price = min(max(d.price, d.firstPrice/priceRange), d.firstPrice*priceRange)
	d.weights = s.Goal.Priced(d.price)
}

// count adds the pair's running figures to the plan's, times a sign.
func (d *descent) count(sign float64) {
	for t, output := range d.plan.Output {
		for _, unit := range [...]int{d.first, d.second} {
			if d.plan.On[t][unit] {
				cost, emission := d.Fleet[unit].At(output[unit])
				d.figures.Cost += sign * cost
				d.figures.Emission += sign * emission
			}
		}
	}
}
