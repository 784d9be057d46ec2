/* Applies the edits of a case, and refuses those that do nothing. */
#include "tests/support/case_edit.h"

#include "tests/support/support.h"

static const char *string_of(Str text) {
    return arena_string(test_arena(), text);
}

/* Each of these edits gives the new model, or null if what it looks for is not there. */

static const char *with_replacement(const char *model, const char *old, const char *new) {
    return old[0] && strstr(model, old) ? replaced(model, old, new) : NULL;
}

/* Replaces the line of `name` from there on, and for a keyword its rows too. */
static const char *with_other_lines(const char *model, const char *name, const char *lines) {
    const char *start = name[0] ? strstr(model, name) : NULL;
    const char *end = start ? strstr(start, name[0] == '[' ? "\n[" : "\n") : NULL;
    if (!end)
        return NULL;
    return arena_format(test_arena(), "%.*s%s%s", (int)(start - model), model, lines, end + 1);
}

static const char *edit_add(const char *model, const char *text) {
    return with_replacement(model, "[End]\n", arena_format(test_arena(), "%s\n[End]\n", text));
}

static const char *edit_after(const char *model, const char *text) {
    Str rest = str_of(text);
    return with_replacement(model, string_of(str_next_part(&rest, '\n')), text);
}

static const char *edit_remove(const char *model, const char *text) {
    return with_other_lines(model, text, "");
}

static const char *edit_replace(const char *model, const char *text) {
    const char *arrow = strstr(text, "\n=>\n") ? "\n=>\n" : " => ";
    if (!strstr(text, arrow))
        return NULL;
    Str rest = str_of(text);
    const char *old = string_of(take_until(&rest, arrow));
    return with_replacement(model, old, string_of(rest));
}

static const char *edit_set(const char *model, const char *text) {
    Str all = str_of(text);
    Str rest = str_skip(all, text[0] == '[' ? strcspn(text, "]") + 1 : strcspn(text, " \n"));
    const char *name = string_of(str_between(text, rest.start));
    const char *gap = str_starts_with(rest, " ") ? "" : " ";
    return with_other_lines(model, name,
                            arena_format(test_arena(), "%s%s%s\n", name, gap, rest.start));
}

static const struct {
    const char *word;
    const char *(*apply)(const char *model, const char *text);
} model_edits[] = {
    {"add", edit_add},         {"after", edit_after}, {"remove", edit_remove},
    {"replace", edit_replace}, {"set", edit_set},
};

static void edit_model(CaseFile *model, const Block *edit, const char *text, Problems *problems) {
    for (size_t i = 0; i < COUNT_OF(model_edits); i++) {
        if (!str_is_exactly(edit->word, model_edits[i].word))
            continue;
        const char *edited = model_edits[i].apply(model->text, text);
        if (!edited)
            add_problem(problems, edit->line, "the edit matches nothing: %s", text);
        else if (!text[0] || strcmp(edited, model->text) == 0)
            add_problem(problems, edit->line, "the edit changes nothing: %s", text);
        else
            model->text = edited;
        return;
    }
    add_problem(problems, edit->line, "'%s' is not an edit", string_of(edit->word));
}

static void add_file(CaseFiles *files, CaseFile file, unsigned line, Problems *problems) {
    FOR_EACH (const CaseFile, other, *files)
        if (strcmp(other->release, file.release) == 0 && strcmp(other->name, file.name) == 0)
            add_problem(problems, line, "the file %s is written twice", file.name);
    *LIST_ADD(test_arena(), *files) = file;
}

/* The first word of `text` is the name of the file, and the rest is its content. */
static CaseFile file_of(const char *release, const char *text) {
    Str name = {text, strcspn(text, " \n")};
    return (CaseFile){release, string_of(name), str_skip(str_of(text), name.length + 1).start};
}

/* A mistyped name or a placeholder without a value would otherwise pass for text of the file. */
static void refuse_leftovers(const char *text, unsigned line, Problems *problems) {
    for (const char *at = text; *at; at++) {
        bool starts_line = at == text || at[-1] == '\n';
        if (*at == '$' && starts_line)
            add_problem(problems, line, "names.txt has no %.*s", (int)strcspn(at, " \n"), at);
        if (*at == '<' && (is_digit(at[1]) || is_letter(at[1])))
            add_problem(problems, line, "there is no value for %.*s>", (int)strcspn(at, ">"), at);
    }
}

static void apply_edit(CaseFiles *files, const Block *edit, const Substitutions *substitutions,
                       Problems *problems) {
    const Block *definition = definition_of(substitutions->names, edit->word);
    if (definition && !text_of_block(edit)[0]) {
        Blocks edits = blocks_under(definition, problems);
        FOR_EACH (Block, named, edits) {
            named->line = edit->line;
            apply_edit(files, named, substitutions, problems);
        }
        return;
    }
    const char *text = with_values(text_of_block(edit), substitutions);
    text = with_white_space(with_names(text, substitutions->names));
    refuse_leftovers(text, edit->line, problems);
    if (str_is_exactly(edit->word, "earlier") && !text[0])
        add_file(files, (CaseFile){"old", "a.ibs", files->items[0].text}, edit->line, problems);
    else if (str_is_exactly(edit->word, "earlier-file"))
        add_file(files, file_of("old", text), edit->line, problems);
    else if (str_is_exactly(edit->word, "file"))
        add_file(files, file_of("new", text), edit->line, problems);
    else
        edit_model(&files->items[0], edit, text, problems);
}

CaseFiles edited_files(const Blocks *edits, const Substitutions *substitutions,
                       Problems *problems) {
    CaseFiles files = {0};
    *LIST_ADD(test_arena(), files) = (CaseFile){"new", "a.ibs", driver_file("a.ibs", "")};
    FOR_EACH (const Block, edit, *edits)
        apply_edit(&files, edit, substitutions, problems);
    return files;
}
