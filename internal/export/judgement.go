package export

import (
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
)

// OfJudgement makes a checked claim exportable. Its chart needs the judgement's reference.
func OfJudgement(j *claim.Judgement) Subject {
	document := func() (present.Document, error) {
		d := report.ClaimDocument(j)
		d.Subtitle = report.ClaimSubject(j)

		return d, nil
	}

	return Subject{
		Name:     "check " + j.Case.Name,
		Document: document,
		Data:     func() present.Table { return report.ClaimData(j) },
		JSON:     JSONOf(j),
	}
}

// Draws reports whether a format shows charts.
func Draws(format string) bool {
	switch format {
	case "pdf", "html", "xlsx", "svg", "png":
		return true
	}

	return false
}
