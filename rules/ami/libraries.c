/* The libraries that an executable needs in order to load. */
#include "rules/ami/libraries.h"

#include "checker/model/attachment.h"
#include "checker/os/glob.h"
#include "checker/os/path.h"

RULE(missing_library, 9366, "ami/missing-library", WARNING,
     "An executable needs a library that users may not have",
     "Its imports (PE) or DT_NEEDED entries (ELF) name a library that is neither in the kit nor "
     "part "
     "of the system, so it will not load. A debug runtime exists only where the compiler is "
     "installed. A runtime that users can download and install is a note.",
     .effect = EFFECT_REFUSAL);

typedef enum { OF_SYSTEM, DEBUG_RUNTIME, REDISTRIBUTABLE, UNKNOWN_LIBRARY } Origin;

/* The first pattern that matches counts. Those for PE are in lower case, without ".dll". */
static const struct {
    BinaryFormat format;
    Origin origin;
    const char *patterns;
} known[] = {
    {BINARY_PE, OF_SYSTEM,
     "api-ms-win-* ext-ms-win-* advapi32 bcrypt cfgmgr32 comctl32 comdlg32 crypt32 dbghelp dnsapi "
     "gdi32 gdiplus "
     "imagehlp imm32 iphlpapi kernel32 kernelbase mpr mscoree msvcrt mswsock ncrypt netapi32 ntdll "
     "odbc32 ole32 "
     "oleaut32 opengl32 pdh powrprof psapi rpcrt4 secur32 setupapi shell32 shlwapi ucrtbase user32 "
     "userenv uxtheme "
     "version winhttp wininet winmm winspool.drv wintrust wldap32 ws2_32 wsock32 wtsapi32"},
    {BINARY_PE, DEBUG_RUNTIME,
     "msvcr*d msvcp*d msvcp*d_* vcruntime*d vcomp*d concrt*d mfc*d ucrtbased"},
    {BINARY_PE, REDISTRIBUTABLE, "msvcr* msvcp* vcruntime* vcomp* concrt* mfc*"},
    {BINARY_ELF, OF_SYSTEM,
     "ld-*.so* ld64.so* ld.so* libc.so* libm.so* libmvec.so* libdl.so* libpthread.so* librt.so* "
     "libutil.so* "
     "libresolv.so* libgcc_s.so* libstdc++.so* libz.so*"},
    {BINARY_ELF, DEBUG_RUNTIME, "libasan.so* libubsan.so* libtsan.so*"},
    {BINARY_ELF, REDISTRIBUTABLE,
     "libgomp.so* libgfortran.so* libquadmath.so* libatomic.so* libc++*.so*"},
};

static Origin origin_of(Arena *arena, BinaryFormat format, Str name) {
    if (format == BINARY_PE) {
        name = arena_lower_case(arena, name);
        name.length -= str_ends_with(name, ".dll") ? sizeof ".dll" - 1 : 0;
    }
    for (size_t i = 0; i < COUNT_OF(known); i++)
        for (Str rest = str_of(known[i].patterns); known[i].format == format && rest.length;)
            if (glob_matches(str_next_word(&rest), name))
                return known[i].origin;
    return UNKNOWN_LIBRARY;
}

static StrList copied(Arena *arena, StrList names) {
    StrList copies = {0};
    FOR_EACH (const Str, name, names) {
        Str copy = arena_str(arena, *name);
        *LIST_ADD(arena, copies) = copy;
    }
    return copies;
}

const Binary *library_at(Check *check, const char *path) {
    bool is_new = false;
    Binary *binary = check_remember(check, arena_format(check->scratch, "library %s", path),
                                    sizeof(Binary), &is_new);
    if (!is_new)
        return binary;
    *binary = binary_read(check->scratch,
                          attachment_read(check->resolver.mounts, check->scratch, path, 0), "AMI_");
    binary->exports = copied(check->arena, binary->exports);
    binary->needed = copied(check->arena, binary->needed);
    binary->glibc = arena_str(check->arena, binary->glibc);
    return binary;
}

/* A kit keeps its libraries beside the executable or in a folder below it, such as lib/x64. */
static const char *find_in_kit(Check *check, Str folder, Str name, BinaryFormat format, int depth) {
    const StrList *names = resolver_list(&check->resolver, folder);
    const char *found = NULL;
    FOR_EACH (const Str, each, *names)
        if (!found && (format == BINARY_PE ? str_alike(*each, name) : str_equal(*each, name)))
            found = resolver_find(&check->resolver, path_join(check->scratch, folder, *each), *each,
                                  false)
                        .path;
    FOR_EACH (const Str, each, *names) {
        const char *inner = found || !depth || each->start[0] == '.'
                                ? NULL
                                : path_join(check->scratch, folder, *each);
        PathInfo info = inner ? mounts_inspect(check->resolver.mounts, inner) : (PathInfo){0};
        if (info.type == PATH_FOLDER && !info.is_link)
            found = find_in_kit(check, str_of(inner), name, format, depth - 1);
    }
    return found;
}

static void report_library(Check *check, Str name, Str needed, Origin origin) {
    static const struct {
        Severity severity;
        const char *what, *help;
    } findings[] = {
        [DEBUG_RUNTIME] = {WARNING, "a debug runtime", "ship a release build"},
        [REDISTRIBUTABLE] = {NOTE, "a runtime that users must install",
                             "link it statically, or name it in the kit's notes"},
        [UNKNOWN_LIBRARY] = {WARNING, "neither in the kit nor part of the system",
                             "put it beside the executable, or link it statically"},
    };
    Finding *finding = report(check, &missing_library, name, "%s needs %s, which is %s",
                              QUOTED(name), QUOTED(needed), findings[origin].what);
    finding->severity = findings[origin].severity;
    finding->help = findings[origin].help;
    set_subject(finding, needed);
    shares(finding, (Datum){NULL, DATUM_LIBRARY, arena_str(finding->arena, needed)});
}

Binaries check_needed_libraries(Check *check, Str name, const char *path) {
    enum { DEEPEST_FOLDER = 2 };
    Str folder = path_parent(str_of(path));
    Binaries found = {0};
    Map seen = {0};
    const Binary *own = library_at(check, path);
    for (size_t i = 0; i <= found.count; i++) {
        FOR_EACH (const Str, needed, (i ? found.items[i - 1] : own)->needed) {
            Origin origin = origin_of(check->scratch, own->format, *needed);
            if (origin == OF_SYSTEM || !set_add(check->scratch, &seen, *needed))
                continue;
            /* So that a commit which deletes it is known to affect this model. */
            resolver_note(&check->resolver, path_join(check->scratch, folder, path_name(*needed)));
            const char *in_kit = find_in_kit(check, folder, *needed, own->format, DEEPEST_FOLDER);
            const Binary *library = in_kit ? library_at(check, in_kit) : NULL;
            if (library)
                *LIST_ADD(check->scratch, found) = library;
            else
                report_library(check, name, *needed, origin);
        }
    }
    return found;
}

const RuleSet ami_library_rules = {.rules = RULES(&missing_library)};
