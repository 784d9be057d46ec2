/* Checks the libraries that an executable needs in order to load. */
#include "rules/ami/libraries.h"

#include "checker/os/glob.h"
#include "checker/os/path.h"
#include "checker/readers/attachment.h"

RULE(missing_library, 9366, "ami/missing-library", WARNING,
     "An executable needs a library that users may not have",
     "Its imports (PE) or DT_NEEDED entries (ELF) name a library that is not part of the system, "
     "and that the loader will not find in the kit. On Linux the loader looks only in the folders "
     "of RPATH or RUNPATH, and of those only the ones that start with $ORIGIN move with the kit. A "
     "library of another word size or processor does not count. A debug runtime exists only where "
     "the compiler is installed. A runtime that users can download and install is a note.",
     .effect = EFFECT_REFUSAL);

typedef enum { OF_SYSTEM, DEBUG_RUNTIME, REDISTRIBUTABLE, UNKNOWN_LIBRARY } Origin;

/* The first matching pattern is used. PE patterns are in lower case, without ".dll". */
static const struct {
    BinaryFormat format;
    Origin origin;
    const char *patterns;
} known[] = {
    {BINARY_PE, OF_SYSTEM,
     "api-ms-win-* ext-ms-win-* advapi32 authz avrt bcrypt bcryptprimitives cabinet cfgmgr32 "
     "combase comctl32 comdlg32 credui crypt32 cryptbase cryptsp cryptui d2d1 d3d9 d3d11 d3d12 "
     "dbgcore dbghelp dhcpcsvc dnsapi dwmapi dwrite dxgi gdi32 gdiplus glu32 hid imagehlp imm32 "
     "iphlpapi kernel32 kernelbase mpr mscoree msi msimg32 msvcp_win msvcrt mswsock ncrypt "
     "netapi32 netutils normaliz nsi ntdll odbc32 ole32 oleacc oleaut32 oledlg opengl32 pdh "
     "powrprof profapi propsys psapi rpcrt4 sechost secur32 setupapi shcore shell32 shlwapi "
     "sspicli ucrtbase urlmon user32 userenv usp10 uxtheme version wer wevtapi win32u "
     "windowscodecs winhttp wininet winmm winscard winspool.drv wintrust winusb wlanapi wldap32 "
     "ws2_32 wsock32 wtsapi32 xmllite"},
    {BINARY_PE, DEBUG_RUNTIME,
     "msvcr*d msvcp*d msvcp*d_* vcruntime*d vcomp*d concrt*d mfc*d ucrtbased"},
    {BINARY_PE, REDISTRIBUTABLE, "msvcr* msvcp* vcruntime* vcomp* concrt* mfc*"},
    {BINARY_ELF, OF_SYSTEM,
     "ld-*.so* ld64.so* ld.so* libc.so* libm.so* libmvec.so* libdl.so* libpthread.so* librt.so* "
     "libutil.so* libanl.so* linux-vdso.so* "
     "libresolv.so* libgcc_s.so* libstdc++.so.6* libz.so*"},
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
    *binary =
        binary_read(check->scratch,
                    attachment_read(check->file->library->mounts, check->scratch, path, 0), "AMI_");
    binary->exports = copied(check->arena, binary->exports);
    binary->needed = copied(check->arena, binary->needed);
    binary->rpath = arena_str(check->arena, binary->rpath);
    binary->runpath = arena_str(check->arena, binary->runpath);
    binary->glibc = arena_str(check->arena, binary->glibc);
    return binary;
}

/* A loaded executable or library. `loader` is the first binary that needed it, or null. */
typedef struct Loaded Loaded;
struct Loaded {
    const Binary *binary;
    Str folder;
    const Loaded *loader;
};

typedef struct {
    Check *check;
    const Loaded *dependent;
    Str name;
    const char *found;        /* where the loader finds it */
    const char *incompatible; /* a file with that name that the loader skips */
    bool lies_outside;        /* it is found outside this file's folder, and so is not opened */
} Search;

