package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
)

const studyFormats = "table, csv, xlsx, tex, json, pdf, html, svg or png"

func (p *program) studyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "study CASE", Short: "Compare methods, or values of a parameter, over many seeds", Args: cobra.ExactArgs(1),
		Long: "Compare methods, or values of one parameter, over many seeds at equal budgets.\n" +
			"The objective is the least cost unless a flag says otherwise; --objective both compares whole fronts.",
		Example: "  wattfront study eed-40 --solvers bsa,ecga,pso --seeds 20 --as-published\n" +
			"  wattfront study eed-40 --solvers bsa --vary population --values 20,50,100 -o table.tex",
	}

	own := studyFlags(cmd)
	method := methodFlags(cmd)
	to := destinationFlags(cmd, "table", studyFormats)
	noSave := cmd.Flags().Bool("no-save", false, "do not save the study")
	reading := fileFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		req := study.NewRequest()
		own.applyTo(&req)
		method.applyTo(&req.Request)

		base, err := p.loadCase(cmd.Context(), args[0], reading, req.Request)
		if err != nil {
			return err
		}

		s, runs, err := study.Plan(req, base)
		if err != nil {
			return err
		}

		if err := export.CheckFormat(to.chosenFormat()); err != nil {
			return err
		}

		return p.study(cmd.Context(), s, runs, to, !*noSave)
	}

	return cmd
}

func studyFlags(cmd *cobra.Command) *edits[study.Request] {
	type request = study.Request

	e := &edits[request]{flags: cmd.Flags()}

	e.text("solvers", "NAME,NAME,...", "the methods",
		func(r *request, v string) { r.Solvers = append(r.Solvers, strings.Split(v, ",")...) })
	e.whole("seeds", "how many seeds, counting up from --seed (default 10)",
		func(r *request, v int) { r.Seeds = v })
	e.text("vary", "PARAMETER", "a parameter of the one solver to vary",
		func(r *request, v string) { r.Vary = v })
	e.list("values", "X,X,...", "its values",
		func(r *request, v []float64) { r.Values = v })
	e.text("name", "TEXT", "the study's name",
		func(r *request, v string) { r.Name = v })

	return e
}

// study solves a study here. If it is interrupted, what is done is still saved and reported.
func (p *program) study(ctx context.Context, s *study.Study, runs []*run.Run, to *destination, save bool) error {
	if save {
		// It is better to fail before the work than after it.
		if _, err := p.openToAdd(ctx); err != nil {
			return err
		}
	}

	if err := p.solveStudy(ctx, s, runs); err != nil {
		return err
	}

	var saving, interruption error

	if save {
		saving = p.saveStudy(context.WithoutCancel(ctx), s, runs)
	}

	if ctx.Err() != nil {
		interruption = errors.New("the study was interrupted")
	}

	analysis := study.Analyse(*s, runs)
	writing := p.export(export.OfStudy(analysis), to)

	return cmp.Or(writing, saving, interruption)
}

func (p *program) solveStudy(ctx context.Context, s *study.Study, runs []*run.Run) error {
	p.warnIfAny(run.LongWaitForAll(runs))

	// Every run would fail on a limit that is out of reach.
	if err := runs[0].CheckLimit(ctx); err != nil {
		return err
	}

	show, finish := p.progressBar()
	run.SolveAll(ctx, runs, func(ended int) { show("Solving the runs", ended, len(runs)) })
	finish()

	s.Ended = s.Total

	return nil
}

func (p *program) saveStudy(ctx context.Context, s *study.Study, runs []*run.Run) error {
	if err := p.opened.SaveSolvedStudy(ctx, s, runs); err != nil {
		return err
	}

	p.note("Saved as study %d.", s.ID)

	return nil
}

func (p *program) studiesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "studies [ID]", Short: "List the saved studies, or write one's results", Args: cobra.MaximumNArgs(1),
	}

	to := destinationFlags(cmd, "table", studyFormats)

	cmd.RunE = p.onStored(func(ctx context.Context, a *app.App, args []string) error {
		ids, err := parseIDs(args...)
		if err != nil {
			return err
		}

		if len(ids) == 0 {
			return p.listStudies(ctx, a, to)
		}

		return p.exportStudy(ctx, a, ids[0], to)
	})

	return cmd
}

func (p *program) listStudies(ctx context.Context, a *app.App, to *destination) error {
	format := to.chosenFormat()
	if !slices.Contains([]string{"table", "json", "csv"}, format) {
		return dispatch.Invalid("format", "the list of studies is a table, json or csv; for %q, give a study's ID", format)
	}

	list, err := a.Studies(ctx)
	if err != nil {
		return err
	}

	var content bytes.Buffer
	if err := writeList(&content, format, list, report.StudyList(list)); err != nil {
		return err
	}

	return p.deliver(content.Bytes(), to)
}

func (p *program) exportStudy(ctx context.Context, a *app.App, id int64, to *destination) error {
	s, err := a.Study(ctx, id)
	if err != nil {
		return err
	}

	analysis, err := a.Analyse(ctx, s)
	if err != nil {
		return err
	}

	return p.export(export.OfStudy(analysis), to)
}
