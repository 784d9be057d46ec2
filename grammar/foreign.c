/* Recognises other file formats by their first bytes. */
#include "grammar/foreign.h"

typedef struct {
    const char *start;
    const char *kind;
} Signature;

static const Signature archive_signatures[] = {
    {"PK\x03\x04", "a ZIP archive"},
    {"PK\x05\x06", "a ZIP archive"},
    {"\x1f\x8b", "a gzip archive"},
    {"7z\xbc\xaf", "a 7-Zip archive"},
    {"Rar!\x1a", "a RAR archive"},
    {"\xfd"
     "7zXZ",
     "an xz archive"},
};

static const Signature binary_signatures[] = {
    {"%PDF-", "a PDF document"},
    {"\xd0\xcf\x11\xe0", "a Microsoft Office document"},
    {"\x7f"
     "ELF",
     "a Linux executable"},
    {"\x89PNG", "a PNG image"},
};

static const Signature text_signatures[] = {
    {"version https://git-lfs", "a Git LFS pointer (run 'git lfs pull')"},
    {"<!doctype html", "an HTML page"},
    {"<html", "an HTML page"},
    {"<head", "an HTML page"},
    {"<!--", "an HTML page"},
    {"<?xml", "an XML document"},
    {"{\\rtf", "an RTF document"},
};

static const char *match(Str text, const Signature *signatures, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (str_starts_with(text, signatures[i].start))
            return signatures[i].kind;
    return NULL;
}

const char *foreign_archive_kind(Str bytes) {
    enum { TAR_MAGIC_AT = 257 };
    if (bytes.length > TAR_MAGIC_AT && str_starts_with(str_skip(bytes, TAR_MAGIC_AT), "ustar") &&
        str_has((Str){bytes.start, TAR_MAGIC_AT}, '\0'))
        return "a tar archive";
    return match(bytes, archive_signatures, COUNT_OF(archive_signatures));
}

const char *foreign_binary_kind(Str bytes) {
    /* In random data, one byte in nine is a control character. Damaged text has far fewer. */
    enum { SAMPLE = 4096, BYTES_PER_CONTROL = 16, FEW_CONTROLS = 8 };
    const char *kind = foreign_archive_kind(bytes);
    kind = kind ? kind : match(bytes, binary_signatures, COUNT_OF(binary_signatures));
    if (kind)
        return kind;
    Str sample = {bytes.start, bytes.length < SAMPLE ? bytes.length : SAMPLE};
    size_t controls = 0;
    for (size_t i = 0; i < sample.length; i++)
        controls += (unsigned char)sample.start[i] < ' ' && !is_blank(sample.start[i]) &&
                    sample.start[i] != '\n';
    bool binary = controls > FEW_CONTROLS && controls * BYTES_PER_CONTROL > sample.length;
    return binary && !str_find(sample, "[IBIS") ? "binary data" : NULL;
}

const char *foreign_text_kind(Str text) {
    while (text.length && (is_blank(text.start[0]) || text.start[0] == '\n'))
        text = str_skip(text, 1);
    return text.length ? match(text, text_signatures, COUNT_OF(text_signatures)) : "empty";
}
