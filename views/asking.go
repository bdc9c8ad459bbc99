package views

import (
	"slices"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// The questions that come with a figure. Each has it in a field of its own name, which is a request's key too.
const (
	AskCut           = "cut"
	AskMaxEmission   = "max_emission"
	AskMaxTonnes     = "max_tonnes"
	AskMaxCost       = "max_cost"
	AskCarbonPrice   = "carbon_price"
	AskPricePerTonne = "carbon_price_per_tonne"
)

// objectives are the questions that need no figure.
func (f RunForm) objectives() []choice {
	return []choice{
		{Value: string(run.Both), Label: "The whole trade-off"},
		{Value: string(run.Cost), Label: "The cheapest plan"},
		{Value: string(run.Emission), Label: "The cleanest plan", Disabled: !f.Case.HasEmission()},
	}
}

func (f RunForm) questions() []choice {
	limit := AskMaxEmission
	price := AskCarbonPrice

	// A question in the case's own unit stays as it was sent.
	if asked := f.Get("question"); run.NeedsConverting(f.Case) && asked != limit && asked != price {
		limit = AskMaxTonnes
		price = AskPricePerTonne
	}

	none := !f.Case.HasEmission()

	return append(f.objectives(),
		choice{Value: AskCut, Label: "Cheapest for a cut in %", Disabled: none},
		choice{Value: limit, Label: "Cheapest under a cap", Disabled: none},
		choice{Value: AskMaxCost, Label: "Cleanest within a budget", Disabled: none},
		choice{Value: price, Label: "Best at a carbon price", Disabled: none},
	)
}

// FitQuestion puts the question in the terms of the form's case, or drops it if that case cannot be asked it.
func (f RunForm) FitQuestion() {
	asked := f.Get("question")

	for _, twins := range [][]string{{AskMaxEmission, AskMaxTonnes}, {AskCarbonPrice, AskPricePerTonne}} {
		switch {
		case !slices.Contains(twins, asked):
		case run.NeedsConverting(f.Case):
			f.Set("question", twins[1])
		default:
			f.Set("question", twins[0])
		}
	}

	if !f.Case.HasEmission() && asked != string(run.Cost) {
		f.Set("question", string(run.Both))
	}
}

// figureField returns the field for the figure that the chosen question needs, if it needs one.
func (f RunForm) figureField() (field, bool) {
	cost, emission := run.Units(f.Case)
	tonnes, _ := run.LabelInTonnes(emission)
	needed := field{Name: f.Get("question"), Numeric: true}

	switch needed.Name {
	case AskCut:
		needed.Label = "Cut in emission (%)"
		needed.Help = "From the baseline: the least-cost plan, with no limit on emission."
	case AskMaxEmission:
		needed.Label = present.Heading("Emission cap", emission)
	case AskMaxTonnes:
		needed.Label = present.Heading("Emission cap", tonnes)
	case AskMaxCost:
		needed.Label = present.Heading("Cost budget", cost)
	case AskCarbonPrice:
		needed.Label = present.Heading("Carbon price", run.PriceUnit(f.Case))
	case AskPricePerTonne:
		needed.Label = present.Heading("Carbon price", run.TermsOf(f.Case).Currency+"/t")
	}

	return needed, needed.Label != ""
}
