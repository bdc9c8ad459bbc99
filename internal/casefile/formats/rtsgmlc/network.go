package rtsgmlc

import (
	"cmp"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/present"
)

// baseMVA is what the branches' reactances are per unit on.
const baseMVA = 100

func (s *system) readNetwork() error {
	s.Case.Network = &dispatch.Network{}

	if err := s.readBuses(); err != nil {
		return err
	}

	if err := s.readLines(); err != nil {
		return err
	}

	return s.readLinks()
}

// readBuses shares each area's load among its buses, in proportion to their MW Load.
func (s *system) readBuses() error {
	t, err := s.table("bus.csv", "Bus ID", "MW Load", "Area")
	if err != nil {
		return err
	}

	areaTotals := map[string]float64{}
	for _, r := range t.Records {
		areaTotals[r.ID("Area")] += r.Number("MW Load")

		if r.Number("MW Shunt G") != 0 {
			s.Warn("What the buses' shunts draw (MW Shunt G) is left out of the load.")
		}
	}

	demand := make([]float64, s.hours)
	areaLoads := map[string][]float64{}

	for _, r := range t.Records {
		area := r.ID("Area")
		bus := dispatch.Bus{Name: r.ID("Bus ID")}

		if r.Number("MW Load") != 0 && areaLoads[area] == nil {
			areaLoads[area], err = s.areaLoad(r)
			if err != nil {
				return err
			}

			addTo(demand, areaLoads[area])
		}

		if r.Number("MW Load") != 0 {
			bus.Load = scaled(areaLoads[area], r.Number("MW Load")/areaTotals[area])
		}

		s.isBus[bus.Name] = true
		s.Case.Network.Buses = append(s.Case.Network.Buses, bus)
	}

	var how account.Account
	how.Assume("The load is that of %s. A bus has a share of its area's, in proportion to its MW Load.",
		present.Day(s.date))

	s.SetDemand(dispatch.Demand{Hourly: demand}, &how)

	return nil
}

// busOf returns the bus that a cell names.
func (s *system) busOf(r records.Record, heading string) string {
	if !s.isBus[r.ID(heading)] {
		r.Refuse(heading, "bus.csv has no bus %q", r.Text(heading))
	}

	return r.ID(heading)
}

// areaLoad returns the load of a bus's area.
func (s *system) areaLoad(bus records.Record) ([]float64, error) {
	area := bus.ID("Area")

	hourly, err := s.series(area, areaLoad, area)
	if err == nil && hourly == nil {
		bus.Refuse("Area", "%s names no DAY_AHEAD series of %s for area %q", pointerFile, areaLoad, area)

		return nil, s.cellFault()
	}

	return hourly, err
}

func scaled(values []float64, by float64) []float64 {
	products := make([]float64, len(values))
	for t, v := range values {
		products[t] = present.Scaled(v, by)
	}

	return products
}

// branchOf returns a line or a link whose limit, each way, is under some heading.
func (s *system) branchOf(r records.Record, limit string) dispatch.Branch {
	return dispatch.Branch{
		Name:  r.Text("UID"),
		From:  s.busOf(r, "From Bus"),
		To:    s.busOf(r, "To Bus"),
		MinMW: new(-r.Required(limit)),
		MaxMW: new(r.Required(limit)),
	}
}

func (s *system) readLines() error {
	t, err := s.table("branch.csv", "UID", "From Bus", "To Bus", "X", "Cont Rating")
	if err != nil {
		return err
	}

	for _, r := range t.Records {
		if r.Required("X") == 0 {
			r.Refuse("X", "a line needs a reactance")
		}

		reactance := r.Number("X") * cmp.Or(r.Number("Tr Ratio"), 1)
		line := dispatch.Line{Branch: s.branchOf(r, "Cont Rating"), MWPerRadian: present.Tidy(baseMVA / reactance)}

		s.Case.Network.Lines = append(s.Case.Network.Lines, line)
	}

	s.Assume("Lines have their continuous ratings, and no losses. Left out: voltages, reactive power and outages.")

	return nil
}

func (s *system) readLinks() error {
	t, err := s.optionalTable("dc_branch.csv", "UID", "From Bus", "To Bus", "MW Load")
	if err != nil {
		return err
	}

	for _, r := range t.Records {
		s.Case.Network.Links = append(s.Case.Network.Links, s.branchOf(r, "MW Load"))
	}

	return nil
}
