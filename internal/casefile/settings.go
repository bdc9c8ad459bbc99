package casefile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// The labels of rows that describe the whole case.
const (
	setName      = "case_name"
	setTitle     = "case_title"
	setSource    = "case_source"
	setNotes     = "case_notes"
	setCostUnit  = "cost_unit"
	setEmisUnit  = "emission_unit"
	setPollutant = "pollutant"
	setDemand    = "demand_mw"
	setHourly    = "hourly_demand_mw"
	setReserve   = "reserve_fraction"
	setB         = "loss_b"
	setB0        = "loss_b0"
	setB00       = "loss_b00"
)

var demandLabel = regexp.MustCompile(`^(total|system|power|peak)?(demand|load|pd|loaddemand)(in)?(mw|kw|gw|pu)?$`)

// settingOf returns the setting that a label stands for, or nothing.
func settingOf(label string) string {
	if len(label) > 60 {
		return ""
	}
	switch word := squash(label); {
	case demandLabel.MatchString(word):
		return setDemand
	case among(word, "casename case"):
		return setName
	case among(word, "reserve reservefraction"):
		return setReserve
	case among(word, "lossb0 b0 b0i bi0"):
		return setB0
	case among(word, "lossb00 b00 b00mw"):
		return setB00
	default:
		for _, name := range []string{setTitle, setSource, setNotes, setCostUnit, setEmisUnit, setPollutant, setHourly, setB} {
			if word == squash(name) || "case"+word == squash(name) {
				return name
			}
		}
	}
	return ""
}

// demandScale returns the MW in one of the units that a demand's label gives.
func demandScale(label string) float64 {
	switch word := squash(label); {
	case strings.HasSuffix(word, "kw"):
		return 1e-3
	case strings.HasSuffix(word, "gw"):
		return 1e3
	}
	return 1
}

type textSetting struct {
	label string
	value *string
}

func textSettings(c *dispatch.Case) []textSetting {
	return []textSetting{
		{setName, &c.Name}, {setCostUnit, &c.CostUnit}, {setEmisUnit, &c.EmissionUnit}, {setPollutant, &c.Pollutant},
		{setTitle, &c.Title}, {setSource, &c.Source}, {setNotes, &c.Notes},
	}
}

// readSetting reads a row of a label and its values.
func (r *reader) readSetting(s *sheet, at row) error {
	start := at.start()
	c, setting, text := r.Case, settingOf(at.at(start)), s.unquote(at.at(start+1))
	for _, t := range textSettings(c) {
		if setting == t.label {
			*t.value = text
			return nil
		}
	}
	if last := len(at.cells) - 1; setting == setDemand && last > start+1 && among(squash(at.cells[last]), "mw kw gw pu") {
		at.cells = slices.Concat(at.cells[:start], []string{at.cells[start] + " " + at.cells[last]}, at.cells[start+1:last])
	}
	values, err := s.numbers(at, start+1, setting == setReserve)
	if err != nil {
		return err
	}
	if len(values) != 1 && (setting == setReserve || setting == setB00) {
		return s.fault(at, start, "%s takes one number", setting)
	}
	switch setting {
	case setDemand, setHourly:
		for k := range values {
			values[k] *= demandScale(at.at(start))
		}
		return r.setDemand(s, at, values, setting == setHourly)
	case setReserve:
		c.Reserve = values[0]
	case setB:
		r.loss().B = append(r.loss().B, values)
	case setB0:
		r.loss().B0 = values
	case setB00:
		r.loss().B00 = values[0]
	}
	return nil
}

func (r *reader) loss() *dispatch.Loss {
	r.Case.Loss = cmp.Or(r.Case.Loss, &dispatch.Loss{})
	return r.Case.Loss
}

func (r *reader) setDemand(s *sheet, at row, values []float64, hourly bool) error {
	demand := dispatch.Demand{Hourly: values}
	if len(values) == 1 && !hourly {
		demand = dispatch.Demand{MW: values[0]}
	}
	if r.hasDemand && !slices.Equal(r.Case.Demand.Hours(), values) {
		return s.fault(at, -1, "this is a second, different demand; keep one")
	}
	r.Case.Demand, r.hasDemand = demand, len(values) > 0
	return nil
}

// numbers reads a row's cells from a column on, passing over empty ones before the first.
func (s *sheet) numbers(at row, from int, fractions bool) (values []float64, err error) {
	parse := s.parse
	if fractions {
		parse = s.fraction
	}
	for k := from; k < len(at.cells); k++ {
		if at.cells[k] == "" && values == nil {
			continue
		}
		v, err := parse(at.cells[k])
		if err != nil {
			return nil, s.fault(at, k, "%v", err)
		}
		values = append(values, v)
	}
	return values, nil
}

// unquote takes off the apostrophe that keeps a spreadsheet from running text as a formula.
func (n numerals) unquote(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && !n.native && present.FormulaLike(rest) {
		return rest
	}
	return text
}
