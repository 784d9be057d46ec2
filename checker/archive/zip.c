/* Parses the directory of a zip. Offsets and constants come from PKWARE's APPNOTE. */
#include "checker/archive/zip.h"

#include "checker/archive/name.h"
#include "grammar/base/label.h"
#include "grammar/base/limits.h"

enum {
    LOCAL_SIGNATURE = 0x04034b50,
    CENTRAL_SIGNATURE = 0x02014b50,
    END_SIGNATURE = 0x06054b50,
    END64_SIGNATURE = 0x06064b50,
    LOCATOR_SIGNATURE = 0x07064b50,
    LOCAL_SIZE = 30,
    CENTRAL_SIZE = 46,
    END_SIZE = 22,
    END64_SIZE = 56,
    LOCATOR_SIZE = 20,
    STORED = 0,
    DEFLATED = 8,
    MAX_DEFLATE_RATIO = 1032, /* the highest compression ratio that deflate can reach */
};

#define SEE_ZIP64 UINT32_MAX

typedef struct {
    Arena *arena;
    Str archive;
    ZipBudget *budget;
    uint64_t unclaimed; /* bytes not yet used by any member; overlapping members exhaust this */
} Zip;

static _Noreturn void refuse_damaged(const Zip *zip, const char *symptom) {
    escape_raise(zip->arena->escape, "the archive is damaged: %s", symptom);
}

static Str slice(const Zip *zip, Str whole, uint64_t offset, uint64_t length) {
    if (offset > whole.length || length > whole.length - offset)
        refuse_damaged(zip, "its directory points outside it");
    return (Str){whole.start + offset, (size_t)length};
}

static uint64_t number_at(const Zip *zip, Str whole, uint64_t offset, unsigned width) {
    Str bytes = slice(zip, whole, offset, width);
    uint64_t value = 0;
    while (width--)
        value = value << 8 | (unsigned char)bytes.start[width];
    return value;
}

/* Finds the end record. Only a comment and padding may follow it, which distinguishes it from the
 * end record of an inner zip earlier in the file. Any number of trailing zeros is allowed, because
 * tools pad to blocks of any size. */
static size_t find_end(const Zip *zip) {
    enum { COMMENT_LENGTH = 20, MAX_PADDING = 1024 };
    Str archive = zip->archive;
    size_t used = archive.length;
    while (used && !archive.start[used - 1])
        used--;
    for (size_t at = used; at-- && used - at <= END_SIZE + UINT16_MAX;) {
        if (archive.length - at < END_SIZE || number_at(zip, archive, at, 4) != END_SIGNATURE)
            continue;
        uint64_t end = at + END_SIZE + number_at(zip, archive, at + COMMENT_LENGTH, 2);
        if (end <= archive.length && end + MAX_PADDING >= used)
            return at;
    }
    if (str_starts_with(archive, "version https://git-lfs"))
        escape_raise(zip->arena->escape,
                     "this is a Git LFS pointer, not a zip; run 'git lfs pull'");
    escape_raise(zip->arena->escape, "%s",
                 str_starts_with(archive, "PK")
                     ? "the archive is cut off: it has no directory at its end; fetch it again"
                     : "this is not a zip archive");
}

typedef struct {
    uint64_t disk, count, length, offset;
    uint64_t ends_at;
} Directory;

static Directory find_directory(const Zip *zip) {
    Str archive = zip->archive;
    uint64_t end = find_end(zip);
    if (end < LOCATOR_SIZE || number_at(zip, archive, end - LOCATOR_SIZE, 4) != LOCATOR_SIGNATURE)
        return (Directory){
            number_at(zip, archive, end + 4, 2), number_at(zip, archive, end + 10, 2),
            number_at(zip, archive, end + 12, 4), number_at(zip, archive, end + 16, 4), end};
    /* In a self-extracting archive the stored offset of the Zip64 record is wrong. But the record
     * usually has its minimum size, so look directly before the locator first. */
    bool is_adjacent =
        end >= LOCATOR_SIZE + END64_SIZE &&
        number_at(zip, archive, end - LOCATOR_SIZE - END64_SIZE, 4) == END64_SIGNATURE;
    end = is_adjacent ? end - LOCATOR_SIZE - END64_SIZE
                      : number_at(zip, archive, end - LOCATOR_SIZE + 8, 8);
    if (number_at(zip, archive, end, 4) != END64_SIGNATURE)
        refuse_damaged(zip, "its Zip64 record is not where it should be");
    return (Directory){number_at(zip, archive, end + 16, 4), number_at(zip, archive, end + 32, 8),
                       number_at(zip, archive, end + 40, 8), number_at(zip, archive, end + 48, 8),
                       end};
}

