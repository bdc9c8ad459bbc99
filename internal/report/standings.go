package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/internal/whatif"
)

// Standings are scenarios against a baseline, with the names that they go by.
type Standings struct {
	*compare.Standings
	Names Names
}

// StandingsOf prepares standings for showing.
func StandingsOf(s *compare.Standings) Standings {
	return Standings{Standings: s, Names: namesOf(append(s.Runs(), s.From)...)}
}

func idsOf(scenarios []*compare.Scenario) (ids []int64) {
	for _, s := range scenarios {
		ids = append(ids, s.ID)
	}

	return ids
}

// BaselineText names the baseline, and gives its figures. It is empty if there is none.
func (s Standings) BaselineText() string {
	if s.From == nil {
		return ""
	}

	return fmt.Sprintf("The baseline is %s for %s, at %s.",
		evidence.Of(s.From).CheapestPlan(), s.Names.quoted(s.From.ID), figuresText(s.From.Case, *s.Baseline))
}

// targetText says what the target asks for, such as "cut CO2 by 20%, to 814.7 t/h".
func (s Standings) targetText() string {
	what := emitted(s.From.Case)
	level := present.Readable(*s.Level) + " " + s.EmissionUnit

	if s.Target.Cut != nil {
		return fmt.Sprintf("cut %s by %s%%, to %s", what, present.Readable(*s.Target.Cut), level)
	}

	return fmt.Sprintf("keep %s within %s", what, level)
}

// Question says what the standings answer.
func (s Standings) Question() string {
	switch {
	case s.From == nil:
		return ""
	case s.Level != nil && len(s.Scenarios) > 1:
		return "What does it cost to " + s.targetText() + ", and which scenario does it for least?"
	case s.Level != nil:
		return "What does it cost to " + s.targetText() + "?"
	case s.EmissionUnit == "":
		return "What does each scenario cost, against the baseline?"
	}

	return "What does each scenario cost and emit, against the baseline?"
}

// Finding answers the question.
func (s Standings) Finding() string {
	switch waiting := len(s.Awaited()); {
	case waiting > 0 && s.Level != nil:
		return "Solving " + present.Plural(waiting, "scenario") + ". The ranking follows when all have ended."
	case waiting > 0 && s.From == nil:
		return "The baseline is being solved."
	case s.From == nil:
		return "There are no results to set against a baseline yet."
	case s.Level != nil && len(s.In(compare.OutOfReach)) == len(s.Scenarios):
		return "No scenario can " + s.targetText() + "."
	case s.Level != nil:
		return sentences(s.winner(), s.shortfalls())
	}

	return s.farthest()
}

func (s Standings) winner() string {
	stated := s.Stated()
	if len(stated) == 0 {
		return "No scenario has a plan to " + s.targetText() + "."
	}

	c := s.From.Case
	best := stated[0]
	tied := slices.DeleteFunc(slices.Clone(stated), func(other *compare.Scenario) bool { return other.Rank != 1 })

	price := costChange(c, best.Plan.Difference) + " than the baseline"
	if best.Plan.ExtraCost == 0 {
		price = "the same as the baseline"
	}

	if average, ok := best.Plan.Average(); ok && average > 0 {
		price += ", or " + priceText(c, average)
	}

	verb := "costs least:"

	switch {
	case len(stated) == 1:
		verb = "costs"
	case len(tied) == len(stated):
		verb = "each cost"
	case len(tied) > 1:
		verb = "tie for the least cost:"
	}

	text := fmt.Sprintf("To %s, %s %s %s.", s.targetText(), s.Names.list(idsOf(tied)...), verb, price)

	if len(tied) == 1 {
		text = sentences(text, s.otherLoad("It", best.Run))
	}

	if rivals := s.Rivals(); rivals != nil {
		text += " The gaps leave room for " + s.Names.list(idsOf(rivals)...) + " to be cheaper."
	}

	return text
}

func (s Standings) shortfalls() string {
	var cannot, open string

	if ids := idsOf(s.In(compare.OutOfReach)); ids != nil {
		cannot = s.Names.list(ids...) + " cannot reach the target."
	}

	if ids := idsOf(s.In(compare.NotFound)); ids != nil {
		open = "No plan at the target was found for " + s.Names.list(ids...) + ", though none is proven impossible."
	}

	return sentences(cannot, open)
}

