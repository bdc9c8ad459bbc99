package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
)

func (p *page) bsa() {
	p.say(`## BSA

Bhattacharjee, Bhattacharya and Halder nee Dey, "Backtracking search optimization based economic environmental power
dispatch problems" (2015). 50 trials. The paper gives no budget; ours is 200,000 evaluations for each weight.`)
	papers := []struct {
		name, leastCost, leastEmission string
		cost, emission                 claim.Printed
		difference                     string
		fronts                         *study.Analysis
	}{
		{"eed-6", "63,976", "1,240.6", "64766.82", "1289.586", "1.76", nil},
		{"eed-10", "111,497.63", "3,932.24", "113126.75", "4146.729", "0.37", nil},
		{"eed-40", "121,412.54", "176,682.26", "124187.87", "233544.88", "1.30", nil},
	}

	p.trialTable()
	for k, paper := range papers {
		papers[k].fronts = trials(paper.name, "bsa", run.Both, 50, 200_000)
		p.trialRow(paper.name+", least cost", paper.leastCost, papers[k].fronts.Measures[1])

		cleanest := trials(paper.name, "bsa", run.Emission, 50, 200_000)
		p.trialRow(paper.name+", least emission", paper.leastEmission, cleanest.Measures[0])
	}

	p.say(`The compromise, as cost and emission, with its difference between FCPI and ECPI. ` +
		`The paper's "50 hits in 50 trials"
is about this point, and not the least cost: each of its trials ended on the same compromise. ` +
		`A hit of ours is a compromise
that is proven optimal for its emission.`)

	p.table("Case", "Published", "Our mean", "Our hits", "Proven", "Verdict on the published point")
	for _, paper := range papers {
		published := fmt.Sprintf("%s; %s (%s)", paper.cost, paper.emission, paper.difference)
		ours := paper.fronts.Runs[0]
		p.row(paper.name, published, meanCompromise(ours...), compromiseHits(ours), meanCompromise(paper.fronts.Reference),
			verdict(paper.name, claim.Claim{Cost: paper.cost, Emission: paper.emission}))
	}

	half := papers[2].fronts.Reference.Sweep[10]
	p.say(fmt.Sprintf(`What cannot be reproduced:

- All of the paper's trials on eed-40 end on one compromise. Those of BSA as described cost from %s.
- It puts eed-40's compromise at w = 0.5. Solved exactly, that weight gives FCPI %s and ECPI %s.
- It quotes MBFA's compromise on eed-40 as 123,638 and 188,963. %s
- Equation 8 has a factor of 1e-2 that its own results do not use, `+
		`and its crossover pseudo-code marks no gene to mutate.`,
		compromiseCosts(papers[2].fronts.Runs[0]), present.Fixed(half.FCPI, 1), present.Fixed(half.ECPI, 1),
		verdict("eed-40", claim.Claim{Cost: "123638", Emission: "188963"})))
}

func meanCompromise(runs ...*run.Run) string {
	var costs, emissions, differences []float64
	for _, r := range runs {
		best := r.Points[r.Compromise]
		costs = append(costs, best.Cost)
		emissions = append(emissions, best.Emission)
		differences = append(differences, math.Abs(best.FCPI-best.ECPI))
	}

	mean := func(values []float64) string { return figure(stat.Mean(values, nil)) }

	return fmt.Sprintf("%s; %s (%s)", mean(costs), mean(emissions), mean(differences))
}

func compromiseCosts(runs []*run.Run) string {
	var costs []float64
	for _, r := range runs {
		costs = append(costs, r.Points[r.Compromise].Cost)
	}

	return figure(slices.Min(costs)) + " to " + figure(slices.Max(costs))
}

func compromiseHits(runs []*run.Run) string {
	hits := 0
	for _, r := range runs {
		if evidence.Of(r).Optimal(r.Compromise) {
			hits++
		}
	}

	return fmt.Sprintf("%d of %d", hits, len(runs))
}

