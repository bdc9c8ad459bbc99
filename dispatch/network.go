package dispatch

import (
	"fmt"
	"math"
	"slices"
)

// Network is a lossless DC power flow. Every bus balances. It may fall into islands, joined by links or not at all.
type Network struct {
	Buses []Bus  `json:"buses"`
	Lines []Line `json:"lines,omitempty"`
	// Links carry a flow that the plan chooses, as HVDC does.
	Links []Branch `json:"links,omitempty"`
}

// Bus is a place in a network.
type Bus struct {
	Name string `json:"name"`
	// Load gives the bus its share of the case's demand: its own, over that of all buses in the hour.
	Load Series `json:"load_mw,omitempty"`
}

// Branch is what lines and links have in common. A flow is positive from From to To.
type Branch struct {
	Name string `json:"name"`
	From string `json:"from"`
	To   string `json:"to"`
	// MinMW and MaxMW limit the flow. Nil is no limit.
	MinMW *float64 `json:"min_mw,omitempty"`
	MaxMW *float64 `json:"max_mw,omitempty"`
}

// Line is a branch whose flow follows from the angles of its buses:
//
//	flow = MWPerRadian·(angle of From - angle of To - ShiftRadians)
type Line struct {
	Branch
	MWPerRadian  float64 `json:"mw_per_radian"`
	ShiftRadians float64 `json:"shift_radians,omitempty"`
}

// Limits returns the least and the greatest flow, which are infinite where there is no limit.
func (b *Branch) Limits() (low, high float64) {
	return valueOr(b.MinMW, math.Inf(-1)), valueOr(b.MaxMW, math.Inf(1))
}

// nearest returns the flow within the branch's limits that is nearest to one.
func (b *Branch) nearest(flow float64) float64 {
	low, high := b.Limits()

	return min(max(flow, low), high)
}

// SetLimits is the reverse of [Branch.Limits].
func (b *Branch) SetLimits(low, high float64) {
	b.MinMW = nil
	b.MaxMW = nil

	if !math.IsInf(low, -1) {
		b.MinMW = &low
	}

	if !math.IsInf(high, 1) {
		b.MaxMW = &high
	}
}

func (b Branch) clone() Branch {
	b.MinMW = cloneNumber(b.MinMW)
	b.MaxMW = cloneNumber(b.MaxMW)

	return b
}

func (l Line) clone() Line {
	l.Branch = l.Branch.clone()

	return l
}

func (b Bus) clone() Bus { return Bus{Name: b.Name, Load: slices.Clone(b.Load)} }

func (n *Network) clone() *Network {
	if n == nil {
		return nil
	}

	return &Network{
		Buses: cloneEach(n.Buses, Bus.clone),
		Lines: cloneEach(n.Lines, Line.clone),
		Links: cloneEach(n.Links, Branch.clone),
	}
}

// linkCount is 0 if there is no network.
func (n *Network) linkCount() int {
	if n == nil {
		return 0
	}

	return len(n.Links)
}

// totalLoad returns the sum of the buses' load_mw in an hour.
func (n *Network) totalLoad(hour int) float64 {
	total := 0.0
	for _, bus := range n.Buses {
		total += bus.Load.At(hour)
	}

	return total
}

func (c *Case) validateNetwork() error {
	n := c.Network
	if n == nil {
		return nil
	}

	switch branches := len(n.Lines) + len(n.Links); {
	case c.Loss != nil:
		return Invalid("network", "a network is lossless, and cannot be combined with loss; remove one of them")
	case len(n.Buses) == 0:
		return Invalid("network.buses", "a network needs at least one bus")
	case len(n.Buses) > MaxBuses:
		return Invalid("network.buses", "the network has %s buses; the limit is %s",
			mw(float64(len(n.Buses))), mw(MaxBuses))
	case branches > MaxBranches:
		return Invalid("network.lines", "the network has %s lines and links; the limit is %s",
			mw(float64(branches)), mw(MaxBranches))
	}

	buses, err := n.validateBuses(len(c.Demand.Hours()))
	if err != nil {
		return err
	}

	if err := n.validateBranches(buses); err != nil {
		return err
	}

	return c.validatePlaces(buses)
}

