/* Sets and reads the fields of a finding that only a few rules need. */
#include "checker/engine/finding_record.h"

#include <string.h>

static const char *copy_of(Finding *finding, const char *text) {
    return text ? arena_string(finding->arena, str_of(text)) : NULL;
}

void set_guess(Finding *finding, Guess guess) {
    guess.message = copy_of(finding, guess.message);
    guess.help = copy_of(finding, guess.help);
    finding->guess = guess;
}

void set_repairs(Finding *finding, unsigned repairs) {
    finding->repairs = repairs;
}

void set_replacement(Finding *finding, const char *text) {
    finding->replacement = copy_of(finding, text);
}

void add_moved_value(Finding *finding, Moved move) {
    move.what = copy_of(finding, move.what);
    move.message = copy_of(finding, move.message);
    *LIST_ADD(finding->arena, finding->moves) = move;
}

void set_pin(Finding *finding, Str pin) {
    finding->pin = arena_string(finding->arena, pin);
}

void set_tested_model(Finding *finding, const char *model) {
    const char *own_scope = strstr(finding->scope, "[Test Data]");
    finding->scope = own_scope ? own_scope : finding->scope;
    finding->model = copy_of(finding, model);
    finding->is_in_submodel = false;
}

void set_place(Finding *finding, Place place) {
    finding->place = place;
    finding->excerpt = "";
}

void set_former_rule(Finding *finding, const Rule *rule) {
    finding->former_rule = rule;
}

void withdraw_if_used(Finding *finding, const Waiver *waiver) {
    finding->unless_used = waiver;
}

void withdraw_at_quality_level(Finding *finding, int level) {
    finding->unless_level_holds = level;
}

const char *finding_component(const Finding *finding) {
    return finding->component;
}

const char *finding_quality(const Finding *finding) {
    return finding->quality;
}
