package report

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// Plan is one point of a run, recomputed for showing.
type Plan struct {
	run   *run.Run
	c     *dispatch.Case
	plan  dispatch.Plan
	point *pareto.Point
	audit dispatch.Audit
	// isSystem is [IsSystem] of the case.
	isSystem bool
	// curtailable marks the units whose unused output is curtailment.
	curtailable []bool
}

// PlanOf returns a point of a run.
func PlanOf(r *run.Run, point int) *Plan {
	r = r.InTonnes()
	p := &Plan{run: r, c: r.Case, point: &r.Points[point], plan: r.Points[point].Plan(), isSystem: IsSystem(r.Case)}

	// A stored point has the case's shape, and has been checked.
	p.audit, _ = dispatch.Inspect(p.c, p.plan, dispatch.Tolerance, dispatch.Tolerance)

	for i := range p.c.Units {
		p.curtailable = append(p.curtailable, isCurtailable(&p.c.Units[i]))
	}

	return p
}

// IsSystem reports whether a case is more than a fleet: it has a network, storage, hourly limits or spinning reserve.
func IsSystem(c *dispatch.Case) bool {
	return uses(c,
		dispatch.FeatureNetwork, dispatch.FeatureStorage, dispatch.FeatureAvailability, dispatch.FeatureSpinningReserve)
}

// uses reports whether a case has any of some features.
func uses(c *dispatch.Case, features ...dispatch.Feature) bool {
	return slices.ContainsFunc(c.Features(), func(f dispatch.Feature) bool { return slices.Contains(features, f) })
}

func (p *Plan) hours() int { return len(p.plan.Output) }

// Supply shows where the power comes from: a figure, and a table by fuel if the units have fuels.
func (p *Plan) Supply() present.Section {
	s := present.Section{Tables: p.fuelTables()}

	if p.hours() > 1 {
		s.Figures = []present.Figure{p.stackFigure()}
	} else {
		s.Figures = []present.Figure{p.dispatchFigure()}
	}

	return s
}

// Detail shows what is asked of the units, and in a day plan of each hour.
func (p *Plan) Detail() present.Section {
	s := present.Section{Heading: "Unit by unit", Tables: []present.Table{p.Dispatch()}}

	if p.hours() > 1 {
		s.Heading = "Units and hours"
		s.Figures = p.hourFigures()
		s.Tables = append(s.Tables, p.hourTable())
	}

	return s
}

// Dispatch lists each unit's part in the plan. Of a large fleet it lists those that matter, and sums the rest.
func (p *Plan) Dispatch() present.Table { return p.dispatchOf(p.unitsThatMatter()) }

func (p *Plan) dispatchOf(units listing) present.Table {
	if p.c.IsDayPlan() && !p.run.Options.SwitchOff {
		return p.energyTable(units)
	}

	return p.outputTable(units)
}

// brief is the plan for a terminal: its tables by fuel and of the stores, and no figures.
func (p *Plan) brief() []present.Table {
	storage, _ := p.Storage()

	return slices.Concat(p.fuelTables(), storage.Tables)
}

// sections are the plan's part of a report. Those of a plain fleet make one.
func (p *Plan) sections(m Margins) []present.Section {
	supply := p.Supply()
	detail := p.Detail()

	if !p.isSystem {
		supply.Figures = append(supply.Figures, detail.Figures...)
		supply.Tables = append(supply.Tables, detail.Tables...)

		return []present.Section{supply}
	}

	sections := []present.Section{supply}
	if storage, ok := p.Storage(); ok {
		sections = append(sections, storage)
	}

	sections = append(sections, m.Sections()...)

	return append(sections, detail)
}

// data is the whole of the plan, for a workbook.
func (p *Plan) data() (tables []present.Table) {
	everyUnit := listAll(len(p.c.Units))

	if p.unitsThatMatter().isPartial() {
		whole := p.dispatchOf(everyUnit)
		whole.Title = "Every unit"
		tables = append(tables, whole)
	}

	if p.c.IsDayPlan() {
		tables = append(tables, p.scheduleOf(everyUnit))
	}

	if byHour, ok := p.SupplyByHour(); ok {
		tables = append(tables, byHour)
	}

	return append(tables, p.storageData()...)
}

// OutputUnit returns the unit of a point's loss, and of a unit's whole output.
func OutputUnit(r *run.Run) string {
	if run.HasTotals(r.Case) {
		return "MWh"
	}

	return "MW"
}
