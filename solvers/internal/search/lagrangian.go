package search

import "math"

// The settings of the method of multipliers.
const (
	multiplierRounds = 14
	passesEachRound  = 10 // of exchanges; a round need not converge, since the next goes on from it

	// firstPenalty is the first penalty parameter, with the value and the limited quantity each scaled to its range.
	firstPenalty = 300

	// The penalty parameter grows by penaltyGrowth whenever a round fails to divide the violation by wantedFall.
	penaltyGrowth = 5
	wantedFall    = 3
)

// augmentedLagrangian is the term that the method of multipliers adds to the value for an inequality,
// excess ≤ 0. With a multiplier μ and a penalty parameter ρ, it is
//
//	(max(0, μ + ρ·excess)² - μ²) / 2ρ
//
// Its zero value is off.
type augmentedLagrangian struct {
	multiplier float64 // μ
	penalty    float64 // ρ
}

func (l augmentedLagrangian) isOn() bool { return l.penalty != 0 }

func (l augmentedLagrangian) at(excess float64) float64 {
	slope := l.slope(excess)

	return slope*slope/(2*l.penalty) + l.minimum()
}

// slope returns the term's derivative, max(0, μ + ρ·excess), which is also the next multiplier.
func (l augmentedLagrangian) slope(excess float64) float64 {
	return max(0, l.multiplier+l.penalty*excess)
}

// minimum returns the least that the term can be, -μ²/2ρ, or 0 if it is off.
func (l augmentedLagrangian) minimum() float64 {
	if !l.isOn() {
		return 0
	}

	return -l.multiplier * l.multiplier / (2 * l.penalty)
}

// methodOfMultipliers minimises the augmented Lagrangian by exchanges, updates the multiplier, and
// repeats until the multiplier settles. That leaves the current dispatch on the limit, if the limit binds.
func (s *polisher) methodOfMultipliers() {
	s.listHops()
	l := augmentedLagrangian{
		multiplier: s.limitPrice(),
		penalty:    firstPenalty * s.scale.value / (s.scale.limited * s.scale.limited),
	}

	lastViolation := math.Inf(1)
	for range multiplierRounds {
		s.setLagrangian(l)
		s.exchangePairs(passesEachRound)

		// The violation is 0 on the limit, or within it at no price. Less than the limit's margin does no harm.
		//
		//	violation = |max(excess, -μ/ρ)|
		next := l.slope(s.current.total.limited - s.limit)
		violation := math.Abs(next-l.multiplier) / l.penalty
		if violation < limitMargin*math.Abs(s.limit) {
			break
		}

		l.multiplier = next
		if violation > lastViolation/wantedFall {
			l.penalty *= penaltyGrowth
		}
		lastViolation = violation
	}

	s.setLagrangian(augmentedLagrangian{})
}

// setLagrangian changes the merit function, and scores the current dispatch by the new one.
func (s *polisher) setLagrangian(l augmentedLagrangian) {
	s.lagrangian = l
	s.current.Score = s.merit(s.current.total)
}