static bool fits(const Binary *library, const Binary *dependent) {
    return library->format == dependent->format && library->bits == dependent->bits &&
           (!library->processor || !dependent->processor ||
            library->processor == dependent->processor);
}

static void look_in(Search *search, Str folder) {
    Check *check = search->check;
    const Mounts *mounts = check->file->library->mounts;
    if (search->found || search->lies_outside)
        return;
    const char *path = path_join(check->scratch, folder, search->name);
    /* Record the path, so that a commit that adds or deletes the file affects this model. */
    resolver_note(&check->resolver, path);
    if (!path_is_inside(folder, path_folder(str_of(check->file->path)))) {
        search->lies_outside =
            mounts_hold(mounts, folder) == mounts_hold(mounts, str_of(check->file->path)) &&
            mounts_inspect(mounts, path).type == PATH_FILE;
        return;
    }
    StrList names =
        listing_spellings(resolver_list(&check->resolver, folder), check->scratch, search->name);
    FOR_EACH (const Str, name, names) {
        if (search->dependent->binary->format == BINARY_ELF && !str_equal(*name, search->name))
            continue;
        const char *relative =
            path_relative(check->scratch, str_of(path_join(check->scratch, folder, *name)),
                          path_folder(str_of(check->file->path)));
        path = resolver_find(&check->resolver, check->file->path, str_of(relative), false).path;
        if (path && fits(library_at(check, path), search->dependent->binary))
            search->found = path;
        else if (path)
            search->incompatible = path;
    }
}

/* Only a folder that starts with $ORIGIN, the folder of the library itself, is in the kit. */
static void look_in_folders(Search *search, const Loaded *owner, Str folders) {
    static const char *const origins[] = {"$ORIGIN", "${ORIGIN}"};
    while (folders.length) {
        Str rest = str_next_part(&folders, ':');
        Str first = str_next_part(&rest, '/');
        for (size_t i = 0; i < COUNT_OF(origins); i++)
            if (str_is_exactly(first, origins[i]))
                look_in(search, str_of(path_plain(search->check->scratch, owner->folder, rest)));
    }
}

/* Follows the search order of ld.so(8). A name with '/' is a path. RUNPATH applies only to a
 * library's direct dependencies. Without RUNPATH, the loader uses the library's RPATH, and then the
 * RPATH of each library that led to it. */
static void search_like_loader(Search *search) {
    const Loaded *dependent = search->dependent;
    if (str_has(search->name, '/')) {
        Str folder = path_folder(search->name);
        search->name = path_name(search->name);
        look_in_folders(search, dependent, folder);
    } else if (dependent->binary->runpath.length) {
        look_in_folders(search, dependent, dependent->binary->runpath);
    } else {
        for (const Loaded *each = dependent; each; each = each->loader)
            if (!each->binary->runpath.length)
                look_in_folders(search, each, each->binary->rpath);
    }
}

/* A kit keeps its libraries beside the executable or in a folder below it, such as lib/x64. */
static void look_below(Search *search, Str folder, int depth) {
    Check *check = search->check;
    look_in(search, folder);
    FOR_EACH (const Str, name, resolver_list(&check->resolver, folder)->names) {
        if (search->found || !depth || name->start[0] == '.')
            continue;
        const char *inner = path_join(check->scratch, folder, *name);
        PathInfo info = mounts_inspect(check->file->library->mounts, inner);
        if (info.type == PATH_FOLDER && !info.is_link)
            look_below(search, str_of(inner), depth - 1);
    }
}

static const char *linker_option(Arena *arena, Str from, Str folder) {
    Str relative = str_of(path_relative(arena, folder, from));
    relative.length -= str_ends_with(relative, "/");
    return arena_format(arena, "-Wl,-rpath,'$ORIGIN%s%s'", relative.length ? "/" : "",
                        PLAIN(relative));
}

/* `in_kit` is the result of searching the kit, including folders that the loader does not
 * search. */
