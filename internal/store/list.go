package store

import (
	"context"
	"database/sql"

	"github.com/wattfront/wattfront/internal/run"
)

// Runs lists the runs, newest first.
func (s *Store) Runs(ctx context.Context) ([]run.Summary, error) {
	return collect(ctx, s.read, func(rows *sql.Rows, r *run.Summary) error {
		return rows.Scan(&r.ID, &r.Status, asTime{&r.Created}, &r.Case, &r.Solver, &r.Demand, &r.Hours,
			&r.CostUnit, &r.EmissionUnit, &r.Points, &r.Seconds, &r.Cost, &r.Emission, &r.Gap)
	}, `SELECT id, status, created_at, case_name, solver, demand_mw, hours, cost_unit, emission_unit, points, seconds, cost, emission, gap
		FROM runs ORDER BY id DESC`)
}
