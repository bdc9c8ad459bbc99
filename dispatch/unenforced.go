package dispatch

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// PastLimit is a line that a plan overloads, in the hour when it does so most.
type PastLimit struct {
	Line *Line
	// FlowMW and LimitMW are positive from the line's From to its To.
	FlowMW, LimitMW float64
}

func (p PastLimit) excess() float64 { return math.Abs(p.FlowMW - p.LimitMW) }

// WithNetworkEnforced returns the case with its UnenforcedNetwork as its Network. The two share all else.
func (c *Case) WithNetworkEnforced() *Case {
	enforced := *c
	enforced.Network = c.UnenforcedNetwork
	enforced.UnenforcedNetwork = nil

	return &enforced
}

// validateUnenforced leaves out where the units are, and the loss: a fleet may be changed without its network.
func (c *Case) validateUnenforced() error {
	if c.UnenforcedNetwork == nil {
		return nil
	}

	if c.Network != nil {
		return Invalid("unenforced_network", "a case has a network or an unenforced_network, never both; remove one")
	}

	alone := Case{Demand: c.Demand, Network: c.UnenforcedNetwork}
	err := alone.validateNetwork()

	fault, isFault := errors.AsType[*InputError](err)
	if isFault {
		fault.Field = strings.Replace(fault.Field, "network", "unenforced_network", 1)
	}

	return err
}

// Overloads returns, for each plan, the lines of the case's UnenforcedNetwork that it loads past
// their limits, the furthest past first. The plans chose no flow for a link, so each carries the
// least that it may. The error says why the flows cannot be found, as when a unit is at no bus.
func (c *Case) Overloads(plans []Plan) ([][]PastLimit, error) {
	enforced := c.WithNetworkEnforced()
	if err := enforced.validateNetwork(); err != nil {
		return nil, err
	}

	flow, err := NewPowerFlow(enforced)
	if err != nil {
		return nil, err
	}

	idle := enforced.Network.idleLinks()
	overloads := make([][]PastLimit, len(plans))

	for k, plan := range plans {
		plan.Links = slices.Repeat([][]float64{idle}, len(plan.Output))

		overloads[k], err = flow.pastLimits(plan)
		if err != nil {
			return nil, err
		}
	}

	return overloads, nil
}

// idleLinks returns the flow nearest to 0 that each link may carry.
func (n *Network) idleLinks() []float64 {
	flows := make([]float64, len(n.Links))

	for k := range n.Links {
		flows[k] = n.Links[k].nearest(0)
	}

	return flows
}

func (f *PowerFlow) pastLimits(p Plan) ([]PastLimit, error) {
	lines := f.c.Network.Lines
	worst := make([]PastLimit, len(lines))

	for t := range p.Output {
		injections := f.Injections(p, t)

		for island, surplus := range f.surpluses(injections) {
			if text := imbalance(surplus, GridTolerance); text != "" {
				return nil, fmt.Errorf("in %s, output is %s its load", f.IslandName(island), text)
			}
		}

		for k, flow := range f.Flows(injections) {
			now := PastLimit{Line: &lines[k], FlowMW: flow, LimitMW: lines[k].nearest(flow)}

			if now.excess() > worst[k].excess() {
				worst[k] = now
			}
		}
	}

	past := slices.DeleteFunc(worst, func(line PastLimit) bool { return line.excess() <= GridTolerance })
	slices.SortStableFunc(past, func(a, b PastLimit) int { return cmp.Compare(b.excess(), a.excess()) })

	return past, nil
}
