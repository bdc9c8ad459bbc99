package run

import (
	"cmp"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
)

// Rates returns the labels of a case's hourly cost and emission. The second is
// empty if the case has no emission data.
func Rates(c *dispatch.Case) (cost, emission string) {
	if c.HasEmission() {
		emission = cmp.Or(c.EmissionUnit, "units/h")
	}
	return cmp.Or(c.CostUnit, "$/h"), emission
}

// HasTotals reports whether a case's figures are sums over several hours, and not rates for one.
func HasTotals(c *dispatch.Case) bool { return len(c.Demand.Hourly) > 1 }

// Units returns the labels of a point's cost and emission: the case's rates, or
// in a plan of several hours the amounts that they add up to.
func Units(c *dispatch.Case) (cost, emission string) {
	cost, emission = Rates(c)
	if HasTotals(c) {
		return Amount(cost), Amount(emission)
	}
	return cost, emission
}

// Amount returns what a rate such as "t/h" is a rate of.
func Amount(rate string) string {
	for _, suffix := range []string{"/h", "/hr", "/hour"} {
		if amount, ok := strings.CutSuffix(rate, suffix); ok {
			return amount
		}
	}
	return rate
}

// PriceUnit returns the label of a cost for each unit of emission, such as "$/t".
func PriceUnit(c *dispatch.Case) string {
	cost, emission := Rates(c)
	return Amount(cost) + "/" + Amount(emission)
}

// PriceWords is [PriceUnit] within a sentence, such as "$ a tonne".
func PriceWords(c *dispatch.Case) string {
	if TonnesIn(c) != 1 {
		return PriceUnit(c)
	}

	cost, _ := Rates(c)

	return Amount(cost) + " a tonne"
}
