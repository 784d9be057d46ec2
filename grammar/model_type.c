/* The table of model types. */
#include "grammar/model_type.h"

#include "grammar/base/suggest.h"

enum { TYPE_BOTH_WAYS = TYPE_RECEIVES | TYPE_HAS_ENABLE };

static const ModelType model_types[] = {
    {"Input", 10, TYPE_RECEIVES},
    {"Output", 10, TYPE_DRIVES},
    {"I/O", 10, TYPE_DRIVES | TYPE_BOTH_WAYS},
    {"3-state", 10, TYPE_DRIVES | TYPE_HAS_ENABLE},
    {"Open_drain", 10, TYPE_PULLS_DOWN},
    {"Open_sink", 20, TYPE_PULLS_DOWN},
    {"I/O_open_drain", 20, TYPE_PULLS_DOWN | TYPE_BOTH_WAYS},
    {"I/O_open_sink", 20, TYPE_PULLS_DOWN | TYPE_BOTH_WAYS},
    {"Open_source", 20, TYPE_PULLS_UP},
    {"I/O_open_source", 20, TYPE_PULLS_UP | TYPE_BOTH_WAYS},
    {"Input_ECL", 20, TYPE_ECL | TYPE_RECEIVES},
    {"Output_ECL", 20, TYPE_ECL | TYPE_DRIVES},
    {"I/O_ECL", 20, TYPE_ECL | TYPE_DRIVES | TYPE_BOTH_WAYS},
    {"3-state_ECL", 30, TYPE_ECL | TYPE_DRIVES | TYPE_HAS_ENABLE},
    {"Terminator", 20, TYPE_TERMINATOR},
    {"Series", 30, TYPE_SERIES},
    {"Series_switch", 30, TYPE_SERIES | TYPE_SWITCH},
    {"Input_diff", 41, TYPE_DIFFERENTIAL | TYPE_RECEIVES},
    {"Output_diff", 41, TYPE_DIFFERENTIAL | TYPE_DRIVES},
    {"I/O_diff", 41, TYPE_DIFFERENTIAL | TYPE_DRIVES | TYPE_BOTH_WAYS},
    {"3-state_diff", 41, TYPE_DIFFERENTIAL | TYPE_DRIVES | TYPE_HAS_ENABLE},
};

const ModelType *model_type_named(Str name) {
    for (size_t i = 0; i < COUNT_OF(model_types); i++)
        if (str_is(name, model_types[i].name))
            return &model_types[i];
    return NULL;
}

const ModelType *model_type_resembling(Str name) {
    Suggestion suggestion = suggestion_for(name);
    const ModelType *best = NULL;
    for (size_t i = 0; i < COUNT_OF(model_types); i++)
        if (suggestion_offer(&suggestion, str_of(model_types[i].name)))
            best = &model_types[i];
    return best;
}
