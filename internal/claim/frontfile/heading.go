package frontfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/wattfront/wattfront/internal/casefile/cells"
)

// quantity is what a column holds.
type quantity int

const (
	cost quantity = iota
	emission
)

var quantities = [...]quantity{cost, emission}

func (q quantity) String() string { return [...]string{cost: "cost", emission: "emission"}[q] }

const (
	costNames     cells.Vocabulary = "cost costs fc"
	emissionNames cells.Vocabulary = "emission emissions emis pollution"
	gases         cells.Vocabulary = "co2 co2e nox sox so2"
	// qualifiers may stand in a heading without changing what its figures mean.
	qualifiers cells.Vocabulary = "total fuel generation operating operation production pollutant carbon " +
		"objective obj function value rate level claimed reported of in the f c e f1 f2 ft et"
	// extremes name an end of a front, and so may label a point as well as a quantity.
	extremes cells.Vocabulary = "best min minimum least lowest optimal"
	// derived mark a column that is computed from the cost or the emission.
	derived cells.Vocabulary = "% index rank weight membership marginal next price penalty gap " +
		"saving reduction change start startup starts dispatch"
)

var (
	wordStart  = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu}\p{Ll})`)
	perHour    = regexp.MustCompile(`\b(h|hr)\^?[-−⁻][1¹]`)
	massAndGas = regexp.MustCompile(`^(t|kt|kg|lb)(co2e?|nox|sox|so2)$`)
	// signs keeps a word for each character that may carry a unit or a scale.
	signs = strings.NewReplacer("/", " / ", "%", " % ", "¥", " yen ", "¢", " cent ", "₩", " won ", "₽", " rouble ")
)

// wordsOf splits a heading into lower-case words, with a slash as a word of its own.
func wordsOf(heading string) (words []string) {
	heading = wordStart.ReplaceAllString(heading, "$1 $2")
	heading = perHour.ReplaceAllString(heading, "/h")

	for _, word := range cells.Words(signs.Replace(heading)) {
		parts := massAndGas.FindStringSubmatch(word)

		switch {
		case parts != nil:
			words = append(words, parts[1:]...)
		case word == "per":
			words = append(words, "/")
		case word != "#":
			words = append(words, word)
		}
	}

	return words
}

// named returns the quantity that a heading names, if it names just one.
func named(heading string) (quantity, bool) {
	words := wordsOf(heading)
	isCost := slices.ContainsFunc(words, costNames.Has)
	isEmission := slices.ContainsFunc(words, emissionNames.Has) || slices.ContainsFunc(words, gases.Has)

	if isCost == isEmission || slices.ContainsFunc(words, derived.Has) {
		return 0, false
	}

	if isCost {
		return cost, true
	}

	return emission, true
}

// implied returns the quantity that a heading such as "F1 ($/h)" shows by its unit alone.
func implied(heading string) (quantity, bool) {
	u := unitOf(heading)

	switch {
	case u.period == otherPeriod || u.amount == "t" && u.period == noPeriod: // a lone t is a time
		return 0, false
	case currency(u.amount) != "":
		return cost, true
	}

	return emission, u.mass().Name != ""
}

// holders returns the places of the headings that name a quantity or, if none does, that imply it.
func holders(headings []string, q quantity) (places []int) {
	for _, test := range []func(string) (quantity, bool){named, implied} {
		for k, heading := range headings {
			found, ok := test(heading)
			if ok && found == q {
				places = append(places, k)
			}
		}

		if places != nil {
			return places
		}
	}

	return nil
}

func holdsBoth(headings []string) bool {
	return holders(headings, cost) != nil && holders(headings, emission) != nil
}

// regroup joins the words of headings that blanks have parted: "Fuel", "cost" and "$/h" are one.
func regroup(words []string) (headings []string) {
	for _, word := range words {
		last := len(headings) - 1
		if last >= 0 && continues(headings[last], word) {
			headings[last] += " " + word
		} else {
			headings = append(headings, word)
		}
	}

	return headings
}

// continues reports whether a word belongs to the heading before it.
func continues(heading, word string) bool {
	_, isNamed := named(heading)
	_, wordIsNamed := named(word)
	_, wordIsUnit := implied(word)

	if !wordIsNamed {
		return isNamed && (wordIsUnit || word == "in")
	}

	const openers cells.Vocabulary = "total fuel generation operating operation production pollutant carbon"

	isOpener := func(w string) bool { return openers.Has(w) || extremes.Has(w) }
	opening := slices.DeleteFunc(wordsOf(heading), isOpener)
	isGas := len(opening) == 1 && gases.Has(opening[0]) && emissionNames.HasWordOf(word)

	return strings.ContainsFunc(heading, unicode.IsLetter) && (len(opening) == 0 || isGas)
}
