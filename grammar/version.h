/* IBIS versions, written as ten times their number (51 is 5.1), and the limits of each. */
#pragma once

#include "grammar/base/label.h"

enum { NEWEST_FULLY_KNOWN_VERSION = 72, PARTLY_KNOWN_VERSION = 80 };

typedef enum {
    LIMIT_LINE,
    LIMIT_FILE_STEM,
    LIMIT_NAME, /* the name of a model or signal */
    LIMIT_PIN,
    LIMIT_TABLE_ROWS,
    LIMIT_WAVEFORM_ROWS,
    LIMIT_KINDS,
} LimitKind;

extern const char ibis_versions[];

int version_of(Str word); /* 0 if the word is not an IBIS version */
Label version_label(int version);
#define VERSION(version) (version_label(version).text)

size_t version_limit(int version, LimitKind kind);

/* Returns the last version with the same major number; from 6.0 on, returns `version` itself.
 * ibischk checks 4.0 as 4.2, so something that only the later version allows is a warning here. */
int version_generation(int version);

/* Returns whether a feature that was added in version `since` may be used. Before 4.0, only the
 * major version is compared. */
bool version_allows(int version, int since);

typedef enum {
    FILE_IBS,
    FILE_PKG,
    FILE_EBD,
    FILE_IMS,
    FILE_EMD,
    FILE_EMS,
    FILE_AMI,
    FILE_KINDS
} FileKind;

const char *file_kind_name(FileKind kind); /* its extension, without the dot */
FileKind file_kind_of(Str path);           /* FILE_KINDS if the extension is not one of IBIS */
