/* Reads the exports and dependencies of an ELF or PE library. Offsets and values are from the ELF
 * and PE/COFF specifications. */
#include "checker/readers/binary.h"

enum { MAX_NAME_LENGTH = 512, MAX_SEARCH_PATH = 4096 };

typedef struct {
    Arena *arena;
    Str bytes;
    const char *filter;
    bool is_big_endian;
    bool has_overrun;
    Binary binary;
} Reader;

/* Past the end of the file, returns 0 and sets has_overrun. Every loop over a table stops at an
 * overrun. */
static uint64_t read_number(Reader *reader, uint64_t offset, unsigned width) {
    if (offset > reader->bytes.length || reader->bytes.length - offset < width) {
        reader->has_overrun = true;
        return 0;
    }
    uint64_t value = 0;
    for (unsigned i = 0; i < width; i++)
        value = value << 8 |
                (unsigned char)
                    reader->bytes.start[offset + (reader->is_big_endian ? i : width - 1 - i)];
    return value;
}

static Str text_at(Reader *reader, uint64_t offset, size_t limit) {
    size_t length = 0;
    while (length < limit && read_number(reader, offset + length, 1))
        length++;
    return length ? (Str){reader->bytes.start + offset, length} : NO_STR;
}

static Str name_at(Reader *reader, uint64_t offset) {
    return text_at(reader, offset, MAX_NAME_LENGTH);
}

static void add_export(Reader *reader, uint64_t offset) {
    Str name = name_at(reader, offset);
    if (str_find(name, reader->filter))
        *LIST_ADD(reader->arena, reader->binary.exports) = name;
}

static void add_needed(Reader *reader, uint64_t offset) {
    enum { MAX_NEEDED = 1000 }; /* a large program has about a hundred */
    Str name = name_at(reader, offset);
    if (name.length && reader->binary.needed.count < MAX_NEEDED)
        *LIST_ADD(reader->arena, reader->binary.needed) = name;
}

static const char *processor_of(BinaryFormat format, uint64_t machine) {
    static const struct {
        uint64_t in_elf, in_pe;
        const char *name;
    } processors[] = {
        {3, 0x14c, "x86"}, {62, 0x8664, "x86-64"}, {40, 0x1c4, "ARM"}, {183, 0xaa64, "ARM64"}};
    for (size_t i = 0; i < COUNT_OF(processors); i++)
        if (machine == (format == BINARY_ELF ? processors[i].in_elf : processors[i].in_pe))
            return processors[i].name;
    return NULL;
}

/* The offsets of the ELF fields that are used, for one word size. */
typedef struct {
    unsigned word;
    unsigned segments, segment_size, segment_count; /* in the file header */
    unsigned sections, section_size, section_count;
    unsigned segment_offset, segment_address, segment_length;
    unsigned section_offset, section_length, section_link;
    unsigned symbol_size, symbol_info, symbol_section;
} ElfLayout;

static const ElfLayout elf32 = {4, 28, 42, 44, 32, 46, 48, 4, 8, 16, 16, 20, 24, 16, 12, 14};
static const ElfLayout elf64 = {8, 32, 54, 56, 40, 58, 60, 8, 16, 32, 24, 32, 40, 24, 4, 6};

static void read_symbols(Reader *reader, const ElfLayout *elf, uint64_t table, uint64_t count,
                         uint64_t names) {
    enum { BINDING_SHIFT = 4, VISIBILITY = 3, INTERNAL = 1, HIDDEN = 2 };
    reader->binary.state = EXPORTS_READ;
    for (uint64_t i = 0; i < count && !reader->has_overrun; i++) {
        uint64_t symbol = table + i * elf->symbol_size;
        bool is_local = !(read_number(reader, symbol + elf->symbol_info, 1) >> BINDING_SHIFT);
        bool is_imported = !read_number(reader, symbol + elf->symbol_section, 2);
        uint64_t visibility = read_number(reader, symbol + elf->symbol_info + 1, 1) & VISIBILITY;
        if (!is_local && !is_imported && visibility != INTERNAL && visibility != HIDDEN)
            add_export(reader, names + read_number(reader, symbol, 4));
    }
}