func (n *Network) validateBuses(hours int) (*names, error) {
	buses := newNames("bus")

	for k, bus := range n.Buses {
		if clash := buses.add(bus.Name); clash != "" {
			return nil, Invalid(fmt.Sprintf("network.buses[%d].name", k), "%s", about(bus.Name, clash))
		}

		if reason := bus.Load.fault("load_mw", hours, -largestMW); reason != "" {
			return nil, Invalid(fmt.Sprintf("network.buses[%d].load_mw", k), "bus %s: %s", bus.Name, reason)
		}
	}

	for t := range hours {
		if total := n.totalLoad(t); total < Tolerance {
			return nil, Invalid("network.buses",
				"the buses' load_mw add up to %s in hour %d; they share out the demand, so their sum must be above 0",
				mw(total), t+1)
		}
	}

	return buses, nil
}

func (n *Network) validateBranches(buses *names) error {
	lines := newNames("line")
	for k := range n.Lines {
		line := &n.Lines[k]

		key, reason := line.Branch.fault(lines, buses)
		if key == "" {
			key, reason = line.angleFault()
		}

		if key != "" {
			return Invalid(fmt.Sprintf("network.lines[%d].%s", k, key), "%s", about(line.Name, reason))
		}
	}

	links := newNames("link")
	for k := range n.Links {
		if key, reason := n.Links[k].fault(links, buses); key != "" {
			return Invalid(fmt.Sprintf("network.links[%d].%s", k, key), "%s", about(n.Links[k].Name, reason))
		}
	}

	return nil
}

// fault returns the key of the branch's first fault and the reason, or nothing. It adds its name to its kind's.
func (b *Branch) fault(kind, buses *names) (key, reason string) {
	if clash := kind.add(b.Name); clash != "" {
		return "name", clash
	}

	low, high := b.Limits()

	switch {
	case !buses.has(b.From):
		return "from", busFault(b.From)
	case !buses.has(b.To):
		return "to", busFault(b.To)
	case b.From == b.To:
		return "to", fmt.Sprintf("it runs from bus %s to itself; give two buses", b.From)
	case b.MinMW != nil && !finite(low):
		return "min_mw", fmt.Sprintf("min_mw is %g; give a finite number, or leave it out for no limit", low)
	case b.MaxMW != nil && !finite(high):
		return "max_mw", fmt.Sprintf("max_mw is %g; give a finite number, or leave it out for no limit", high)
	case low > high:
		return "min_mw", fmt.Sprintf("min_mw is %s, above max_mw of %s", mw(low), mw(high))
	}

	return "", ""
}

func (l *Line) angleFault() (key, reason string) {
	const least, most = 1e-6, 1e12

	if size := math.Abs(l.MWPerRadian); !(size >= least && size <= most) {
		return "mw_per_radian", fmt.Sprintf(
			"mw_per_radian is %g; give the base MVA over the reactance per unit, of a size from %g to %g",
			l.MWPerRadian, least, most)
	}

	if !(math.Abs(l.ShiftRadians) <= math.Pi) {
		return "shift_radians", fmt.Sprintf("shift_radians is %g; give radians from -π to π", l.ShiftRadians)
	}

	return "", ""
}

// validatePlaces checks that each unit and store is at a bus.
func (c *Case) validatePlaces(buses *names) error {
	for i := range c.Units {
		if u := &c.Units[i]; !buses.has(u.Bus) {
			return Invalid(fmt.Sprintf("units[%d].bus", i), "%s: %s", u.Name, busFault(u.Bus))
		}
	}

	for k := range c.Storage {
		if s := &c.Storage[k]; !buses.has(s.Bus) {
			return Invalid(fmt.Sprintf("storage[%d].bus", k), "%s: %s", s.Name, busFault(s.Bus))
		}
	}

	return nil
}

func busFault(name string) string {
	if name == "" {
		return "no bus is given; name one of the network's"
	}

	return fmt.Sprintf("the network has no bus %q", name)
}
