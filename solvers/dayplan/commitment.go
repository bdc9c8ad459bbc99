package dayplan

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/internal/day"
)

// commitment is a local search over which units run. It values an hour by merit
// order, with a penalty for each MW that is missed, and knows nothing of ramps.
type commitment struct {
	*planner
	merit       *merit
	scheduler   *scheduler
	startWeight float64
	need        []float64 // each hour's demand and likely loss

	on       [][]bool
	sums     [][]offer
	capacity []float64
	values   []float64 // of each hour
	starts   []float64 // of each unit
	// flipped caches an hour's value with one unit switched; NaN is unknown.
	flipped [][]float64
	// rigour scales the penalty.
	rigour float64
}

func (p *planner) newCommitment(m *merit, startWeight float64, need []float64) *commitment {
	c := &commitment{
		planner: p, merit: m, scheduler: newScheduler(p.Hours), startWeight: startWeight, need: need, rigour: 1e4,
		on: day.Grid[bool](p.Day), flipped: day.Grid[float64](p.Day),
		capacity: make([]float64, p.Hours), values: make([]float64, p.Hours), starts: make([]float64, len(p.Fleet)),
	}
	for t := range p.Hours {
		c.sums = append(c.sums, make([]offer, len(m.prices)+1))
		c.revalue(t)
	}
	return c
}

// hour returns an hour's value with a unit's row added at a sign.
func (c *commitment) hour(t, unit int, sign float64) float64 {
	_, _, _, value, missed := clearing(c.sums[t], c.merit.rows[unit], sign, c.need[t])
	if missed = max(missed, c.Demand.Hourly[t]*(1+c.Reserve)-c.capacity[t]-sign*c.Fleet[unit].Pmax); missed > 1e-7 {
		value += c.rigour * c.merit.steepest * (1 + missed)
	}
	return value
}

func (c *commitment) revalue(t int) {
	c.values[t] = c.hour(t, 0, 0)
	for i := range c.flipped[t] {
		c.flipped[t][i] = math.NaN()
	}
}

func (c *commitment) setRigour(rigour float64) {
	c.rigour = rigour
	for t := range c.Hours {
		c.revalue(t)
	}
}

func (c *commitment) sign(t, unit int) float64 {
	if c.on[t][unit] {
		return -1
	}
	return 1
}

// set gives a unit the hours that running reports.
func (c *commitment) set(unit int, running func(t int) bool) {
	for t, row := range c.on {
		if row[unit] != running(t) {
			add(c.sums[t], c.merit.rows[unit], c.sign(t, unit))
			c.capacity[t] += c.sign(t, unit) * c.Fleet[unit].Pmax
			row[unit] = !row[unit]
			c.revalue(t)
		}
	}
	c.starts[unit] = c.startWeight * startCosts(&c.Fleet[unit], c.on, unit)
}

func (c *commitment) load(on [][]bool) {
	for i := range c.Fleet {
		c.set(i, func(t int) bool { return on[t][i] })
	}
}

func (c *commitment) total() (sum float64) {
	for _, value := range slices.Concat(c.values, c.starts) {
		sum += value
	}
	return sum
}

// weigh gives the scheduler what each hour costs with a unit on rather than off,
// and returns the cost of the unit's present hours.
func (c *commitment) weigh(unit int) float64 {
	now := c.starts[unit]
	for t, row := range c.flipped {
		if math.IsNaN(row[unit]) {
			row[unit] = c.hour(t, unit, c.sign(t, unit))
		}
		if c.scheduler.running[t] = c.sign(t, unit) * (row[unit] - c.values[t]); c.on[t][unit] {
			now += c.scheduler.running[t]
		}
	}
	return now
}

func (c *commitment) adopt(unit int) { c.set(unit, func(t int) bool { return c.scheduler.on[t] }) }

// gain leaves a unit's best hours in the scheduler, and returns what they save.
func (c *commitment) gain(unit int) float64 {
	return c.weigh(unit) - c.scheduler.best(&c.Fleet[unit], c.startWeight)
}

// descend reschedules units, those that gain most first, until none gains. It leaves one unit alone.
func (c *commitment) descend(held int) {
	type move struct {
		unit int
		gain float64
	}
	for c.Ctx.Err() == nil {
		var moves []move
		least := 1e-10*math.Abs(c.total()) + 1e-9*c.merit.steepest
		for i, u := range c.Fleet {
			if u.InitialHours != 0 && i != held {
				if gain := c.gain(i); gain > least {
					moves = append(moves, move{i, gain})
				}
			}
		}
		if c.Spend(1); len(moves) == 0 {
			return
		}
		slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(b.gain, a.gain) })
		for k, m := range moves {
			if k == 0 || c.gain(m.unit) > 0.9*m.gain {
				c.gain(m.unit)
				c.adopt(m.unit)
			}
		}
	}
}

// settle descends under a penalty that starts mild, so that a shortfall goes to
// the unit that covers it most cheaply and not to the largest.
func (c *commitment) settle(held int) {
	for _, rigour := range [...]float64{0.3 * math.Pow(30, c.Random.Float()), 1e4} {
		c.setRigour(rigour)
		c.descend(held)
	}
	if held >= 0 {
		c.descend(-1)
	}
}

// kick forces a random unit to switch for some hours, and lets the others answer.
func (c *commitment) kick() {
	for range 20 {
		i, from := c.Random.Below(len(c.Fleet)), c.Random.Below(c.Hours)
		edge := from == 0 || c.on[from][i] != c.on[from-1][i] || from+1 < c.Hours && c.on[from][i] != c.on[from+1][i]
		if c.Fleet[i].InitialHours == 0 || !edge && c.Random.Below(6) > 0 {
			continue
		}
		c.weigh(i)
		force, length := -1e8*c.merit.steepest*c.sign(from, i), 1+c.Random.Below(1+c.Random.Below(c.Hours))*c.Random.Below(2)
		for t := range c.scheduler.running {
			if t >= from && t < from+length {
				c.scheduler.running[t] = force
			}
		}
		c.scheduler.best(&c.Fleet[i], c.startWeight)
		c.adopt(i)
		c.settle(i)
		return
	}
	c.Spend(1)
}

// search improves the best of some commitments for so many evaluations.
func (c *commitment) search(seeds [][][]bool, evaluations int) [][]bool {
	var best [][]bool
	least, stop := math.Inf(1), max(c.Left()-evaluations, 0)
	for k := 0; k == 0 || c.Left() > stop; k++ {
		if k < len(seeds) {
			c.load(seeds[k])
			c.settle(-1)
		} else {
			c.kick()
		}
		if total := c.total(); total <= least || best == nil {
			best, least = day.Copy(c.on), total
		} else {
			c.load(best)
		}
	}
	return best
}

// unpenalised returns the total without its penalties.
func (c *commitment) unpenalised() float64 {
	defer c.setRigour(c.rigour)
	c.setRigour(0)
	return c.total()
}