static void read_elf_sections(Reader *reader, const ElfLayout *elf) {
    enum { TYPE = 4, DYNAMIC_SYMBOLS = 11 };
    uint64_t first = read_number(reader, elf->sections, elf->word);
    uint64_t size = read_number(reader, elf->section_size, 2);
    uint64_t count = read_number(reader, elf->section_count, 2);
    for (uint64_t i = 0; first && i < count && !reader->has_overrun; i++) {
        uint64_t section = first + i * size;
        if (read_number(reader, section + TYPE, 4) != DYNAMIC_SYMBOLS)
            continue;
        uint64_t names = first + read_number(reader, section + elf->section_link, 4) * size;
        read_symbols(reader, elf, read_number(reader, section + elf->section_offset, elf->word),
                     read_number(reader, section + elf->section_length, elf->word) /
                         elf->symbol_size,
                     read_number(reader, names + elf->section_offset, elf->word));
        return;
    }
}

enum { LOADED = 1, DYNAMIC = 2 }; /* types of segments */
enum {
    NEEDED = 1,
    HASH = 4,
    NAMES = 5,
    SYMBOLS = 6,
    NAMES_SIZE = 10,
    RPATH = 15,
    RUNPATH = 29,
    GNU_HASH = 0x6ffffef5
}; /* dynamic tags */

/* Returns the file offset of an address. If `address` is 0, returns the offset of the first segment
 * of this type. */
static uint64_t segment_offset(Reader *reader, const ElfLayout *elf, unsigned type,
                               uint64_t address) {
    uint64_t first = read_number(reader, elf->segments, elf->word);
    uint64_t count = read_number(reader, elf->segment_count, 2);
    for (uint64_t i = 0; first && i < count && !reader->has_overrun; i++) {
        uint64_t segment = first + i * read_number(reader, elf->segment_size, 2);
        uint64_t into =
            address ? address - read_number(reader, segment + elf->segment_address, elf->word) : 0;
        if (read_number(reader, segment, 4) == type &&
            into < read_number(reader, segment + elf->segment_length, elf->word))
            return read_number(reader, segment + elf->segment_offset, elf->word) + into;
    }
    return 0;
}

/* A GNU hash table does not store the number of symbols. The last symbol is at the end of the chain
 * that starts last. */
static uint64_t count_by_gnu_hash(Reader *reader, const ElfLayout *elf, uint64_t table) {
    enum { UNHASHED = 4, FILTER_WORDS = 8, HEADER = 16 };
    uint64_t bucket_count = read_number(reader, table, 4);
    uint64_t unhashed = read_number(reader, table + UNHASHED, 4);
    uint64_t buckets = table + HEADER + read_number(reader, table + FILTER_WORDS, 4) * elf->word;
    uint64_t last = 0;
    for (uint64_t i = 0; i < bucket_count && !reader->has_overrun; i++) {
        uint64_t start = read_number(reader, buckets + 4 * i, 4);
        last = start > last ? start : last;
    }
    if (last < unhashed)
        return unhashed;
    while (!reader->has_overrun &&
           !(read_number(reader, buckets + 4 * (bucket_count + last - unhashed), 4) & 1))
        last++;
    return last + 1;
}

/* Returns the value of the dynamic section's first entry with this tag, or 0. */
static uint64_t dynamic_value(Reader *reader, const ElfLayout *elf, uint64_t tag) {
    for (uint64_t entry = segment_offset(reader, elf, DYNAMIC, 0);
         entry && read_number(reader, entry, elf->word); entry += 2ULL * elf->word)
        if (read_number(reader, entry, elf->word) == tag)
            return read_number(reader, entry + elf->word, elf->word);
    return 0;
}

/* Returns the file offset of the table that the dynamic entry with this tag points to, or 0. */
static uint64_t dynamic_table(Reader *reader, const ElfLayout *elf, uint64_t tag) {
    uint64_t address = dynamic_value(reader, elf, tag);
    return address ? segment_offset(reader, elf, LOADED, address) : 0;
}

