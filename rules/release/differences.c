/* Gives each difference between two releases its rule and severity, and reports it. */
#include "checker/engine/finding_extras.h"
#include "rules/release/release.h"

RULE(removed, 9480, "release/removed", ERROR, "Something that the earlier release had is gone",
     "Simulation projects refer by name to files, components, pins, models, selector entries, "
     "package models, platforms and AMI parameters. A project stops working if one of them is "
     "removed or renamed. If it seems to be renamed, the finding gives the new name.",
     .needs_earlier = true, .effect = EFFECT_REFUSAL);
RULE(
    retyped, 9481, "release/type-changed", ERROR, "A model has another Model_type than before",
    "Tools set up a net by its buffers' types, so a project's drivers and receivers no longer fit.",
    .needs_earlier = true, .effect = EFFECT_RESULTS);
RULE(changed, 9482, "release/changed", WARNING, "A connection or a default has changed",
     "The rule reports a change of a pin's signal or model, a pair, a package model, a selector's "
     "default, or an AMI parameter's default, Type or Usage. It also reports any other row, "
     "keyword or file of the kit that differs. Projects still load, but simulate something else "
     "without any message.",
     .needs_earlier = true, .effect = EFFECT_RESULTS);
RULE(narrowed, 9483, "release/range-narrowed", WARNING, "An AMI parameter offers less than before",
     "A project may have stored a value that is no longer allowed.", .needs_earlier = true,
     .effect = EFFECT_RESULTS);
RULE(
    moved, 9484, "release/moved", WARNING, "A value or curve has moved",
    "A change of over 10% is a warning, and a smaller change is a note. For a curve, changes under "
    "1% are not reported. Each model or package gets one finding, which names its largest change "
    "and lists the figures of --describe that moved with it. The change of a curve is given as a "
    "share of its peak current or its swing.",
    .size = "share", .needs_earlier = true, .effect = EFFECT_RESULTS);
RULE(added, 9485, "release/added", NOTE, "Something is new in this release",
     "No project can depend on it yet.", .needs_earlier = true, .effect = EFFECT_FORM);

RULE(not_compared, 9487, "release/not-compared", WARNING,
     "A part of one of the two releases cannot be read",
     "The releases differ there, but the difference is not known. All other parts are still "
     "compared. If the one file that --against names is not IBIS at all, the run is refused.",
     .help = "correct the syntax errors there, or compare that part by hand", .needs_earlier = true,
     .file_wide = true, .effect = EFFECT_FORM);

typedef struct {
    const Rule *rule; /* null if the difference is not reported */
    Severity severity;
} Treatment;

/* The columns for each kind of fact are: removed, added, and changed in value. A move of up to 10%
 * is lowered to a note. A figure is only listed together with other moves. */
static const Treatment treatments[FACT_KINDS][CHANGE_COUNT] = {
    [FACT_NAMED] = {{&removed, ERROR}, {&added, NOTE}, {&changed, WARNING}},
    [FACT_KEYWORD] = {{&moved, WARNING}, {&moved, NOTE}},
    [FACT_CIRCUIT_KEYWORD] = {{&moved, WARNING}, {&moved, WARNING}},
    [FACT_TYPE] = {[CHANGE_VALUE] = {&retyped, ERROR}},
    [FACT_WORDS] = {{&changed, WARNING}, {&changed, WARNING}, {&changed, WARNING}},
    [FACT_REMARK] = {[CHANGE_VALUE] = {&changed, NOTE}},
    [FACT_FILE_NAME] = {[CHANGE_VALUE] = {&changed, NOTE}},
    [FACT_CONTENT] = {{&changed, WARNING}, {&changed, WARNING}, {&changed, WARNING}},
    [FACT_NUMBER] = {{&moved, WARNING}, {&moved, NOTE}, {&moved, WARNING}},
    [FACT_OPTIONAL_NUMBER] = {[CHANGE_VALUE] = {&moved, WARNING}},
    [FACT_FIGURE] = {[CHANGE_VALUE] = {&moved, NOTE}},
    [FACT_CURVE] = {[CHANGE_VALUE] = {&moved, WARNING}},
    [FACT_CHOICES] = {[CHANGE_ADDED] = {&added, NOTE}, [CHANGE_VALUE] = {&narrowed, WARNING}},
    [FACT_UNREAD] = {{&not_compared, WARNING}, {&not_compared, WARNING}, {&not_compared, WARNING}},
};

const char *fact_title(Arena *arena, const Fact *fact) {
    Text title = {.arena = arena};
    text_add(&title, fact->noun ? fact->noun : "");
    text_join(&title, " ", str_of(PLAIN(fact->name)));
    if (fact->owner.length)
        text_join(&title, " of ", fact->owner);
    return text_string(&title);
}

static Finding *with_subject(Check *check, Finding *finding, const char *what, Str name) {
    if (finding_component(finding))
        add_detail(finding, "component %s", finding_component(finding));
    set_subject(finding, str_of(arena_format(check->scratch, "%s %s", what, PLAIN(name))));
    return finding;
}

