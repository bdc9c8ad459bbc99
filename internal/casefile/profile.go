package casefile

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/folder"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/internal/present"
)

// Profile is a load for each hour, with the account of how it was read.
type Profile struct {
	Hourly []float64
	account.Account
}

// ProfileOptions say what a file of loads leaves open.
type ProfileOptions struct {
	CellOptions
	load.Options
}

// numberList is loads typed on one line, where blanks part numbers and never group digits.
var numberList = regexp.MustCompile(`^\d[^\n\r:/-]*$`)

// ReadProfile reads a list or a table of loads. Every fault is a [*dispatch.InputError],
// and after one the profile holds as much as was understood.
func ReadProfile(f File, o ProfileOptions) (p Profile, err error) {
	if err := o.validate(); err != nil {
		return p, err
	}

	line := strings.TrimSpace(string(f.Data))
	if numberList.MatchString(line) && o.IsZero() && o.Decimal == "" {
		p.Hourly, err = parseList(line)

		return p, cmp.Or(err, load.CheckLength(p.Hourly))
	}

	if folder.IsZip(f.Name, f.Data) {
		return p, dispatch.Invalid("file", "this is a zip; unpack it, and give the file that has the loads")
	}

	c, err := open(f, false, o.CellOptions, &p.Account)
	if err != nil {
		return p, err
	}

	if c.readSystem != nil {
		return p, dispatch.Invalid("file", "this is a whole fleet, not a load; give a list or a table of loads")
	}

	series, err := load.Read(c.sheets, o.Options, &p.Account)
	p.Hourly = series.Hourly

	return p, err
}

func parseList(line string) ([]float64, error) {
	if !strings.ContainsAny(line, " \t;") && strings.Count(line, ",") > 1 {
		line = strings.ReplaceAll(line, ",", " ")
	}

	return present.ParseList("file", line)
}

// GiveTo makes the profile a case's demand.
func (p *Profile) GiveTo(c *dispatch.Case) {
	c.SetDemand(dispatch.Demand{Hourly: p.Hourly})
	c.DemandNotes = p.Lasting()
}
