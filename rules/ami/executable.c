/* Checks the lines of [Algorithmic Model]. */
#include "rules/ami/ami.h"
#include "rules/reference.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/wording.h"

RULE(bad_line, 9360, "ami/executable-line", ERROR,
     "An Executable line is malformed, repeated, or of the wrong kind",
     "The platform is OS_compiler_bits, with 32 or 64 bits, and has only one line. From IBIS 6.1 "
     "an I/O model uses Executable_Tx and Executable_Rx, and any other type uses Executable "
     "(section 10.1).",
     .effect = EFFECT_REFUSAL);
RULE(wrong_direction, 9363, "ami/direction", ERROR,
     "An .ami file is for the other direction than the model",
     "A transmitter's file must not have receiver parameters, and a receiver's file must not have "
     "transmitter parameters (section 10.12). Each must have the parameters that its direction "
     "requires, such as the thresholds of a PAM4 receiver. One file for both directions of an I/O "
     "model is a warning.",
     .ibischk = "E4691 E4697 E4699 E4710", .effect = EFFECT_REFUSAL);
RULE(test_setup, 9364, "ami/test-configuration", WARNING, "[AMI Test Configuration] is incomplete",
     "The keyword needs Type, Direction, Executable_index, its input files, and the golden file "
     "for its Type. It is new in IBIS 8.0, whose text was not available for this rule.",
     .effect = EFFECT_REFUSAL);

enum { PLATFORM, LIBRARY, PARAMETER_FILE };

/* Returns the word size of a platform such as Linux_gcc_64, or 0 if the name is malformed. */
static int bits_of(Str platform) {
    bool has_system = str_next_part(&platform, '_').length;
    bool has_compiler = str_next_part(&platform, '_').length;
    return has_system && has_compiler && is_listed_exactly("32 64", platform)
               ? (int)number_of(platform)
               : 0;
}

typedef struct {
    const Ast *ast;
    bool is_for[FOR_RX + 1];
} FileUse;

static bool is_bidirectional(const Model *model) {
    return model_is(model, TYPE_DRIVES) && model_is(model, TYPE_RECEIVES);
}

static void check_kind_of_line(Check *check, const Model *model, const Row *row) {
    if (model->type && check->ast->version >= 61 &&
        is_bidirectional(model) == (row->parameter == P_EXECUTABLE))
        shares(report(check, &bad_line, row->text, "a model of type %s uses %s", model->type->name,
                      is_bidirectional(model) ? "Executable_Tx and Executable_Rx, not Executable"
                                              : "Executable, not Executable_Tx or Executable_Rx"),
               datum_type(model->block));
}

static Direction direction_of(const Model *model, const Row *row) {
    if (row->parameter != P_EXECUTABLE)
        return row->parameter == P_EXECUTABLE_TX ? FOR_TX : FOR_RX;
    if (is_bidirectional(model) || !model_is(model, TYPE_DRIVES | TYPE_RECEIVES))
        return FOR_BOTH;
    return model_is(model, TYPE_DRIVES) ? FOR_TX : FOR_RX;
}

static void check_direction(Check *check, const Row *row, const Ast *ast, Direction direction) {
    Str name = row_word(row, PARAMETER_FILE);
    /* A file with parameters for this direction is fully covered by relations.c. */
    if (!ast || direction == FOR_BOTH || ami_first_only_for(ast, direction))
        return;
    const AmiNode *opposite = ami_first_only_for(ast, direction == FOR_TX ? FOR_RX : FOR_TX);
    AmiLack lack;
    if (opposite) {
        Finding *finding =
            report(check, &wrong_direction, name, "%s has %s, which is only for a %s", PLAIN(name),
                   PLAIN(ami_name(opposite)), direction == FOR_TX ? "receiver" : "transmitter");
        set_ibischk(finding, NUMBER_FOR(row->parameter, [P_EXECUTABLE] = "E4699",
                                        [P_EXECUTABLE_RX] = "E4691", [P_EXECUTABLE_TX] = "E4691"));
        add_related(check, finding, ami_name(opposite), "that parameter");
        shares(finding,
               (Datum){ast_block_at(check->ast, name.start)->parent, DATUM_DIRECTION, name});
    } else if (ami_lacks_for(check, ast, direction, &lack)) {
        set_ibischk(report(check, &wrong_direction, name,
                           "%s has %s, so as a %s's file it needs %s", PLAIN(name), lack.given,
                           direction == FOR_TX ? "transmitter" : "receiver", lack.needed),
                    lack.ibischk);
    }
}

