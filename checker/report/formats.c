/* The table of formats. */
#include "checker/report/formats.h"

const char format_names[] = "text gcc json sarif junit github gitlab html csv ibischk";

static const Format formats[] = {
    {"text", report_text, WARNING, false},     {"gcc", report_gcc, WARNING, false},
    {"json", report_json, NOTE, false},        {"sarif", report_sarif, WARNING, false},
    {"junit", report_junit, WARNING, false},   {"github", report_github, WARNING, false},
    {"gitlab", report_gitlab, WARNING, false}, {"html", report_html, NOTE, true},
    {"csv", report_csv, NOTE, false},          {"ibischk", report_ibischk, NOTE, false},
};

const Format *format_named(Str name) {
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (str_is_exactly(name, formats[i].name))
            return &formats[i];
    return NULL;
}

const char *format_for_name(Str path) {
    static const char *const endings[][2] = {
        {".html", "html"}, {".htm", "html"},  {".sarif", "sarif"}, {".sarif.json", "sarif"},
        {".json", "json"}, {".xml", "junit"}, {".csv", "csv"}};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (str_ends_with(path, endings[i][0]))
            return endings[i][1];
    return NULL;
}
