package run

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
)

// Bundle is the exported form of a planning session.
type Bundle struct {
	Format  int     `json:"format"`
	Session Session `json:"session"`
	Runs    []*Run  `json:"runs"`
}

// exportKeys are the keys that tell an exported run or session from a case.
type exportKeys struct {
	Format int               `json:"format"`
	Points json.RawMessage   `json:"points"`
	Runs   []json.RawMessage `json:"runs"`
}

// IsExport reports whether data is the JSON of a run or a session.
func IsExport(data []byte) bool {
	if !bytes.Contains(data, []byte(`"points"`)) && !bytes.Contains(data, []byte(`"runs"`)) {
		return false
	}
	var keys exportKeys
	return json.Unmarshal(data, &keys) == nil && (keys.Points != nil || keys.Runs != nil)
}

// exportStart matches the first two keys of a run and of a [Bundle].
var exportStart = regexp.MustCompile(`^\s*\{\s*"format":\s*\d+,\s*"(id|session)":`)

// BeginsLikeExport reports whether a file's first bytes are those of a run or a session as it was exported.
func BeginsLikeExport(start []byte) bool { return exportStart.Match(start) }

// ParseExport reads an exported run or session, and rechecks every plan in it.
// For a run alone, the bundle's session has no name.
func ParseExport(data []byte) (*Bundle, error) {
	var keys exportKeys
	if json.Unmarshal(data, &keys) != nil || keys.Points == nil && keys.Runs == nil {
		return nil, dispatch.Invalid("file", "this is not a run or a session as Wattfront exports it in JSON")
	}

	if keys.Format < 1 || keys.Format > Format {
		return nil, dispatch.Invalid("format",
			"the file has format %d; this version of Wattfront reads format %d", keys.Format, Format)
	}

	if keys.Runs == nil {
		r, err := parseRun(data)
		return &Bundle{Runs: []*Run{r}}, err
	}

	var file struct {
		Bundle
		Runs []json.RawMessage `json:"runs"`
	}
	if err := DecodeJSON(data, &file); err != nil {
		return nil, err
	}

	for k, raw := range file.Runs {
		r, err := parseRun(raw)
		if err != nil {
			return nil, Within(fmt.Sprintf("runs[%d]", k), err)
		}

		r.Session = file.Session.Name
		file.Bundle.Runs = append(file.Bundle.Runs, r)
	}

	return &file.Bundle, Within("session", file.Session.Tidy())
}

func parseRun(data []byte) (*Run, error) {
	var file struct {
		Run
		Case CaseRef  `json:"case"`
		Base *CaseRef `json:"base_case"`

		DecidedAnswer json.RawMessage `json:"decided_answer"`
	}
	file.Options = NewRequest().Options
	file.Created = now()

	if err := DecodeJSON(data, &file); err != nil {
		return nil, err
	}

	r := &file.Run
	r.Case = file.Case.Whole
	r.Imported = true
	r.Progress = nil
	r.Deleted = false
	r.Study = 0
	r.AnswerTo = 0
	r.Options.Solver = r.Solver
	r.Options.Seed = r.Seed

	if file.Base != nil {
		r.Base = file.Base.Whole
	}

	if r.Points == nil {
		r.Points = []pareto.Point{}
	}

	switch {
	case r.Case == nil || len(r.Changes) > 0 && r.Base == nil:
		return nil, dispatch.Invalid("case", "a run must hold its whole case")
	case r.Status != Done && r.Status != Failed && r.Status != Cancelled:
		return nil, dispatch.Invalid("status", "is %q; export the run again when it has ended", r.Status)
	case r.Status == Done && len(r.Points) == 0:
		return nil, dispatch.Invalid("points", "a run that is done has at least one point")
	case r.Decision != nil && r.CheckPoint(r.Decision.Point) != nil:
		return nil, Within("decision", r.CheckPoint(r.Decision.Point))
	}

	if _, err := r.question(); err != nil {
		return nil, Within("options", err)
	}

	if err := r.Tidy(); err != nil {
		return nil, err
	}

	if err := r.verify(r.Case); err != nil {
		return nil, err
	}

	if err := r.parseDecidedAnswer(file.DecidedAnswer); err != nil {
		return nil, err
	}

	r.SettleBaseline()

	return r, nil
}

func (r *Run) parseDecidedAnswer(data json.RawMessage) error {
	const field = "decided_answer"

	if data == nil || string(data) == "null" {
		return nil
	}

	answer, err := parseRun(data)

	switch {
	case err != nil:
		return Within(field, err)
	case answer.Decision == nil || answer.DecidedAnswer != nil || answer.Options.MaxEmission == nil || r.Decision != nil:
		return dispatch.Invalid(field, "must be a run under an emission cap, and hold the only decision")
	case !reflect.DeepEqual(answer.Case, r.Case):
		return dispatch.Invalid(field, "has another case than its run")
	}

	r.DecidedAnswer = answer

	return nil
}
