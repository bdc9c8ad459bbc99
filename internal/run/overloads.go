package run

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
)

// Overloads says what a run's plans do to a network that was not enforced.
type Overloads struct {
	// Lines counts, for each point, the lines that it overloads in any hour. It is absent if that cannot be known.
	Lines   []int  `json:"lines,omitempty"`
	Summary string `json:"summary"`
}

// Any reports whether some point is known to overload a line.
func (o *Overloads) Any() bool {
	return o != nil && slices.ContainsFunc(o.Lines, func(count int) bool { return count > 0 })
}

// countOverloads returns nil unless there are points, and the case has an unenforced network.
func countOverloads(c *dispatch.Case, front *pareto.Front) *Overloads {
	if c.UnenforcedNetwork == nil || len(front.Points) == 0 {
		return nil
	}

	const opening = "Line limits are not enforced"

	var plans []dispatch.Plan
	for k := range front.Points {
		plans = append(plans, front.Points[k].Plan())
	}

	past, err := c.Overloads(plans)
	if err != nil {
		reason := dispatch.Reason(err)

		return &Overloads{Summary: opening + ", and the overloaded lines cannot be counted: " + reason + "."}
	}

	o := &Overloads{}
	for _, lines := range past {
		o.Lines = append(o.Lines, len(lines))
	}

	o.Summary = opening + ", and " + describeOverloads(c.UnenforcedNetwork, past, front.Compromise)

	return o
}

// describeOverloads speaks of the cheapest plan, and on a front also of the compromise and the cleanest.
func describeOverloads(n *dispatch.Network, past [][]dispatch.PastLimit, compromise int) string {
	subject := "the plan"
	if len(past) > 1 {
		subject = "the cheapest plan"
	}

	text := subject + " overloads no line."

	if len(past[0]) > 0 {
		worst := past[0][0]
		text = fmt.Sprintf("%s overloads %s of %s: %s, from bus %s to %s, is %s MW past its limit of %s MW.",
			subject, present.Plural(len(past[0]), "line"), present.Readable(float64(len(n.Lines))),
			worstOf(past[0]), worst.Line.From, worst.Line.To,
			present.Digits(math.Abs(worst.FlowMW-worst.LimitMW), 3), present.Readable(math.Abs(worst.LimitMW)))
	}

	if len(past) > 1 {
		text += fmt.Sprintf(" The compromise overloads %d, and the cleanest plan %d.",
			len(past[compromise]), len(past[len(past)-1]))
	}

	if len(n.Links) > 0 {
		text += " Links are taken to carry as little as they may."
	}

	return text
}

func worstOf(past []dispatch.PastLimit) string {
	if len(past) == 1 {
		return past[0].Line.Name
	}

	return "the worst, " + past[0].Line.Name
}
