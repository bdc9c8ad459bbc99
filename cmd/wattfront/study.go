package main

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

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
		Example: "  wattfront study eed-40 --solvers bsa,ecga,pso --seeds 20 --as-published\n  wattfront study eed-40 --solvers bsa --vary population --values 20,50,100 -o table.tex",
	}
	own := &edits[study.Request]{flags: cmd.Flags()}
	own.text("solvers", "NAME,NAME,...", "the methods", func(r *study.Request, v string) { r.Solvers = append(r.Solvers, strings.Split(v, ",")...) })
	own.whole("seeds", "how many seeds, counting up from --seed (default 10)", func(r *study.Request, v int) { r.Seeds = v })
	own.text("vary", "PARAMETER", "a parameter of the one solver to vary", func(r *study.Request, v string) { r.Vary = v })
	own.list("values", "X,X,...", "its values", func(r *study.Request, v []float64) { r.Values = v })
	own.text("name", "TEXT", "the study's name", func(r *study.Request, v string) { r.Name = v })
	method, to, noSave := methodFlags(cmd), destinationFlags(cmd, "table", studyFormats), cmd.Flags().Bool("no-save", false, "do not save the study")
	reading := fileFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, req := cmd.Context(), study.NewRequest()
		own.applyTo(&req)
		method.applyTo(&req.Request)
		base, err := p.loadCase(ctx, args[0], reading, req.Request)
		if err != nil {
			return err
		}
		s, runs, err := study.Plan(req, base)
		if err = cmp.Or(err, export.CheckFormat(to.chosenFormat())); err == nil && !*noSave {
			_, err = p.openToAdd(ctx)
		}
		if err != nil {
			return err
		}
		return p.study(ctx, s, runs, to, !*noSave)
	}
	return cmd
}

// study solves a study here. If it is interrupted, what is done is still saved and reported.
func (p *program) study(ctx context.Context, s *study.Study, runs []*run.Run, to *destination, save bool) (err error) {
	p.warnIfAny(run.LongWaitForAll(runs))

	// Every run would fail on a limit that is out of reach.
	if err := runs[0].CheckLimit(ctx); err != nil {
		return err
	}

	show, finish := p.progressBar()
	run.SolveAll(ctx, runs, func(ended int) { show("Solving the runs", ended, len(runs)) })
	finish()
	if s.Ended = s.Total; save {
		if err = p.opened.SaveSolvedStudy(context.WithoutCancel(ctx), s, runs); err == nil {
			p.note("Saved as study %d.", s.ID)
		}
	}
	if ctx.Err() != nil {
		err = cmp.Or(err, errors.New("the study was interrupted"))
	}
	return cmp.Or(p.export(export.OfStudy(study.Analyse(*s, runs)), to), err)
}

func (p *program) studiesCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "studies [ID]", Short: "List the saved studies, or write one's results", Args: cobra.MaximumNArgs(1)}
	to := destinationFlags(cmd, "table", studyFormats)
	cmd.RunE = p.onStored(func(ctx context.Context, a *app.App, args []string) error {
		ids, err := parseIDs(args...)
		if err != nil {
			return err
		}
		if len(ids) == 0 {
			list, err := a.Studies(ctx)
			return cmp.Or(err, writeList(p.out, to.chosenFormat(), list, report.StudyList(list)))
		}
		s, err := a.Study(ctx, ids[0])
		if err != nil {
			return err
		}
		analysis, err := a.Analyse(ctx, s)
		if err != nil {
			return err
		}
		return p.export(export.OfStudy(analysis), to)
	})
	return cmd
}
