/* The verdict, and a short summary of the findings. */
#include "checker/report/describe.h"
#include "checker/report/html/parts.h"

#include <inttypes.h>

typedef struct {
    size_t of_effect[EFFECTS]; /* errors and warnings */
    Map models;                /* the models whose simulated results can change */
    size_t failed, renamed;    /* numbers of files */
} Tally;

static Tally tally_of(Arena *arena, const Outcome *outcome) {
    Tally tally = {0};
    FOR_EACH (const FileOutcome, file, outcome->files) {
        tally.failed += file->failed;
        tally.renamed += is_only_renamed(file);
        FOR_EACH (const Item, item, file->items) {
            const Finding *finding = item->finding;
            if (!item_is_active(item) || item->severity == NOTE)
                continue;
            tally.of_effect[finding->effect]++;
            if (finding->model && finding->effect == EFFECT_RESULTS)
                set_add(arena, &tally.models,
                        str_of(arena_format(arena, "%s %s", item->checked->path, finding->model)));
        }
    }
    return tally;
}

static void add_impact(Text *out, const Outcome *outcome) {
    const Item *largest = NULL;
    FOR_EACH (const FileOutcome, file, outcome->files)
        FOR_EACH (const Item, item, file->items)
            if (item_is_listed(item) &&
                item_impact(item) >= (largest ? item_impact(largest) * 1.001 : MIN_IMPACT_SHOWN))
                largest = item;
    if (largest)
        text_format(out,
                    "The <a href=#f%" PRIx64
                    ">largest impact</a> that was simulated is %s at a receiver. ",
                    item_fingerprint_with_path(largest), SI(item_impact(largest), "V"));
}

static void add_sentences(Text *out, const Outcome *outcome) {
    Tally tally = tally_of(out->arena, outcome);
    size_t results = tally.of_effect[EFFECT_RESULTS];
    size_t models = tally.models.entries.count;
    if (tally.renamed && tally.renamed == tally.failed)
        text_add(
            out,
            "The only error is a file name that differs from [File Name], as after a download. "
            "Restore the original name, because some tools refuse a renamed file. ");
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
    add_impact(out, outcome);
}

static void add_rate(Text *out, const Outcome *outcome) {
    size_t counts[RATE_FITS_COUNT] = {0};
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const Description *description = description_of(entry->value);
        const RateFit *fits = description ? rate_fits(out->arena, entry->value) : NULL;
        for (size_t i = 0; fits && i < description->models.count; i++)
            counts[fits[i]]++;
    }
    size_t all = counts[RATE_FITS] + counts[RATE_FITS_TRIMMED] + counts[RATE_TOO_HIGH];
    text_format(out,
                "<p id=rate-checked>The waveforms were checked for %s: ", SI(outcome->rate, "b/s"));
    if (all == counts[RATE_FITS])
        text_add(out, all ? "those of every model fit.</p>" : "no model has any.</p>");
    else
        text_format(out,
                    "<a href=#models>%zu of %zu models fit</a>, %zu more after trimming, and %zu "
                    "not at all.</p>",
                    counts[RATE_FITS], all, counts[RATE_FITS_TRIMMED], counts[RATE_TOO_HIGH]);
}

static void add_library(Text *out, const Outcome *outcome) {
    static const Header no_header = {"", "", .date = ""};
    text_add(out, "<div id=verdicts class=figures "
                  "tabindex=0><table><thead><tr><th>File<th>Part<th>Manufacturer"
                  "<th>Revision<th>Findings<th>Largest impact<th>Verdict<tbody>");
    FOR_EACH (const FileOutcome, file, outcome->files) {
        const FileResult *result = result_of(file->checked);
        const Header *header = result ? &result->header : &no_header;
        double impact = file_impact(file);
        text_format(out, "<tr class=%s>", file->failed || file->incomplete ? "failed" : "passed");
        add_element(out, "<td>", file->checked->path, "");
        add_element(out, "<td>", first_parts(out->arena, header), "");
        add_element(out, "<td>", manufacturers_summary(out->arena, header), "");
        add_element(out, "<td>", header->revision, "<td>");
        add_count_badges(out, &file->counts);
        text_format(out, "<td>%s<td>%s%s\n", impact >= MIN_IMPACT_SHOWN ? SI(impact, "V") : "",
                    file_verdict(file),
                    is_only_renamed(file) ? ", only because it was renamed" : "");
    }
    text_add(out, "</table></div>");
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
    if (outcome->rate > 0)
        add_rate(out, outcome);
    FOR_EACH (const FileOutcome, file, outcome->files)
        if (file->incomplete)
            add_element(out, "<p><b>Not checked:</b> ", file_failure(out->arena, file), "</p>");
    FOR_EACH (const FileOutcome, file, outcome->files)
        for (size_t i = 0;
             result_of(file->checked) && i < result_of(file->checked)->comparisons.count; i++)
            add_element(out, "<p class=where>",
                        arena_format(out->arena, "%s: %s", file->checked->path,
                                     result_of(file->checked)->comparisons.items[i].start),
                        ".</p>");
    if (outcome->files.count > 1)
        add_library(out, outcome);
}
