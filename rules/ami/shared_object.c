/* Checks the executable of an [Algorithmic Model]. It is only read, never loaded or run. */
#include "rules/ami/ami.h"
#include "rules/ami/libraries.h"
#include "rules/reference.h"

#include <string.h>

RULE(wrong_binary, 9361, "ami/executable-platform", ERROR,
     "An executable is not built for the platform that its line declares",
     "Its ELF or PE header shows another system or word size (section 10.1), so the simulator "
     "cannot load it.",
     .effect = EFFECT_REFUSAL);
RULE(unreadable, 9362, "ami/executable-unrecognised", WARNING,
     "An executable's functions cannot be read",
     "A truncated file is a warning. A file that is neither ELF nor PE is a note, because it may "
     "be a placeholder, or built for another system.",
     .effect = EFFECT_FORM);
RULE(unexported, 9365, "ami/missing-export", ERROR,
     "An executable does not export a function that the simulator will call",
     "An executable must export AMI_Init and AMI_Close by their C names. It needs AMI_GetWave if "
     "GetWave_Exists is True, and AMI_Resolve and AMI_Resolve_Close if Resolve_Exists is True "
     "(sections 10.2 and 10.4). In an ELF file they may come from a library of the kit that it "
     "needs.",
     .effect = EFFECT_REFUSAL);

static const struct {
    const char *name, *required_by;
} functions[] = {
    {"AMI_Init", NULL},
    {"AMI_Close", NULL},
    {"AMI_GetWave", "GetWave_Exists"},
    {"AMI_Resolve", "Resolve_Exists"},
    {"AMI_Resolve_Close", "Resolve_Exists"},
};

typedef struct {
    bool has[COUNT_OF(functions)];
    bool has_decorated[COUNT_OF(functions)]; /* with C++ or __stdcall name mangling */
} Exports;

static void add_exports(Exports *exports, const Binary *binary) {
    FOR_EACH (const Str, name, binary->exports) {
        for (size_t i = 0; i < COUNT_OF(functions); i++) {
            exports->has[i] |= str_is_exactly(*name, functions[i].name);
            exports->has_decorated[i] |=
                !is_letter(name->start[0]) && strstr(name->start, functions[i].name);
        }
    }
}

static void check_exports(Check *check, Str name, const char *path, const Ast *ami) {
    const Binary *own = library_at(check, path);
    Binaries needed = check_needed_libraries(check, name, path);
    Exports exports = {0};
    add_exports(&exports, own);
    /* dlsym() also searches the libraries that an ELF file needs. Windows does not. */
    for (size_t i = 0; own->format == BINARY_ELF && i < needed.count; i++)
        add_exports(&exports, needed.items[i]);
    Text missing = {.arena = check->scratch};
    bool is_decorated = false;
    AmiParameter cause = {0};
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        AmiParameter required_by = {0};
        if (functions[i].required_by && ami)
            required_by = ami_reserved_parameter(ami, functions[i].required_by);
        if (exports.has[i] || (functions[i].required_by && !ami_offers(&required_by, "True")))
            continue;
        text_join(&missing, " ", str_of(functions[i].name));
        is_decorated |= exports.has_decorated[i];
        cause = cause.node ? cause : required_by;
    }
    if (!missing.length)
        return;
    Finding *finding = report(check, &unexported, name, "%s does not export %s", QUOTED(name),
                              CHOICES(text_string(&missing)));
    if (is_decorated)
        add_help(finding, "the name is there, but decorated; declare it extern \"C\" and __cdecl");
    if (cause.node)
        add_related(check, finding, cause.name, "%s is True here", PLAIN(cause.name));
}

static void describe_executable(Check *check, const char *relative, Binary binary) {
    Arena *kept = &check->file->kept;
    bool is_new = false;
    check_remember(check, arena_format(check->scratch, "described %s", relative), 1, &is_new);
    if (!is_new || binary.format == BINARY_UNKNOWN)
        return;
    ExecutableDescription description = {
        arena_string(kept, str_of(relative)), binary.format == BINARY_PE ? "PE" : "ELF",
        binary.bits, binary.processor,
        binary.glibc.length ? arena_string(kept, binary.glibc) : NULL};
    *LIST_ADD(kept, check->result->executables) = description;
}

void ami_check_library(Check *check, Str name, Str platform, int bits, const Ast *ami) {
    Reference reference =
        follow_path(check, name,
                    (Wanted){.what = "executable", .ibischk = "E5502", .may_be_placeholder = true});
    if (!reference.path || !bits)
        return;
    Binary binary = *library_at(check, reference.path);
    describe_executable(check, reference.relative, binary);
    bool wants_pe = str_starts_with(platform, "Win");
    bool wants_elf = str_starts_with(platform, "Linux") || str_starts_with(platform, "Solaris");
    if (binary.format == BINARY_UNKNOWN)
        set_severity(
            report(
                check, &unreadable, name,
                "%s is neither an ELF nor a PE file, so its platform and functions are not checked",
                QUOTED(name)),
            NOTE);
    else if (binary.bits != bits || (binary.format == BINARY_PE ? wants_elf : wants_pe))
        report(check, &wrong_binary, name, "%s is a %d-bit %s file, but this line declares %s",
               QUOTED(name), binary.bits, binary.format == BINARY_PE ? "Windows (PE)" : "ELF",
               PLAIN(platform));
    else if (binary.state == EXPORTS_CUT_SHORT)
        add_help(report(check, &unreadable, name,
                        "%s is cut short or damaged: parts of it lie past its end", QUOTED(name)),
                 "copy it again, in binary mode");
    else if (binary.state == EXPORTS_ABSENT)
        set_severity(report(check, &unreadable, name,
                            "%s has no export table, so its functions are not checked",
                            QUOTED(name)),
                     NOTE);
    else
        check_exports(check, name, reference.path, ami);
}

const RuleSet ami_shared_object_rules = {.rules = RULES(&wrong_binary, &unreadable, &unexported)};
