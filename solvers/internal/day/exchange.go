package day

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

const coarseReach, fineReach = 8, 2

func (s *Search) newMove(plan dispatch.Plan, weights solvers.Goal) *pairMove {
	return &pairMove{Day: s.Day, plan: plan, weights: weights, tilt: make([]float64, s.Hours), stages: make([][]choice, s.Hours)}
}

// movable lists the units that run in some hour and have room to move.
func (s *Search) movable(plan dispatch.Plan) (units []int) {
	for i, u := range s.Fleet {
		for t := 0; t < s.Hours && u.Pmin < u.Pmax; t++ {
			if plan.On[t][i] {
				units = append(units, i)
				break
			}
		}
	}
	return units
}

// aim sets a move to try a share of the range of a unit and a random partner, which it returns.
func (s *Search) aim(m *pairMove, units []int, i, reach int, share float64) int {
	j := units[s.Random.Below(len(units)-1)]
	if j == i {
		j = units[len(units)-1]
	}
	room := min(s.Fleet[i].Pmax-s.Fleet[i].Pmin, s.Fleet[j].Pmax-s.Fleet[j].Pmin)
	m.reach, m.step = reach, share*room*s.Random.Between(0.4, 1)/float64(reach)
	return j
}

// Mend moves pairs of units, in place, until a balanced plan keeps its ramps. It may give up.
func (s *Search) Mend(plan dispatch.Plan, weights solvers.Goal) {
	m, units := s.newMove(plan, weights), s.movable(plan)
	m.penalty = 1e4*s.steepness(weights) + 1e-9
	least := math.Inf(1)
	for idle := 0; idle < 20+4*len(units) && len(units) > 1 && s.Ctx.Err() == nil; idle++ {
		broken, total := s.brokenRamps(plan)
		if len(broken) == 0 {
			return
		}
		if total < 0.999*least {
			least, idle = total, 0
		}
		i := broken[s.Random.Below(len(broken))]
		if idle%3 == 2 { // room may have to be made elsewhere first
			i = units[s.Random.Below(len(units))]
		}
		m.apply(i, s.aim(m, units, i, coarseReach, math.Pow(0.05, s.Random.Float())))
		s.Spend(1)
	}
}

func (s *Search) brokenRamps(plan dispatch.Plan) (units []int, total float64) {
	for t := 1; t < s.Hours; t++ {
		for i := range s.Fleet {
			change := plan.Output[t][i] - plan.Output[t-1][i]
			if over := max(change-s.Fleet[i].Up, -change-s.Fleet[i].Down); over > rampSlack && plan.On[t][i] && plan.On[t-1][i] {
				units, total = append(units, i), total+over
			}
		}
	}
	return units, total
}

// steepness returns a typical size for the slopes of the weighted curves.
func (s *Search) steepness(weights solvers.Goal) (mean float64) {
	for _, u := range s.Fleet {
		if u.Pmin < u.Pmax {
			mean += math.Abs(weights.Value(u.At(u.Pmax))-weights.Value(u.At(u.Pmin)))/(u.Pmax-u.Pmin) + ripple(u, weights)
		}
	}
	return mean / float64(len(s.Fleet))
}

// ripple returns the slope of a unit's weighted ripple at a valve point.
func ripple(u Unit, weights solvers.Goal) float64 {
	return weights.CostWeight * u.Pieces[0].ValveAmp * u.Pieces[0].ValveFreq
}

