/* Lists every rule set, for the catalogue. */
#include "rules/rules.h"

/* There is one entry for each source file that has checks. The order does not matter. */
// clang-format off
#define RULE_SETS(X) \
    X(file) X(syntax_fault) X(syntax_whole_file) X(syntax_structure) X(syntax_name) X(syntax_table) \
    X(syntax_order) X(ibischk) X(value_span) \
    X(reference) X(waiver) \
    X(value_plausibility) X(value_number) X(value_parasitic) X(value_column) X(value_supply) X(value_zero) \
    X(mono_axis) X(mono_curve) X(dc_offset) X(dc_ibischk_view) X(wave_stray) X(dc_endpoint) X(dc_submodel) \
    X(dc_ramp) X(dc_test_load) \
    X(order_value) X(order_strength) X(series) X(diff) \
    X(pin_list) X(pin_selector) X(pin_mapping) X(pin_pair) X(pin_clock) X(pin_emi) X(pin_pdn) \
    X(pin_repeater) X(pin_rail_name) X(pin_pair_name) X(wave_switching) X(wave_setup) X(wave_rate) \
    X(model_type) X(model_capacitance) X(spec) X(power) X(clamp_end) X(clamp_repeat) X(submodel) \
    X(schedule) X(external_definition) X(external_converter) X(external_parameter) X(external_call) X(external_language) \
    X(golden_keyword) X(golden_compare) X(golden_table) X(golden_run) \
    X(package_model) X(package_matrix) X(board) \
    X(ami_tree) X(ami_value) X(ami_reserved) X(ami_relation) X(ami_executable) X(ami_shared_object) X(ami_library) \
    X(interconnect_network) X(interconnect_group) X(emd) X(release_file) X(release_difference) \
    X(quality_component) X(quality_model) X(quality_table) X(quality_power) X(quality_designator) \
    X(quality_answer) X(datasheet_pin) X(datasheet_limit) X(cause)
// clang-format on

#define DECLARE(name) extern const RuleSet name##_rules;
RULE_SETS(DECLARE)

#define ADDRESS(name) &name##_rules,
static const RuleSet *const sets[] = {RULE_SETS(ADDRESS)};

void rules_catalogue(Catalogue *catalogue, Arena *arena) {
    catalogue_build(catalogue, arena, sets, COUNT_OF(sets));
}
