package commitment

import "math"

// offer is an output and its weighted value.
type offer struct{ mw, value float64 }

// supplyCurve is what is offered at the lowest of prices, at each price of a merit order, and at the highest.
type supplyCurve []offer

// limit is what a ceiling does to a unit's supply curve.
type limit struct {
	// highest takes the place of any offer above it.
	highest offer
	// extra is added to every value.
	extra float64
}

var noLimit = limit{highest: offer{mw: math.Inf(1)}}

// supply is what one unit offers in an hour.
type supply struct {
	curve supplyCurve
	*limit
}

func (s *supply) mw(k int) float64 {
	if mw := s.curve[k].mw; mw <= s.highest.mw {
		return mw
	}

	return s.highest.mw
}

func (s *supply) offer(k int) offer {
	o := s.curve[k]
	if o.mw > s.highest.mw {
		o = s.highest
	}

	return offer{mw: o.mw, value: o.value + s.extra}
}

// at returns what is offered at a clearing.
func (s *supply) at(c clearing) offer { return c.between(s.offer(c.low), s.offer(c.high)) }

// add adds a unit's offers, times a sign.
func (sum supplyCurve) add(other *supply, sign float64) {
	for k := range sum {
		o := other.offer(k)
		sum[k].mw += sign * o.mw
		sum[k].value += sign * o.value
	}
}

// at returns what is offered at a clearing.
func (sum supplyCurve) at(c clearing) offer { return c.between(sum[c.low], sum[c.high]) }

// clearing is where a supply curve meets a demand: a share of the way from one price to the next.
type clearing struct {
	low, high int
	share     float64
	// missed is the MW by which the demand lies off the end of the curve.
	missed float64
}

func (c clearing) between(low, high offer) offer {
	return offer{mw: low.mw + c.share*(high.mw-low.mw), value: low.value + c.share*(high.value-low.value)}
}

// clear finds where the sum meets a demand, with one supply taken out and another put in.
func (sum supplyCurve) clear(out, in *supply, demand float64) clearing {
	supplied := func(k int) float64 { return sum[k].mw - out.mw(k) + in.mw(k) }
	low, high := 0, len(sum)-1

	switch {
	case supplied(high) <= demand:
		return clearing{low: high, high: high, missed: demand - supplied(high)}
	case supplied(low) >= demand:
		return clearing{missed: supplied(low) - demand}
	}

	for high-low > 1 {
		middle := (low + high) / 2
		if supplied(middle) < demand {
			low = middle
		} else {
			high = middle
		}
	}

	return clearing{low: low, high: high, share: (demand - supplied(low)) / (supplied(high) - supplied(low))}
}
