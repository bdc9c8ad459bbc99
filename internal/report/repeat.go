package report

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

func repeatSection(r *run.Run) present.Section {
	s := present.Section{Heading: "To repeat this run", Bullets: []string{
		fmt.Sprintf("Case: %s, with SHA-256 %s as solved.", caseName(r.Case), digest(r.Case)),
	}}

	if command, ok := commandOf(r); ok {
		s.Bullets = append(s.Bullets, "Command: "+command)
	} else {
		s.Bullets = append(s.Bullets, "Options: "+flags(r.Options),
			"Its JSON export holds the whole case: import that file, then repeat the run.")
	}

	s.Bullets = append(s.Bullets, "Version: Wattfront "+r.Version+".")

	return s
}

func repeatTable(runs []*run.Run, names Names) present.Section {
	t := present.Table{
		Title:   "To repeat",
		Columns: []string{"Scenario", "Run", "SHA-256 of the case", "Command or options"},
	}

	var versions []string

	for _, r := range runs {
		r = r.AsSolved()

		command, ok := commandOf(r)
		if !ok {
			command = flags(r.Options)
		}

		t.Add(present.TextCells([]string{names[r.ID], fmt.Sprint(r.ID), digest(r.Case), command})...)
		versions = append(versions, r.Version)
	}

	slices.Sort(versions)

	t.Note = "Solved by Wattfront " + strings.Join(slices.Compact(versions), " and ") + ". " +
		"A run's JSON export holds its whole case: import that file, then repeat the run."

	return present.Section{Heading: "To repeat these runs", Tables: []present.Table{t}}
}

// digest returns the start of a case's SHA-256.
func digest(c *dispatch.Case) string {
	body, _ := json.Marshal(c) // a valid case holds only finite numbers

	return fmt.Sprintf("%.8x", sha256.Sum256(body))
}

// commandOf returns the command that repeats a run. It reports false unless the case is a built-in one, unchanged.
func commandOf(r *run.Run) (string, bool) {
	builtIn, ok := cases.Named(r.Case.Name)
	if !ok {
		return "", false
	}

	command := "wattfront solve " + r.Case.Name

	if !r.Case.IsDayPlan() {
		builtIn.Demand = r.Case.Demand
		command += " --demand " + present.Exact(r.Case.Demand.MW)
	}

	return command + " " + flags(r.Options), reflect.DeepEqual(builtIn, r.Case)
}

// flags writes options as the solve command takes them.
func flags(o run.Options) string {
	var words []string

	for _, s := range o.Settings() {
		switch s.Value {
		case "", "false", string(pareto.Normalised), string(run.Both):
		case "true":
			words = append(words, "--"+s.Flag)
		default:
			words = append(words, "--"+s.Flag, s.Value)
		}
	}

	for _, p := range o.Params {
		words = append(words, "--param", p.Name+"="+present.Exact(p.Value))
	}

	return strings.Join(words, " ")
}
