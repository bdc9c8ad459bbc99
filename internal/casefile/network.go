package casefile

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
)

// NetworkUse says what a reading did with the network in its files.
type NetworkUse string

// The uses. A reading of files with no network has neither.
const (
	Enforced   NetworkUse = "enforced"
	Unenforced NetworkUse = "unenforced"
)

const withoutLimits = "Left out: the network's line limits. " +
	"Its lines are kept only to count those that a plan overloads."

// settleNetwork enforces the files' network, or keeps it only to count overloads.
func (r *reader) settleNetwork() error {
	c := r.Case

	if r.Optional != nil {
		return r.settleOptionalNetwork()
	}

	switch {
	case r.Network == nil:
	case *r.Network && c.UnenforcedNetwork != nil:
		*c = *c.WithNetworkEnforced()
		c.ImportNotes = slices.DeleteFunc(c.ImportNotes, func(note string) bool { return note == withoutLimits })
	case *r.Network && c.Network == nil && !r.StatesItsUnits:
		return dispatch.Invalid("network", "the files hold no network; leave that option out (--network)")
	case !*r.Network && c.Network != nil:
		field.Unenforce(c)
		r.Assume(withoutLimits)
	}

	return nil
}

// settleOptionalNetwork is for a format whose fleet stands without its network. A fault
// in the network is an error only if the network is asked for.
func (r *reader) settleOptionalNetwork() error {
	isAsked := r.Network != nil && *r.Network
	isWanted := isAsked || r.Network == nil && r.PrefersNetwork

	fault := r.optionalNetworkFault()

	switch {
	case fault != nil && isAsked:
		r.networkUse = Unenforced // so that the page still offers the choice

		return fault
	case fault != nil:
		r.Assume("Left out: the network, which cannot be read, so no overloaded lines are counted.").
			Advise(present.Sentence(dispatch.Reason(fault)))
	case isWanted:
		r.Case.Network = r.Optional.Network
		r.StatesItsUnits = true
		r.Adopt(&r.Optional.How)
	default:
		r.Case.UnenforcedNetwork = r.Optional.Network
		r.Assume(withoutLimits).Advise("To keep plans within them, take the network (--network).")
	}

	return nil
}

func (r *reader) optionalNetworkFault() error {
	if r.Optional.Fault != nil {
		return r.Optional.Fault
	}

	if r.BaseMVA != 0 {
		return dispatch.Invalid("base_mva", "a network is in MW, and is not converted from per unit")
	}

	trial := *r.Case
	trial.Network = r.Optional.Network

	if err := trial.Validate(); err != nil {
		return err
	}

	_, err := dispatch.NewPowerFlow(&trial)

	return err
}

func networkUseOf(c *dispatch.Case) NetworkUse {
	switch {
	case c.Network != nil:
		return Enforced
	case c.UnenforcedNetwork != nil:
		return Unenforced
	}

	return ""
}
