/* Lists what a file holds: its components, pins, selectors, models and other definitions. */
#include "checker/figures/description.h"
#include "checker/model/ami_parameter.h"
#include "grammar/base/text.h"

static const ParameterId package_parameters[PARASITICS] = {P_R_PKG, P_L_PKG, P_C_PKG};

static const char *kept_word(Arena *kept, Str word) {
    return word.length ? arena_string(kept, word) : NULL;
}

static PinDescription describe_pin(Arena *kept, const Pin *pin,
                                   const ComponentDescription *component, const Outline *package) {
    bool is_first = str_equal(row_word(pin->pair, DIFF_PIN), pin_name(pin));
    PinDescription description = {
        arena_string(kept, pin_name(pin)), arena_string(kept, pin_signal(pin)),
        arena_string(kept, row_word(pin->row, PIN_MODEL_NAME)),
        .partner = kept_word(kept, row_word(pin->pair, is_first ? DIFF_INVERTING_PIN : DIFF_PIN))};
    const Parasitics *modelled = package ? map_get(&package->parasitics_of, pin_name(pin)) : NULL;
    description.source = modelled ? KW_PACKAGE_MODEL : KW_PACKAGE;
    for (size_t i = 0; i < PARASITICS; i++) {
        double own = row_number(pin->row, PIN_R + i);
        if (modelled) {
            description.parasitics[i] = modelled->of[i];
        } else if (is_known(own)) {
            description.parasitics[i] = own;
            description.source = KW_PIN;
        } else {
            description.parasitics[i] = component->package[i].at[TYP];
        }
    }
    return description;
}

static ComponentDescription describe_component(Arena *kept, const Component *component,
                                               const Map *package_models) {
    const Block *package_model = block_child(component->block, KW_PACKAGE_MODEL);
    const Outline *package =
        package_model ? map_get(package_models, block_name(package_model)) : NULL;
    ComponentDescription description = {
        arena_string(kept, component->name),
        .pairs = block_row_count(block_child(component->block, KW_DIFF_PIN)),
        .package_model = package_model ? arena_string(kept, block_name(package_model)) : NULL};
    for (size_t i = 0; i < PARASITICS; i++) {
        description.package[i] =
            range_of_parameter(block_child(component->block, KW_PACKAGE), package_parameters[i]);
        description.package[i].row = NULL;
        description.least[i] = description.most[i] = NAN;
    }
    FOR_EACH (const Pin, pin, component->pins) {
        description.pins[pin->kind]++;
        for (size_t i = 0; pin->kind == PIN_SIGNAL && i < PARASITICS; i++) {
            description.least[i] = fmin(description.least[i], row_number(pin->row, PIN_R + i));
            description.most[i] = fmax(description.most[i], row_number(pin->row, PIN_R + i));
        }
        PinDescription described = describe_pin(kept, pin, &description, package);
        described.has_interconnect = block_child(component->block, KW_INTERCONNECT_GROUP) != NULL;
        *LIST_ADD(kept, description.pin_list) = described;
    }
    return description;
}

static SelectorDescription describe_selector(Arena *kept, const Block *selector) {
    SelectorDescription description = {.name = arena_string(kept, block_name(selector))};
    FOR_EACH_ROW (row, selector) {
        SelectorEntry entry = {arena_string(kept, row_word(row, 0)),
                               arena_string(kept, row_word(row, 1))};
        *LIST_ADD(kept, description.entries) = entry;
    }
    return description;
}

static void add_definition(Arena *kept, Description *description, const char *kind, Str name,
                           const char *summary) {
    Definition definition = {kind, arena_string(kept, name), summary};
    *LIST_ADD(kept, description->definitions) = definition;
}

static void describe_definition(Arena *kept, Description *description, const Block *block) {
    static const struct {
        KeywordId keyword, count, parts;
        const char *kind;
    } kinds[] = {{KW_DEFINE_PACKAGE_MODEL, KW_NUMBER_OF_PINS, KW_NONE, "package model"},
                 {KW_BOARD, KW_NUMBER_OF_PINS, KW_DESIGNATOR_MAP, "board"},
                 {KW_EMD, KW_NUMBER_OF_EMD_PINS, KW_EMD_DESIGNATORS, "module"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (block->keyword != kinds[i].keyword)
            continue;
        const Block *count = block_child(block, kinds[i].count);
        size_t parts = kinds[i].parts ? block_row_count(block_child(block, kinds[i].parts)) : 0;
        Text summary = {.arena = kept};
        Str pins = count ? block_name(count) : str_of("no");
        text_format(&summary, "%s pin%s", PLAIN(pins), str_is(pins, "1") ? "" : "s");
        if (kinds[i].parts)
            text_format(&summary, ", %zu part%s", parts, plural(parts));
        else
            text_add(&summary, block_child(block, KW_MODEL_DATA)
                                   ? ", as matrices"
                                   : ", as sections without coupling");
        add_definition(kept, description, kinds[i].kind, block_name(block), text_string(&summary));
    }
}

static void describe_parameters(Arena *kept, Description *description, const AmiNode *group) {
    for (size_t i = 1; ami_item(group, i); i++) {
        const AmiNode *item = ami_item(group, i);
        if (item->kind != AMI_BRANCH || !ami_is_parameter(item)) {
            describe_parameters(kept, description, item);
            continue;
        }
        AmiParameter parameter = ami_parameter(item);
        Text summary = {.arena = kept};
        text_format(&summary, "%s %s", PLAIN(parameter.usage), PLAIN(parameter.type));
        if (parameter.format != FORMAT_NONE)
            text_format(&summary, ", %s", ami_formats[parameter.format].name);
        for (size_t k = 0; parameter.format != FORMAT_TABLE && ami_operand(&parameter, k); k++)
            text_format(&summary, " %s", PLAIN(ami_operand(&parameter, k)->text));
        if (parameter.default_leaf && ami_default(&parameter))
            text_format(&summary, ", default %s", PLAIN(ami_default(&parameter)->text));
        add_definition(kept, description, "parameter", parameter.name, text_string(&summary));
    }
}

void describe_model(Description *description, Arena *kept, Arena *scratch, const Circuit *circuit) {
    const Model *model = circuit->model;
    ModelDescription described = describe_circuit(scratch, circuit);
    describe_by_simulation(scratch, circuit, &described);
    described.name = arena_string(kept, model->name);
    described.type = model->type ? model->type->name : NULL;
    *LIST_ADD(kept, description->models) = described;
}

void describe_document(Description *description, Arena *kept, const Document *document,
                       const Map *package_models) {
    const Block *revision = block_child(document->ast.root, KW_FILE_REV);
    description->revision = revision ? kept_word(kept, block_name(revision)) : NULL;
    FOR_EACH (const Component, component, document->components) {
        ComponentDescription described = describe_component(kept, component, package_models);
        *LIST_ADD(kept, description->components) = described;
    }
    for (const Block *block = document->ast.root->first_child; block; block = block->next) {
        describe_definition(kept, description, block);
        if (block->keyword != KW_MODEL_SELECTOR)
            continue;
        SelectorDescription described = describe_selector(kept, block);
        *LIST_ADD(kept, description->selectors) = described;
    }
    describe_parameters(kept, description, document->ast.ami);
}
