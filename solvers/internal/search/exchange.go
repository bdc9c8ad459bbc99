package search

import (
	"cmp"
	"math"
	"slices"
)

// offer is a unit's price for a MW more or less at the load, and its room to move.
type offer struct {
	unit        int
	price, room float64
}

// level exchanges output until no two units gain by it. Two units cannot slide
// along a limit, so a limit is first priced in, by the method of multipliers.
func (s *polisher) level() {
	const passes, rounds = 40, 14
	if !s.limited {
		s.exchangeAll(passes)
		return
	}
	s.soft = softLimit{price: s.listHops(), stiffness: 300 * s.typical.value / (s.typical.limited * s.typical.limited)}
	missed := math.Inf(1)
	for range rounds {
		s.c.Score = s.merit(s.c.total)
		s.exchangeAll(passes / 4)
		price := s.soft.slope(s.c.total.limited - s.most)
		miss := math.Abs(price-s.soft.price) / s.soft.stiffness
		if s.soft.price = price; miss > missed/3 {
			s.soft.stiffness *= 5
		}
		if missed = miss; miss < 1e-10*math.Abs(s.most) {
			break
		}
	}
	s.soft = softLimit{}
	s.c.Score = s.merit(s.c.total)
	s.exchangeAll(3)
}

// softLimit is an augmented Lagrangian term for the limit. It is off at zero stiffness.
type softLimit struct{ price, stiffness float64 }

func (l softLimit) slope(excess float64) float64 { return max(0, l.price+l.stiffness*excess) }

func (l softLimit) floor() float64 {
	if l.stiffness == 0 {
		return 0
	}
	return -l.price * l.price / (2 * l.stiffness)
}

func (l softLimit) value(excess float64) float64 {
	slope := l.slope(excess)
	return slope*slope/(2*l.stiffness) + l.floor()
}

// exchangeAll pairs the cheapest unit to raise with the dearest to lower, the
// next with the next, and so on, for some passes.
func (s *polisher) exchangeAll(passes int) {
	for range passes {
		before := s.c.Score
		s.offers, s.takers = s.appendOffers(s.offers[:0], 1), s.appendOffers(s.takers[:0], -1)
		for k := range min(len(s.offers), len(s.takers)) {
			up, down := s.offers[k], s.takers[k]
			if up.price+down.price >= 0 || s.Done() {
				break
			}
			if up.unit == down.unit && k+1 < len(s.takers) { // it stands on a crest
				down = s.takers[k+1]
			}
			if up.unit != down.unit {
				s.exchange(up, down)
			}
		}
		if s.c.Score > before-1e-13*math.Abs(before) {
			return
		}
	}
}

// appendOffers lists the units that can move in a direction, cheapest first.
func (s *polisher) appendOffers(offers []offer, direction float64) []offer {
	now := s.merit(s.c.total)
	for i, x := range s.c.Output {
		room := math.Abs(s.stop(i, x, direction) - x)
		probe := min(room/2, 1e-4)
		if room > 0 && s.allows(i, x+direction*probe) {
			rise := s.merit(s.c.total.plus(s.change(i, x+direction*probe))) - now
			offers = append(offers, offer{i, rise / (probe * s.c.Delivery(i)), room})
		}
	}
	slices.SortFunc(offers, func(a, b offer) int { return cmp.Or(cmp.Compare(a.price, b.price), a.unit-b.unit) })
	return offers
}

// exchange finds the best amount to move between two units by golden section.
func (s *polisher) exchange(up, down offer) {
	c, i, j := s.c, up.unit, down.unit
	di, dj := c.Delivery(i), c.Delivery(j)
	most := min(up.room, down.room*dj/di, s.Fleet.High[i]-c.Output[i])
	after := func(step float64) float64 {
		fall := step * di / dj
		if b := s.Fleet.B; b != nil { // the loss's own curvature
			fall -= (b[i][i]*step*step - 2*b[i][j]*step*fall + b[j][j]*fall*fall) / dj
		}
		return s.merit(c.total.plus(s.change(i, c.Output[i]+step)).plus(s.change(j, c.Output[j]-fall)))
	}
	const golden = 0.3819660112501051
	low, high, step := 0.0, most, golden*most
	least := after(step)
	for high-low > 1e-7+1e-4*step && !s.Done() {
		trial := step + golden*(high-step)
		if step-low > high-step {
			trial = step - golden*(step-low)
		}
		value := after(trial)
		if value < least {
			step, trial, least = trial, step, value
		}
		if trial < step {
			low = trial
		} else {
			high = trial
		}
	}
	if after(most) <= least {
		step = most
	}
	if !s.Done() {
		c.Set(i, c.Output[i]+step)
		c.Set(j, c.Balancing(j))
		s.KeepIfBetter(c)
	}
}
