package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

func (p *program) marginsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "margins ID", Args: cobra.ExactArgs(1),
		Short:   "Print a point's full lines, and the price and emission of one more MWh",
		Example: "  wattfront margins 7\n  wattfront margins 7 --point 0 --format json",
	}

	format := formatFlag(cmd)

	cmd.RunE = p.withPlan(planFlags(cmd), func(ctx context.Context, _ *app.App, plan tradeoff.Answer) error {
		found, err := margins.Of(ctx, plan.Holder.AsSolved(), plan.Point)
		if err != nil {
			return err
		}

		if *format == "json" {
			return export.JSONOf(found)(p.out)
		}

		return p.writeMargins(plan, found)
	})

	return cmd
}

func (p *program) writeMargins(plan tradeoff.Answer, found *margins.Point) error {
	m := report.MarginsOf(plan.Holder, found, "")

	limits, _ := m.Limits()
	prices, _ := m.Prices()

	if byHour, ok := m.ByHour(); ok {
		prices.Tables = append(prices.Tables, byHour)
	}

	return errors.Join(p.say(report.PointTitle(plan)), p.writeSections(limits, prices))
}

// writeMarginsInShort writes the full lines of a system's point, and the words on its prices.
func (p *program) writeMarginsInShort(ctx context.Context, plan tradeoff.Answer) error {
	found, err := margins.Of(ctx, plan.Holder.AsSolved(), plan.Point)
	if err != nil {
		return err
	}

	m := report.MarginsOf(plan.Holder, found, "")

	limits, _ := m.Limits()
	prices, _ := m.Prices()
	prices.Tables = nil

	return p.writeSections(limits, prices)
}

// writeSections writes each section's words and tables. An empty section writes nothing.
func (p *program) writeSections(sections ...present.Section) error {
	for _, s := range sections {
		if len(s.Text) == 0 {
			continue
		}

		if err := errors.Join(p.say(""), p.say(s.Text...), p.writeTables(s.Tables...)); err != nil {
			return err
		}
	}

	return nil
}
