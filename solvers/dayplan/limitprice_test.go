package dayplan

import (
	"math"
	"testing"
)

func TestThePriceOfALimitIsFoundFromFarBelow(t *testing.T) {
	for _, test := range []struct{ first, chord, needed float64 }{
		{first: 10, chord: 14, needed: 11},
		{first: 10, chord: 14, needed: 8},
		{first: 5, chord: 14, needed: 40},
		{first: 5e-4, chord: 0.075, needed: 0.033},
		{first: 5e-8, chord: 14, needed: 3},
	} {
		s := priceSearch{price: test.first, chord: test.chord}

		for range mostExtraPrices + thoroughEffort.phases {
			s.move(s.price < test.needed)
		}

		if math.Abs(s.price/test.needed-1) > 0.05 || !s.isNarrow() {
			t.Errorf("%+v ends at %+v", test, s)
		}
	}
}