enum { SIZE, PACKED_SIZE, HEADER_OFFSET, EXTENTS };

/* Returns the data of a member's extra field with this id. It is empty if there is none. */
static Str extra_field(const Zip *zip, Str extra, unsigned id) {
    enum { FIELD_HEADER = 4 };
    while (extra.length >= FIELD_HEADER &&
           number_at(zip, extra, 2, 2) <= extra.length - FIELD_HEADER) {
        Str field = slice(zip, extra, FIELD_HEADER, number_at(zip, extra, 2, 2));
        if (number_at(zip, extra, 0, 2) == id)
            return field;
        extra = str_skip(extra, FIELD_HEADER + field.length);
    }
    return NO_STR;
}

/* Sizes and offsets that do not fit in 32 bits are in an extra field, in the order of `extents`. */
static void read_zip64(const Zip *zip, Str extra, uint64_t extents[EXTENTS]) {
    enum { ZIP64_FIELD = 1 };
    Str field = extra_field(zip, extra, ZIP64_FIELD);
    for (size_t i = 0, used = 0; field.length && i < EXTENTS; i++)
        if (extents[i] == SEE_ZIP64)
            extents[i] = number_at(zip, field, 8 * used++, 8);
}

static uint32_t crc_of(Str bytes) {
    const uint32_t polynomial = 0xedb88320;
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < bytes.length; i++) {
        crc ^= (unsigned char)bytes.start[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1U ? polynomial : 0);
    }
    return ~crc;
}

/* The Unicode Path field holds the name in UTF-8. It is valid only if its CRC matches the plain
 * name, because an older tool may have renamed the member without updating the field. */
static Str best_name(const Zip *zip, Str raw_name, Str extra) {
    enum { UNICODE_PATH_FIELD = 0x7075, NAME_AT = 5 };
    Str field = extra_field(zip, extra, UNICODE_PATH_FIELD);
    bool is_current = field.length > NAME_AT && field.start[0] == 1 &&
                      number_at(zip, field, 1, 4) == crc_of(raw_name);
    return is_current ? str_skip(field, NAME_AT) : raw_name;
}

static void check_readable(const Zip *zip, Str name, uint64_t flags, uint64_t method) {
    enum { ENCRYPTED = 1 << 0 | 1 << 6 };
    static const char *const methods[] = {[9] = " (Deflate64)",
                                          [12] = " (bzip2)",
                                          [14] = " (LZMA)",
                                          [93] = " (Zstandard)",
                                          [95] = " (xz)"};
    if (flags & ENCRYPTED)
        escape_raise(zip->arena->escape,
                     "%s is encrypted; unpack the archive with its password, and check the folder",
                     QUOTED(name));
    if (method != STORED && method != DEFLATED)
        escape_raise(zip->arena->escape,
                     "%s is packed by method %u%s, and only deflate can be read; unpack the "
                     "archive, and check the folder",
                     QUOTED(name), (unsigned)method,
                     method < COUNT_OF(methods) && methods[method] ? methods[method] : "");
}

static void charge_budget(Zip *zip, Str name, const uint64_t extents[EXTENTS], bool is_deflated) {
    if (extents[SIZE] > MAX_MEMBER_BYTES)
        escape_raise(zip->arena->escape,
                     "%s is larger than %d MiB, the limit for a member of a zip", QUOTED(name),
                     MAX_MEMBER_BYTES >> 20);
    if (extents[SIZE] > zip->budget->bytes)
        escape_raise(zip->arena->escape,
                     "the members add up to more than %d GiB, the limit for a zip",
                     MAX_ARCHIVE_GIB);
    if (extents[PACKED_SIZE] > zip->unclaimed)
        refuse_damaged(zip, "its members overlap, or are larger than the archive");
    if (is_deflated ? extents[SIZE] > MAX_DEFLATE_RATIO * extents[PACKED_SIZE]
                    : extents[SIZE] != extents[PACKED_SIZE])
        refuse_damaged(
            zip, arena_format(zip->arena, "%s cannot have the size that is stated", QUOTED(name)));
    zip->budget->bytes -= extents[SIZE];
    zip->unclaimed -= extents[PACKED_SIZE];
}

