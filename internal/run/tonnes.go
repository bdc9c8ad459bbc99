package run

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/mass"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/whatif"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// A run is solved, stored and exported as data in its case's own unit of emission. People read it in tonnes.

// MassOf returns the unit of mass in an emission's label, such as "lb/h".
func MassOf(label string) mass.Unit {
	unit, _ := mass.Parse(Amount(label))

	return unit
}

// TonnesIn returns the tonnes in one of a case's units of emission, or 0 if that cannot be told.
func TonnesIn(c *dispatch.Case) float64 {
	_, rate := Rates(c)

	return MassOf(rate).Tonnes
}

// NeedsConverting reports whether a case counts emission in a known mass other than tonnes.
func NeedsConverting(c *dispatch.Case) bool {
	size := TonnesIn(c)

	return size != 0 && size != 1
}

// LabelInTonnes returns the label of an emission as people read it, and the factor that turns its figures into that.
func LabelInTonnes(label string) (string, float64) {
	unit := MassOf(label)
	if unit.Tonnes == 0 || unit.Tonnes == 1 {
		return label, 1
	}

	return "t" + strings.TrimPrefix(label, Amount(label)), unit.Tonnes
}

// Pollutant names what a case emits, if the case says.
func Pollutant(c *dispatch.Case) string {
	_, gas := mass.Parse(Amount(c.EmissionUnit))

	return cmp.Or(c.Pollutant, gas)
}

// TermsOf returns the units in which a case's what-ifs are given.
func TermsOf(c *dispatch.Case) whatif.Terms {
	cost, emission := Rates(c)
	emission, factor := LabelInTonnes(emission)

	return whatif.Terms{
		Currency:     Amount(cost),
		FuelUnit:     cmp.Or(c.FuelUnit, "MMBtu"),
		Emission:     Amount(emission),
		EmissionSize: 1 / factor,
	}
}

// takeTonnes turns a request's cap or price in tonnes into the case's own unit.
func (r *Run) takeTonnes(req Request) error {
	field := "max_tonnes"
	own := "max-emission"

	if req.PricePerTonne != nil {
		field = "carbon_price_per_tonne"
		own = "carbon-price"
	}

	size := TonnesIn(r.Case)
	_, rate := Rates(r.Case)

	switch {
	case req.MaxTonnes == nil && req.PricePerTonne == nil:
		r.warnOfPriceUnit()
		return nil
	case req.MaxTonnes != nil && req.MaxEmission != nil:
		return twoQuestions("max_emission", "max_tonnes")
	case req.PricePerTonne != nil && req.CarbonPrice != nil:
		return twoQuestions("carbon_price", "carbon_price_per_tonne")
	case req.PricePerTonne != nil && *req.PricePerTonne < 0:
		return negativePrice(field, *req.PricePerTonne)
	case rate != "" && size == 0:
		return dispatch.Invalid(field,
			"%s; give the figure in that unit (--%s), or change the case's unit to one such as t/h",
			whyNotTonnes(r.Case), own)
	}

	size = cmp.Or(size, 1) // with no emission data, the question itself is refused

	if req.MaxTonnes != nil {
		r.Options.MaxEmission = new(present.Scaled(*req.MaxTonnes, 1/size))
	}

	if req.PricePerTonne != nil {
		r.Options.CarbonPrice = new(present.Scaled(*req.PricePerTonne, size))
	}

	return nil
}

// whyNotTonnes says why a case's emission has no size in tonnes.
func whyNotTonnes(c *dispatch.Case) string {
	_, rate := Rates(c)

	if MassOf(rate) == mass.Ton {
		return fmt.Sprintf("the case counts emission in %s, and a ton may be short, long or metric", rate)
	}

	return fmt.Sprintf("the case counts emission in %s, which cannot be turned into tonnes", rate)
}

// warnOfPriceUnit is for a carbon price that may have been meant for a tonne.
func (r *Run) warnOfPriceUnit() {
	price := r.Options.CarbonPrice
	if price == nil || *price <= 0 || !NeedsConverting(r.Case) {
		return
	}

	cost, _ := Rates(r.Case)
	perTonne := *price / TonnesIn(r.Case)

	r.warn(fmt.Sprintf("The carbon price was given in the case's own unit: %s %s is %s %s a tonne. "+
		"For a price in tonnes, use --carbon-price-per-tonne.",
		present.Readable(*price), PriceUnit(r.Case), present.Readable(perTonne), Amount(cost)))
}

