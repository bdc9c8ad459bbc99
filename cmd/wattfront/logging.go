package main

import (
	"io"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
)

// logging is what the flags say about the log.
type logging struct{ format, level string }

func logFlags(cmd *cobra.Command) *logging {
	var l logging

	cmd.Flags().StringVar(&l.format, "log-format", "text", "`text` or json")
	cmd.Flags().StringVar(&l.level, "log-level", "info", "debug, `info`, warn or error")

	return &l
}

func (l *logging) start(w io.Writer) error {
	var level slog.Level
	if err := level.UnmarshalText([]byte(l.level)); err != nil {
		return dispatch.Invalid("log_level", "%q is not a level; choose debug, info, warn or error", l.level)
	}

	options := &slog.HandlerOptions{Level: level}

	switch l.format {
	case "json":
		slog.SetDefault(slog.New(slog.NewJSONHandler(w, options)))
	case "text":
		slog.SetDefault(slog.New(slog.NewTextHandler(w, options)))
	default:
		return dispatch.Invalid("log_format", "%q is not a format; choose text or json", l.format)
	}

	return nil
}
