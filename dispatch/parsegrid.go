package dispatch

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"
)

// networkFile is a network whose entries are still to be read, so that a fault in one can be placed.
type networkFile struct {
	Buses []json.RawMessage `json:"buses"`
	Lines []json.RawMessage `json:"lines"`
	Links []json.RawMessage `json:"links"`
}

// entry is one item of a list in a case's JSON.
type entry struct {
	raw   json.RawMessage
	place string
	// number counts from 1.
	number string
}

func parseEach[T any](list []json.RawMessage, place string, parse func(entry) (T, error)) ([]T, error) {
	var items []T

	for k, raw := range list {
		item, err := parse(entry{raw: raw, place: fmt.Sprintf("%s[%d]", place, k), number: strconv.Itoa(k + 1)})
		if err != nil {
			return nil, err
		}

		items = append(items, item)
	}

	return items, nil
}

func (f *networkFile) parse(key string) (n *Network, err error) {
	if f == nil {
		return nil, nil
	}

	n = &Network{}

	n.Buses, err = parseEach(f.Buses, key+".buses", parseBus)
	if err != nil {
		return nil, err
	}

	n.Lines, err = parseEach(f.Lines, key+".lines", parseLine)
	if err != nil {
		return nil, err
	}

	n.Links, err = parseEach(f.Links, key+".links", parseLink)

	return n, err
}

// takeDemandFromBuses gives a case that has a network, and states no demand, the sum of its buses' loads.
func (c *Case) takeDemandFromBuses() error {
	hours := 1
	for _, bus := range c.Network.Buses {
		hours = max(hours, len(bus.Load))
	}

	if _, err := c.Network.validateBuses(hours); err != nil {
		return err
	}

	totals := make([]float64, hours)
	for t := range totals {
		totals[t] = tidy(c.Network.totalLoad(t))
	}

	c.Demand = Demand{Hourly: totals}
	if hours == 1 {
		c.Demand = Demand{MW: totals[0]}
	}

	c.DemandNotes = append(c.DemandNotes, "The case gives no demand_mw, so demand is the sum of its buses' loads.")

	return nil
}

func parseBus(e entry) (bus Bus, err error) {
	err = decodeStrictly(e.raw, &bus, e.place)

	return bus, err
}

func parseLine(e entry) (line Line, err error) {
	err = decodeStrictly(e.raw, &line, e.place)
	line.Name = cmp.Or(line.Name, "L"+e.number)

	return line, err
}

func parseLink(e entry) (link Branch, err error) {
	err = decodeStrictly(e.raw, &link, e.place)
	link.Name = cmp.Or(link.Name, "K"+e.number)

	return link, err
}

// parseStore refuses an efficiency that is given as 0, which a [Store] would take for 1.
func parseStore(e entry) (Store, error) {
	var file struct {
		Store
		Charge    *float64 `json:"charge_efficiency"`
		Discharge *float64 `json:"discharge_efficiency"`
	}

	if err := decodeStrictly(e.raw, &file, e.place); err != nil {
		return Store{}, err
	}

	s := file.Store
	s.Name = cmp.Or(s.Name, "S"+e.number)
	s.ChargeEfficiency = valueOr(file.Charge, 0)
	s.DischargeEfficiency = valueOr(file.Discharge, 0)

	given := []keyed{
		{"charge_efficiency", valueOr(file.Charge, 1)},
		{"discharge_efficiency", valueOr(file.Discharge, 1)},
	}
	for _, k := range given {
		if k.value == 0 {
			return Store{}, Invalid(join(e.place, k.key), "%s: %s", s.Name, efficiencyFault(k))
		}
	}

	return s, nil
}
