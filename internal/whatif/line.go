package whatif

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Branches lists a network's lines and then its links. A nil network has none.
func Branches(n *dispatch.Network) (all []*dispatch.Branch) {
	if n == nil {
		return nil
	}

	for k := range n.Lines {
		all = append(all, &n.Lines[k].Branch)
	}

	for k := range n.Links {
		all = append(all, &n.Links[k])
	}

	return all
}

func branchNamed(n *dispatch.Network, name string) *dispatch.Branch {
	for _, b := range Branches(n) {
		if b.Name == name {
			return b
		}
	}

	return nil
}

func hasBus(n *dispatch.Network, name string) bool {
	return n != nil && slices.ContainsFunc(n.Buses, func(b dispatch.Bus) bool { return b.Name == name })
}

// changeLimit sets what a line or a link may carry, in each direction that it carries anything.
func (e *editor) changeLimit(change *Change) error {
	b := branchNamed(e.c.Network, change.Line)
	all := Branches(e.c.Network)

	switch {
	case e.c.UnenforcedNetwork != nil:
		return e.refuse("this case's line limits are not enforced; import it with its network (--network)")
	case all == nil:
		return e.refuse("the case has no lines")
	case b == nil:
		return e.refuse("the case has no line %q; its lines have names such as %s", change.Line, all[0].Name)
	case (change.LimitMW == nil) == (change.LimitPercent == nil):
		return e.refuse("give %s one new limit: limit_mw or limit_percent", b.Name)
	}

	e.note("A new limit changes nothing else: the line's reactance stays, and what the work would cost is not counted.")

	if change.LimitMW == nil {
		return e.scaleLimit(b, *change.LimitPercent)
	}

	return e.setLimit(b, *change.LimitMW)
}

func (e *editor) setLimit(b *dispatch.Branch, limit float64) error {
	if !(limit > 0 && limit < math.Inf(1)) {
		return e.refuse("the limit of %s is %g MW; give more than 0", b.Name, limit)
	}

	low, high := b.Limits()

	if high > 0 || low == 0 {
		high = limit
	}

	if low < 0 {
		low = -limit
	}

	b.SetLimits(low, high)

	return nil
}

func (e *editor) scaleLimit(b *dispatch.Branch, percent float64) error {
	factor, err := e.factorOf(percent, "the limit of "+b.Name)
	if err != nil {
		return err
	}

	if b.MinMW == nil && b.MaxMW == nil {
		return e.refuse("%s has no limit to raise; give one in MW", b.Name)
	}

	if b.MaxMW != nil && *b.MaxMW > 0 {
		b.MaxMW = new(present.Scaled(*b.MaxMW, factor))
	}

	if b.MinMW != nil && *b.MinMW < 0 {
		b.MinMW = new(present.Scaled(*b.MinMW, factor))
	}

	return nil
}
