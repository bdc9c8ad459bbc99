package fleet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// Role is what a block is used as.
type Role string

const (
	asUnits   Role = "units"
	asFuels   Role = "fuels"
	asDemand  Role = "demand"
	asLossB   Role = "loss_b"
	asLossB0  Role = "loss_b0"
	asLossB00 Role = "loss_b00"
	asStorage Role = "storage"
	asBuses   Role = "buses"
	asLines   Role = "lines"
	asLinks   Role = "links"
	unused    Role = "ignore"
)

// Roles lists what a block can be used as.
var Roles = []account.Choice{
	{Value: string(unused), Label: "Not used"},
	{Value: string(asUnits), Label: "The units"},
	{Value: string(asFuels), Label: "The table of fuels"},
	{Value: string(asDemand), Label: "The demand"},
	{Value: string(asLossB), Label: "The B matrix"},
	{Value: string(asLossB0), Label: "B0"},
	{Value: string(asLossB00), Label: "B00"},
	{Value: string(asStorage), Label: "The stores"},
	{Value: string(asBuses), Label: "The buses"},
	{Value: string(asLines), Label: "The lines"},
	{Value: string(asLinks), Label: "The links"},
}

// BlockChoice gives a block a role. It is named as #N, or by its variable, its sheet or its file.
type BlockChoice struct {
	Block string
	Role  Role
}

// withRole returns the blocks that have a role. With none, it returns those that are not yet settled.
func (r *reader) withRole(role Role) []*block {
	return cells.Those(r.blocks, func(b *block) bool { return b.role == role && b.isListed() })
}

// applyRoles gives blocks the roles that the user says, and then those that their headings or names do.
func (r *reader) applyRoles() error {
	for _, choice := range r.Roles {
		if choice.Role == unused && r.leaveOutSheet(choice.Block) {
			continue
		}

		b, err := r.blockCalled(choice.Block)
		if err != nil {
			return err
		}

		if err := (account.Question{Field: "block", Choices: Roles}).Check(string(choice.Role)); err != nil {
			return err
		}

		b.role = choice.Role
		b.chosen = true
		b.Doubt = account.Doubt{}
	}

	for _, b := range r.withRole("") {
		role := b.evidentRole()

		// The user's choice of one block for a role leaves out any other.
		if !slices.ContainsFunc(r.withRole(role), func(other *block) bool { return other.chosen }) {
			b.role = role
		} else {
			b.Doubt = account.Doubt{}
		}
	}

	return nil
}

// evidentRole returns the role that a block's heading or name gives it. The units are found later.
func (b *block) evidentRole() Role {
	switch {
	case b.sheet.Variable != nil:
		return roleOfVariable(b)
	case b.shape == fuelRows:
		return asFuels
	case b.shape == demandRows:
		return asDemand
	case b.shape == captionedMatrix:
		return asLossB
	case b.shape == captionedList && scalarNames.HasWordOf(b.heading.First()):
		return asLossB00
	case b.shape == captionedList:
		return asLossB0
	}

	return ""
}

// isOn reports whether a block is in the sheet, the file or the variable of a name.
func (b *block) isOn(name string) bool {
	return name != "" && strings.EqualFold(strings.TrimPrefix(b.sheet.Name, "sheet "), name)
}

// leaveOutSheet ignores all that a sheet or a file holds, its settings too, and reports whether there is one.
func (r *reader) leaveOutSheet(name string) bool {
	blocks := cells.Those(r.blocks, func(b *block) bool { return b.sheet.Variable == nil && b.isOn(name) })

	for _, b := range blocks {
		b.role = unused
		b.chosen = true
	}

	return len(blocks) > 0
}

func (r *reader) blockCalled(name string) (*block, error) {
	listed := cells.Those(r.blocks, (*block).isListed)

	k := slices.IndexFunc(listed, func(b *block) bool { return b.id == name })
	if k >= 0 {
		return listed[k], nil
	}

	alone := cells.Those(listed, func(b *block) bool { return b.isOn(name) })
	if len(alone) == 1 {
		return alone[0], nil
	}

	return nil, dispatch.Invalid("block", "no one block is called %q; the blocks are %s", name, labels(listed))
}

func labels(blocks []*block) string {
	var all []string
	for _, b := range blocks {
		all = append(all, b.label())
	}

	return present.Some(all, 10)
}

// chooseAmong leaves it to the user which of several blocks has a role.
func chooseAmong(rivals []*block, role Role) error {
	k := slices.IndexFunc(Roles, func(c account.Choice) bool { return c.Value == string(role) })
	what := strings.Replace(Roles[k].Label, "The", "the", 1)

	for _, b := range rivals {
		if !b.chosen {
			b.Doubt = account.LeaveOpen("more than one block could be " + what)
		}
	}

	advice := fmt.Sprintf("Say which is (--block '%s=%s')", rivals[0].id, role)
	if role == asUnits {
		advice += ", or name each that is a part of the fleet"
	}

	return dispatch.Invalid("block", "more than one block could be %s: %s. %s", what, labels(rivals), advice)
}

// refuseOpenBlocks refuses a variable that may matter, and whose value is not known.
func (r *reader) refuseOpenBlocks() error {
	for _, b := range r.blocks {
		if b.Open {
			return dispatch.Invalid("block", "%s. Mend it, or leave %s out (--block '%[2]s=ignore')", b.Why, b.id)
		}
	}

	return nil
}

// confirmBlocks refuses while the use of any block is a guess that has not been accepted.
func (r *reader) confirmBlocks() error {
	var causes, proposals []string

	for _, b := range r.blocks {
		if b.Proposed {
			causes = append(causes, b.Why)
			proposals = append(proposals, b.id+"="+string(b.role))
		}
	}

	switch {
	case proposals == nil:
		return nil
	case r.Accept:
		r.Assume("These blocks were read as proposed: %s.", present.Some(proposals, 20))
		return nil
	}

	return dispatch.Invalid("block",
		"%s. The likely reading of the blocks is --block '%s'; pass that, corrected if need be, or --accept",
		strings.Join(causes, "; "), strings.Join(proposals, ","))
}
