/* A libFuzzer target: one input goes through a parser, all rules and one reporter. It runs in a
 * folder that run.sh has filled with the files that inputs may refer to. */
#include "checker/cli/run.h"
#include "grammar/base/str.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef FUZZED_EXTENSION
#define FUZZED_EXTENSION "ibs"
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

static char fuzzed[] = "fuzzed." FUZZED_EXTENSION;
static char referrer[] = "referrer.ims";

/* A netlist or a Touchstone file is read only when an IBIS file refers to it. */
static const char referrer_text[] =
    "[IBIS Ver] 7.0\n[File Name] referrer.ims\n[File Rev] 1\n[Interconnect Model Set] set\n"
    "[Interconnect Model] one\n%s\nNumber_of_terminals = 3\n1 Pin_I/O pin_name 1\n"
    "2 Buffer_I/O pin_name 1\n3 A_gnd\n[End Interconnect Model]\n[End Interconnect Model Set]\n"
    "[End]\n";

/* An executable is read as ELF or PE by its content, and then checked against each of these
 * lines. */
static char executable_user[] = "user.ibs";
static const char executable_user_text[] =
    "[IBIS Ver] 7.0\n[Model] tx\nModel_type Output\n[Algorithmic Model]\n"
    "Executable Linux_gcc_64 fuzzed.dll demo_tx.ami\nExecutable Linux_gcc_32 fuzzed.dll "
    "demo_tx.ami\n"
    "Executable Windows_VS_64 fuzzed.dll demo_tx.ami\nExecutable Windows_VS_32 fuzzed.dll "
    "demo_tx.ami\n"
    "[End Algorithmic Model]\n[End]\n";

/* A table of runs is read for a model, and a recording for a row of such a table. */
static char correlated[] = "runs.ibs";
static const char runs_text[] =
    "model,corner,load,file,near,far\nout,typ,line,fuzzed." FUZZED_EXTENSION ",2,far\n";

static bool is_correlated(void) {
    return is_listed_exactly("runs csv raw", str_of(FUZZED_EXTENSION));
}

/* These kinds have the name of the option that reads them. */
static char described[] = "cmos.ibs";
static bool is_data_sheet(void) {
    return is_listed_exactly("pin-list limits answers", str_of(FUZZED_EXTENSION));
}

static FILE *create(const char *path) {
    FILE *file = fopen(path, "wb");
    if (!file)
        abort();
    return file;
}

static char *write_input(const uint8_t *data, size_t size) {
    FILE *file = create(fuzzed);
    fwrite(data, 1, size, file);
    fclose(file);
    if (strcmp(FUZZED_EXTENSION, "dll") == 0) {
        file = create(executable_user);
        fputs(executable_user_text, file);
        fclose(file);
        return executable_user;
    }
    if (is_data_sheet())
        return described;
    if (is_correlated()) {
        file = create("table.runs");
        if (strcmp(FUZZED_EXTENSION, "runs") == 0)
            fwrite(data, 1, size, file);
        else
            fputs(runs_text, file);
        fclose(file);
        return correlated;
    }
    bool is_netlist = strcmp(FUZZED_EXTENSION, "iss") == 0;
    if (!is_netlist && strcmp(FUZZED_EXTENSION, "s2p") != 0)
        return fuzzed;
    file = create(referrer);
    fprintf(file, referrer_text,
            is_netlist ? "File_IBIS-ISS fuzzed.iss pkg_net" : "File_TS fuzzed.s2p");
    fclose(file);
    return referrer;
}

static int run(char *path, char *option) {
    char *table = is_correlated() ? "--correlate=table.runs"
                                  : "--" FUZZED_EXTENSION "=fuzzed." FUZZED_EXTENSION;
    char *arguments[] = {"ibislint", "--no-config", "--quality=4", "--show=note",
                         option,     path,          table};
    return ibislint_run((int)COUNT_OF(arguments) - !(is_correlated() || is_data_sheet()),
                        arguments);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static char *const options[] = {
        "--format=text",
        "--format=gcc",
        "--format=json",
        "--format=sarif",
        "--format=junit",
        "--format=github",
        "--format=gitlab",
        "--format=html",
        "--format=ibischk",
        "--diff",
        "--fix",
        "--describe",
        ("--against=earlier." FUZZED_EXTENSION),
    };
    char *path = write_input(data, size);
    char *option = options[size % COUNT_OF(options)];
    int status = run(path, option);
    if (status < 0 || status > 2)
        abort();
    /* Now and then an input becomes the release that later ones are compared with. */
    if (strcmp(option, "--describe") == 0)
        rename(fuzzed, "earlier." FUZZED_EXTENSION);
    /* A second repair must find nothing to change. */
    if (strcmp(option, "--fix") == 0 && run(path, "--diff") == 1)
        abort();
    return 0;
}

static size_t pick(uint64_t *state, size_t bound) {
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return (size_t)(*state >> 33) % bound;
}

/* The longest piece of text around `at` that contains none of the characters in `ends`. */
static Str piece_at(Str text, size_t at, const char *ends) {
    size_t from = at;
    while (from && !strchr(ends, text.start[from - 1]))
        from--;
    while (at < text.length && !strchr(ends, text.start[at]))
        at++;
    return (Str){text.start + from, at - from};
}

/* Changed bytes mostly make syntax errors, which the rules then skip. So two times in three a
 * whole word, line or keyword block is dropped, or replaced by another or by an extreme value. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    static const char *const ends[] = {" \n()", " \n(),=", "\n", "["};
    static const char *const extremes[] = {"",      "",       "NA",     "0",          "-1",
                                           "1e308", "-1e308", "1e-320", "4294967296", "0.5"};
    uint64_t state = seed;
    if (!size || pick(&state, 3) == 0)
        return LLVMFuzzerMutate(data, size, most);
    Str text = {(const char *)data, size};
    const char *end = ends[pick(&state, COUNT_OF(ends))];
    Str old = piece_at(text, pick(&state, size), end);
    Str new = pick(&state, 2) ? piece_at(text, pick(&state, size), end)
                              : str_of(extremes[pick(&state, COUNT_OF(extremes))]);
    char copy[1024];
    if (new.length > sizeof copy || size - old.length + new.length > most)
        return LLVMFuzzerMutate(data, size, most);
    memcpy(copy, new.start, new.length);
    size_t at = (size_t)(old.start - text.start);
    memmove(data + at + new.length, data + at + old.length, size - at - old.length);
    memcpy(data + at, copy, new.length);
    return size - old.length + new.length;
}