// farthest speaks of the scenario whose cost is furthest from the baseline's, since with no target none is best.
func (s Standings) farthest() string {
	stated := s.Stated()
	if len(stated) == 0 {
		return "No run can be set against the baseline."
	}

	far := slices.MaxFunc(stated, func(a, b *compare.Scenario) int {
		return cmp.Or(
			cmp.Compare(math.Abs(a.Plan.ExtraCost), math.Abs(b.Plan.ExtraCost)),
			cmp.Compare(math.Abs(a.Plan.Saved), math.Abs(b.Plan.Saved)))
	})

	switch {
	case far.Plan.IsNone() && len(s.Scenarios) == 1:
		a := tradeoff.At(far.Run, far.Run.Compromise)
		if len(far.Run.Points) > 1 && IsTradeOff(a) {
			return "Against the baseline, the best compromise " + s.against(a)
		}

		return Headline(a)

	case far.Plan.IsNone() && len(stated) == 1:
		return "No other run can be set against the baseline."

	case far.Plan.IsNone():
		return "No scenario's plan differs from the baseline in cost or emission."
	}

	text := fmt.Sprintf("Against the baseline, %s %s", s.planOf(far.Plan.Answer), s.against(far.Plan.Answer))

	return sentences(text, s.otherLoad("It", far.Run))
}

// otherLoad says that a run serves more or less than the baseline does. It is empty if the two serve the same.
func (s Standings) otherLoad(subject string, r *run.Run) string {
	own := floats.Sum(r.Case.Demand.Hours())
	base := floats.Sum(s.From.Case.Demand.Hours())

	if present.Readable(own) == present.Readable(base) {
		return ""
	}

	unit := OutputUnit(s.From)

	return fmt.Sprintf("%s serves %s %s, where the baseline serves %s %s.",
		subject, present.Readable(own), unit, present.Readable(base), unit)
}

// unlikeNotes name the scenarios that are set against the baseline, although their case or their load is another.
func (s Standings) unlikeNotes() (notes []string) {
	for _, scenario := range s.Scenarios {
		if scenario.State == compare.Apart || s.From == nil {
			continue
		}

		r := scenario.Run
		subject := s.Names.quoted(r.ID)

		var otherCase string
		if r.Case.Name != s.From.Case.Name {
			otherCase = fmt.Sprintf("%s is of the case %s, not %s.", subject, caseName(r.Case), caseName(s.From.Case))
			subject = "It"
		}

		notes = append(notes, sentences(otherCase, s.otherLoad(subject, r)))
	}

	return texts(notes...)
}

// planOf names a scenario's plan within a sentence.
func (s Standings) planOf(a tradeoff.Answer) string {
	name := s.Names.quoted(a.Run.ID)

	switch {
	case s.isAtTarget(a):
		return name + " at the target"
	case a.Point == 0 && !a.Holder.AsksBeyondBaseline():
		return evidence.Of(a.Holder).CheapestPlan() + " for " + name
	case len(a.Holder.Points) > 1 && a.Point == a.Holder.Compromise:
		return "the best compromise of " + name
	case len(a.Holder.Points) > 1:
		return fmt.Sprintf("point %d of %s", a.Point, name)
	}

	label := planLabel(a)

	return fmt.Sprintf("%s (%s)", name, strings.ToLower(label[:1])+label[1:])
}

func (s Standings) isAtTarget(a tradeoff.Answer) bool {
	return s.Level != nil && slices.ContainsFunc(s.Stated(), func(scenario *compare.Scenario) bool {
		return scenario.Plan.Run == a.Holder.ID && scenario.Plan.Point == a.Point
	})
}

// against ends a sentence with what a plan costs and emits against the baseline.
func (s Standings) against(a tradeoff.Answer) string {
	return differenceText(s.From.Case, tradeoff.Against(*s.Baseline, a.Plan().Objectives))
}

// Notes say what the standings leave out, and how they should be read.
func (s Standings) Notes() (notes []string) {
	if s.Fault != "" {
		notes = append(notes, "The target cannot be applied: "+s.Fault+".")
	}

	for _, scenario := range s.In(compare.Apart) {
		notes = append(notes, present.Sentence(s.Names.quoted(scenario.ID)+" is left out: "+scenario.Reason))
	}

	notes = append(notes, s.unlikeNotes()...)

	if s.Level == nil && len(s.Stated()) > 1 && s.EmissionUnit != "" {
		notes = append(notes, "With no target the plans may cut by different amounts, so they are not ranked.")
	}

	builds := func(r *run.Run) bool { return whatif.Builds(r.Changes) }
	if slices.ContainsFunc(s.Runs(), builds) {
		notes = append(notes, "Only running costs are counted: not the cost of building, nor what retiring saves.")
	}

	return notes
}