/* Returns the tree of a line's .ami file, or null. Each file is opened once per model, and is
 * checked once for each direction. */
static const Ast *parameters_of(Check *check, const Model *model, const Row *row, Map *first_uses) {
    Str name = row_word(row, PARAMETER_FILE);
    FileUse *use = map_get(first_uses, name);
    bool is_first = !use;
    if (is_first) {
        const LibraryFile *file =
            follow_file(check, name, "ami", (Wanted){.what = "parameter file", .ibischk = "E5204"});
        use = NEW(check->scratch, FileUse);
        *use = (FileUse){.ast = file ? &file->document->ast : NULL};
        map_add(check->scratch, first_uses, name, use);
    }
    Direction direction = direction_of(model, row);
    if (use->is_for[direction])
        return use->ast;
    use->is_for[direction] = true;
    check_direction(check, row, use->ast, direction);
    if (use->is_for[FOR_TX] && use->is_for[FOR_RX])
        shares(warn(report(
                   check, &wrong_direction, name,
                   "%s serves both Executable_Tx and Executable_Rx, but each needs its own file",
                   PLAIN(name))),
               (Datum){model->block, DATUM_DIRECTION, name});
    return use->ast;
}

static void check_test(Check *check, const Block *test, size_t executables) {
    bool is_timed = str_is(parameter_word(test, P_TEST_TYPE), "Time_domain");
    const ParameterId needed[] = {P_TEST_TYPE,
                                  P_TEST_DIRECTION,
                                  P_EXECUTABLE_INDEX,
                                  P_AMI_INPUT_FILE,
                                  P_INPUT_IR_FILE,
                                  is_timed ? P_INPUT_WAVEFORM_FILE : P_GOLDEN_IR_FILE,
                                  is_timed ? P_GOLDEN_WAVEFORM_FILE : P_NONE};
    Text missing = {.arena = check->scratch};
    for (size_t i = 0; i < COUNT_OF(needed); i++)
        if (needed[i] && !block_parameter(test, needed[i]))
            text_join(&missing, " ", parameters[needed[i]].name);
    if (missing.length && block_is_whole(test))
        report(check, &test_setup, test->heading, "this test has no %s",
               CHOICES(text_string(&missing)));
    Str index = parameter_word(test, P_EXECUTABLE_INDEX);
    if (index.length && !(number_of(index) >= 1 && number_of(index) <= (double)executables))
        report(check, &test_setup, index, "Executable_index must be from 1 to %zu", executables);
    FOR_EACH_ROW (row, test)
        if (!row->damaged && str_ends_with(parameters[row->parameter].name, "_file"))
            follow_path(check, row_word(row, 0),
                        (Wanted){.what = "test file", .is_optional = true});
}

/* Returns whether no earlier line has the same kind and the same fields up to `last`. */
static bool is_new(Check *check, Map *seen, const Row *row, size_t last) {
    Text key = {.arena = check->scratch};
    text_format(&key, "%u", row->parameter);
    for (size_t i = PLATFORM; i <= last; i++)
        text_join(&key, " ", row_word(row, i));
    return set_add(check->scratch, seen, text_str(&key));
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    (void)circuit;
    const Block *block = block_child(model->block, KW_ALGORITHMIC_MODEL);
    Map seen = {0};
    Map uses = {0};
    FOR_EACH_ROW (row, block) {
        if (row->damaged)
            continue;
        if (!is_new(check, &seen, row, PARAMETER_FILE)) {
            report(check, &bad_line, row->text, "this line is a repeat");
            continue;
        }
        if (!is_new(check, &seen, row, PLATFORM))
            report(check, &bad_line, row_word(row, PLATFORM), "an earlier line is already for %s",
                   QUOTED(row_word(row, PLATFORM)));
        check_kind_of_line(check, model, row);
        int bits = bits_of(row_word(row, PLATFORM));
        if (!bits)
            report(check, &bad_line, row_word(row, PLATFORM),
                   "%s is not a platform; write OS_compiler_bits, as in Linux_gcc_64",
                   QUOTED(row_word(row, PLATFORM)));
        ami_check_library(check, row_word(row, LIBRARY), row_word(row, PLATFORM), bits,
                          parameters_of(check, model, row, &uses));
    }
    FOR_EACH_CHILD (test, block, KW_AMI_TEST)
        check_test(check, test, block_row_count(block));
}

const RuleSet ami_executable_rules = {RULES(&bad_line, &wrong_direction, &test_setup),
                                      .model = check_model};
