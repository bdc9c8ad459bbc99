package export

import (
	"context"
	"fmt"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// OfRun makes one plan of a run exportable. The standings, which may be nil, hold its session's baseline and target.
// A report of a system asks the source for the plan's margins.
func OfRun(ctx context.Context, a tradeoff.Answer, session *compare.Standings, source margins.Source) Subject {
	r := a.Run

	document := func(source margins.Source) (present.Document, error) {
		if len(a.Holder.Points) == 0 {
			return present.Document{}, dispatch.Invalid("", "run %d has no points to report: it is %s", r.ID, r.Status)
		}

		found, err := marginsOf(ctx, a, source)
		if err != nil {
			return present.Document{}, err
		}

		return report.RunDocument(a, session, found), nil
	}

	return Subject{
		Name:     fmt.Sprintf("run %d %s", r.ID, report.Title(r)),
		Document: func() (present.Document, error) { return document(source) },
		Outline:  func() (present.Document, error) { return document(nil) },
		Data:     func() present.Table { return report.PointsData(a.Data()) },
		JSON:     JSONOf(a.Data()),
	}
}

// marginsOf returns nil unless the plan is a system's, and there is a source.
func marginsOf(ctx context.Context, a tradeoff.Answer, source margins.Source) (*margins.Point, error) {
	if source == nil || !report.IsSystem(a.Run.Case) {
		return nil, nil
	}

	return source(ctx, a.Holder.AsSolved(), a.Point)
}

// OfComparison makes a comparison exportable.
func OfComparison(c *compare.Comparison) Subject {
	name := "comparison"

	var runs []*run.Run

	for _, e := range c.Runs {
		name = fmt.Sprint(name, " ", e.ID)
		runs = append(runs, e.Run)
	}

	return Subject{
		Name:     name,
		Document: func() (present.Document, error) { return report.ComparisonOf(c).Document(), nil },
		Data:     func() present.Table { return report.FrontsData(runs) },
		JSON:     JSONOf(c),
	}
}

// OfSession makes a planning session exportable. Only a report asks for its standings, which may take solving,
// and for the margins of its latest decision.
func OfSession(
	ctx context.Context, b *run.Bundle, stand func() (*compare.Standings, error), source margins.Source,
) Subject {
	document := func(source margins.Source) (present.Document, error) {
		standings, err := stand()
		if err != nil {
			return present.Document{}, err
		}

		s := report.StandingsOf(standings)

		var decided *margins.Point
		if decisions := s.Decisions(); decisions != nil {
			decided, err = marginsOf(ctx, decisions[0], source)
		}

		return report.SessionDocument(b.Session, s, decided), err
	}

	return Subject{
		Name:     "session " + b.Session.Name,
		Document: func() (present.Document, error) { return document(source) },
		Outline:  func() (present.Document, error) { return document(nil) },
		Data:     func() present.Table { return report.FrontsData(b.Runs) },
		JSON:     JSONOf(b),
	}
}

// OfStudy makes a study's results exportable.
func OfStudy(a *study.Analysis) Subject {
	return Subject{
		Name:     fmt.Sprintf("study %d %s", a.ID, a.Name),
		Document: func() (present.Document, error) { return report.StudyDocument(a), nil },
		Data:     func() present.Table { return report.StudyData(a) },
		JSON:     JSONOf(a),
	}
}
