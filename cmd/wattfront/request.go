package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// methodFlags adds the flags that every command that solves has.
func methodFlags(cmd *cobra.Command) *edits[run.Request] {
	type request = run.Request

	e := &edits[request]{flags: cmd.Flags()}
	e.flags.SortFlags = false

	e.number("demand", "MW", "the demand, in place of the case's own",
		func(r *request, v float64) { r.Demand = &dispatch.Demand{MW: v} })
	e.toggle(run.SwitchOffFlag, "for one demand, let units be off",
		func(r *request, v bool) { r.SwitchOff = v })
	e.whole("seed", "the same seed gives the same points (default 1)",
		func(r *request, v int) { r.Seed = int64(v) })
	e.whole("weights", "how many values of w, from 0 to 1 (default 21)",
		func(r *request, v int) { r.Weights = v })
	e.whole("points", "fill the front's holes up to about this many points; 0 keeps the sweep alone (default 41)",
		func(r *request, v int) { r.Points = v })
	e.toggle("as-published", "the method as its paper gives it: no warm start, polish or filling",
		func(r *request, v bool) { r.AsPublished = v })
	e.whole("evaluations", "the budget for each weight (default the solver's own)",
		func(r *request, v int) { r.Evaluations = v })
	e.text("scalarisation", "normalised|price-penalty", "how a weight joins cost and emission",
		func(r *request, v string) { r.Scalarisation = pareto.Scalarisation(v) })
	e.text("objective", "both|cost|emission", "what to minimise",
		func(r *request, v string) { r.Objective = run.Objective(v) })

	questionFlags(e)

	e.pair("param", run.ParamForm, "set a solver's parameter",
		func(r *request, name string, v float64) {
			r.Params = append(r.Params, solvers.Param{Name: name, Value: v})
		})

	return e
}

// questionFlags adds the flags that each ask for one plan.
func questionFlags(e *edits[run.Request]) {
	type request = run.Request

	e.percent("cut", "find the cheapest plan that emits this much less than the baseline, the cheapest plan of all",
		func(r *request, v float64) { r.Cut = &v })
	e.number("max-tonnes", "T", "find the cheapest plan that emits at most this many tonnes",
		func(r *request, v float64) { r.MaxTonnes = &v })
	e.number("max-emission", "E", "the same, in the case's own unit",
		func(r *request, v float64) { r.MaxEmission = &v })
	e.number("max-cost", "C", "find the cleanest plan that costs at most this",
		func(r *request, v float64) { r.MaxCost = &v })
	e.number("carbon-price-per-tonne", "X", "find the best plan at this price for a tonne",
		func(r *request, v float64) { r.PricePerTonne = &v })
	e.number("carbon-price", "X", "the same, for each of the case's own units of emission",
		func(r *request, v float64) { r.CarbonPrice = &v })
}

// requestFlags adds the flags of one run, or of one run for each of several demands.
func requestFlags(cmd *cobra.Command) *edits[run.Request] {
	type request = run.Request

	e := methodFlags(cmd)

	e.text("solver", "NAME", "the method (default bsa, or for a day, storage or a network the strongest)",
		func(r *request, v string) { r.Solver = v })
	e.text("solvers", "NAME,NAME,...", "make a run with each of these methods",
		func(r *request, v string) { r.Solvers = strings.Split(v, ",") })
	e.list("demands", "MW,MW,...", "make a run for each of these demands",
		func(r *request, v []float64) { r.Demands = v })

	changeFlags(e)
	labelFlags(e, func(r *request) *run.Labels { return &r.Labels })

	return e
}

func labelFlags[T any](e *edits[T], labels func(*T) *run.Labels) {
	e.text("name", "TEXT", "the run's name", func(t *T, v string) { labels(t).Name = v })
	e.text("notes", "TEXT", "notes on the run", func(t *T, v string) { labels(t).Notes = v })
	e.text("session", "NAME", "the run's planning session, which is created if it is new",
		func(t *T, v string) { labels(t).Session = v })
}

// solverHelp lists the solvers and what they declare.
func solverHelp() string {
	var help strings.Builder
	help.WriteString("Solvers, and their parameters with defaults:\n")

	for _, s := range catalog.All() {
		info := s.Info()
		fmt.Fprintf(&help, "  %-10s %s\n", info.Name, report.SolverHelp(info))

		for _, o := range info.Options {
			fmt.Fprintf(&help, "  %-10s   %s=%g  %s\n", "", o.Name, o.Default, o.Help)
		}
	}

	return help.String()
}
