package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/internal/present"
)

// listing splits items into those that get a row each, and the rest. Both go by index.
type listing struct{ listed, rest []int }

func (l listing) isPartial() bool { return len(l.rest) > 0 }

func listAll(count int) listing {
	all := make([]int, count)
	for k := range all {
		all[k] = k
	}

	return listing{listed: all}
}

// listLargest lists up to whole items in their order. Of more it lists the few largest, the largest first.
func listLargest(sizes []float64, whole, few int) listing {
	l := listAll(len(sizes))
	if len(sizes) <= whole {
		return l
	}

	slices.SortStableFunc(l.listed, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })

	return listing{listed: l.listed[:few], rest: l.listed[few:]}
}

// The most units that are listed in full, and how many are listed of more.
const (
	wholeFleet  = 200
	wholeSystem = 40
	fewUnits    = 25
)

func mostListed(isSystem bool) int {
	if isSystem {
		return wholeSystem
	}

	return wholeFleet
}

// unitsThatMatter ranks each unit by the largest of its shares of the plan's output, cost and emission.
func (p *Plan) unitsThatMatter() listing {
	demand := floats.Sum(p.c.Demand.Hours())
	shares := make([]float64, len(p.c.Units))

	for i, own := range p.audit.Units {
		shares[i] = max(
			shareOf(p.energyOf(i), demand),
			shareOf(own.Cost, p.audit.Total.Cost),
			shareOf(own.Emission, p.audit.Total.Emission),
		)
	}

	return listLargest(shares, mostListed(p.isSystem), fewUnits)
}

func shareOf(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}

	return math.Abs(part / whole)
}

// restLabel heads the row that sums the items which are not listed.
func (l listing) restLabel(noun string) present.Cell {
	return present.Text(present.Plural(len(l.rest), "other "+noun))
}

// unitsNote says which units a partial table has.
func (l listing) unitsNote() string {
	if !l.isPartial() {
		return ""
	}

	return fmt.Sprintf("Of %s, these %d have the largest shares of output, cost or emission. The exports have all.",
		present.Plural(len(l.listed)+len(l.rest), "unit"), len(l.listed))
}
