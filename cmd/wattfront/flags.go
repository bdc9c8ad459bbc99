package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// funcFlag is a flag that hands each of its values to a function.
type funcFlag struct {
	kind string
	set  func(string) error
}

func (f funcFlag) String() string { return "" }
func (f funcFlag) Type() string   { return f.kind }

func (f funcFlag) Set(text string) error {
	if err := f.set(text); err != nil {
		return errors.New(dispatch.Reason(err)) // pflag names the flag itself
	}
	return nil
}

// numberFlag adds a flag that takes a finite number.
func numberFlag(flags *pflag.FlagSet, name, kind, usage string, set func(float64)) {
	flags.Var(funcFlag{kind, func(text string) error {
		v, err := present.ParseNumber(name, text)
		set(v)
		return err
	}}, name, usage)
}

// pairFlag adds a repeatable flag of the form NAME=NUMBER.
func pairFlag(flags *pflag.FlagSet, name, kind, usage string, add func(string, float64)) {
	flags.Var(funcFlag{kind, func(text string) error {
		at := strings.LastIndex(text, "=")
		if at < 0 {
			return errors.New("write it as " + kind)
		}
		v, err := present.ParseNumber(name, text[at+1:])
		add(text[:at], v)
		return err
	}}, name, usage)
}

// requestFlags adds the flags that every command that solves has.
func requestFlags(flags *pflag.FlagSet, req *run.Request) {
	numberFlag(flags, "demand", "MW", "the demand, in place of the case's own", func(v float64) { req.Demand = &dispatch.Demand{MW: v} })
	flags.Int64Var(&req.Seed, "seed", req.Seed, "the same seed gives the same points")
	flags.IntVar(&req.Weights, "weights", req.Weights, "how many values of w, from 0 to 1")
	flags.IntVar(&req.Points, "points", req.Points, "fill the front's holes up to about this many points; 0 keeps the sweep alone")
	flags.BoolVar(&req.AsPublished, "as-published", false, "the method as its paper gives it: no warm start, polish or filling")
	flags.IntVar(&req.Evaluations, "evaluations", 0, "the budget for each weight (default the solver's own)")
	flags.StringVar((*string)(&req.Objective), "objective", string(req.Objective), "both, cost or emission")
	numberFlag(flags, "max-emission", "E", "find the cheapest plan that emits at most this", func(v float64) { req.MaxEmission = &v })
	numberFlag(flags, "max-cost", "C", "find the cleanest plan that costs at most this", func(v float64) { req.MaxCost = &v })
	numberFlag(flags, "carbon-price", "X", "find the best plan at this price for each unit of emission", func(v float64) { req.CarbonPrice = &v })
	pairFlag(flags, "param", "NAME=VALUE", "set a solver's parameter; repeatable", func(name string, v float64) {
		req.Params = append(req.Params, solvers.Param{Name: name, Value: v})
	})
}

// solverHelp lists the solvers and what they declare.
func solverHelp() string {
	var help strings.Builder
	help.WriteString("Solvers, and their parameters with defaults:\n")
	for _, s := range catalog.All() {
		info := s.Info()
		fmt.Fprintf(&help, "  %-10s %s\n", info.Name, info.Summary)
		for _, o := range info.Options {
			fmt.Fprintf(&help, "  %-10s   %s=%g  %s\n", "", o.Name, o.Default, o.Help)
		}
	}
	return help.String()
}

func parseID(text string) (int64, error) {
	id, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, dispatch.Invalid("", "%q is not an ID; IDs are whole numbers, as the lists show them", text)
	}
	return id, nil
}
