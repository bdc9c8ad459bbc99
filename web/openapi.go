package web

import (
	"cmp"
	"net/http"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"
	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/version"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// The parts of OpenAPI 3.1 that the description uses. Its maps are the format's own.
type (
	description struct {
		OpenAPI    string                          `json:"openapi"`
		Info       apiInfo                         `json:"info"`
		Security   []map[string][]string           `json:"security"`
		Paths      map[string]map[string]described `json:"paths"`
		Components components                      `json:"components"`
	}
	apiInfo struct {
		Title   string `json:"title"`
		Version string `json:"version"`
	}
	components struct {
		Schemas         map[string]*jsonschema.Schema `json:"schemas"`
		SecuritySchemes map[string]securityScheme     `json:"securitySchemes"`
	}
	securityScheme struct {
		Type   string `json:"type"`
		Scheme string `json:"scheme"`
	}
	described struct {
		Summary     string             `json:"summary"`
		Parameters  []parameter        `json:"parameters,omitempty"`
		RequestBody *message           `json:"requestBody,omitempty"`
		Responses   map[string]message `json:"responses"`
	}
	parameter struct {
		Name     string             `json:"name"`
		In       string             `json:"in"`
		Required bool               `json:"required"`
		Schema   *jsonschema.Schema `json:"schema"`
	}
	message struct {
		Description string           `json:"description"`
		Content     map[string]media `json:"content,omitempty"`
	}
	media struct {
		Schema *jsonschema.Schema `json:"schema,omitempty"`
	}
)

var pathParameter = regexp.MustCompile(`:(\w+)`)

func (s *server) apiDescription(c echo.Context) error {
	d := description{
		OpenAPI:  "3.1.0",
		Info:     apiInfo{Title: "Wattfront", Version: version.String()},
		Security: []map[string][]string{{}, {"password": {}}},
		Paths:    map[string]map[string]described{},
		Components: components{
			Schemas:         map[string]*jsonschema.Schema{},
			SecuritySchemes: map[string]securityScheme{"password": {Type: "http", Scheme: "bearer"}},
		},
	}

	d.refer(of[dispatch.Case]())

	for _, o := range s.operations() {
		method, route, _ := strings.Cut(o.route, " ")
		path := apiRoot + pathParameter.ReplaceAllString(route, "{$1}")
		if d.Paths[path] == nil {
			d.Paths[path] = map[string]described{}
		}

		d.Paths[path][strings.ToLower(method)] = d.describe(o)
	}

	return c.JSON(http.StatusOK, d)
}

const refusals = "A refusal: 401 no password, 404 not found, 413 too large, 422 bad input, " +
	"429 queue full or throttled, 507 disk full"

func (d *description) describe(o operation) described {
	out := described{
		Summary:    o.summary,
		Parameters: o.parameters(),
		Responses:  map[string]message{"default": d.message(refusals, of[dispatch.InputError]())},
	}

	if o.takes != nil {
		out.RequestBody = new(d.message("A key that is left out keeps its default", o.takes))

		if schema := d.Components.Schemas[schemaName(o.takes)]; schema != nil {
			relax(schema)
		}
	}

	if o.statuses == nil {
		o.statuses = []int{http.StatusOK}
	}

	for _, status := range o.statuses {
		out.Responses[strconv.Itoa(status)] = d.message(http.StatusText(status), o.gives...)
	}

	return out
}

func (o operation) parameters() (list []parameter) {
	text := &jsonschema.Schema{Type: "string"}

	for _, match := range pathParameter.FindAllStringSubmatch(o.route, -1) {
		list = append(list, parameter{Name: match[1], In: "path", Required: true, Schema: text})
	}

	for name := range strings.FieldsSeq(o.query) {
		list = append(list, parameter{Name: name, In: "query", Schema: text})
	}

	return list
}

// relax makes every key of a request optional.
func relax(s *jsonschema.Schema) {
	s.Required = nil

	if s.Items != nil {
		relax(s.Items)
	}

	for _, property := range s.Properties {
		relax(property)
	}
}

func (d *description) message(text string, types ...reflect.Type) message {
	switch {
	case types == nil:
		return message{Description: text}
	case types[0] == of[file]():
		return message{text, map[string]media{"*/*": {}}}
	}

	schema := d.refer(types[0])
	if len(types) > 1 {
		schema = either(schema, d.refer(types[1]))
	}

	return message{text, map[string]media{echo.MIMEApplicationJSON: {schema}}}
}

func schemaName(t reflect.Type) string { return strings.TrimPrefix(t.String(), "web.") }

func reference(t reflect.Type) *jsonschema.Schema {
	return &jsonschema.Schema{Ref: "#/components/schemas/" + schemaName(t)}
}

func either(choices ...*jsonschema.Schema) *jsonschema.Schema {
	return &jsonschema.Schema{AnyOf: choices}
}

func listOf(items *jsonschema.Schema) *jsonschema.Schema {
	return &jsonschema.Schema{Type: "array", Items: items}
}

// refer adds a type's schema to the components, and returns a reference to it.
func (d *description) refer(t reflect.Type) *jsonschema.Schema {
	if t.Kind() == reflect.Slice {
		return listOf(d.refer(t.Elem()))
	}

	plain := func(kind string) *jsonschema.Schema { return &jsonschema.Schema{Type: kind} }
	numberOrList := &jsonschema.Schema{Types: []string{"number", "array"}, Items: plain("number")}

	// These write their own JSON.
	special := map[reflect.Type]*jsonschema.Schema{
		of[dispatch.Demand](): numberOrList,
		of[dispatch.Series](): numberOrList,
		of[pareto.Output]():   either(listOf(plain("number")), listOf(listOf(plain("number")))),
		of[margins.Hourly]():  listOf(&jsonschema.Schema{Types: []string{"number", "null"}}),
		of[solvers.Params]():  {Type: "object", AdditionalProperties: plain("number")},
		of[claim.Printed]():   either(plain("string"), plain("number"), plain("array")),
		of[run.FlagTexts]():   either(plain("string"), plain("number"), plain("array"), plain("object")),
		of[run.CaseRef]():     either(plain("string"), reference(of[dispatch.Case]())),
	}

	// A run may hold another, which must be a reference. The outer one is described under a name of its own.
	type outerRun run.Run

	special[of[run.Run]()] = &jsonschema.Schema{Type: "object", Ref: reference(of[run.Run]()).Ref}

	described := t
	if t == of[run.Run]() {
		described = of[outerRun]()
	}

	schema, err := jsonschema.ForType(described, &jsonschema.ForOptions{TypeSchemas: special})
	if err != nil {
		panic(err) // the types are fixed, and a test describes them all
	}

	d.Components.Schemas[schemaName(t)] = cmp.Or(d.Components.Schemas[schemaName(t)], schema)

	return reference(t)
}
