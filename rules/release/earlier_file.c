/* Reads a file of the earlier release. */
#include "checker/os/path.h"
#include "grammar/base/limits.h"
#include "rules/release/release.h"

#include <string.h>

RULE(not_compared, 9487, "release/not-compared", WARNING, "The earlier file cannot be read as IBIS",
     "The two files are not compared, so their differences are not known. If it is the one file "
     "that --against names, the run "
     "is refused instead.",
     .needs_earlier = true, .file_wide = true, .effect = EFFECT_FORM);

Str file_heading(const Check *check) {
    const Block *name = block_child(check->ast->root, KW_FILE_NAME);
    return name ? name->heading : (Str){check->document->source.text.start, 0};
}

const Document *read_earlier(Check *check, const char *path, FileKind kind) {
    const char *name = path_name(str_of(path)).start;
    Content content;
    const char *error = mounts_read(
        check->file->library->mounts, check->arena, path,
        (ReadPlan){.most = MAX_FILE_BYTES, .padding = SOURCE_PADDING, .may_map = true}, &content);
    if (error)
        escape_raise(check->arena->escape, "cannot compare it with the earlier %s: %s", name,
                     error);
    const Document *old = document_read(check->arena, check->file, kind, content);
    if (!old->source.foreign &&
        (kind == FILE_AMI ? old->ast.ami && !old->ast.faults.count : old->ast.blocks.count > 0))
        return old;
    if (check->plan->earlier->named_file && strcmp(check->plan->earlier->named_file, path) == 0)
        escape_raise(check->arena->escape,
                     "cannot compare it with %s, which cannot be read as an .%s file", name,
                     file_kind_name(kind));
    report(check, &not_compared, file_heading(check),
           "the earlier %s cannot be read as IBIS, so it is not compared", QUOTED(str_of(name)));
    return NULL;
}

const RuleSet release_earlier_file_rules = {.rules = RULES(&not_compared)};
