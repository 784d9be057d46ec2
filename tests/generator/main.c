/* generate corpus FOLDER | family FILE [END_SHIFT] | tables FILE MEGABYTES | pins FILE COUNT */
#include "tests/generator/libraries.h"
#include "tests/generator/parts.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *path;
    PartWriter *write;
} corpus[] = {
    {"clean/cmos.ibs", write_cmos},
    {"faulty/demo.ibs", write_demo},
    {"clean/lvds.ibs", write_lvds},
    {"faulty/lvds.ibs", write_lvds_faults},
    {"clean/cml.ibs", write_cml},
    {"faulty/cml.ibs", write_cml_faults},
    {"clean/emphasis.ibs", write_emphasis},
    {"faulty/emphasis.ibs", write_emphasis_faults},
    {"faulty/ami/elf64.so", write_whole_elf},
    {"faulty/ami/pe32.dll", write_whole_pe},
    {"faulty/ami/debug.dll", write_debug_pe},
    {"faulty/ami/no_wave.so", write_elf_without_getwave},
};

static const char *name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static FILE *create(const char *path) {
    FILE *out = fopen(path, "wb");
    if (!out) {
        perror(path);
        exit(1);
    }
    return out;
}

static void finish(FILE *out, const char *path) {
    if (ferror(out) || fclose(out) != 0) {
        perror(path);
        exit(1);
    }
}

int main(int count, char **arguments) {
    const char *kind = count >= 3 ? arguments[1] : "";
    double number = count == 4 ? strtod(arguments[3], NULL) : 0;
    if (strcmp(kind, "corpus") == 0) {
        for (size_t i = 0; i < sizeof corpus / sizeof corpus[0]; i++) {
            char path[4096];
            snprintf(path, sizeof path, "%s/%s", arguments[2], corpus[i].path);
            FILE *out = create(path);
            corpus[i].write(out, name_of(path));
            finish(out, path);
        }
        return 0;
    }
    bool is_large = number >= 1 && (strcmp(kind, "tables") == 0 || strcmp(kind, "pins") == 0);
    if (!is_large && strcmp(kind, "family") != 0) {
        fputs("usage: generate corpus FOLDER | family FILE [END_SHIFT] | tables FILE MEGABYTES | "
              "pins FILE COUNT\n",
              stderr);
        return 2;
    }
    FILE *out = create(arguments[2]);
    if (is_large)
        (kind[0] == 't' ? write_many_tables : write_many_pins)(out, name_of(arguments[2]),
                                                               (long)number);
    else
        write_family(out, name_of(arguments[2]), number);
    finish(out, arguments[2]);
    return 0;
}
