// Command papers writes docs/papers.md: each paper's published figures beside
// Wattfront's and the proven optimum.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
)

// page gathers Markdown.
type page struct{ strings.Builder }

func main() {
	var p page
	p.say(`# The papers, reproduced

Written by ` + "`go run ./internal/papers > docs/papers.md`" + `, which takes a few minutes. ` +
		`Methods run ` + "`--as-published`" + `
at the papers' budgets, with seeds from 1. A hit is within a millionth of the optimum that the exact solver proves.
Verdicts are those of ` + "`wattfront check`" + `, on the corrected data in the built-in cases.
[Terms](terms.md) spells out the abbreviations.`)

	p.bsa()
	p.ecga()
	p.lambdaGA()
	p.realCodedGA()
	p.dayPlans()

	if _, err := os.Stdout.WriteString(strings.TrimSpace(p.String()) + "\n"); err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func builtIn(name string) *dispatch.Case {
	c, ok := cases.Named(name)
	if !ok {
		log.Fatalf("there is no built-in case %s", name)
	}
	return c
}

func (p *page) say(text string) { p.WriteString("\n" + text + "\n") }

func (p *page) row(cells ...string) { p.WriteString("| " + strings.Join(cells, " | ") + " |\n") }

func (p *page) table(columns ...string) {
	p.WriteString("\n")
	p.row(columns...)
	p.WriteString("|" + strings.Repeat(" --- |", len(columns)) + "\n")
}

func figure(v float64) string { return present.Fixed(v, 2) }

// trials runs a method as published, once for each seed.
func trials(name, solver string, objective run.Objective, seeds, evaluations int) *study.Analysis {
	log.Printf("%s on %s, %d seeds", solver, name, seeds)

	req := study.NewRequest()
	req.Solver = solver
	req.Objective = objective
	req.Seeds = seeds
	req.Evaluations = evaluations
	req.AsPublished = true

	s, runs, err := study.Plan(req, builtIn(name))
	run.SolveAll(context.Background(), must(runs, err), func(int) {})

	return study.Analyse(*s, runs)
}

func (p *page) trialTable() {
	p.table("Problem", "Published", "Our best", "Our mean", "Our worst", "Hits", "Proven optimum")
}

func (p *page) trialRow(problem, published string, m study.Measure) {
	s := m.Samples[0]
	if !m.Proven {
		log.Fatalf("the optimum of %s is not proven", problem)
	}

	hits := fmt.Sprintf("%d of %d", *s.Hits, len(s.Values))
	p.row(problem, published, figure(s.Best), figure(s.Mean), figure(s.Worst), hits, figure(*m.Optimum))
}

func verdict(name string, c claim.Claim) string {
	return must(claim.Judge(context.Background(), c, builtIn(name))).Summary
}