static void report_library(Str name, Str needed, Origin origin, const Search *in_kit) {
    Check *check = in_kit->check;
    const Loaded *dependent = in_kit->dependent;
    const char *what = "neither in the kit nor part of the system";
    const char *help = "put it beside the executable, or link it statically";
    if (in_kit->found) {
        what = "in the kit, but not where the loader looks";
        help = arena_format(
            check->scratch, "link %s with %s, or link it statically",
            dependent->loader ? "the library that needs it" : "the executable",
            linker_option(check->scratch, dependent->folder, path_parent(str_of(in_kit->found))));
    } else if (in_kit->incompatible) {
        what = "in the kit, but not built for the same system";
        help = arena_format(check->scratch, "ship a %d-bit %s build of it%s%s",
                            dependent->binary->bits,
                            dependent->binary->format == BINARY_PE ? "Windows" : "ELF",
                            dependent->binary->processor ? " for " : "",
                            dependent->binary->processor ? dependent->binary->processor : "");
    } else if (origin == DEBUG_RUNTIME) {
        what = "a debug runtime";
        help = "ship a release build";
    } else if (origin == REDISTRIBUTABLE) {
        what = "a runtime that users must install";
        help = "link it statically, or name it in the kit's notes";
    } else if (dependent->binary->format == BINARY_ELF) {
        help = "put it beside the executable and link with -Wl,-rpath,'$ORIGIN', or link it "
               "statically";
    }
    Finding *finding = report(check, &missing_library, name, "%s needs %s, which is %s",
                              QUOTED(name), QUOTED(needed), what);
    set_severity(finding, origin == REDISTRIBUTABLE ? NOTE : WARNING);
    add_help(finding, "%s", help);
    set_subject(finding, needed);
    shares(finding, (Datum){NULL, DATUM_LIBRARY, needed});
}

/* Returns the path of a needed library in the kit, or null. Reports a library that will not
 * load. */
static const char *find_needed(Check *check, Str name, Str top, const Loaded *dependent,
                               Str needed) {
    enum { MAX_FOLDER_DEPTH = 2 };
    Origin origin = origin_of(check->scratch, dependent->binary->format, needed);
    if (origin == OF_SYSTEM)
        return NULL;
    Search by_loader = {check, dependent, .name = needed};
    /* On Windows the simulator chooses the search path, so any folder of the kit is accepted. */
    if (dependent->binary->format == BINARY_PE)
        look_below(&by_loader, top, MAX_FOLDER_DEPTH);
    else
        search_like_loader(&by_loader);
    if (by_loader.found || by_loader.lies_outside)
        return by_loader.found;
    Search in_kit = {check, dependent, path_name(needed), .incompatible = by_loader.incompatible};
    if (dependent->binary->format == BINARY_ELF) {
        look_below(&in_kit, top, MAX_FOLDER_DEPTH);
        look_below(&in_kit, path_parent(str_of(check->file->path)), MAX_FOLDER_DEPTH);
    }
    report_library(name, needed, origin, &in_kit);
    return in_kit.found;
}

Binaries check_needed_libraries(Check *check, Str name, const char *path) {
    Str top = path_parent(str_of(path));
    Binaries found = {0};
    Map seen = {0};
    LIST(const Loaded *) queue = {0};
    *LIST_ADD(check->scratch, queue) = arena_copy(
        check->scratch, &(Loaded){library_at(check, path), top, NULL}, 1, sizeof(Loaded));
    for (size_t i = 0; i < queue.count; i++) {
        const Loaded *dependent = queue.items[i];
        FOR_EACH (const Str, needed, dependent->binary->needed) {
            const char *in_kit = set_add(check->scratch, &seen, *needed)
                                     ? find_needed(check, name, top, dependent, *needed)
                                     : NULL;
            if (!in_kit)
                continue;
            Loaded *loaded = NEW(check->scratch, Loaded);
            *loaded = (Loaded){library_at(check, in_kit), path_parent(str_of(in_kit)), dependent};
            *LIST_ADD(check->scratch, queue) = loaded;
            *LIST_ADD(check->scratch, found) = loaded->binary;
        }
    }
    return found;
}

const RuleSet ami_library_rules = {.rules = RULES(&missing_library)};
