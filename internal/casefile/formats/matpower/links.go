package matpower

import (
	"cmp"
	"fmt"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells/matlab"
	"github.com/wattfront/wattfront/internal/present"
)

// readLinks takes the DC lines that lose nothing and cost nothing.
func (g *grid) readLinks() error {
	var taken, out, inexpressible []string

	for i := range cmp.Or(g.dcline, &matlab.Matrix{}).Rows {
		row := g.dcline.Row(i)
		link := dispatch.Branch{Name: fmt.Sprint("DC", i+1), From: busName(row[linkFrom]), To: busName(row[linkTo])}

		joins, err := g.joins(row[linkFrom], row[linkTo])

		switch {
		case err != nil:
			return fmt.Errorf("dcline row %d: %w", i+1, err)
		case !joins || row[linkStatus] <= 0:
			out = append(out, link.Name)
		case row[linkFixedLoss] != 0 || row[linkLossShare] != 0 || g.linkHasCost(i):
			inexpressible = append(inexpressible, link.Name)
		default:
			link.SetLimits(row[linkMin], row[linkMax])
			g.network.Links = append(g.network.Links, link)
			taken = append(taken, link.Name)
		}
	}

	if out != nil {
		g.how.Assume("Left out, as out of service or isolated: %s (%s).",
			present.Plural(len(out), "DC line"), present.Some(out, 12))
	}

	if taken != nil {
		g.how.Assume("These DC lines are links, though MATPOWER uses them only when asked to: %s.",
			present.Some(taken, 8))
	}

	if inexpressible != nil {
		g.how.Warn("These DC lines have losses or costs, which a link cannot have, so they are left out, "+
			"as MATPOWER leaves them by default: %s.", present.Some(inexpressible, 8))
	}

	return nil
}

func (g *grid) linkHasCost(i int) bool {
	if g.dclinecost == nil || i >= g.dclinecost.Rows || g.dclinecost.Columns <= costValues {
		return false
	}

	var u dispatch.Unit
	err := setCost(&u, g.dclinecost.Row(i))

	return err != nil || u.CostConst != 0 || u.CostLinear != 0 || u.CostQuad != 0 || u.CostPoints != nil
}
