package pypsa

import (
	"math"
	"regexp"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// electric are the carriers of buses whose load is power.
const electric cells.Vocabulary = "ac dc electricity elec lowvoltage"

func (n *network) readBuses() error {
	if len(n.kinds[buses].active) > dispatch.MaxBuses {
		return dispatch.Invalid("file", "buses.csv has more buses than the limit of %s",
			present.Readable(dispatch.MaxBuses))
	}

	atBus, demand := n.readLoads()
	n.Case.Network = &dispatch.Network{}

	var others []string

	for _, c := range n.kinds[buses].active {
		n.Case.Network.Buses = append(n.Case.Network.Buses, dispatch.Bus{Name: c.name, Load: seriesOf(atBus[c.name])})

		if carrier := c.Text("carrier"); carrier != "" && !electric.Has(cells.Squash(carrier)) {
			others = append(others, c.name)
		}
	}

	if others != nil {
		n.Warn("These buses carry neither AC nor DC, and their energy is counted as electricity: %s.",
			present.Some(others, 8))
	}

	if !slices.ContainsFunc(demand, func(mw float64) bool { return mw > 0 }) {
		return dispatch.Invalid("file", "the network has no load; give a p_set in loads.csv, or in loads-p_set.csv")
	}

	var how account.Account
	how.Assume("Demand is the sum of the loads.")

	// Only a day plan lets a unit switch, so one snapshot stays a list if any may.
	maySwitch := slices.ContainsFunc(n.kinds[generators].active, component.isCommittable)
	if len(demand) == 1 && !maySwitch {
		n.SetDemand(dispatch.Demand{MW: demand[0]}, &how)
	} else {
		n.SetDemand(dispatch.Demand{Hourly: demand}, &how)
	}

	return nil
}

// readLoads adds up the loads of each bus, and of all.
func (n *network) readLoads() (atBus map[string][]float64, demand []float64) {
	atBus = map[string][]float64{}
	demand = make([]float64, n.snapshots.hours())

	var idle []string

	for _, c := range n.kinds[loads].active {
		if !c.hasSeries("p_set") && !c.Given("p_set") {
			idle = append(idle, c.name)
		}

		bus := c.bus("bus").name
		if atBus[bus] == nil {
			atBus[bus] = make([]float64, len(demand))
		}

		drawn := -c.number("sign", -1)

		for t, mw := range c.hourly("p_set", 0) {
			atBus[bus][t] += drawn * mw
			demand[t] += drawn * mw
		}
	}

	for t := range demand {
		demand[t] = present.Tidy(demand[t])
	}

	if idle != nil {
		n.Assume("These loads have no p_set, and draw nothing: %s.", present.Some(idle, 6))
	}

	return atBus, demand
}

func isConstant(values []float64) bool { return slices.Min(values) == slices.Max(values) }

// seriesOf writes hourly values as briefly as a case allows.
func seriesOf(values []float64) dispatch.Series {
	switch {
	case values == nil || isConstant(values) && values[0] == 0:
		return nil
	case isConstant(values):
		return values[:1]
	}

	return values
}

// branch returns a line or a link between two shares of a capacity.
func (c component) branch(name string, capacity, least, most float64) dispatch.Branch {
	b := dispatch.Branch{Name: name, From: c.bus("bus0").name, To: c.bus("bus1").name}
	b.SetLimits(shareOf(capacity, least), shareOf(capacity, most))

	return b
}

// passiveBranch returns a line or a transformer. A capacity of 0 allows no flow.
func (c component) passiveBranch(name string) dispatch.Branch {
	share := c.constant("s_max_pu", 1)

	return c.branch(name, c.capacity("s_nom"), -share, share)
}

// readLines takes the impedance in ohms, and the voltage in kV:
//
//	mw_per_radian = v_nom² / x
func (n *network) readLines() error {
	for _, c := range n.kinds[lines].active {
		bus := c.bus("bus0")

		// Between DC buses the flow follows the resistance.
		attribute := "x"
		if bus.Text("carrier") == "DC" {
			attribute = "r"
		}

		ohms := c.impedance(attribute)
		if math.IsInf(ohms, 0) {
			n.Assume("Lines with no circuit (num_parallel is 0) are left out.")

			continue
		}

		if ohms == 0 {
			c.Refuse(attribute, "line %s has no impedance, so its flow is not determined; "+
				"give its %s in ohms, or a type and a length", c.name, attribute)
		}

		kV := bus.number("v_nom", 1)
		line := dispatch.Line{Branch: c.passiveBranch(c.name), MWPerRadian: present.Tidy(kV * kV / ohms)}

		n.Case.Network.Lines = append(n.Case.Network.Lines, line)
	}

	return nil
}

// readTransformers takes the reactance per unit of the transformer's own s_nom:
//
//	mw_per_radian = s_nom / (x · tap_ratio)
func (n *network) readTransformers() error {
	for _, c := range n.kinds[transformers].active {
		if c.Text("type") != "" {
			c.Refuse("type", "transformer %s is of a standard type, whose figures are not read; "+
				"give its x and its s_nom, and leave the type empty", c.name)
		}

		base := c.number("s_nom", 0)
		reactance := c.number("x", 0) * c.number("tap_ratio", 1)

		if base == 0 || reactance == 0 {
			c.Refuse("x", "transformer %s needs an x, and the s_nom that it is per unit on, to determine its flow",
				c.name)
		}

		line := dispatch.Line{Branch: c.passiveBranch(c.label()), MWPerRadian: present.Tidy(base / reactance)}
		line.ShiftRadians = c.constant("phase_shift", 0) * math.Pi / 180

		if line.ShiftRadians != 0 {
			n.Warn("Transformers' phase shifts are applied, as in PyPSA's linear power flow. " +
				"Its optimisation may leave them out, and so give another cost.")
		}

		n.Case.Network.Lines = append(n.Case.Network.Lines, line)
	}

	return nil
}

// furtherPort is the heading of a link's third bus, or of a later one.
var furtherPort = regexp.MustCompile(`^bus([2-9]|[1-9]\d+)$`)

func (n *network) readLinks() error {
	ports := cells.Those(n.kinds[links].Heading.Cells, furtherPort.MatchString)

	for _, c := range n.kinds[links].active {
		for _, port := range ports {
			if c.Text(port) != "" {
				c.Refuse(port, "link %s has a further end, and a case has no links of more than two", c.name)
			}
		}

		if c.isCommittable() {
			c.Refuse("committable", "link %s is committable, and a case has no links that switch", c.name)
		}

		c.refuseSetPoints()

		link := c.branch(c.name, c.capacity("p_nom"), c.constant("p_min_pu", 0), c.constant("p_max_pu", 1))
		n.Case.Network.Links = append(n.Case.Network.Links, link)
	}

	return nil
}
