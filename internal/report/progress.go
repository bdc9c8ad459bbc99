package report

import (
	"strings"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
)

// Stage says what a sweep is doing, with any further words and, once that can be told, how long it has to go.
func Stage(p pareto.Progress, further ...string) string {
	parts := append([]string{p.Stage}, further...)
	if p.SecondsLeft > 0 {
		parts = append(parts, present.Wait(p.SecondsLeft)+" left")
	}

	return strings.Join(parts, " · ")
}
