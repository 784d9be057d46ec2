/* The executable of an [Algorithmic Model]. It is only read, never loaded or run. */
#include "checker/model/binary.h"
#include "rules/ami/ami.h"
#include "rules/reference.h"

#include <string.h>

RULE(wrong_binary, 9361, "ami/executable-platform", ERROR,
     "An executable is not built for the platform that its line declares",
     "Its ELF or PE header shows another system or word size (section 10.1), so the simulator "
     "cannot load it.");
RULE(opaque, 9362, "ami/executable-unrecognised", WARNING,
     "An executable's functions cannot be read",
     "One that is cut short is a warning. One that is neither ELF nor PE is a note: it may be a "
     "stand-in, or built for another system.");
RULE(unexported, 9365, "ami/missing-export", ERROR,
     "An executable does not export a function that the simulator will call",
     "It exports AMI_Init and AMI_Close by their C names, AMI_GetWave if GetWave_Exists is True, "
     "and AMI_Resolve and AMI_Resolve_Close if Resolve_Exists is (sections 10.2 and 10.4).");

static const struct {
    const char *name, *promise;
} functions[] = {
    {"AMI_Init", NULL},
    {"AMI_Close", NULL},
    {"AMI_GetWave", "GetWave_Exists"},
    {"AMI_Resolve", "Resolve_Exists"},
    {"AMI_Resolve_Close", "Resolve_Exists"},
};

/* What is kept of a library, which many models may share. */
typedef struct {
    Binary binary;
    bool has[COUNT_OF(functions)];
    bool has_decorated[COUNT_OF(functions)]; /* as C++ or __stdcall spell it */
} Executable;

static const Executable *library_at(Check *check, const char *path) {
    bool is_new = false;
    Executable *library = check_remember(check, arena_format(check->scratch, "library %s", path),
                                         sizeof(Executable), &is_new);
    if (!is_new)
        return library;
    library->binary = binary_read(
        check->scratch, attachment_read(check->resolver.mounts, check->scratch, path, 0), "AMI_");
    FOR_EACH (const Str, name, library->binary.exports) {
        for (size_t i = 0; i < COUNT_OF(functions); i++) {
            library->has[i] |= str_is_exactly(*name, functions[i].name);
            library->has_decorated[i] |=
                !is_letter(name->start[0]) &&
                strstr(arena_string(check->scratch, *name), functions[i].name);
        }
    }
    library->binary.exports = (StrList){0};
    return library;
}

static void check_exports(Check *check, Str name, const Executable *library, const Ast *ami) {
    Text missing = {.arena = check->scratch};
    bool is_decorated = false;
    AmiParameter cause = {0};
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        AmiParameter promise = {0};
        if (functions[i].promise && ami)
            promise = ami_reserved_parameter(ami, functions[i].promise);
        if (library->has[i] || (functions[i].promise && !ami_offers(&promise, "True")))
            continue;
        text_join(&missing, " ", str_of(functions[i].name));
        is_decorated |= library->has_decorated[i];
        cause = cause.node ? cause : promise;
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

void ami_check_library(Check *check, Str name, Str platform, int bits, const Ast *ami) {
    Reference reference =
        follow_path(check, name,
                    (Wanted){.what = "executable", .ibischk = "E5502", .may_be_placeholder = true});
    if (!reference.path || !bits)
        return;
    const Executable *library = library_at(check, reference.path);
    Binary binary = library->binary;
    bool wants_pe = str_starts_with(platform, "Win");
    bool wants_elf = str_starts_with(platform, "Linux") || str_starts_with(platform, "Solaris");
    if (binary.format == BINARY_UNKNOWN)
        report(check, &opaque, name,
               "%s is neither an ELF nor a PE file, so its platform and functions are not checked",
               QUOTED(name))
            ->severity = NOTE;
    else if (binary.bits != bits || (binary.format == BINARY_PE ? wants_elf : wants_pe))
        report(check, &wrong_binary, name, "%s is a %d-bit %s file, but this line declares %s",
               QUOTED(name), binary.bits, binary.format == BINARY_PE ? "Windows (PE)" : "ELF",
               PLAIN(platform));
    else if (binary.state == EXPORTS_CUT_SHORT)
        add_help(report(check, &opaque, name,
                        "%s is cut short or damaged: its tables lie past its end", QUOTED(name)),
                 "copy it again, in binary mode");
    else if (binary.state == EXPORTS_ABSENT)
        report(check, &opaque, name, "%s has no export table, so its functions are not checked",
               QUOTED(name))
            ->severity = NOTE;
    else
        check_exports(check, name, library, ami);
}

const RuleSet ami_shared_object_rules = {.rules = RULES(&wrong_binary, &opaque, &unexported)};
