package field

import (
	"cmp"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/measure"
)

// The keys of stores, buses, lines and links, besides [Name], [Bus] and [CostLinear].
const (
	ChargeMW            Key = "charge_mw"
	DischargeMW         Key = "discharge_mw"
	EnergyMWh           Key = "energy_mwh"
	ChargeEfficiency    Key = "charge_efficiency"
	DischargeEfficiency Key = "discharge_efficiency"
	InflowMW            Key = "inflow_mw"
	InitialMWh          Key = "initial_mwh"
	FinalMWh            Key = "final_mwh"

	LoadMW       Key = "load_mw"
	From         Key = "from"
	To           Key = "to"
	MinMW        Key = "min_mw"
	MaxMW        Key = "max_mw"
	MWPerRadian  Key = "mw_per_radian"
	ShiftRadians Key = "shift_radians"
)

// The parts of a case.
var (
	Storage = Part{Place: "storage", Heading: "store", Title: "Storage", Noun: "store", entries: stores}
	Buses   = Part{Place: "network.buses", Heading: "network_bus", Title: "Buses", Noun: "bus", entries: buses}
	Lines   = Part{Place: "network.lines", Heading: "network_line", Title: "Lines", Noun: "line", entries: acLines}
	Links   = Part{Place: "network.links", Heading: "network_link", Title: "Links", Noun: "link", entries: links}

	// Parts lists them in the order of an export.
	Parts = []Part{Storage, Buses, Lines, Links}
)

type store = dispatch.Store

var stores = list[store]{
	get:     func(c *dispatch.Case) []store { return c.Storage },
	put:     func(c *dispatch.Case, s store) { c.Storage = append(c.Storage, s) },
	initial: "S",
	columns: []typedColumn[store]{
		{Column{Key: Name, Label: "Name", Help: "The store's own name"},
			text[store](func(s *store) *string { return &s.Name })},
		{Column{Key: Bus, Label: "Bus", Help: "Where it is, if the case has a network"},
			text[store](func(s *store) *string { return &s.Bus })},
		{Column{Key: ChargeMW, Label: "Charge", Help: "The most that it takes in", Unit: MW, IsNeeded: true},
			number[store](func(s *store) *float64 { return &s.ChargeMW })},
		{Column{Key: DischargeMW, Label: "Discharge", Help: "The most that it gives out", Unit: MW, IsNeeded: true},
			number[store](func(s *store) *float64 { return &s.DischargeMW })},
		{Column{Key: EnergyMWh, Label: "Energy", Help: "The most that it holds", Unit: MWh, IsNeeded: true},
			number[store](func(s *store) *float64 { return &s.EnergyMWh })},
		{Column{Key: ChargeEfficiency, Label: "Charge efficiency", Help: "With none, it is 1", Unit: Fraction},
			efficiency(func(s *store) *float64 { return &s.ChargeEfficiency })},
		{Column{Key: DischargeEfficiency, Label: "Discharge efficiency", Help: "With none, it is 1", Unit: Fraction},
			efficiency(func(s *store) *float64 { return &s.DischargeEfficiency })},
		{Column{Key: CostLinear, Label: "Cost", Help: "The cost of each MWh that it gives out", Unit: costAMWh},
			number[store](func(s *store) *float64 { return &s.CostLinear })},
		{Column{Key: InflowMW, Label: "Inflow", Help: "One value, or one for each hour", Unit: MW, IsList: true},
			series[store](func(s *store) *dispatch.Series { return &s.Inflow })},
		{Column{Key: InitialMWh, Label: "Level at first", Help: "With none, it ends where it starts", Unit: MWh},
			optional[store](func(s *store) **float64 { return &s.InitialMWh })},
		{Column{Key: FinalMWh, Label: "Level at the end", Help: "The least that it must hold then", Unit: MWh},
			number[store](func(s *store) *float64 { return &s.FinalMWh })},
	},
}

type bus = dispatch.Bus

var buses = list[bus]{
	get: func(c *dispatch.Case) []bus { return networkOf(c).Buses },
	put: func(c *dispatch.Case, b bus) {
		c.Network = networkOf(c)
		c.Network.Buses = append(c.Network.Buses, b)
	},
	columns: []typedColumn[bus]{
		{Column{Key: Name, Label: "Name", Help: "The bus's own name", IsNeeded: true},
			text[bus](func(b *bus) *string { return &b.Name })},
		{Column{Key: LoadMW, Label: "Load", Help: "One value, or one for each hour", Unit: MW, IsList: true},
			series[bus](func(b *bus) *dispatch.Series { return &b.Load })},
	},
}

type line = dispatch.Line

var acLines = list[line]{
	get: func(c *dispatch.Case) []line { return networkOf(c).Lines },
	put: func(c *dispatch.Case, l line) {
		c.Network = networkOf(c)
		c.Network.Lines = append(c.Network.Lines, l)
	},
	initial: "L",
	columns: slices.Concat(branchColumns(func(l *line) *dispatch.Branch { return &l.Branch }), []typedColumn[line]{
		{Column{
			Key:      MWPerRadian,
			Label:    "Susceptance",
			Help:     "The base MVA over the reactance per unit",
			Unit:     unit("MW/rad", measure.Pure, 1),
			IsNeeded: true,
		}, number[line](func(l *line) *float64 { return &l.MWPerRadian })},
		{Column{Key: ShiftRadians, Label: "Phase shift", Help: "A transformer's", Unit: unit("rad", measure.Pure, 0)},
			number[line](func(l *line) *float64 { return &l.ShiftRadians })},
	}),
}

var links = list[dispatch.Branch]{
	get: func(c *dispatch.Case) []dispatch.Branch { return networkOf(c).Links },
	put: func(c *dispatch.Case, link dispatch.Branch) {
		c.Network = networkOf(c)
		c.Network.Links = append(c.Network.Links, link)
	},
	initial: "K",
	columns: branchColumns(func(link *dispatch.Branch) *dispatch.Branch { return link }),
}

// branchColumns are those that lines and links share.
func branchColumns[T any](of func(*T) *dispatch.Branch) []typedColumn[T] {
	return []typedColumn[T]{
		{Column{Key: Name, Label: "Name", Help: "Its own name"},
			text[T](func(b *T) *string { return &of(b).Name })},
		{Column{Key: From, Label: "From bus", Help: "Where a positive flow starts", IsNeeded: true},
			text[T](func(b *T) *string { return &of(b).From })},
		{Column{Key: To, Label: "To bus", Help: "Where a positive flow ends", IsNeeded: true},
			text[T](func(b *T) *string { return &of(b).To })},
		{Column{Key: MinMW, Label: "Least flow", Help: "Negative for a limit on the way back", Unit: MW},
			optional[T](func(b *T) **float64 { return &of(b).MinMW })},
		{Column{Key: MaxMW, Label: "Greatest flow", Help: "With none, there is no limit", Unit: MW},
			optional[T](func(b *T) **float64 { return &of(b).MaxMW })},
	}
}

// networkOf returns a case's network, enforced or not, or else an empty one.
func networkOf(c *dispatch.Case) *dispatch.Network {
	return cmp.Or(c.Network, c.UnenforcedNetwork, &dispatch.Network{})
}

// Unenforce keeps the network that was read into a case as one that binds no plan.
func Unenforce(c *dispatch.Case) {
	c.UnenforcedNetwork = c.Network
	c.Network = nil
}