// Exchange improves the best plan by so many moves of two units, and returns the
// price that it ended on. Wide moves come first, under random prices that fade,
// to get across valve points; ever finer moves follow. With a limit, the price
// rises while the plan is over it and falls while it is within.
func (s *Search) Exchange(moves int, price float64) float64 {
	const wideShare, finest = 0.75, 1e-5
	moves = min(moves, s.Left())
	m, units := s.newMove(dispatch.Plan{Output: Copy(s.Best.Output), On: s.Best.On}, s.Goal), s.movable(s.Best)
	figures, wide := s.Figures, int(wideShare*float64(moves))
	for k := 0; k < moves && len(units) > 1 && s.Left() > 0; k++ {
		if k == wide {
			m.plan.Output, figures = Copy(s.Best.Output), s.Figures
		}
		i, reach, share, heat, nudge := units[s.Random.Below(len(units))], coarseReach, 1.0, 0.0, 1.02
		if k < wide {
			heat = max(0, 1-1.15*float64(k)/float64(wide))
		} else {
			done := float64(k-wide) / float64(moves-wide)
			reach, share, nudge = fineReach, 0.1*math.Pow(finest, done*s.Random.Between(0.3, 1)), 1+0.02*math.Pow(0.01, done)
		}
		m.weights = s.Priced(price)
		j := s.aim(m, units, i, reach, share)
		s.shake(m.tilt, 0.15*heat*(ripple(s.Fleet[i], m.weights)+ripple(s.Fleet[j], m.weights)))
		s.count(&figures, m.plan, -1, i, j)
		m.apply(i, j)
		s.count(&figures, m.plan, 1, i, j)
		if s.Spend(1); s.Beats(figures) {
			s.Offer(m.plan)
		}
		if s.Goal.Excess(figures.Cost, figures.Emission) > 0 {
			price *= nudge
		} else {
			price /= nudge
		}
	}
	return price
}

// shake draws random prices that hold for a few hours at a time.
func (s *Search) shake(tilt []float64, size float64) {
	for t := range tilt {
		if t == 0 || s.Random.Below(4) == 0 {
			tilt[t] = size * s.Random.Normal()
		} else {
			tilt[t] = tilt[t-1]
		}
	}
}

// count adds two units' running figures, times a sign.
func (s *Search) count(f *dispatch.Figures, plan dispatch.Plan, sign float64, i, j int) {
	for t, row := range plan.Output {
		for _, unit := range [...]int{i, j} {
			if plan.On[t][unit] {
				cost, emission := s.Fleet[unit].At(row[unit])
				f.Cost, f.Emission = f.Cost+sign*cost, f.Emission+sign*emission
			}
		}
	}
}

// balance moves the running units of one hour, within low and high and from a
// random one on, until the demand is met. It returns the MW that it misses by.
func (s *Search) balance(t int, output, low, high []float64) float64 {
	surplus := -s.Demand.Hourly[t]
	for i := range output {
		output[i] = s.Fleet[i].nearest(output[i], low[i], high[i])
		surplus += output[i]
	}
	surplus -= s.Loss.At(output)
	for k, first := 0, s.Random.Below(len(output)); k < 2*len(output) && math.Abs(surplus) > 1e-10; k++ {
		i := (first + k) % len(output)
		delivery, bend := s.Delivery(output, i), s.bend(i, i)
		shift := cancelling(surplus, delivery, bend)
		if math.IsNaN(shift) {
			shift = high[i]
		}
		shift = s.Fleet[i].nearest(output[i]+shift, low[i], high[i]) - output[i]
		output[i], surplus = output[i]+shift, surplus+shift*(delivery-bend*shift)
	}
	return math.Abs(surplus)
}

// Follow balances a plan in place, hour by hour, each within the ramps from the
// one before. It returns the MW that it misses by in all.
func (s *Search) Follow(plan dispatch.Plan) (missed float64) {
	low, high := make([]float64, len(s.Fleet)), make([]float64, len(s.Fleet))
	for t, row := range plan.Output {
		for i := range s.Fleet {
			switch {
			case !plan.On[t][i]:
				low[i], high[i] = 0, 0
			case t > 0 && plan.On[t-1][i]:
				low[i], high[i] = s.Fleet[i].Reach(plan.Output[t-1][i])
			default:
				low[i], high[i] = s.Fleet[i].Window(t)
			}
		}
		if miss := s.balance(t, row, low, high); miss > dispatch.Tolerance/10 {
			missed += miss
		}
	}
	return missed
}

// nearest returns the output from low to high that is closest to p and in no zone.
func (u *Unit) nearest(p, low, high float64) float64 {
	if p = min(max(p, low), high); len(u.Zones) == 0 {
		return p
	}
	best, distance := p, math.Inf(1)
	for _, s := range u.Pieces {
		if q := min(max(p, s.Low), s.High); q >= low && q <= high && math.Abs(q-p) < distance {
			best, distance = q, math.Abs(q-p)
		}
	}
	return best
}
