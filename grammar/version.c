/* The table of IBIS versions. */
#include "grammar/version.h"

#include <stdio.h>

const char ibis_versions[] =
    "1.0 1.1 2.0 2.1 3.0 3.1 3.2 4.0 4.1 4.2 5.0 5.1 6.0 6.1 7.0 7.1 7.2 8.0";

/* From BIRDs 46.1, 67.1, 78.1, 102, 104 and 186. The 8.0 pin limit is unconfirmed, so it is wide.
 */
static const struct {
    int since;
    size_t limit[LIMIT_KINDS];
} limits[] = {
    /* line, file stem, name, pin, table rows, waveform rows */
    {10, {80, 8, 20, 5, 100, 100}},      {31, {80, 20, 20, 5, 100, 100}},
    {40, {80, 20, 20, 5, 100, 1000}},    {41, {120, 20, 20, 5, 100, 1000}},
    {42, {120, 40, 40, 5, 100, 1000}},   {70, {1024, 60, 40, 5, 100, 1000}},
    {71, {1024, 256, 40, 5, 100, 1000}}, {80, {1024, 256, 40, 40, 100, 1000}},
};

int version_of(Str word) {
    return is_listed_exactly(ibis_versions, word) ? 10 * (word.start[0] - '0') + word.start[2] - '0'
                                                  : 0;
}

Label version_label(int version) {
    Label label;
    snprintf(label.text, sizeof label.text, "%d.%d", version / 10, version % 10);
    return label;
}

size_t version_limit(int version, LimitKind kind) {
    size_t row = COUNT_OF(limits) - 1;
    while (row && limits[row].since > version)
        row--;
    return limits[row].limit[kind];
}

int version_generation(int version) {
    static const int last_of_major[] = {0, 11, 21, 32, 42, 51};
    return version / 10 < (int)COUNT_OF(last_of_major) ? last_of_major[version / 10] : version;
}

bool version_allows(int version, int since) {
    return since <= (version < 40 ? version_generation(version) : version);
}

const char *file_kind_name(FileKind kind) {
    static const char *const names[FILE_KINDS] = {"ibs", "pkg", "ebd", "ims", "emd", "ems", "ami"};
    return names[kind];
}

FileKind file_kind_of(Str path) {
    if (str_ends_with(path, ".ibis"))
        return FILE_IBS;
    if (path.length < 4 || path.start[path.length - 4] != '.')
        return FILE_KINDS;
    FileKind kind = FILE_IBS;
    while (kind < FILE_KINDS && !str_ends_with(path, file_kind_name(kind)))
        kind++;
    return kind;
}
