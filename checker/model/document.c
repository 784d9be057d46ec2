/* Builds the typed view of a file from its syntax tree. */
#include "checker/model/document.h"

#include "checker/model/ami_parameter.h"
#include "grammar/base/limits.h"
#include "grammar/parser.h"

#include <string.h>

static Model *model_named(const Document *document, Str name) {
    const Choice *choice = map_get(&document->choice_named, name);
    return choice && choice->block->keyword == KW_MODEL ? choice->models.items[0] : NULL;
}

const Model *document_model(const Document *document, Str name) {
    return model_named(document, name);
}

static void add_to_choice(Arena *arena, Choice *choice, Model *model) {
    choice->all_traits = choice->models.count ? choice->all_traits & model->traits : model->traits;
    choice->any_traits |= model->traits;
    *LIST_ADD(arena, choice->models) = model;
}

static Choice *add_choice(Document *document, Arena *arena, const Block *block) {
    Choice *choice = NEW(arena, Choice);
    choice->block = block;
    map_add(arena, &document->choice_named, block->key, choice);
    return choice;
}

static void add_model(Document *document, Arena *arena, const Block *block) {
    Model *model = &document->models.items[document->models.count++];
    model_read(model, arena, block);
    if (model->is_submodel)
        map_add(arena, &document->submodel_named, block->key, model);
    else
        add_to_choice(arena, add_choice(document, arena, block), model);
}

static void read_selectors(Document *document, Arena *arena) {
    FOR_EACH_CHILD (selector, document->ast.root, KW_MODEL_SELECTOR) {
        Choice *choice = add_choice(document, arena, selector);
        FOR_EACH_ROW (row, selector) {
            Model *model = model_named(document, row_word(row, 0));
            if (model) {
                model->used = true;
                add_to_choice(arena, choice, model);
            }
        }
    }
}

static void enforce_submodel_limits(Arena *arena, const Model *model, const Model *submodel) {
    if (model->additions.count == MAX_SUBMODELS)
        escape_raise(arena->escape, "the model %s adds more than %d submodels, which is the limit",
                     QUOTED(model->name), MAX_SUBMODELS);
    for (IvTable clamp = GND_CLAMP; clamp <= POWER_CLAMP; clamp++)
        if (table_is_usable(submodel->tables[clamp]) &&
            submodel->tables[clamp]->table->count > MAX_SUBMODEL_ROWS)
            escape_raise(arena->escape,
                         "a clamp of the submodel %s has more than %d rows, which is the limit",
                         QUOTED(submodel->name), MAX_SUBMODEL_ROWS);
}

static void link_submodels(Document *document, Arena *arena, Model *model) {
    const Block *additions = block_child(model->block, KW_ADD_SUBMODEL);
    Map added = {0};
    FOR_EACH_ROW (row, additions) {
        Model *submodel = map_get(&document->submodel_named, row_word(row, 0));
        if (!submodel || !set_add(arena, &added, submodel->name))
            continue;
        enforce_submodel_limits(arena, model, submodel);
        submodel->used = true;
        if (!submodel->host) {
            submodel->host = model;
            memcpy(submodel->rails, model->rails, sizeof model->rails);
        }
        Str mode = row_word(row, 1);
        if (!row->damaged)
            *LIST_ADD(arena, model->additions) = (Addition){
                submodel, row_word(row, 0), !str_is(mode, "Non-Driving"), !str_is(mode, "Driving")};
    }
}

static void link_stages(Arena *arena, Document *document, Model *model) {
    const Block *schedule = block_child(model->block, KW_DRIVER_SCHEDULE);
    FOR_EACH_ROW (row, schedule) {
        Model *stage = model_named(document, row_word(row, 0));
        if (stage && stage != model)
            stage->used = stage->scheduled = true;
        *LIST_ADD(arena, model->stages) = (ScheduleRow){stage, row};
    }
}

static void mark_used_models(Document *document) {
    FOR_EACH (const MapEntry, entry, document->choice_named.entries) {
        const Choice *choice = entry->value;
        FOR_EACH (Model *const, model, choice->models) {
            (*model)->used |= choice->used;
            if (!(*model)->diff_pair)
                (*model)->diff_pair = choice->diff_pair;
        }
    }
}

static bool is_model(const Block *block) {
    return !block->orphaned && (block->keyword == KW_MODEL || block->keyword == KW_SUBMODEL);
}

/* The names of [Test Data] and [Test Load] are file-wide, even if they appear under a [Model]. */
static bool has_file_wide_name(const Block *block) {
    return keywords[block->keyword].named && !block->orphaned &&
           (is_root(block->parent->keyword) || block->keyword == KW_TEST_DATA ||
            block->keyword == KW_TEST_LOAD);
}

static void read_definitions(Document *document, Arena *arena) {
    FOR_EACH (Block *const, block, document->ast.blocks)
        document->models.capacity += is_model(*block);
    document->models.items = arena_raw(arena, document->models.capacity, sizeof(Model));
    FOR_EACH (Block *const, item, document->ast.blocks) {
        const Block *block = *item;
        if (has_file_wide_name(block))
            map_add(arena, &document->block_named[block->keyword], block->key, block);
        if (is_model(block))
            add_model(document, arena, block);
    }
}

/* Text without any known keyword is some other kind of file. Its syntax errors are dropped, so that
 * it gets only one message. */
static void drop_if_foreign(Document *document) {
    FOR_EACH (Block *const, block, document->ast.blocks)
        if ((*block)->keyword)
            return;
    if (!document->source.foreign)
        document->source.foreign = "text without any IBIS keyword";
    document->ast.faults.count = document->ast.directives.count = 0;
}

Document *document_read(Arena *arena, LibraryFile *file, FileKind kind, Content content) {
    Document *document = NEW(arena, Document);
    document->file = file;
    source_decode(&document->source, arena, content.bytes, content.size, content.forget);
    if (kind == FILE_AMI) {
        ami_parse(&document->ast, arena, &document->source);
        ami_read_version(&document->ast);
        return document;
    }
    ibis_parse(&document->ast, arena, &document->source, kind);
    drop_if_foreign(document);
    read_definitions(document, arena);
    read_selectors(document, arena);
    FOR_EACH (Model, model, document->models) {
        link_submodels(document, arena, model);
        link_stages(arena, document, model);
    }
    FOR_EACH_CHILD (block, document->ast.root, KW_COMPONENT)
        component_read(LIST_ADD(arena, document->components), arena, block, &document->choice_named,
                       document->ast.version);
    mark_used_models(document);
    return document;
}

Document *document_load(Arena *arena, const Mounts *mounts, LibraryFile *file, const char *path,
                        FileKind kind) {
    Content content;
    ReadPlan plan = {.most = MAX_FILE_BYTES, .padding = SOURCE_PADDING, .may_map = true};
    const char *error = mounts_read(mounts, arena, path, plan, &content);
    if (error)
        escape_raise(arena->escape, "%s", error);
    arena_expect(arena, content.size / 2); /* tables need about half their text size */
    return document_read(arena, file, kind, content);
}
