package export

import (
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
)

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
