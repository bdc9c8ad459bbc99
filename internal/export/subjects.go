package export

import (
	"context"
	"fmt"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
)

// OfRun makes a run exportable. A report of a system asks the source for the margins of its chosen point.
func OfRun(ctx context.Context, r *run.Run, source margins.Source) Subject {
	document := func(withMargins bool) (present.Document, error) {
		if len(r.Points) == 0 {
			return present.Document{}, dispatch.Invalid("", "run %d has no points to report: it is %s", r.ID, r.Status)
		}

		if !withMargins {
			return report.RunDocument(r, nil), nil
		}

		chosen, err := source(ctx, r, r.Chosen())
		if err != nil {
			return present.Document{}, err
		}

		return report.RunDocument(r, chosen), nil
	}

	return Subject{
		Name:     fmt.Sprintf("run %d %s", r.ID, report.Title(r)),
		Document: func() (present.Document, error) { return document(report.IsSystem(r.Case)) },
		Outline:  func() (present.Document, error) { return document(false) },
		Data:     func() present.Table { return report.PointsData(r) },
		JSON:     JSONOf(r),
	}
}

// OfComparison makes a comparison exportable.
func OfComparison(c *compare.Comparison) Subject {
	name, runs := "comparison", []*run.Run(nil)
	for _, e := range c.Runs {
		name, runs = fmt.Sprint(name, " ", e.ID), append(runs, e.Run)
	}
	return Subject{
		Name:     name,
		Document: func() (present.Document, error) { return report.ComparisonDocument(c), nil },
		Data:     func() present.Table { return report.FrontsData(runs) },
		JSON:     JSONOf(c),
	}
}

// OfSession makes a planning session exportable.
func OfSession(b *run.Bundle) Subject {
	return Subject{
		Name:     "session " + b.Session.Name,
		Document: func() (present.Document, error) { return report.SessionDocument(b), nil },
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

// OfJudgement makes a checked claim exportable.
func OfJudgement(j *claim.Judgement) Subject {
	d := report.ClaimDocument(j)
	return Subject{
		Name:     "check",
		Document: func() (present.Document, error) { return d, nil },
		Data:     func() present.Table { return d.Sections[0].Tables[0] },
		JSON:     JSONOf(j),
	}
}
