package report

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// Storage shows what the stores hold and do. It reports false if there are none.
func (p *Plan) Storage() (present.Section, bool) {
	if len(p.c.Storage) == 0 {
		return present.Section{}, false
	}

	s := present.Section{Heading: "Storage", Tables: []present.Table{p.storeTable(p.storesThatMatter())}}
	if p.hours() > 1 {
		s.Figures = []present.Figure{p.storedFigure()}
	}

	return s, true
}

func (p *Plan) storesThatMatter() listing {
	const whole, few = 12, 8

	discharged := make([]float64, len(p.c.Storage))
	for k := range discharged {
		discharged[k] = p.storeUseOf(k).discharged
	}

	return listLargest(discharged, whole, few)
}

// storeUse is what some stores do over a plan.
type storeUse struct {
	power, capacity     float64
	charged, discharged float64
	first, last         float64
	cost                float64
}

func (p *Plan) storeUseOf(stores ...int) (use storeUse) {
	for _, k := range stores {
		store := &p.c.Storage[k]
		discharged := pareto.Output{Rows: p.plan.Discharge}.Energy(k)
		last := p.plan.Stored[p.hours()-1][k]

		first := last
		if store.InitialMWh != nil {
			first = *store.InitialMWh
		}

		use.power += store.DischargeMW
		use.capacity += store.EnergyMWh
		use.charged += pareto.Output{Rows: p.plan.Charge}.Energy(k)
		use.discharged += discharged
		use.first += first
		use.last += last
		use.cost += store.CostLinear * discharged
	}

	return use
}

func (p *Plan) storeTable(stores listing) present.Table {
	costUnit, _ := run.Units(p.c)
	t := present.Table{Title: "Stores", Note: p.storeNote(stores), Columns: []string{
		"Store", "Power (MW)", "Capacity (MWh)", "Charged (MWh)", "Discharged (MWh)",
		"At the start (MWh)", "At the end (MWh)", present.Heading("Cost", costUnit),
	}}

	costDecimals, _ := decimals(p.run)
	row := func(name present.Cell, use storeUse) []present.Cell {
		cells := []present.Cell{name}
		for _, value := range []float64{use.power, use.capacity, use.charged, use.discharged, use.first, use.last} {
			cells = append(cells, present.Number(value, 1))
		}

		if p.audit.Total.Storage == 0 {
			return append(cells, present.Cell{})
		}

		return append(cells, present.Number(use.cost, costDecimals))
	}

	for _, k := range stores.listed {
		t.Add(row(present.Text(p.c.Storage[k].Name), p.storeUseOf(k))...)
	}

	if stores.isPartial() {
		t.Add(row(stores.restLabel("store"), p.storeUseOf(stores.rest...))...)
	}

	if count := len(p.c.Storage); count > 1 {
		total := p.storeUseOf(listAll(count).listed...)
		t.Add(strong(row(present.Text("Total"), total)...)...)
	}

	return t.Compact()
}

func (p *Plan) hasInflow() bool {
	return slices.ContainsFunc(p.c.Storage, func(s dispatch.Store) bool { return len(s.Inflow) > 0 })
}

func (p *Plan) storeNote(stores listing) string {
	var notes []string

	if p.hasInflow() {
		notes = append(notes, "Inflow is not counted as charge.")
	}

	if stores.isPartial() {
		notes = append(notes, "These are the stores that discharge most. The exports have every store.")
	}

	return strings.Join(notes, " ")
}

// storedFigure stacks the levels of a few stores, or draws the sum of many.
func (p *Plan) storedFigure() present.Figure {
	const mostApart = 5

	rows := []stackRow{{"Stored", present.FuelTone("storage"), hourlySums(p.plan.Stored)}}

	if count := len(p.c.Storage); count > 1 && count <= mostApart {
		rows = nil
		for k, store := range p.c.Storage {
			rows = append(rows, stackRow{store.Name, present.StoreTone(k), margins.Column(p.plan.Stored, k)})
		}
	}

	capacity := p.storeUseOf(listAll(len(p.c.Storage)).listed...).capacity
	full := present.Series{Name: "Capacity", Kind: present.Line, Tone: present.Muted, Size: 1.5, Dashed: true}

	for t := range p.hours() {
		full.Marks = append(full.Marks, present.Mark{X: float64(t), Y: capacity})
	}

	return present.Figure{
		Title:   "Stored energy",
		Note:    "Each level is that at the end of its hour.",
		Summary: "The energy in store, against a capacity of " + present.Readable(capacity) + " MWh.",
		X:       hourAxis(p.hours()),
		Y:       present.Axis{Label: "Stored (MWh)", FromZero: true},
		Series:  append(stacked(rows, "MWh", hourName), full),
		Stacked: true,
	}
}

// storageData has every store in every hour.
func (p *Plan) storageData() (tables []present.Table) {
	if len(p.c.Storage) == 0 {
		return nil
	}

	if p.storesThatMatter().isPartial() {
		whole := p.storeTable(listAll(len(p.c.Storage)))
		whole.Title = "Every store"
		tables = append(tables, whole)
	}

	byHour := func(title string, values [][]float64) present.Table {
		t := hourlyTable(title, "Store", p.hours())
		for k, store := range p.c.Storage {
			t.Add(hourlyCells(store.Name, margins.Column(values, k), 1)...)
		}

		return t
	}

	return append(tables,
		byHour("Charge (MW)", p.plan.Charge),
		byHour("Discharge (MW)", p.plan.Discharge),
		byHour("Stored (MWh)", p.plan.Stored))
}
