package web

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// accepted is the answer to a request for a run.
type accepted struct {
	ID int64 `json:"id"`
	// IDs is set if there are several runs; ID is then the first.
	IDs []int64 `json:"ids,omitempty"`
	// Warning says how long the runs will take, if that is long.
	Warning string `json:"warning,omitempty"`
}

func answerRuns(c echo.Context, status int, runs []*run.Run) error {
	var body accepted
	if len(runs) > 0 {
		body.ID = runs[0].ID
		c.Response().Header().Set("Location", fmt.Sprintf("/api/v1/runs/%d", body.ID))
	}

	if len(runs) > 1 {
		body.IDs = run.IDs(runs)
	}

	if status == http.StatusAccepted {
		body.Warning = run.LongWait(runs...)
	}

	return c.JSON(status, body)
}

// answer sends a value as JSON, or passes its error on.
func answer[T any](c echo.Context, value T, err error) error {
	if err != nil {
		return err
	}

	return c.JSON(http.StatusOK, value)
}

func apiSolvers(c echo.Context) error {
	var infos []solvers.Info
	for _, s := range catalog.All() {
		infos = append(infos, s.Info())
	}

	return c.JSON(http.StatusOK, infos)
}

func (s *server) apiRuns(c echo.Context) error {
	query, err := readQuery(c.QueryParams())
	if err != nil {
		return err
	}

	list, more, err := s.app.ListRuns(c.Request().Context(), query)
	if err != nil {
		return err
	}

	if more {
		next := c.QueryParams()
		next.Set("page", strconv.Itoa(query.Page+1))
		c.Response().Header().Set("Link", `</api/v1/runs?`+next.Encode()+`>; rel="next"`)
	}

	return c.JSON(http.StatusOK, list)
}

func (s *server) apiStartRun(c echo.Context) error {
	req := run.NewRequest()
	if err := readJSON(c, &req); err != nil {
		return err
	}

	if err := req.ReadFlagKeys(); err != nil {
		return err
	}

	return s.apiSubmit(c, req)
}

// apiWhatIf starts from a run's request. With an empty body it repeats the run exactly.
func (s *server) apiWhatIf(c echo.Context) error {
	r, err := s.pathRun(c)
	if err != nil {
		return err
	}

	req := r.NextRequest()
	earlierChanges := req.Changes
	req.Changes = nil // a decoder would merge new changes into the old, field by field

	if err := readJSON(c, &req); err != nil {
		return err
	}

	// A list of changes takes the place of the run's own. A flag's key adds to them, as the flag does.
	if req.Changes == nil {
		req.Changes = slices.Clone(earlierChanges)
	}

	if err := req.ReadFlagKeys(); err != nil {
		return err
	}

	return s.apiSubmit(c, req.After(r))
}

func (s *server) apiSubmit(c echo.Context, req run.Request) error {
	runs, err := s.app.Submit(c.Request().Context(), req)
	if err != nil {
		return err
	}

	return answerRuns(c, http.StatusAccepted, runs)
}

func (s *server) apiImportRuns(c echo.Context) error {
	body, err := io.ReadAll(c.Request().Body)
	if err != nil {
		return err
	}

	runs, err := s.app.ImportRuns(c.Request().Context(), body)
	if err != nil {
		return err
	}

	return answerRuns(c, http.StatusCreated, runs)
}

func (s *server) apiRun(c echo.Context) error {
	id, err := pathID(c)
	if err != nil {
		return err
	}

	r, err := s.app.Run(c.Request().Context(), id)

	return answer(c, r, err)
}

func (s *server) apiPlan(c echo.Context) error {
	selected, err := s.selection(c, app.UntilDone)
	if err != nil {
		return err
	}

	plan, err := compare.PlanOf(selected.Answer)

	return answer(c, plan, err)
}

// changeRun applies a change to the run in the address, and answers with the run as it then is.
func (s *server) changeRun(c echo.Context, change runAction) error {
	r, err := s.pathRun(c)
	if err != nil {
		return err
	}

	if err := change(c.Request().Context(), r); err != nil {
		return err
	}

	return s.apiRun(c)
}

func (s *server) apiCancelRun(c echo.Context) error {
	return s.changeRun(c, func(ctx context.Context, r *run.Run) error { return s.app.Cancel(ctx, r.ID, app.UntilDone) })
}

func (s *server) apiDeleteRun(c echo.Context) error { return s.changeRun(c, s.deleteRun) }

func (s *server) apiRestoreRun(c echo.Context) error { return s.changeRun(c, s.restoreRun) }

func (s *server) apiWithdrawDecision(c echo.Context) error {
	return s.changeRun(c, func(ctx context.Context, r *run.Run) error { return s.app.WithdrawDecision(ctx, r.ID) })
}

func (s *server) apiLabelRun(c echo.Context) error {
	return s.changeRun(c, func(ctx context.Context, r *run.Run) error {
		if err := readJSON(c, &r.Labels); err != nil {
			return err
		}

		return s.app.Label(ctx, r.ID, r.Labels)
	})
}

func (s *server) apiDecide(c echo.Context) error {
	return s.changeRun(c, func(ctx context.Context, r *run.Run) error {
		var choice run.Choice
		if err := readJSON(c, &choice); err != nil {
			return err
		}

		_, err := s.app.Decide(ctx, r, choice)

		return err
	})
}