Finding *report_gone(Check *check, Str at, const char *noun, Str name, Str now) {
    return with_subject(check,
                        report(check, &removed, at, "the %s %s is gone%s%s", noun, QUOTED(name),
                               now.length ? "; it seems renamed to " : "",
                               now.length ? QUOTED(now) : ""),
                        noun, name);
}

Finding *report_added(Check *check, Str at, const char *noun, Str name) {
    return with_subject(check, report(check, &added, at, "the %s %s is new", noun, QUOTED(name)),
                        noun, name);
}

Finding *report_differing(Check *check, Str at, const char *noun, Str name, Str where) {
    return with_subject(check,
                        report(check, &changed, at, "the %s %s has changed%s%s", noun, QUOTED(name),
                               where.length ? " at " : "", PLAIN(where)),
                        noun, name);
}

Finding *report_unreadable(Check *check, Str at, const char *what) {
    return report(check, &not_compared, at, "%s cannot be read as IBIS, so it is not compared",
                  what);
}

static Finding *report_words(Check *check, Str at, const char *what, Str old, Str new) {
    return with_subject(check,
                        report(check, &changed, at, "%s was %s, and is now %s", what,
                               old.length ? QUOTED(old) : "none",
                               new.length ? QUOTED(new) : "none"),
                        what, new);
}

static Finding *report_named(Check *check, const Difference *difference, const Fact *fact) {
    const Fact *old = difference->old;
    const Fact *new = difference->new;
    if (!old)
        return report_added(check, fact->at, fact->noun, fact->text);
    if (new && difference->change == CHANGE_VALUE)
        return report_words(check, new->at, QUOTED(new->name), str_of(old->noun),
                            str_of(new->noun));
    return report_gone(check, new ? new->at : difference->parent->home, old->noun, old->text,
                       new ? new->text : NO_STR);
}

static Finding *report_difference(Check *check, const Difference *difference, const Fact *fact) {
    const Fact *old = difference->old;
    const Fact *new = difference->new;
    Str at = new &&new->at.length ? new->at : difference->parent->at;
    Finding *finding = NULL;
    switch (fact->kind) {
    case FACT_NAMED:
        return report_named(check, difference, fact);
    case FACT_TYPE:
        return report(check, &retyped, at, "the model %s was of type %s, and is now %s",
                      QUOTED(difference->parent->name), PLAIN(old ? old->text : NO_STR),
                      PLAIN(fact->text));
    case FACT_CHOICES:
        if (!difference->loss)
            return report(check, &added, at, "%s offers more values than before",
                          QUOTED(fact->owner));
        finding = report(check, &narrowed, at, "%s %s", QUOTED(fact->owner), difference->loss);
        set_site(finding, "%s", difference->loss);
        return finding;
    case FACT_CONTENT:
        finding = report_differing(check, at, "content of", fact->name, fact->owner);
        shares(finding, (Datum){at.start, DATUM_BLOCK_CONTENT, NO_STR});
        break;
    case FACT_UNREAD:
        finding = report_unreadable(
            check, at,
            arena_format(check->scratch, "%s%s", new ? "" : "the earlier ", fact->name.start));
        set_subject(finding, fact->name);
        break;
    default:
        return report_words(check, at, fact_title(check->scratch, fact), old ? old->text : NO_STR,
                            new ? new->text : NO_STR);
    }
    /* With this site, a baseline entry accepts only this content, and not a later change. */
    set_site(finding, "%s", new ? PLAIN(new->meaning) : "");
    return finding;
}

/* Returns the model, part or file whose finding lists this move. */
static const Fact *owner_of(const Fact *parent) {
    while (parent->parent && parent->parent->parent)
        parent = parent->parent;
    return parent;
}

bool report_differences(Check *check, Differences differences) {
    Map moves_of = {0};
    bool has_changed = false;
    FOR_EACH (const Difference, difference, differences) {
        const Fact *fact = difference->new ? difference->new : difference->old;
        Treatment treatment = treatments[fact->kind][difference->change];
        has_changed |=
            fact->kind != FACT_FIGURE && !(fact->kind == FACT_OPTIONAL_NUMBER && fact->is_derived);
        if (treatment.rule == &moved) {
            const Fact *owner = owner_of(difference->parent);
            Moves *moves = GET_OR_NEW(check->scratch, &moves_of,
                                      arena_str(check->scratch, address_key(&owner)), Moves);
            moves->at = owner->at;
            add_move(check, moves, difference, treatment.severity);
        } else if (treatment.rule) {
            set_severity(report_difference(check, difference, fact), treatment.severity);
            check->result->changes++;
        }
    }
    FOR_EACH (const MapEntry, entry, moves_of.entries)
        report_moves(check, &moved, entry->value);
    return has_changed;
}

const RuleSet release_difference_rules = {
    .rules = RULES(&removed, &retyped, &changed, &narrowed, &moved, &added, &not_compared)};
