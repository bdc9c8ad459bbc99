package dayplan

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// Where a plan is at a corner, as when a line is just full, its LP has many sets of prices, and one more MWh costs more
// than one less saves. The price of more load is the highest in any set, and the saving of more room the lowest.
// A perturbation of the loads and the limits picks one set. Random ones show which margins are in doubt, and mostly
// find their extremes too. Each of those then gets a perturbation of its own, as far as there is time.

// question is one margin that is wanted: that of a bus in an hour, or of a corridor or a link over the whole plan.
type question struct {
	// answerIn returns the margin in a set of prices. Of two, the one that is further in the direction is the answer.
	answerIn  func(readings) margin
	direction float64
	// perturbation picks the set of prices that holds the answer.
	perturbation rules.Perturbation

	answer margin
	// from is the set that the answer came from.
	from      *readings
	isInDoubt bool
}

type questions struct {
	// buses is indexed [hour][bus].
	buses            [][]*question
	corridors, links []*question
}

// all lists the few savings before the many prices.
func (q questions) all() []*question {
	return slices.Concat(q.corridors, q.links, slices.Concat(q.buses...))
}

// perturbationMW is too small to matter, and yet well above HiGHS's tolerances.
const perturbationMW = 1e-3

func (s *sensitivity) listQuestions() questions {
	q := questions{buses: make([][]*question, s.Hours)}

	for t := range s.Hours {
		for bus := range s.system.Buses() {
			q.buses[t] = append(q.buses[t], busQuestion(t, bus))
		}
	}

	for _, lines := range s.system.Corridors() {
		q.corridors = append(q.corridors, corridorQuestion(lines))
	}

	for link, ends := range s.system.LinkEnds() {
		q.links = append(q.links, s.linkQuestion(link, ends))
	}

	return q
}

func perturbIf(applies bool) float64 {
	if applies {
		return perturbationMW
	}

	return 0
}

func busQuestion(hour, bus int) *question {
	load := func(t, at int) float64 { return perturbIf(t == hour && at == bus) }

	return &question{
		answerIn:     func(r readings) margin { return r.buses[hour][bus] },
		direction:    1,
		perturbation: rules.Perturbation{Load: load},
	}
}

// corridorQuestion takes lines between the same two buses together. More room on one of a full pair would save nothing.
func corridorQuestion(lines []int) *question {
	saving := func(r readings) (sum margin) {
		for _, hour := range r.lines {
			for _, line := range lines {
				sum.price += hour[line].price
			}
		}

		return sum
	}

	room := func(_, line int) float64 { return perturbIf(slices.Contains(lines, line)) }

	return &question{answerIn: saving, direction: -1, perturbation: rules.Perturbation{Room: room}}
}

// linkQuestion takes more room on a link to be more load where its power comes from, and less where it goes.
func (s *sensitivity) linkQuestion(link int, ends [2]int) *question {
	saving := func(r readings) (sum margin) {
		for t := range r.buses {
			sum.price += r.across(t, ends)
		}

		return sum
	}

	low, high := s.Network.Links[link].Limits()

	load := func(t, bus int) float64 {
		forward := perturbIf(bus == ends[0]) - perturbIf(bus == ends[1])
		if flow := s.lower.Plan.Links[t][link]; flow-low < high-flow {
			return -forward
		}

		return forward
	}

	return &question{answerIn: saving, direction: -1, perturbation: rules.Perturbation{Load: load}}
}

// across returns the size of the difference in price between two buses. Only a link at its limit leaves one.
func (r readings) across(t int, ends [2]int) float64 {
	return math.Abs(r.buses[t][ends[1]].price - r.buses[t][ends[0]].price)
}

// consider takes a set of prices into account for a question. Where two
// prices tie, the plan has the cleaner way, as at a slightly higher carbon price.
func (s *sensitivity) consider(q *question, r *readings) {
	const (
		noise = 1e-4 // as a share of the average price
		// These are shares of a typical carbon price: that which settles a tie, and that at which one would show.
		settling, showing = 1e-6, 1e-2
	)

	found := q.answerIn(*r)
	gain := q.direction * (found.price - q.answer.price)
	slopeGain := q.direction * (found.slope - q.answer.slope) * s.typicalCarbonPrice

	if q.from != nil && math.Abs(gain)+showing*math.Abs(slopeGain) > noise*s.averagePrice {
		q.isInDoubt = true
	}

	if q.from == nil || gain+settling*slopeGain > 0 {
		q.answer = found
		q.from = r
	}
}

// answerAll answers the questions, with as many LPs as the day's size allows.
func (s *sensitivity) answerAll(all []*question) error {
	const (
		mostPairs = 3
		// A day of this size could have one perturbation of its own. None has more than mostOwn.
		sizeForOne = 100_000
		mostOwn    = 200
		// So few questions each get their own, since random perturbations can miss a narrow corner.
		fewQuestions = 80
	)

	size := s.Size() + s.Hours*s.system.Buses()
	isCertain := func(q *question) bool { return !q.isInDoubt }

	pairs := mostPairs
	if size > mostUnitHoursWhole {
		pairs = 1
	}

	doubtful := all
	for pair := 0; pair < pairs && len(doubtful) > 0; pair++ {
		if err := s.perturbAtRandom(all); err != nil {
			return err
		}

		doubtful = slices.DeleteFunc(slices.Clone(all), isCertain)
	}

	if len(all) <= fewQuestions {
		doubtful = all
	}

	for _, q := range doubtful[:min(len(doubtful), sizeForOne/size, mostOwn)] {
		own, err := s.read(q.perturbation)
		if err != nil {
			return err
		}

		q.answer = q.answerIn(own)
		q.from = &own
	}

	return nil
}

// perturbAtRandom changes every load and limit, and then does the opposite. If there are several sets, they differ.
func (s *sensitivity) perturbAtRandom(all []*question) error {
	mw := max(perturbationMW/float64(s.system.Buses()), 1e-5)

	loads := day.Table[float64](s.Hours, s.system.Buses())
	for _, row := range loads {
		for bus := range row {
			row[bus] = mw * s.Random.Between(-1, 3)
		}
	}

	room := s.randomRoom(mw)

	for _, sign := range []float64{1, -1} {
		found, err := s.read(rules.Perturbation{
			Load: func(t, bus int) float64 { return sign * loads[t][bus] },
			Room: func(t, line int) float64 { return sign * room[t][line] },
		})
		if err != nil {
			return err
		}

		for _, q := range all {
			s.consider(q, &found)
		}
	}

	return nil
}

func (s *sensitivity) randomRoom(mw float64) [][]float64 {
	if s.Network == nil {
		return nil
	}

	room := day.Table[float64](s.Hours, len(s.Network.Lines))

	for _, row := range room {
		for _, lines := range s.system.Corridors() {
			own := mw * s.Random.Between(-1, 1)

			for _, line := range lines {
				row[line] = own
			}
		}
	}

	return room
}
