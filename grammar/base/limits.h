/* Limits on the size of the input. Each is far above real use; docs/usage.md lists them. */
#pragma once

enum {
    MAX_FILE_BYTES = 1 << 30,
    MAX_LINE_BYTES = 1 << 20,
    MAX_NESTING = 100,        /* depth of forks, AMI branches and a zip's folders */
    MAX_REFERENCE_CHAIN = 32, /* chain of boards, modules or included netlists */
    MAX_FINDINGS = 100000,    /* in one file */
    MAX_ROW_FAULTS = 10000,   /* listed faults of one kind; the rest are only counted */
    MAX_SUBMODELS = 100,      /* per model; all their clamps are summed for that model */
    MAX_SUBMODEL_ROWS = 1000, /* rows of a submodel's clamp table; IBIS allows 100 */
    /* The limits for a zip. The totals include the zips inside it. */
    MAX_MEMBER_BYTES = 512 << 20,
    MAX_ARCHIVE_GIB = 2, /* total unpacked size of all members */
    MAX_MEMBERS = 100000,
    MAX_MEMBER_NAME = 1024,
    MAX_ARCHIVE_DEPTH = 3,
};
