/* Offsets and values are those of the ELF and PE/COFF specifications. */
#include "tests/generator/libraries.h"

#include <string.h>

enum { IMAGE_SIZE = 1024, NAMES_AT = 768 };

typedef struct {
    unsigned char bytes[IMAGE_SIZE];
    size_t names_end;
} Image;

static void put(Image *image, size_t offset, size_t value, size_t width) {
    for (size_t i = 0; i < width; i++, value >>= 8)
        image->bytes[offset + i] = (unsigned char)value;
}

static size_t put_name(Image *image, const char *name) {
    size_t offset = NAMES_AT + 1 + image->names_end;
    memcpy(image->bytes + offset, name, strlen(name) + 1);
    image->names_end += strlen(name) + 1;
    return offset;
}

void write_elf(FILE *out, const char *const *names) {
    enum { SECTION = 64, SYMBOL_SECTION = 128, NAME_SECTION = 192, SYMBOLS_AT = 256, SYMBOL = 24 };
    Image image = {{0x7f, 'E', 'L', 'F', 2, 1, 1}, 0};
    size_t count = 1; /* the first symbol is empty */
    for (; *names; names++, count++) {
        size_t symbol = SYMBOLS_AT + count * SYMBOL;
        put(&image, symbol, put_name(&image, *names) - NAMES_AT, 4);
        put(&image, symbol + 4, 0x12, 1); /* a global function */
        put(&image, symbol + 6, 1, 2);    /* defined here */
    }
    put(&image, 16, 3, 2); /* a shared object */
    put(&image, 40, SECTION, 8);
    put(&image, 58, SECTION, 2);
    put(&image, 60, 3, 2);
    put(&image, SYMBOL_SECTION + 4, 11, 4);
    put(&image, SYMBOL_SECTION + 24, SYMBOLS_AT, 8);
    put(&image, SYMBOL_SECTION + 32, count * SYMBOL, 8);
    put(&image, SYMBOL_SECTION + 40, 2, 4);
    put(&image, SYMBOL_SECTION + 56, SYMBOL, 8);
    put(&image, NAME_SECTION + 4, 3, 4);
    put(&image, NAME_SECTION + 24, NAMES_AT, 8);
    put(&image, NAME_SECTION + 32, IMAGE_SIZE - NAMES_AT, 8);
    fwrite(image.bytes, 1, IMAGE_SIZE, out);
}

void write_pe(FILE *out, const char *const *names) {
    write_pe_that_needs(out, names, "KERNEL32.dll");
}

void write_pe_that_needs(FILE *out, const char *const *names, const char *library) {
    enum { HEADER = 64, OPTIONAL = HEADER + 24, OPTIONAL_SIZE = 224 };
    enum {
        SECTION = OPTIONAL + OPTIONAL_SIZE,
        DIRECTORY = 512,
        POINTERS = 576,
        IMPORTS = 600,
        MAPPED_AT = 4096
    };
    const size_t shift = MAPPED_AT - DIRECTORY;
    Image image = {{'M', 'Z'}, 0};
    size_t count = 0;
    for (; names[count]; count++)
        put(&image, POINTERS + 4 * count, put_name(&image, names[count]) + shift, 4);
    put(&image, 60, HEADER, 4);
    put(&image, HEADER, 0x4550, 4);
    put(&image, HEADER + 6, 1, 2);
    put(&image, HEADER + 20, OPTIONAL_SIZE, 2);
    put(&image, OPTIONAL, 0x10b, 2); /* 32 bits */
    put(&image, OPTIONAL + 96, MAPPED_AT, 4);
    put(&image, OPTIONAL + 104, IMPORTS + shift, 4);
    put(&image, IMPORTS + 12, put_name(&image, library) + shift, 4);
    put(&image, SECTION + 12, MAPPED_AT, 4);
    put(&image, SECTION + 16, IMAGE_SIZE - DIRECTORY, 4);
    put(&image, SECTION + 20, DIRECTORY, 4);
    put(&image, DIRECTORY + 24, count, 4);
    put(&image, DIRECTORY + 32, POINTERS + shift, 4);
    fwrite(image.bytes, 1, IMAGE_SIZE, out);
}

static const char *const all_three[] = {"AMI_GetWave", "AMI_Init", "AMI_Close", NULL};

void write_whole_elf(FILE *out, const char *name) {
    (void)name;
    write_elf(out, all_three);
}

void write_whole_pe(FILE *out, const char *name) {
    (void)name;
    write_pe(out, all_three);
}

void write_debug_pe(FILE *out, const char *name) {
    (void)name;
    write_pe_that_needs(out, all_three, "MSVCR120D.dll");
}

void write_elf_without_getwave(FILE *out, const char *name) {
    (void)name;
    write_elf(out, all_three + 1);
}
