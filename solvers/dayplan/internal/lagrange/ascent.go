package lagrange

import (
	"math"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// Steps describes a run of subgradient steps.
type Steps struct {
	Count int
	// The step length falls geometrically from First to Last. They are shares of a typical price of power.
	First, Last float64
	// Continue is called after each step, and ends the run by returning false.
	Continue func(step int) bool
}

// Ascend takes the steps of Kingma and Ba, "Adam: A Method for Stochastic Optimization". Each price moves by about
// the step length, whatever its row's size, so a week's prices settle in as few steps as a day's.
func (d *Dual) Ascend(steps Steps, typicalPrice float64) {
	const blendWeight = 0.03

	for step := range steps.Count {
		d.Evaluate()
		d.addToBlend(max(blendWeight, 1/float64(step+1)))

		length := steps.First * math.Pow(steps.Last/steps.First, float64(step)/float64(steps.Count))
		typicalPrice *= d.step(length, typicalPrice, step)

		if !steps.Continue(step) {
			return
		}
	}
}

func (d *Dual) addToBlend(weight float64) {
	for v, value := range d.Response {
		d.Blend[v] += weight * (value - d.Blend[v])
	}
}

// step moves every price, and returns the factor by which the price of the limit has scaled the others.
func (d *Dual) step(length, typicalPrice float64, step int) (scaled float64) {
	// unmet is what the rows that the response misses are worth at their prices.
	unmet := 0.0

	for r := range d.Rows {
		if r == d.limit {
			continue
		}

		gradient := d.subgradient(r)
		unmet += d.Prices[r] * gradient

		if gradient != 0 || d.Prices[r] != 0 {
			moved := d.Prices[r] + length*typicalPrice*d.moments[r].direction(gradient)
			d.Prices[r] = project(&d.Rows[r], moved)
		}
	}

	if !d.goal.Limited() {
		return 1
	}

	return d.stepLimit(length, unmet, step)
}

// project keeps a price from holding a row to a bound that it does not have.
func project(row *rules.Row, price float64) float64 {
	if price != 0 && math.IsInf(row.HeldTo(price), 0) {
		return 0
	}

	return price
}

// stepLimit moves the price of the limit by a factor. That makes every MW dearer or cheaper, so the other prices
// move with it. It also has the units rebuild their hulls, so it is done only now and then.
func (d *Dual) stepLimit(length, unmet float64, step int) (scaled float64) {
	const (
		every = 8
		speed = 20 // in the logarithm of the price, against the other prices' shares
	)

	price := -d.Prices[d.limit]
	cost := math.Abs(d.Response[rules.Cost])
	emission := math.Abs(d.Response[rules.Emission])

	value := d.goal.Priced(price).Value(cost, emission)
	limited := d.goal.Priced(1).Value(cost, emission) - d.goal.Value(cost, emission)
	if value == 0 {
		return 1
	}

	// The response's excess over the limit, with what meeting the other rows would add to it.
	excess := -d.subgradient(d.limit) + unmet*limited/value
	direction := d.moments[d.limit].direction(excess)

	if step%every != every-1 {
		return 1
	}

	moved := price * math.Exp(min(max(speed*length*direction, -1), 1))
	scaled = d.goal.Priced(moved).Value(cost, emission) / value

	for r := range d.Prices {
		d.Prices[r] *= scaled
	}
	d.SetLimitPrice(moved)

	return scaled
}

// moments are running means of a price's subgradients and of their squares.
type moments struct {
	mean, meanSquare float64
	// weight is the sum of the weights in meanSquare, which starts from nothing.
	weight float64
	// boost lengthens the steps of a price that keeps going one way, as in Jacobs's delta-bar-delta rule.
	boost float64
}

// direction takes in a subgradient, and returns a step of about 1 or less.
func (m *moments) direction(gradient float64) float64 {
	const (
		// These are the weights of the newest subgradient in the two means: Adam's 1 - β.
		meanRate   = 0.3
		squareRate = 0.02

		boostGrowth = 0.05
		boostDecay  = 0.25
		mostBoost   = 30
	)

	if gradient*m.mean > 0 {
		m.boost = min(m.boost+boostGrowth*(1+m.boost), mostBoost)
	} else {
		m.boost *= boostDecay
	}

	m.mean += meanRate * (gradient - m.mean)
	m.meanSquare += squareRate * (gradient*gradient - m.meanSquare)
	m.weight += squareRate * (1 - m.weight)

	if m.meanSquare == 0 {
		return 0
	}

	return (1 + m.boost) * m.mean / math.Sqrt(m.meanSquare/m.weight)
}
