package pypsa

import (
	"math"

	"github.com/wattfront/wattfront/internal/casefile/cells"
)

// kind is a kind of component, as the name of its file has it.
type kind string

const (
	buses        kind = "buses"
	carriers     kind = "carriers"
	loads        kind = "loads"
	generators   kind = "generators"
	storageUnits kind = "storage_units"
	lines        kind = "lines"
	lineTypes    kind = "line_types"
	transformers kind = "transformers"
	links        kind = "links"
	constraints  kind = "global_constraints"
	stores       kind = "stores"
	processes    kind = "processes"
)

var allKinds = []kind{
	buses, carriers, loads, generators, storageUnits, lines, lineTypes, transformers, links, constraints,
	stores, processes,
}

// unset is PyPSA's value for an attribute that does not apply.
var unset = math.NaN()

// fixedAttribute is one that must keep its default, because a case has nothing else.
type fixedAttribute struct {
	name     string
	standard float64
	// lacking is what a case would need: "a case has no ...".
	lacking string
}

var branchCosts = []fixedAttribute{
	{"marginal_cost", 0, "cost of a flow"},
	{"marginal_cost_quadratic", 0, "cost of a flow"},
}

var fixedAttributes = map[kind][]fixedAttribute{
	generators: {
		{"sign", 1, "output in another unit or direction"},
		{"e_sum_min", math.Inf(-1), "limit on a unit's energy"},
		{"e_sum_max", math.Inf(1), "limit on a unit's energy"},
	},
	storageUnits: {
		{"sign", 1, "output in another unit or direction"},
		{"standing_loss", 0, "standing losses"},
		{"state_of_charge_set", unset, "pinned state of charge"},
		{"p_dispatch_set", unset, "pinned discharge"},
		{"p_store_set", unset, "pinned charge"},
		{"marginal_cost_quadratic", 0, "quadratic cost of discharge"},
		{"marginal_cost_storage", 0, "cost of holding energy"},
		{"spill_cost", 0, "cost of spilling"},
	},
	lines:        branchCosts,
	transformers: branchCosts,
	links: append([]fixedAttribute{
		{"efficiency", 1, "lossy links"},
		{"delay", 0, "links with a delay"},
		{"ramp_limit_up", unset, "ramp limits on links"},
		{"ramp_limit_down", unset, "ramp limits on links"},
	}, branchCosts...),
}

// These play no part in the dispatch of capacities that are given.
const (
	labels cells.Vocabulary = "type carrier unit location color nice_name x y weight sub_network generator " +
		"mounting cross_section references"
	investment cells.Vocabulary = "capital_cost overnight_cost discount_rate fom_cost build_year lifetime length " +
		"terrain_factor p_nom p_nom_opt p_nom_min p_nom_max p_nom_mod p_nom_set s_nom s_nom_opt s_nom_min s_nom_max " +
		"s_nom_mod s_nom_set max_growth max_relative_growth investment_period " +
		"state_of_charge_initial_per_period cyclic_state_of_charge_per_period"
	powerFlow cells.Vocabulary = "control p_set q_set v_nom v_mag_pu_set v_mag_pu_min v_mag_pu_max " +
		"v_ang_min v_ang_max r g b model tap_side tap_position f_nom c_per_length i_nom " +
		"x_pu r_pu g_pu b_pu x_pu_eff r_pu_eff"
	// conditional ones are read only where another, such as committable, calls for them.
	conditional cells.Vocabulary = "start_up_cost shut_down_cost stand_by_cost min_up_time min_down_time " +
		"up_time_before down_time_before ramp_limit_start_up ramp_limit_shut_down p_init efficiency " +
		"state_of_charge_initial num_parallel co2_emissions r_per_length x_per_length cyclic_delay " +
		"carrier_attribute sense constant bus"
	// results are what solving adds, with the shadow prices, whose names begin "mu".
	results cells.Vocabulary = "p q p0 p1 p2 p3 p4 q0 q1 p_dispatch p_store state_of_charge spill status start_up " +
		"shut_down marginal_price v_ang v_mag_pu loss e n_mod mu"
)

const playsNoPart = labels + " " + investment + " " + powerFlow + " " + conditional + " " + results
