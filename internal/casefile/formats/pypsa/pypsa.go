// Package pypsa reads a network that PyPSA has exported as a folder of CSV files.
//
// Each attribute is read, or must have its default because a case cannot say anything else, or
// plays no part in dispatch. attributes.go lists the last two. Any other is named as unknown.
package pypsa

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/cells/text"
	"github.com/wattfront/wattfront/internal/casefile/folder"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
)

// IsNetCDF reports whether a file is in one of the binary forms that PyPSA saves: netCDF or HDF5.
func IsNetCDF(data []byte) bool {
	return bytes.HasPrefix(data, []byte("\x89HDF")) || bytes.HasPrefix(data, []byte("CDF\x01")) ||
		bytes.HasPrefix(data, []byte("CDF\x02"))
}

// RefuseNetCDF says how to get a folder from such a file.
func RefuseNetCDF() error {
	return dispatch.Invalid("file", "this is a netCDF or HDF5 file, which cannot be read. If it is a PyPSA network, "+
		`load it with n = pypsa.Network("network.nc"), run n.export_to_csv_folder("network"), and import that folder`)
}

// Find returns the directories of a folder that hold a network.
func Find(f *folder.Folder) []string {
	return cells.Those(f.DirsWith("buses.csv"), func(dir string) bool {
		return f.Find(dir, "snapshots.csv") != nil || mentions(f.Find(dir, "network.csv"), "pypsa_version") ||
			mentions(f.Find(dir, "generators.csv"), "p_nom")
	})
}

// mentions reports whether there is a file, and it has a word. Its faults are named when it is read as a table.
func mentions(file *folder.File, word string) bool {
	if file == nil {
		return false
	}

	data, _ := file.Read()
	decoded, _, _ := text.Decode(data)

	return strings.Contains(decoded, word)
}

// Options say what to take from the folder.
type Options struct{ Date, Pollutant, Decimal string }

// network carries one reading.
type network struct {
	*account.Draft
	Options
	folder *folder.Folder
	dir    string

	// isBeforeRelease1 is true of a folder from PyPSA 0.x, where a fixed p_set is for the power flow alone.
	isBeforeRelease1 bool
	// isSolved is true if the folder holds optimised capacities.
	isSolved  bool
	snapshots snapshots
	kinds     map[kind]*components
	// tables are all that have been read, and fault is the first that is not in one of them.
	tables []*records.Table
	fault  error
	// extendable names what could have been built larger, in a folder that was not solved.
	extendable []string
	// unsized names what has no capacity given.
	unsized []string
}

// Read fills in a draft from a directory that [Find] gave.
func Read(f *folder.Folder, dir string, o Options, d *account.Draft) error {
	d.Kind = "PyPSA folder"
	d.StatesItsUnits = true

	n := &network{Draft: d, Options: o, folder: f, dir: dir, kinds: map[kind]*components{}}

	for _, step := range []func() error{
		n.readHeader,
		n.refuseOtherModels,
		n.readSnapshots,
		n.readComponents,
		n.readBuses,
		n.readLines,
		n.readTransformers,
		n.readLinks,
		n.readStorage,
		n.readGenerators,
		n.readConstraints,
		n.accountForTheRest,
	} {
		err := step()
		if err := cmp.Or(n.firstFault(), err); err != nil {
			return err
		}
	}

	// One bus is no network, and more solvers can take a case that has none.
	if len(d.Case.Network.Buses) == 1 && len(d.Case.Network.Lines)+len(d.Case.Network.Links) == 0 {
		d.Case.Network = nil
	}

	return nil
}

func (n *network) firstFault() error {
	for _, t := range n.tables {
		n.fault = cmp.Or(n.fault, t.Err())
	}

	return n.fault
}

func (n *network) refuse(err error) { n.fault = cmp.Or(n.firstFault(), err) }

// table reads one of the folder's files. One that is absent, or has a fault, is a table with nothing in it.
func (n *network) table(name string) *records.Table {
	file := n.folder.Find(n.dir, name)
	if file == nil {
		return &records.Table{}
	}

	t, err := records.Source{Decimal: n.Decimal, Account: &n.Account}.Read(file)
	if err != nil {
		n.refuse(err)

		return &records.Table{}
	}

	n.tables = append(n.tables, t)

	return t
}

func (n *network) readHeader() error {
	n.Case.Source = "A PyPSA network"

	for _, r := range n.table("network.csv").Records {
		n.isBeforeRelease1 = strings.HasPrefix(r.Text("pypsa_version"), "0.")

		if r.Text("name") != "Unnamed Network" {
			n.Case.Title = r.Text("name")
		}
	}

	return nil
}

const onePeriod = "the network has investment periods, and a case plans one; export a single period"

// refuseOtherModels refuses the files that make a network more than one plan of dispatch.
func (n *network) refuseOtherModels() error {
	for _, other := range []struct{ file, reason string }{
		{"investment_periods.csv", onePeriod},
		{"scenarios.csv", "the network has scenarios, and a case plans one; export a single scenario"},
		{"flow_based_constraints.csv", "a case has no flow-based constraints"},
		{"flow_based_domains.csv", "a case has no flow-based domains"},
	} {
		t := n.table(other.file)
		if len(t.Records) > 0 {
			return t.Sheet.Fault(t.Records[0].Row, cells.WholeRow, "%s", other.reason)
		}
	}

	return nil
}
