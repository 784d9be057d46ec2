/* Indexes waivers by line. The line ranges are sorted by their start, and each points to the range
 * that encloses it. So a binary search and a short walk outwards find all ranges that contain a
 * line. */
#include "checker/engine/waivers.h"

#include <stdlib.h>

/* The lines that one or more waivers of the same rule cover. */
struct WaivedLines {
    unsigned first, last;
    LIST(Waiver *) waivers;
    WaivedLines *outer;
    size_t uses;
};

static void add_lines(Arena *arena, Map *ranges, Waiver *waiver, unsigned first, unsigned last) {
    Str key = str_of(arena_format(arena, "%u %u %s", first, last, PLAIN(waiver->selector)));
    WaivedLines *lines = GET_OR_NEW(arena, ranges, key, WaivedLines);
    lines->first = first;
    lines->last = last;
    *LIST_ADD(arena, lines->waivers) = waiver;
}

static int by_first_line(const void *a, const void *b) {
    const WaivedLines *x = a;
    const WaivedLines *y = b;
    return (x->first > y->first) - (x->first < y->first);
}

void waivers_index(Arena *arena, FileResult *result) {
    Map ranges = {0};
    FOR_EACH (Waiver *const, waiver, result->waivers) {
        add_lines(arena, &ranges, *waiver, (*waiver)->first_line, (*waiver)->last_line);
        if ((*waiver)->row_line)
            add_lines(arena, &ranges, *waiver, (*waiver)->row_line, (*waiver)->row_line);
    }
    FOR_EACH (const MapEntry, entry, ranges.entries)
        *LIST_ADD(arena, result->waived) = *(const WaivedLines *)entry->value;
    if (result->waived.count)
        qsort(result->waived.items, result->waived.count, sizeof(WaivedLines), by_first_line);
    WaivedLines *outer = NULL;
    FOR_EACH (WaivedLines, lines, result->waived) {
        while (outer && outer->last < lines->first)
            outer = outer->outer;
        lines->outer = outer;
        outer = lines;
    }
}

static WaivedLines *last_starting_by(const FileResult *result, unsigned line) {
    size_t low = 0;
    for (size_t high = result->waived.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (result->waived.items[middle].first <= line)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? &result->waived.items[low - 1] : NULL;
}

static Waiver *narrower(Waiver *one, Waiver *other) {
    if (!one)
        return other;
    unsigned spans[] = {one->last_line - one->first_line, other->last_line - other->first_line};
    if (spans[0] != spans[1])
        return spans[0] < spans[1] ? one : other;
    return one->place.start.line <= other->place.start.line ? one : other;
}

static Waiver *use_for_line(const FileResult *result, const Finding *finding) {
    /* A waiver does not cover its own "unused waiver" finding. So only after two findings is it
     * certain that all waivers of a range are marked as used. */
    enum { USES_TO_MARK_ALL = 2 };
    unsigned line = finding->place.start.line;
    Waiver *narrowest = NULL;
    for (WaivedLines *lines = last_starting_by(result, line); lines; lines = lines->outer) {
        Str selector = lines->waivers.items[0]->selector;
        if (lines->last < line || !(rule_is_selected_by(finding->rule, selector) ||
                                    rule_is_selected_by(finding->former_rule, selector)))
            continue;
        FOR_EACH (Waiver *const, waiver, lines->waivers) {
            if (*waiver == finding->unless_used)
                continue;
            (*waiver)->used = true;
            narrowest = narrower(narrowest, *waiver);
            if (lines->uses >= USES_TO_MARK_ALL)
                break;
        }
        lines->uses++;
    }
    return narrowest;
}

/* A run of rows is waived at its first row. A waiver on a later row still counts as used. */
Waiver *waivers_use(const FileResult *result, const Finding *finding) {
    FOR_EACH (const Finding *const, row, finding->next_rows)
        use_for_line(result, *row);
    return use_for_line(result, finding);
}
