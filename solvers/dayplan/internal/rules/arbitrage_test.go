package rules

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

func TestAStoresResponseIsTheOptimumOfItsRows(t *testing.T) {
	t.Parallel()

	session := highs.NewSession(t.Context())
	defer session.Close()

	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		hours := 1 + r.IntN(12)

		c := &dispatch.Case{
			Demand:  dispatch.Demand{Hourly: make([]float64, hours)},
			Units:   []dispatch.Unit{{Name: "G1"}},
			Storage: []dispatch.Store{fleettest.RandomStore(r, "S1", 100, hours)},
		}
		c.Storage[0].FinalMWh = 0

		s := compile(t, c)
		st := s.stores[0]
		charges := s.randomCharges(r)

		response := s.NewVector()
		least := st.newResponder().respond(charges, response)

		program := s.NewProgram(Scope{States: s.Fixed(s.NewPlan().On)})

		terms := []Term{{charges[Cost], Cost}}
		for v := st.charge.first; v <= st.initial; v++ {
			terms = append(terms, Term{charges[v], v})
		}

		objective := program.expand(1, terms)
		for _, term := range objective.terms {
			program.model.AddCost(term.Column, term.Factor)
		}

		solution, err := session.Solve(&program.model, highs.Options{Ticks: 1e6})
		if err != nil {
			t.Fatal(err)
		}

		if want := objective.constant + solution.Bound; math.Abs(least-want) > 1e-6*(1+math.Abs(want)) {
			t.Fatalf("the response comes to %v, and the LP to %v, for %+v", least, want, c.Storage[0])
		}
	})
}
