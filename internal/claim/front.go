package claim

import (
	"context"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/claim/frontfile"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// PointVerdicts are those that a cost and an emission can get, the gravest last.
var PointVerdicts = []Verdict{Optimal, Undecided, Dominated, Impossible}

// Front is a claimed front, judged point by point.
type Front struct {
	// Read says what was read, converted and passed over.
	Read   []string `json:"read"`
	Points []Point  `json:"points"`
	// Hypervolume is nil unless there is a reference, and at least two different points are not impossible.
	Hypervolume *Hypervolume `json:"hypervolume,omitempty"`
	// Text is the points alone, as text that reads the same.
	Text string `json:"-"`
}

// Point is one point of a claimed front, in the case's units.
type Point struct {
	// Number counts the points from 1, in the order given.
	Number int `json:"point"`
	pareto.Objectives
	Verdict Verdict `json:"verdict"`
	Summary string  `json:"summary"`
	// CheaperBy is what a plan that emits no more saves, and CleanerBy what one that costs no more does.
	// A dominated point has at least one of them.
	CheaperBy *float64 `json:"cheaper_by,omitempty"`
	CleanerBy *float64 `json:"cleaner_by,omitempty"`

	// Grounds are the summary without the verdict.
	Grounds string          `json:"-"`
	Printed frontfile.Point `json:"-"`
}

// With returns the points that have a verdict.
func (f *Front) With(verdict Verdict) []Point {
	return slices.DeleteFunc(slices.Clone(f.Points), func(p Point) bool { return p.Verdict != verdict })
}

// Places returns the cost and emission of each of some points.
func Places(points []Point) []pareto.Objectives {
	places := make([]pareto.Objectives, len(points))
	for k, p := range points {
		places[k] = p.Objectives
	}

	return places
}

// SetFrontFile takes the claim's front from a file. The text of one that is not a workbook becomes its Front.
func (c *Claim) SetFrontFile(data []byte) error {
	text, isWorkbook, err := frontfile.Decode(data)
	if err != nil {
		return err
	}

	c.Front = Printed(text)
	c.workbook = nil

	if isWorkbook {
		c.workbook = data
	}

	return nil
}

// HasFront reports whether the claim is of a whole front.
func (c *Claim) HasFront() bool { return c.workbook != nil || strings.TrimSpace(string(c.Front)) != "" }

// readFront validates a claim of a front, and returns its points.
func readFront(claim Claim, c *dispatch.Case) (*frontfile.Front, error) {
	if err := c.Feasible(); err != nil {
		return nil, err
	}

	switch {
	case claim.Dispatch != "" || claim.Cost != "" || claim.Emission != "":
		return nil, dispatch.Invalid(frontfile.Field, "give a front, or one plan's dispatch and figures, but not both")
	case !c.HasEmission():
		return nil, dispatch.Invalid(frontfile.Field, "this case has no emission data, and so no front; check one cost")
	case claim.workbook != nil:
		return frontfile.ReadWorkbook(claim.workbook, c)
	}

	return frontfile.Read(string(claim.Front), c)
}

func judgeFront(ctx context.Context, claim Claim, c *dispatch.Case, method solvers.Solver) (*Judgement, error) {
	read, err := readFront(claim, c)
	if err != nil {
		return nil, err
	}

	shared, err := newOracle(c, method)
	if err != nil {
		return nil, err
	}

	points, err := judgePoints(ctx, shared, read.Points, newPace(len(read.Points), claim.Patience))
	if err != nil {
		return nil, err
	}

	front := &Front{Read: read.Notes, Points: points, Text: read.Text}
	j := &Judgement{
		Case:       c,
		Verdict:    front.gravest(),
		Summary:    wordsFor(c).frontSummary(front),
		Faults:     []string{},
		Mismatches: []string{},
		Rounding:   halfADigit,
		Front:      front,
	}

	if err := j.AddReference(ctx, claim.Patience); err != nil {
		return nil, err
	}

	if j.Reference != nil {
		front.Hypervolume = front.measure(j.Reference)
	}

	return j, nil
}

func (f *Front) gravest() Verdict {
	gravity := 0
	for _, p := range f.Points {
		gravity = max(gravity, slices.Index(PointVerdicts, p.Verdict))
	}

	return PointVerdicts[gravity]
}

func judgePoints(ctx context.Context, shared *oracle, printed []frontfile.Point, pace *pace) ([]Point, error) {
	limited, stop := pace.limit(ctx)
	defer stop()

	group, inner := errgroup.WithContext(limited)
	group.SetLimit(runtime.GOMAXPROCS(0))

	points := make([]Point, len(printed))
	for k, figures := range printed {
		group.Go(func() (err error) {
			points[k], err = judgePoint(inner, shared, figures)
			if err != nil {
				return err
			}

			points[k].Number = k + 1

			return pace.step()
		})
	}

	err := group.Wait()
	if err != nil && ctx.Err() == nil && limited.Err() != nil {
		return nil, pace.refusal()
	}

	return points, err
}

// judgePoint gives a point a prover of its own, so that its verdict is the one that it would get alone.
func judgePoint(ctx context.Context, shared *oracle, printed frontfile.Point) (Point, error) {
	if err := ctx.Err(); err != nil {
		return Point{}, err
	}

	claimed := boxOf([2]*rounded{
		cost:     {printed.Cost.Value, printed.Cost.Half},
		emission: {printed.Emission.Value, printed.Emission.Half},
	})

	w := &weighing{prover: shared.newProver(), box: claimed, words: wordsFor(shared.c)}

	found, err := w.weigh(ctx)
	if err != nil {
		return Point{}, err
	}

	found = w.vetted(found)

	var savings [2]*float64
	for _, g := range found.gains {
		savings[g.axis] = new(claimed[g.axis].value - g.value())
	}

	return Point{
		Objectives: pareto.Objectives{Cost: printed.Cost.Value, Emission: printed.Emission.Value},
		Verdict:    found.verdict,
		Summary:    found.sentence("The point"),
		CheaperBy:  savings[cost],
		CleanerBy:  savings[emission],
		Grounds:    found.grounds,
		Printed:    printed,
	}, nil
}
