/* The verdict, and in a sentence or two what was found. */
#include "checker/report/html/parts.h"

typedef struct {
    size_t of_effect[EFFECTS]; /* errors and warnings */
    Map models;                /* those whose results can change */
    size_t failed, renamed;    /* files */
} Tally;

static Tally tally_of(Arena *arena, const Outcome *outcome) {
    Tally tally = {0};
    FOR_EACH (const FileOutcome, file, outcome->files) {
        tally.failed += file->failed;
        tally.renamed += is_only_renamed(file);
        FOR_EACH (const Item, item, file->items) {
            const Finding *finding = item->finding;
            if (!item_stands(item) || item->severity == NOTE)
                continue;
            tally.of_effect[finding->effect]++;
            if (finding->model && finding->effect == EFFECT_RESULTS)
                set_add(arena, &tally.models,
                        str_of(arena_format(arena, "%s %s", item->subject->path, finding->model)));
        }
    }
    return tally;
}

static void add_sentences(Text *out, const Outcome *outcome) {
    Tally tally = tally_of(out->arena, outcome);
    size_t results = tally.of_effect[EFFECT_RESULTS];
    size_t models = tally.models.entries.count;
    if (tally.renamed && tally.renamed == tally.failed)
        text_add(
            out,
            "The only error is a file name that differs from [File Name], as after a download. "
            "Give the file its name back, since some tools refuse it. ");
    if (results)
        text_format(out, "%zu finding%s can change simulated results", results, plural(results));
    else if (!outcome->incomplete)
        text_add(out, "No error or warning concerns simulated results");
    if (models)
        text_format(out, ", in %zu model%s", models, plural(models));
    text_add(out, results || !outcome->incomplete ? ". " : "");
    if (tally.of_effect[EFFECT_REFUSAL])
        text_format(out, "%zu may make a tool refuse a file. ", tally.of_effect[EFFECT_REFUSAL]);
    if (tally.of_effect[EFFECT_TIMING])
        text_format(out, "%zu can affect timing measurements. ", tally.of_effect[EFFECT_TIMING]);
}

static void add_verdicts(Text *out, const Outcome *outcome) {
    enum { FEW_FILES = 4 }; /* more would push the findings off the first screen */
    text_format(out,
                "<details id=verdicts%s><summary>The verdict of each "
                "file</summary><table><thead><tr><th>File<th>Findings<th>Verdict<tbody>",
                outcome->files.count <= FEW_FILES ? " open" : "");
    FOR_EACH (const FileOutcome, file, outcome->files) {
        const char *verdict = file->failed ? "failed" : "passed";
        text_format(out, "<tr class=%s>", file->incomplete ? "failed" : verdict);
        add_element(out, "<td>", file->subject->path, "<td>");
        add_count_badges(out, &file->counts);
        text_format(out, "<td>%s\n", file->incomplete ? "not checked" : verdict);
    }
    text_add(out, "</table></details>");
}

void add_overview(Text *out, const Outcome *outcome) {
    const char *tone = outcome->counts.of[WARNING] ? "warning" : "passed";
    const char *verdict =
        outcome->counts.of[WARNING] ? "&#9650; Passed, with warnings" : "&#10004; Passed";
    if (outcome->failed || outcome->incomplete) {
        tone = "error";
        verdict = outcome->incomplete ? "&#10006; Incomplete" : "&#10006; Failed";
    }
    if (outcome->earlier_name)
        add_element(out, "<p>", comparison_summary(out->arena, outcome), "</p>");
    text_format(out,
                "<p id=overview><span class=\"verdict %s\">%s</span><span class=unstyled>.</span> ",
                tone, verdict);
    add_sentences(out, outcome);
    text_format(out, "<span class=where>%s</span></p>", outcome_summary(out->arena, outcome));
    FOR_EACH (const FileOutcome, file, outcome->files)
        if (file->incomplete)
            add_element(out, "<p><b>Not checked:</b> ", file_failure(out->arena, file), "</p>");
    FOR_EACH (const FileOutcome, file, outcome->files)
        for (size_t i = 0;
             subject_result(file->subject) && i < subject_result(file->subject)->comparisons.count;
             i++)
            add_element(out, "<p class=where>",
                        arena_format(out->arena, "%s: %s", file->subject->path,
                                     subject_result(file->subject)->comparisons.items[i].start),
                        ".</p>");
    if (outcome->files.count > 1)
        add_verdicts(out, outcome);
}