// inBothUnits writes an emission in tonnes, and in the case's own unit if that is another.
func (r *Run) inBothUnits(emission float64) string {
	_, own := Units(r.Case)
	shown, factor := LabelInTonnes(own)

	text := present.Readable(emission*factor) + " " + shown
	if shown != own {
		text += fmt.Sprintf(" (%s %s)", present.Readable(emission), own)
	}

	return text
}

// AsSolved undoes [Run.InTonnes].
func (r *Run) AsSolved() *Run { return cmp.Or(r.solved, r) }

// InTonnes returns the run as people read it: with every emission in tonnes, where its unit can be converted.
// The result shares its plans with the run. It is for showing, and is never stored or solved again.
func (r *Run) InTonnes() *Run {
	c := CaseInTonnes(r.Case)
	if c == r.Case {
		return r
	}

	_, factor := LabelInTonnes(r.Case.EmissionUnit)

	shown := *r
	shown.solved = r
	shown.Case = c

	shown.Options.MaxEmission = scaledFigure(r.Options.MaxEmission, factor)
	shown.Options.CarbonPrice = scaledFigure(r.Options.CarbonPrice, 1/factor)
	shown.Front = scaledFront(r.Front, r.Goal(), factor)

	if r.Baseline != nil {
		shown.Baseline = new(scaledPoint(*r.Baseline, factor))
	}

	if r.Progress != nil {
		shown.Progress = new(*r.Progress)
		shown.Progress.Front = scaledPlaces(r.Progress.Front, factor)
	}

	if r.DecidedAnswer != nil {
		shown.DecidedAnswer = r.DecidedAnswer.InTonnes()
	}

	return &shown
}

func scaledFigure(v *float64, factor float64) *float64 {
	if v == nil {
		return nil
	}

	return new(present.Significant(*v*factor, 13))
}

// CaseInTonnes returns a case as people read it. That is the case itself, if there is nothing to convert.
func CaseInTonnes(c *dispatch.Case) *dispatch.Case {
	label, factor := LabelInTonnes(c.EmissionUnit)
	if factor == 1 || !c.HasEmission() {
		return c
	}

	c = c.Clone()
	c.Pollutant = Pollutant(c)
	c.EmissionUnit = label

	for i := range c.Units {
		u := &c.Units[i]
		u.FuelEmission *= factor
		scaleCurve(&u.Curve, factor)

		for k := range u.Fuels {
			scaleCurve(&u.Fuels[k].Curve, factor)
		}

		for k := range u.Starts {
			u.Starts[k].Emission *= factor
		}
	}

	return c
}

func scaleCurve(c *dispatch.Curve, factor float64) {
	for _, term := range []*float64{&c.EmisConst, &c.EmisLinear, &c.EmisQuad, &c.EmisExpAmp} {
		*term *= factor
	}

	for k := range c.EmisPoints {
		c.EmisPoints[k][1] *= factor
	}
}

func scaledFront(f pareto.Front, goal solvers.Goal, factor float64) pareto.Front {
	f.Proven = scaledPlaces(f.Proven, factor)
	f.Nearby = scaledPlaces(f.Nearby, factor)
	f.PenaltyFactor /= factor

	f.Points = slices.Clone(f.Points)
	for k, p := range f.Points {
		f.Points[k] = scaledPoint(p, factor)
	}

	f.Sweep = slices.Clone(f.Sweep)
	for k := range f.Sweep {
		trial := &f.Sweep[k]
		trial.Point = scaledPoint(trial.Point, factor)

		isInEmission := goal.CostWeight == 0 || trial.Weight != nil && *trial.Weight == 0
		if isInEmission {
			trial.History = scaledHistory(trial.History, factor)
		}
	}

	return f
}

func scaledPoint(p pareto.Point, factor float64) pareto.Point {
	p.Emission *= factor

	if p.BeforePolish != nil {
		p.BeforePolish = new(*p.BeforePolish)
		p.BeforePolish.Emission *= factor
	}

	return p
}

func scaledPlaces(places []pareto.Objectives, factor float64) []pareto.Objectives {
	places = slices.Clone(places)
	for k := range places {
		places[k].Emission *= factor
	}

	return places
}

func scaledHistory(history []solvers.Step, factor float64) []solvers.Step {
	history = slices.Clone(history)
	for k := range history {
		history[k].Best *= factor
	}

	return history
}
