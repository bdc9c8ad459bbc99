package report

import (
	"fmt"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// PlanFigures draws what a point asks of the units.
func PlanFigures(r *run.Run, k int) []present.Figure {
	if r.Case.IsDayPlan() {
		return newDayPlan(r, k).figures()
	}
	return []present.Figure{dispatchFigure(r, k)}
}

// PlanTables lists what a point asks of the units, and in a day plan of each hour.
func PlanTables(r *run.Run, k int) []present.Table {
	if r.Case.IsDayPlan() {
		d := newDayPlan(r, k)
		return []present.Table{d.unitTable(), d.hourTable()}
	}
	return []present.Table{dispatchTable(r, k)}
}

// OutputUnit returns the unit of a point's loss, and of a unit's whole output.
func OutputUnit(r *run.Run) string {
	if r.Case.IsDayPlan() {
		return "MWh"
	}
	return "MW"
}

func dayAssumptions(c *dispatch.Case) []string {
	var on, off int
	for _, u := range c.Units {
		if u.InitialHours > 0 {
			on++
		} else if u.InitialHours < 0 {
			off++
		}
	}
	list := []string{"Every unit runs in every hour, since none has an initial state."}
	if on+off > 0 {
		list = []string{
			fmt.Sprintf("The case's initial_hours put %s on and %d off before the first hour. "+
				"A unit with none must run throughout.", present.Plural(on, "unit"), off),
			"Starts cost money but emit nothing. A unit may start at any output and stop from any, and the end of the plan may cut a minimum time short.",
		}
	}
	if c.Reserve > 0 {
		list = append(list, "The running units' capacity covers demand plus "+present.Percent(c.Reserve)+".")
	}
	return list
}
