package evidence

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

const atItsEmission = " at its emission"

// Point says in a few words what a point's gap proves.
func (e Evidence) Point(point int) string {
	gap := e.run.Points[point].Gap

	switch {
	case !e.isNarrow(point) || *gap >= 1:
		return describe(gap)
	case closed(gap):
		return "optimal" + atItsEmission
	}

	return describe(gap) + atItsEmission
}

func describe(gap *float64) string {
	switch {
	case gap == nil:
		return "no proof"
	case *gap >= 1:
		return "not usefully bounded"
	case closed(gap):
		return "proven optimal"
	}

	return "at most " + percent(*gap) + " above the optimum"
}

// percent restates a gap, which is a share of the point's own figure, as a share of the optimum.
// It rounds up, so that the words stay true.
func percent(gap float64) string {
	above := 100 * gap / (1 - gap)
	step := math.Pow10(present.Decimals(above, 2))

	return present.Digits(math.Ceil(above*step)/step, 2) + "%"
}

// Help says which plans a point's gap covers.
func (e Evidence) Help(point int) string {
	const (
		opening     = "The gap is a proof: it bounds "
		cheaper     = "how much cheaper any plan could be"
		cleaner     = "how much less any plan could emit"
		atEmission  = "how much cheaper any plan that emits no more could be"
		underCap    = "how much cheaper any plan under the cap could be"
		inBudget    = "how much less any plan within the budget could emit"
		atThisPrice = "how much better any plan could be at this price"
	)

	r := e.run
	o := r.Options
	covered := atEmission

	switch {
	case r.Points[point].Gap == nil:
		return "No bound was proven for this plan."
	case e.isNarrow(point):
	case o.MaxEmission != nil || o.Cut != nil:
		covered = underCap
	case o.MaxCost != nil:
		covered = inBudget + ", and " + atEmission
	case o.CarbonPrice != nil:
		covered = atThisPrice
	case o.Objective == run.Emission:
		covered = cleaner + ", and " + atEmission
	case isLonePoint(r):
		covered = cheaper + ", and " + cleaner
	case point == 0:
		covered = cheaper
	case point == len(r.Points)-1:
		covered = cleaner
	}

	return opening + covered + "."
}

// Summary says what is proven of a whole run.
func (e Evidence) Summary() string {
	if e.run.Imported {
		return e.summary() + " That is by the imported file's own gaps."
	}

	return e.summary()
}

func (e Evidence) summary() string {
	points := e.run.Points

	switch {
	case len(points) == 1:
		return e.onlyPoint()
	case e.narrow:
		return fmt.Sprintf("The first point is %s. %s", e.Point(0), tally(points[1:], "other point"))
	}

	return tally(points, "point")
}

func (e Evidence) onlyPoint() string {
	switch {
	case e.GoalProven() && !e.Optimal(0) && isLonePoint(e.run):
		return "Its cost is proven to be the least, but its emission is not."
	case e.GoalProven() && !e.Optimal(0) && e.run.Goal().CostWeight == 0:
		return "Its emission is proven to be the least, but a cheaper plan may emit as little."
	case e.run.Points[0].Gap == nil:
		return "It has no proven bound."
	}

	return "It is " + e.Point(0) + "."
}

// tally counts the points that are proven optimal, and bounds the rest.
func tally(points []pareto.Point, noun string) string {
	open := slices.DeleteFunc(slices.Clone(points), func(p pareto.Point) bool { return closed(p.Gap) })
	optimal := len(points) - len(open)
	share := fmt.Sprintf("%d of %d %ss are proven optimal", optimal, len(points), noun)
	worst := run.WorstGap(points)

	switch {
	case len(open) == 0:
		return "Every " + noun + " is proven optimal."
	case (worst == nil || *worst >= 1) && optimal == 0:
		return "Not every " + noun + " has a useful bound."
	case worst == nil || *worst >= 1:
		return share + "."
	case optimal == 0:
		return "Every " + noun + " is proven to be " + describe(worst) + "."
	}

	return share + "; the rest are " + describe(worst) + "."
}

// Cell shows a point's gap in a table.
func (e Evidence) Cell(point int) present.Cell {
	return cell(e.run.Points[point].Gap, e.isNarrow(point))
}

// WorstCell shows the run's largest gap in a table.
func (e Evidence) WorstCell() present.Cell { return cell(e.run.WorstGap(), e.narrow) }

// ListedCell shows the largest gap of a run in a list.
func ListedCell(s run.Summary) present.Cell { return cell(s.Gap, s.NarrowGap) }

// cell shows a gap briefly, and keeps its value as a fraction.
func cell(gap *float64, narrow bool) present.Cell {
	var text string

	switch {
	case gap == nil:
		return present.Cell{}
	case *gap >= 1:
		return present.Cell{Text: "wide", Value: gap}
	case closed(gap):
		text = "optimal"
	default:
		text = "≤ " + percent(*gap)
	}

	if narrow {
		text += atItsEmission
	}

	return present.Cell{Text: text, Value: gap}
}