static bool is_newer(Str version, Str other) {
    while (version.length && other.length) {
        Str parts[] = {str_next_part(&version, '.'), str_next_part(&other, '.')};
        if (!str_equal(parts[0], parts[1]))
            return parts[0].length == parts[1].length ? str_compare(&parts[0], &parts[1]) > 0
                                                      : parts[0].length > parts[1].length;
    }
    return version.length > 0;
}

/* Reads the needed libraries, the search paths and the glibc version. The versions of imported
 * symbols are in the dynamic string table. */
static void read_elf_needs(Reader *reader, const ElfLayout *elf) {
    static const char prefix[] = "GLIBC_";
    uint64_t names = dynamic_table(reader, elf, NAMES);
    for (uint64_t entry = segment_offset(reader, elf, DYNAMIC, 0);
         names && read_number(reader, entry, elf->word); entry += 2ULL * elf->word) {
        uint64_t tag = read_number(reader, entry, elf->word);
        uint64_t name = names + read_number(reader, entry + elf->word, elf->word);
        if (tag == NEEDED)
            add_needed(reader, name);
        else if (tag == RPATH || tag == RUNPATH)
            *(tag == RPATH ? &reader->binary.rpath : &reader->binary.runpath) =
                text_at(reader, name, MAX_SEARCH_PATH);
    }
    uint64_t size = names ? dynamic_value(reader, elf, NAMES_SIZE) : 0;
    for (uint64_t at = 0; at < size && !reader->has_overrun;) {
        Str name = name_at(reader, names + at);
        Str version = str_skip(name, sizeof prefix - 1);
        if (str_starts_with(name, prefix) && version.length && is_digit(version.start[0]) &&
            is_newer(version, reader->binary.glibc))
            reader->binary.glibc = version;
        at += name.length + 1;
    }
}

/* Reads the symbols through the dynamic segment, as the loader does. This works even if the section
 * headers are stripped. */
static void read_elf_segments(Reader *reader, const ElfLayout *elf) {
    uint64_t symbols = dynamic_table(reader, elf, SYMBOLS);
    uint64_t names = dynamic_table(reader, elf, NAMES);
    uint64_t gnu_hash = dynamic_table(reader, elf, GNU_HASH);
    uint64_t hash = dynamic_table(reader, elf, HASH);
    if (symbols && names && (hash || gnu_hash))
        read_symbols(reader, elf, symbols,
                     gnu_hash ? count_by_gnu_hash(reader, elf, gnu_hash)
                              : read_number(reader, hash + 4, 4),
                     names);
}

static bool read_elf(Reader *reader) {
    enum { MAGIC = 0x464c457f, CLASS = 4, BYTE_ORDER_MARK = 5, HIGH_BYTE_FIRST = 2, MACHINE = 18 };
    uint64_t word_class = read_number(reader, CLASS, 1);
    if (read_number(reader, 0, 4) != MAGIC || (word_class != 1 && word_class != 2))
        return false;
    const ElfLayout *elf = word_class == 1 ? &elf32 : &elf64;
    reader->binary.format = BINARY_ELF;
    reader->binary.bits = 8 * (int)elf->word;
    reader->is_big_endian = read_number(reader, BYTE_ORDER_MARK, 1) == HIGH_BYTE_FIRST;
    if (reader->bytes.length < elf->section_count + 2)
        return true;
    reader->binary.processor = processor_of(BINARY_ELF, read_number(reader, MACHINE, 2));
    read_elf_needs(reader, elf);
    read_elf_sections(reader, elf);
    if (reader->binary.state != EXPORTS_READ)
        read_elf_segments(reader, elf);
    return true;
}

enum { PE_OPTIONAL_HEADER = 24 };

enum { SECTION_COUNT = 6, ADDRESS = 12, LENGTH = 16, OFFSET = 20, MAX_SECTIONS = 96 };

