/* Checks [Repeater Pin] and the models that it joins. */
#include "checker/model/ami_parameter.h"
#include "rules/pin/list.h"
#include "rules/shared/wording.h"

RULE(repeater, 9170, "pin/repeater", ERROR,
     "A row of [Repeater Pin] does not pair a receiver with a transmitter",
     "A row must name the non-inverting pins of an Input and an Output, or of their _diff types. "
     "Each needs an [Algorithmic Model], and may be named only once (section 10.8). Every .ami "
     "file of the receiver needs Repeater_Type. A mistake in a selector's model other than its "
     "default is a warning. So is Repeater_Type in a model that is not the receiver of a repeater.",
     .ibischk = "E5111 E5112 E5113 E5114 E5117 E5118 W5107", .effect = EFFECT_REFUSAL);

enum { PARAMETER_FILE = 2 };

/* Returns the name of the model's first readable .ami file that has Repeater_Type (if `has_type`)
 * or lacks it (if not). Returns an empty string if there is none. */
static Str find_ami_file(Check *check, const Model *model, bool has_type) {
    FOR_EACH_ROW (row, block_child(model->block, KW_ALGORITHMIC_MODEL)) {
        Str name = row_word(row, PARAMETER_FILE);
        if (row->damaged || file_kind_of(name) != FILE_AMI)
            continue;
        Reference reference = resolver_find(&check->resolver, check->file->path, name, false);
        const LibraryFile *file =
            reference.path ? check_open(check, reference, FILE_AMI, true) : NULL;
        const Ast *ast = file && file->document ? &file->document->ast : NULL;
        if (ast && ami_child(ast->ami, "Reserved_Parameters") &&
            (ami_find_reserved_leniently(ast, "Repeater_Type") != NULL) == has_type)
            return name;
    }
    return NO_STR;
}

static Finding *report_pin(Check *check, Str pin, const char *ibischk, const char *problem) {
    return set_ibischk(report(check, &repeater, pin, "pin %s %s", QUOTED(pin), problem), ibischk);
}

static Finding *check_model_of(Check *check, Str pin, const Model *model, bool receives) {
    if (!model->type)
        return NULL;
    if (!is_listed_exactly(receives ? "Input Input_diff" : "Output Output_diff",
                           str_of(model->type->name)))
        return report_pin(check, pin, receives ? "E5113" : "E5114",
                          arena_format(check->scratch, "has the %s model %s, not an %s",
                                       model->type->name, QUOTED(model->name),
                                       receives ? "Input" : "Output"));
    if (!block_child(model->block, KW_ALGORITHMIC_MODEL))
        return report_pin(check, pin, receives ? NULL : "E5117",
                          arena_format(check->scratch,
                                       "has the model %s, without [Algorithmic Model]",
                                       QUOTED(model->name)));
    Str file = receives ? find_ami_file(check, model, false) : NO_STR;
    return file.length ? report_pin(check, pin, "E5118",
                                    arena_format(check->scratch,
                                                 "has a model whose file %s lacks Repeater_Type",
                                                 PLAIN(file)))
                       : NULL;
}

static void check_pin(Check *check, Str name, const Pin *pin, bool receives) {
    if (!pin->pair || !str_equal(row_word(pin->pair, DIFF_PIN), name)) {
        report_pin(check, name, receives ? "E5111" : "E5112",
                   "is not the non-inverting pin of a [Diff Pin] row");
        return;
    }
    for (size_t i = 0; pin->choice && i < pin->choice->models.count; i++) {
        const Model *model = pin->choice->models.items[i];
        Finding *finding = model ? check_model_of(check, name, model, receives) : NULL;
        if (finding && i)
            warn(finding);
        if (finding)
            shares(finding, (Datum){pin, DATUM_REPEATER, NO_STR});
    }
}

static void check_rows(Check *check, const Component *component, Map *joined) {
    Map seen = {0};
    FOR_EACH_ROW (row, block_child(component->block, KW_REPEATER_PIN)) {
        for (size_t side = 0; !row->damaged && side < 2; side++) {
            Str name = row_word(row, side);
            const Pin *pin = find_pin(check, component, name);
            if (pin && set_add(check->scratch, &seen, name))
                check_pin(check, name, pin, side == 0);
            else if (pin)
                report_pin(check, name, NULL, "is already part of a repeater");
            for (size_t i = 0; pin && pin->choice && i < pin->choice->models.count; i++)
                if (pin->choice->models.items[i])
                    set_add(check->scratch, joined, pin->choice->models.items[i]->name);
        }
    }
}

static void check_file(Check *check) {
    Map joined = {0};
    bool is_whole = true;
    FOR_EACH (const Component, component, check->document->components) {
        check_rows(check, component, &joined);
        const Block *block = block_child(component->block, KW_REPEATER_PIN);
        is_whole &= block_is_whole(block ? block : component->block);
    }
    if (!is_whole)
        return;
    FOR_EACH (const Model, model, check->document->models) {
        Str file = model_is(model, TYPE_RECEIVES) && !map_get(&joined, model->name)
                       ? find_ami_file(check, model, true)
                       : NO_STR;
        if (file.length)
            warn(report(check, &repeater, file,
                        "%s has Repeater_Type, but [Repeater Pin] names no pin of this model",
                        PLAIN(file)));
    }
}

const RuleSet pin_repeater_rules = {RULES(&repeater), .file = check_file};
