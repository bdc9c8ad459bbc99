package field_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
)

// jsonFields returns a struct's fields that have a key in JSON, with those of any that it embeds.
func jsonFields[T any]() (fields []reflect.StructField, keys []field.Key) {
	for _, f := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		if !f.Anonymous {
			key, _, _ := strings.Cut(f.Tag.Get("json"), ",")
			fields = append(fields, f)
			keys = append(keys, field.Key(key))
		}
	}

	return fields, keys
}

func TestEveryKeyOfAUnitHasItsField(t *testing.T) {
	structFields, keys := jsonFields[dispatch.Unit]()
	if len(keys) != len(field.All) {
		t.Errorf("a unit has %d keys, and the table %d", len(keys), len(field.All))
	}

	for k, key := range keys {
		f, listed := field.Of(key)
		if !listed || f.Label == "" || f.Help == "" {
			t.Errorf("%s is missing from the table, or lacks a label or help", key)
			continue
		}

		cell := "7"
		switch {
		case key == field.Fuels:
			cell = `[{"pmin":1, "pmax":2}]`
		case f.IsHourly():
			cell = "[1, 2]"
		case f.IsList():
			cell = "[[1, 2]]"
		}

		var u dispatch.Unit
		if err := f.Set(&u, cell, cells.WithPoint, 1); err != nil || f.Cell(&u).Text != cell {
			t.Errorf("%s reads %q back as %q: %v", key, cell, f.Cell(&u).Text, err)
		}

		// It must have set its own field of the struct, and no other.
		for j, other := range structFields {
			if reflect.ValueOf(u).FieldByIndex(other.Index).IsZero() == (j == k) {
				t.Errorf("setting %s is wrong about %s", key, other.Name)
			}
		}
	}
}

func TestEveryKeyOfACaseIsAccountedFor(t *testing.T) {
	// These are not words. The round trips through every format cover them.
	structured := []field.Key{
		"format", field.Demand, field.Reserve, field.ReserveMW,
		"units", "loss", "storage", "network", "unenforced_network",
	}

	structFields, keys := jsonFields[dispatch.Case]()
	if len(keys) != len(field.Texts)+len(structured) {
		t.Errorf("a case has %d keys, and the tables %d", len(keys), len(field.Texts)+len(structured))
	}

	for _, text := range field.Texts {
		var c dispatch.Case
		text.Set(&c, "one\ntwo")

		k := slices.Index(keys, text.Key)
		if k < 0 || reflect.ValueOf(c).FieldByIndex(structFields[k].Index).IsZero() || text.Get(&c) != "one\ntwo" {
			t.Errorf("%s does not set and get its own field", text.Key)
		}
	}
}

func TestUnitsAreWrittenInACasesOwnTerms(t *testing.T) {
	c := &dispatch.Case{CostUnit: "€/h", EmissionUnit: "kg/h", FuelUnit: "GJ"}

	for key, want := range map[field.Key]string{
		field.CostQuad: "€/MW²h", field.HeatRate: "GJ/MWh", field.FuelEmission: "kg/GJ", field.Pmax: "MW", field.Name: "",
	} {
		f, _ := field.Of(key)
		if got := f.Unit.In(c); got != want {
			t.Errorf("%s is in %q, want %q", key, got, want)
		}
	}
}

func TestEveryKeyOfAPartHasItsColumn(t *testing.T) {
	_, storeKeys := jsonFields[dispatch.Store]()
	_, busKeys := jsonFields[dispatch.Bus]()
	_, lineKeys := jsonFields[dispatch.Line]()
	_, linkKeys := jsonFields[dispatch.Branch]()

	for k, want := range [][]field.Key{storeKeys, busKeys, lineKeys, linkKeys} {
		var got []field.Key
		for _, column := range field.Parts[k].Columns() {
			got = append(got, column.Key)
		}

		if !slices.Equal(got, want) {
			t.Errorf("the columns of %s are %v, and its keys %v", field.Parts[k].Place, got, want)
		}
	}
}