/* Returns the file offset of a section header, or 0 after the last section. */
static uint64_t pe_section(Reader *reader, uint64_t header, uint64_t index) {
    enum { OPTIONAL_SIZE = 20, SIZE = 40 };
    if (index >= read_number(reader, header + SECTION_COUNT, 2) || index >= MAX_SECTIONS)
        return 0;
    return header + PE_OPTIONAL_HEADER + read_number(reader, header + OPTIONAL_SIZE, 2) +
           index * SIZE;
}

static uint64_t pe_offset(Reader *reader, uint64_t header, uint64_t address) {
    for (uint64_t i = 0; pe_section(reader, header, i); i++) {
        uint64_t section = pe_section(reader, header, i);
        uint64_t into = address - read_number(reader, section + ADDRESS, 4);
        if (into < read_number(reader, section + LENGTH, 4))
            return read_number(reader, section + OFFSET, 4) + into;
    }
    return address; /* in the headers, an address is equal to its file offset */
}

/* Windows does not load a DLL in which any section is truncated. */
static void check_pe_sections(Reader *reader, uint64_t header) {
    for (uint64_t i = 0; pe_section(reader, header, i); i++) {
        uint64_t section = pe_section(reader, header, i);
        uint64_t length = read_number(reader, section + LENGTH, 4);
        if (length && read_number(reader, section + OFFSET, 4) + length > reader->bytes.length)
            reader->has_overrun = true;
    }
}

static void read_pe_imports(Reader *reader, uint64_t header, uint64_t address) {
    enum { NAME = 12, ENTRY_SIZE = 20 };
    for (uint64_t entry = address ? pe_offset(reader, header, address) : 0;
         entry && read_number(reader, entry + NAME, 4); entry += ENTRY_SIZE)
        add_needed(reader, pe_offset(reader, header, read_number(reader, entry + NAME, 4)));
}

static bool read_pe(Reader *reader) {
    enum { DOS_MAGIC = 0x5a4d, POINTER = 0x3c, MAGIC = 0x4550, PE32 = 0x10b, PE32_PLUS = 0x20b };
    enum {
        MACHINE = 4,
        EXPORTS_32 = 96,
        EXPORTS_64 = 112,
        IMPORTS_AFTER = 8,
        NAME_COUNT = 24,
        NAME_TABLE = 32
    };
    uint64_t header = read_number(reader, POINTER, 4);
    uint64_t kind = read_number(reader, header + PE_OPTIONAL_HEADER, 2);
    if (read_number(reader, 0, 2) != DOS_MAGIC || read_number(reader, header, 4) != MAGIC ||
        (kind != PE32 && kind != PE32_PLUS))
        return false;
    reader->binary.format = BINARY_PE;
    reader->binary.bits = kind == PE32 ? 32 : 64;
    reader->binary.processor = processor_of(BINARY_PE, read_number(reader, header + MACHINE, 2));
    if (!read_number(reader, header + SECTION_COUNT, 2))
        return true;
    reader->binary.state = EXPORTS_READ;
    uint64_t tables = header + PE_OPTIONAL_HEADER + (kind == PE32 ? EXPORTS_32 : EXPORTS_64);
    check_pe_sections(reader, header);
    read_pe_imports(reader, header, read_number(reader, tables + IMPORTS_AFTER, 4));
    uint64_t address = read_number(reader, tables, 4);
    if (!address)
        return true;
    uint64_t directory = pe_offset(reader, header, address);
    uint64_t count = read_number(reader, directory + NAME_COUNT, 4);
    uint64_t names = pe_offset(reader, header, read_number(reader, directory + NAME_TABLE, 4));
    for (uint64_t i = 0; i < count && !reader->has_overrun; i++)
        add_export(reader, pe_offset(reader, header, read_number(reader, names + 4 * i, 4)));
    return true;
}

Binary binary_read(Arena *arena, Str bytes, const char *filter) {
    Reader reader = {arena, bytes, filter, .binary = {.state = EXPORTS_ABSENT, .glibc = NO_STR}};
    if ((read_elf(&reader) || read_pe(&reader)) && reader.has_overrun)
        reader.binary.state = EXPORTS_CUT_SHORT;
    return reader.binary;
}