/* The sizes come from the directory, because the local header has none if a data descriptor follows
 * the data. */
static Str packed_bytes(const Zip *zip, Str raw_name, const uint64_t extents[EXTENTS]) {
    Str header = slice(zip, zip->archive, extents[HEADER_OFFSET], LOCAL_SIZE);
    Str rest = str_between(str_end(header), str_end(zip->archive));
    if (number_at(zip, header, 0, 4) != LOCAL_SIGNATURE)
        refuse_damaged(zip, "a member is not where its directory says");
    Str name = slice(zip, rest, 0, number_at(zip, header, 26, 2));
    if (!str_equal(name, raw_name) &&
        !str_equal(member_name(zip->arena, name), member_name(zip->arena, raw_name)))
        refuse_damaged(zip, "a member's name differs from its name in the directory");
    return slice(zip, rest, name.length + number_at(zip, header, 28, 2), extents[PACKED_SIZE]);
}

static ZipMember take_member(Zip *zip, Str *directory) {
    enum { UNIX = 3, KIND_SHIFT = 28, LINK = 0xa };
    Str entry = slice(zip, *directory, 0, CENTRAL_SIZE);
    if (number_at(zip, entry, 0, 4) != CENTRAL_SIGNATURE)
        refuse_damaged(zip, "its directory cannot be read");
    Str raw_name = slice(zip, *directory, CENTRAL_SIZE, number_at(zip, entry, 28, 2));
    Str extra =
        slice(zip, *directory, CENTRAL_SIZE + raw_name.length, number_at(zip, entry, 30, 2));
    Str comment = slice(zip, *directory, CENTRAL_SIZE + raw_name.length + extra.length,
                        number_at(zip, entry, 32, 2));
    *directory = str_between(str_end(comment), str_end(*directory));
    Str name = best_name(zip, raw_name, extra);
    ZipMember member = {.name = member_name(zip->arena, name)};
    member.is_folder = str_ends_with(name, "/") || str_ends_with(name, "\\");
    member.is_link =
        number_at(zip, entry, 5, 1) == UNIX && number_at(zip, entry, 38, 4) >> KIND_SHIFT == LINK;
    uint64_t extents[EXTENTS] = {number_at(zip, entry, 24, 4), number_at(zip, entry, 20, 4),
                                 number_at(zip, entry, 42, 4)};
    read_zip64(zip, extra, extents);
    uint64_t method = number_at(zip, entry, 10, 2);
    check_readable(zip, member.name, number_at(zip, entry, 8, 2), method);
    bool is_deflated = method == DEFLATED && extents[PACKED_SIZE];
    charge_budget(zip, member.name, extents, is_deflated);
    member.packed = (Packed){packed_bytes(zip, raw_name, extents), is_deflated,
                             (uint32_t)number_at(zip, entry, 16, 4), (size_t)extents[SIZE]};
    return member;
}

ZipMembers zip_list(Arena *arena, Str archive, ZipBudget *budget) {
    Zip zip = {arena, archive, budget, archive.length};
    Directory directory = find_directory(&zip);
    if (directory.disk)
        escape_raise(arena->escape, "this is one part of a split archive; join the parts first");
    Str rest = slice(&zip, archive, directory.offset, directory.length);
    uint64_t stated_end = directory.offset + directory.length;
    /* In a self-extracting archive, all offsets are shifted by the size of the extractor. */
    if (stated_end < directory.ends_at && !str_starts_with(archive, "PK")) {
        zip.archive = str_skip(archive, (size_t)(directory.ends_at - stated_end));
        rest = slice(&zip, zip.archive, directory.offset, directory.length);
    } else if (stated_end != directory.ends_at)
        refuse_damaged(&zip, "bytes have been lost or added, as by a transfer in text mode");
    ZipMembers members = {0};
    while (rest.length) {
        if (!budget->members--)
            escape_raise(arena->escape, "the archive has more than %d members, which is the limit",
                         MAX_MEMBERS);
        ZipMember member = take_member(&zip, &rest);
        *LIST_ADD(arena, members) = member;
    }
    /* Without Zip64, some tools let the count wrap. */
    if ((uint16_t)members.count != (uint16_t)directory.count && directory.count != UINT16_MAX)
        refuse_damaged(&zip, "its directory does not have the stated number of members");
    return members;
}
