/* Checks electrical board descriptions (.ebd). */
#include "rules/reference.h"
#include "rules/syntax/names.h"
#include "rules/syntax/structure.h"

RULE(undefined, 9330, "board/undefined-name", ERROR,
     "A path names a pin, designator or node that does not exist",
     "'Pin' names a pin of [Pin List] (section 8.2). 'Node U1.7' names a designator of [Reference "
     "Designator Map] and a pin of the part that it maps to.",
     .ibischk = "E4359 E4389", .effect = EFFECT_REFUSAL);
RULE(path_start, 9331, "board/path-start", ERROR, "A path does not start with 'Pin'",
     "Every path enters the board through one of its pins (section 8.2).",
     .effect = EFFECT_REFUSAL);
RULE(coverage, 9332, "board/pin-coverage", ERROR, "A signal pin is in no path, or in two",
     "Each signal pin belongs to exactly one path (section 8.2). A pin whose signal is NC, or "
     "begins with POWER or GND, needs none; in a path it is a warning.",
     .effect = EFFECT_REFUSAL);
RULE(section, 9333, "board/section", ERROR, "A section lacks the values that its length requires",
     "With a length it is a transmission line, and needs both L and C (section 8.2). It is a "
     "warning if a lumped section has no L, R or C, or a path has no section.",
     .effect = EFFECT_RESULTS);

typedef struct {
    const Block *block, *pin_list;
    Map pins;
    Map rows;        /* pin name -> its row */
    Map routed;      /* pin name -> the path that contains the pin */
    Map designators; /* designator -> its name in [Reference Designator Map] */
    Map parts;       /* designator -> the Outline of its part */
    bool paths_known;
} Board;

static void read_designators(Check *check, Board *board, const Block *map) {
    Map followed = {0};
    FOR_EACH_ROW (row, map) {
        if (!check_unique(check, &board->designators, row_word(row, 0), "the designator") ||
            row->damaged)
            continue;
        /* Many designators share a part. Each part is looked up once, so that a fault in it is
         * reported once. */
        Str part = str_of(arena_format(check->scratch, "%s %s", PLAIN(row_word(row, 1)),
                                       PLAIN(row_word(row, 2))));
        const Outline **outline = map_get(&followed, part);
        if (!outline) {
            outline = NEW(check->scratch, const Outline *);
            *outline = follow_part(check, row, "ibs ebd");
            map_add(check->scratch, &followed, part, outline);
        }
        if (*outline && (*outline)->pins_known)
            map_add(check->scratch, &board->parts, row_word(row, 0), *outline);
    }
}

static void check_node(Check *check, const Board *board, Str node) {
    Str pin = node;
    Str designator = str_next_part(&pin, '.');
    const Outline *part = map_get(&board->parts, designator);
    if (!pin.length) {
        report(check, &undefined, node,
               "a node is a designator, a dot and a pin, as in U1.7; not %s", QUOTED(node));
    } else if (!map_get(&board->designators, designator)) {
        Finding *finding =
            report(check, &undefined, designator,
                   "the designator %s is not in [Reference Designator Map]", QUOTED(designator));
        set_ibischk(
            shares(finding, (Datum){board->block, DATUM_DESIGNATOR,
                                    board->designators.entries.count ? designator : NO_STR}),
            "E4359");
    } else if (part && !map_get(outline_pins(check, part), pin)) {
        Finding *finding = report(check, &undefined, node, "%s is a %s, which has no pin %s",
                                  PLAIN(designator), PLAIN(part->name), QUOTED(pin));
        suggest_from(check, finding, pin, outline_pins(check, part));
        set_ibischk(finding, "E4389");
    }
}

static bool is_on_plane(const Row *pin) {
    return str_starts_with(row_word(pin, 1), "POWER") || str_starts_with(row_word(pin, 1), "GND");
}

static void check_pin(Check *check, Board *board, const Block *path, Str name) {
    if (str_is(name, "NC") || !board->pin_list)
        return;
    const Block *earlier = map_add(check->scratch, &board->routed, name, path);
    if (!map_get(&board->pins, name)) {
        suggest_from(check,
                     report(check, &undefined, name, "pin %s is not in [Pin List]", QUOTED(name)),
                     name, &board->pins);
    } else if (earlier) {
        report(check, &coverage, name, "pin %s is already in the path %s", QUOTED(name),
               QUOTED(block_name(earlier)));
    } else if (is_on_plane(map_get(&board->rows, name))) {
        set_severity(report(check, &coverage, name,
                            "pin %s is on a supply plane by its signal name, and in a path too",
                            QUOTED(name)),
                     WARNING);
    }
}

static void check_section(Check *check, const Step *step) {
    bool has_any =
        is_known(step->resistance) || is_known(step->inductance) || is_known(step->capacitance);
    if (step->length == 0 && !has_any)
        set_severity(report(check, &section, step->text, "this lumped section has no L, R or C"),
                     WARNING);
    else if (step->length > 0 && !is_known(step->inductance + step->capacitance))
        report(check, &section, step->text, "this section has a length, so it needs both L and C");
}

static void check_path(Check *check, Board *board, const Block *path) {
    bool starts_with_pin = path->steps.count && path->steps.items[0].kind == STEP_PIN;
    if (!starts_with_pin && !path->damaged)
        report(check, &path_start, path->steps.count ? path->steps.items[0].text : path->heading,
               "the path %s does not start with 'Pin'", QUOTED(block_name(path)));
    board->paths_known &= !path->damaged;
    bool has_section = false;
    FOR_EACH (const Step, step, path->steps) {
        has_section |= step->kind == STEP_SECTION;
        if (step->kind == STEP_PIN)
            check_pin(check, board, path, step->text);
        else if (step->kind == STEP_NODE)
            check_node(check, board, step->text);
        else if (step->kind == STEP_SECTION && !path->damaged)
            check_section(check, step);
    }
    if (starts_with_pin && !has_section && !path->damaged)
        set_severity(report(check, &section, path->heading, "the path %s has no section",
                            QUOTED(block_name(path))),
                     WARNING);
}

static void check_block(Check *check, const Block *block) {
    if (block->keyword != KW_BOARD || block->cut_off)
        return;
    Board board = {block, .pin_list = block_child(block, KW_PIN_LIST),
                   .paths_known = block_child(block, KW_PATH_DESCRIPTION)};
    FOR_EACH_ROW (row, board.pin_list)
        if (check_unique(check, &board.pins, row_word(row, 0), "pin"))
            map_add(check->scratch, &board.rows, row_word(row, 0), row);
    check_count(check, block_child(block, KW_NUMBER_OF_PINS), block_row_count(board.pin_list),
                board.pin_list);
    read_designators(check, &board, block_child(block, KW_DESIGNATOR_MAP));
    FOR_EACH_CHILD (path, block, KW_PATH_DESCRIPTION)
        check_path(check, &board, path);
    FOR_EACH_ROW (row, board.pin_list)
        if (board.paths_known && !row->damaged && !is_on_plane(row) &&
            !str_is(row_word(row, 1), "NC") && !map_get(&board.routed, row_word(row, 0)))
            shares(depends_on(report(check, &coverage, row_word(row, 0),
                                     "the signal pin %s is in no path", QUOTED(row_word(row, 0))),
                              datum_use(row_word(row, 0))),
                   (Datum){block, DATUM_PATHS, NO_STR});
}

const RuleSet board_rules = {RULES(&undefined, &path_start, &coverage, &section),
                             .block = check_block};