func (p *page) ecga() {
	p.say(`## ECGA

Chao-Hong Chen and Ying-Ping Chen, "Real-coded ECGA for economic dispatch" (GECCO 2007). 100 trials of 200,000
evaluations.`)

	p.trialTable()
	p.trialRow("valve-3", "best 8,234.07", trials("valve-3", "ecga", run.Cost, 100, 200_000).Measures[0])
	p.trialRow("eed-40, least cost", "best 121,462.36, mean 121,777.65",
		trials("eed-40", "ecga", run.Cost, 100, 200_000).Measures[0])

	p.say(`The paper does not say how children replace parents; here a child takes a place only when it is better. ` +
		`Its Table 1
swaps the curves of units 2 and 3, and its Table 2 has 0.2028 for unit 3's 0.02028. On its best cost: ` +
		verdict("eed-40", claim.Claim{Cost: "121462.3591"}))
}

func (p *page) lambdaGA() {
	p.say(`## Lambda-based GA

Mahrous and Mosaad, "A Novel λ-Based Genetic Algorithm Solution for Economic Dispatch Problem in Large-Scale Systems".
The paper gives no trial count; these are 5 seeds.`)

	published := [][3]string{
		{"smooth-3", "3,580.95", "3,613.33"},
		{"smooth-6", "15,369.56", "15,442.66"},
		{"smooth-40", "7,445,496.61", "7,430,641.10"},
	}

	p.trialTable()
	for _, paper := range published {
		p.trialRow(paper[0]+", the GA", paper[1], trials(paper[0], "lambda-ga", run.Cost, 5, 6000).Measures[0])
		p.trialRow(paper[0]+", lambda iteration", paper[2], trials(paper[0], "lambda", run.Cost, 5, 2400).Measures[0])
	}

	p.say(fmt.Sprintf(`Its costs below the optimum cannot be reproduced, because those dispatches do not meet the demand:

- Example 1, the GA. %s
- Example 1, lambda iteration. %s
- Example 2, the GA. %s
- Example 3's costs do not follow from its data, and lambda iteration by bisection does not oscillate there.`,
		verdict("smooth-3", claim.Claim{Dispatch: "198.978 77.240 31.688"}),
		verdict("smooth-3", claim.Claim{Dispatch: "200.3913 78.4289 32.0959"}),
		verdict("smooth-6", claim.Claim{Dispatch: "445.948 172.352 263.051 138.134 164.702 85.726"})))
}

func (p *page) realCodedGA() {
	p.say(`## Real-coded GA

A published study of the IEEE 25-bus system. It gives no trial count; these are 5 seeds of 9,000 evaluations.`)

	p.trialTable()
	for _, paper := range [][2]string{{"rcga", "2,010.8"}, {"bcga", "2,011.0"}, {"bfgs", "2,029.3"}} {
		p.trialRow("ieee25, "+paper[0], paper[1], trials("ieee25", paper[0], run.Cost, 5, 9000).Measures[0])
	}

	p.say(`The study gives no B matrix, so the case has the constant loss that its dispatches imply. ` +
		`It only names its two baselines.
Its poor figure for BFGS cannot be reproduced: the problem is convex, and BFGS run to convergence finds the optimum.`)
}

func (p *page) dayPlans() {
	p.say(`## ED, UC and UCED

Sravanthi and Krishnarayalu, "On Economic Dispatch of Electrical Power" (2016), on commit-10-simple. ` +
		`One run each, with seed 1.`)

	published := [][3]string{
		{"ed", "640,842.2", "645,902.2"},
		{"uc", "544,601.4", "558,141.4"},
		{"uced", "544,084.7", "551,804.7"},
		{"day", "", ""},
	}

	p.table("Method", "Published fuel", "Published total", "Our fuel", "Our total", "Proven lower bound")
	for _, paper := range published {
		req := run.NewRequest()
		req.Solver = paper[0]
		req.AsPublished = true

		r := must(run.New(req, builtIn("commit-10-simple")))
		point := r.Solve(context.Background(), 0, nil).Points[0]

		total := must(dispatch.Check(r.Case, point.Plan()))
		bound := math.Floor(100*total.Cost*(1-*point.Gap)) / 100 // rounded down, so that it stays a bound
		p.row(paper[0], paper[1], paper[2], figure(total.Cost-total.Starts), figure(total.Cost), figure(bound))
	}

	p.say(`The totals cannot be matched digit for digit. Some rows of the paper's Table 3 miss their load. ` +
		`UC ignores starts when it
picks units, so its total depends on which near-equal sets the swarm happens on. ` +
		`UCED's rule is given only in words; ours
takes the largest units first, and prefers a running unit for the last place.`)
}
