package dayplan

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// balance is a linear relaxation of an hour's balance: low ≤ delivery · output ≤ high.
type balance struct {
	delivery  []float64
	low, high float64
}

// balances takes the loss's tangent plane at the given outputs.
func (p *planner) balances(outputs [][]float64, below, above float64) (all []balance) {
	for t, output := range outputs {
		b, need := balance{delivery: make([]float64, len(output))}, p.Demand.Hourly[t]+p.Loss.At(output)
		for i, mw := range output {
			b.delivery[i] = p.Delivery(output, i)
			need -= (1 - b.delivery[i]) * mw
		}
		b.low, b.high = need-below, need+above
		all = append(all, b)
	}
	return all
}

// lossMargins bounds the loss's distance from any tangent plane, by B's extreme eigenvalues.
func lossMargins(c *dispatch.Case) (below, above float64) {
	if c.Loss == nil || c.Loss.B == nil {
		return 0, 0
	}
	b, reach, size := mat.NewSymDense(len(c.Units), nil), 0.0, 0.0
	for i, u := range c.Units {
		for j := range i + 1 {
			b.SetSym(i, j, (c.Loss.B[i][j]+c.Loss.B[j][i])/2)
			size += 2 * math.Abs(b.At(i, j))
		}
		reach += math.Pow(max(u.Pmax, 0)-min(u.Pmin, 0), 2)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(b, false) {
		return size * reach, size * reach
	}
	values := eigen.Values(nil)
	return max(0, 1e-14*size-slices.Min(values)) * reach, max(0, 1e-14*size+slices.Max(values)) * reach
}

// relax prices each hour's balance and reserve, which leaves each unit a problem
// of its own, and raises the bound by subgradient steps with momentum. It aims at
// a value known to be reached, and returns some of the units' answers.
func (p *planner) relax(hulls []hull, startWeight float64, balances []balance, prices []float64, target float64, steps int) (bound float64, answers [][][]bool) {
	s, on := newScheduler(p.Hours), day.Grid[bool](p.Day)
	// The first half of each vector is for the balance, and the second for the reserve.
	prices = append(prices, make([]float64, p.Hours)...)
	gradient, direction, outputs := make([]float64, len(prices)), make([]float64, len(prices)), make([]float64, p.Hours)
	bound = math.Inf(-1)
	for step := 0; step < steps && p.Left() > 0; step++ {
		value, size := 0.0, 0.0
		for t, b := range balances {
			if gradient[t] = b.low; prices[t] < 0 {
				gradient[t] = b.high
			}
			gradient[p.Hours+t] = p.Demand.Hourly[t] * (1 + p.Reserve)
		}
		for k, need := range gradient {
			value, size = value+prices[k]*need, size+math.Abs(prices[k]*need)
		}
		for i := range p.Fleet {
			u := &p.Fleet[i]
			for t, b := range balances {
				outputs[t], s.running[t] = hulls[i].respond(prices[t] * b.delivery[i])
				s.running[t] -= prices[p.Hours+t] * u.Pmax
			}
			value += s.best(u, startWeight)
			for t, running := range s.on {
				if on[t][i] = running; running {
					gradient[t] -= balances[t].delivery[i] * outputs[t]
					gradient[p.Hours+t] -= u.Pmax
				}
			}
		}
		if bound = max(bound, value-1e-12*size); (steps-step)%max(steps/16, 1) == 1 && step > steps/2 {
			answers = append(answers, day.Copy(on))
		}
		norm := 1e-300
		for k, g := range gradient {
			if k >= p.Hours && prices[k] == 0 && g < 0 {
				g = 0
			}
			direction[k] = 0.6*direction[k] + 0.4*g
			norm += max(direction[k]*direction[k], 0.2*g*g)
		}
		length := max(target-value, 0) / norm * math.Pow(0.01, float64(step)/float64(steps))
		for k := range prices {
			if prices[k] += length * direction[k]; k >= p.Hours {
				prices[k] = max(prices[k], 0)
			}
		}
		p.Spend(1)
	}
	slices.Reverse(answers)
	return bound, answers
}

// commit searches for the best commitment. With a limit it does so at several
// prices, on either side of the one at which the limit is just kept.
func (p *planner) commit() {
	rounds := 1
	if p.Limited() {
		rounds = 4
	}
	price, bracket := p.price, newBracket(1.3)
	for round := 0; round == 0 || p.spare() && (round < rounds || !p.Within() && p.Limited() && round < 12); round++ {
		effort := p.effort / rounds
		if round >= rounds { // the limit is far off, so only the price matters
			effort /= 8
		}
		weights := p.Priced(price)
		hulls := p.hulls(weights)
		m, outputs, prices := newMerit(hulls, p.groups), day.Grid[float64](p.Day), make([]float64, p.Hours)
		first, need := p.Available(), slices.Clone(p.Demand.Hourly)
		if p.Found() {
			first = p.Best.On
		}
		for t := range need {
			m.dispatch(first[t], need[t], outputs[t])
			need[t] += p.Loss.At(outputs[t])
		}
		c := p.newCommitment(m, weights.CostWeight, need)
		first = c.search([][][]bool{first}, 0)
		for t := range need {
			prices[t] = m.dispatch(first[t], need[t], outputs[t])
		}
		bound, seeds := p.relax(hulls, weights.CostWeight, p.balances(outputs, p.lossBelow, p.lossAbove), prices, min(c.total(), 2*math.Abs(c.unpenalised())), effort/4)
		p.raise(bound, price)
		on := c.search(append([][][]bool{first}, seeds...), effort*3/4)
		if p.dispatch(on); p.Limited() {
			plan := dispatch.Plan{Output: outputs, On: on}
			for t := range need {
				m.dispatch(on[t], need[t], outputs[t])
			}
			price = bracket.next(price, p.use(plan) > 0)
		}
	}
}
