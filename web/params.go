package web

import (
	"cmp"
	"io"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/views"
)

// pathID returns the number in the address.
func pathID(c echo.Context) (int64, error) {
	id, err := strconv.ParseInt(c.Param("id"), 10, 64)
	if err != nil {
		return 0, echo.ErrNotFound
	}

	return id, nil
}

// pathName returns the name in the address. Echo leaves it escaped if the
// address holds an escape that matters, such as %2F.
func pathName(c echo.Context) string {
	name := c.Param("name")
	if plain, err := url.PathUnescape(name); err == nil && c.Request().URL.RawPath != "" {
		return plain
	}

	return name
}

// readJSON decodes the body over the defaults in into.
func readJSON[T any](c echo.Context, into *T) error {
	body, err := io.ReadAll(c.Request().Body)
	if err != nil || len(body) == 0 {
		return err
	}

	return run.DecodeJSON(body, into)
}

func postedForm(c echo.Context) (*views.Form, error) {
	values, err := c.FormParams()

	return views.NewForm(values), err
}

// fields reads typed values from a form, and remembers the first fault.
type fields struct {
	url.Values
	err error
}

func (f *fields) fail(err error) { f.err = cmp.Or(f.err, err) }

func (f *fields) text(name string) string { return strings.TrimSpace(f.Get(name)) }

// texts reads a field that may be repeated.
func (f *fields) texts(name string) []string {
	isEmpty := func(text string) bool { return strings.TrimSpace(text) == "" }

	return slices.DeleteFunc(slices.Clone(f.Values[name]), isEmpty)
}

// on reads a ticked box, or a query's true or false.
func (f *fields) on(name string) bool {
	return !slices.Contains([]string{"", "false", "0"}, f.text(name))
}

// number returns nil for an empty field.
func (f *fields) number(name string) *float64 {
	if f.text(name) == "" {
		return nil
	}

	return new(f.required(name))
}

func (f *fields) numberOrZero(name string) float64 {
	if f.text(name) == "" {
		return 0
	}

	return f.required(name)
}

// percent is number for a figure that may end in "%".
func (f *fields) percent(name string) *float64 {
	if f.text(name) == "" {
		return nil
	}

	v, err := present.ParsePercent(name, f.Get(name))
	f.fail(err)

	return &v
}

// target reads a cut or a cap in tonnes.
func (f *fields) target() run.Target {
	return run.Target{Cut: f.percent(views.AskCut), MaxTonnes: f.number(views.AskMaxTonnes)}
}

func (f *fields) required(name string) float64 {
	v, err := present.ParseNumber(name, f.Get(name))
	f.fail(err)

	return v
}

func (f *fields) whole(name string, fallback int) int {
	if f.text(name) == "" {
		return fallback
	}

	v, err := present.ParseWhole(name, f.Get(name))
	f.fail(err)

	return v
}

// list reads one number or more.
func (f *fields) list(name string) []float64 {
	list, err := present.ParseList(name, f.Get(name))
	f.fail(err)

	return list
}

// ids reads a field that is repeated, or a list with commas, or both.
func (f *fields) ids(name string) (ids []int64) {
	list := strings.Join(f.Values[name], ",")
	isSeparator := func(r rune) bool { return r == ',' || r == ' ' }

	for text := range strings.FieldsFuncSeq(list, isSeparator) {
		id, err := present.ParseWhole(name, text)
		f.fail(err)

		ids = append(ids, int64(id))
	}

	return ids
}
