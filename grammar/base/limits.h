/* What ibislint refuses to go beyond. Each is far above real use; docs/usage.md lists them. */
#pragma once

enum {
    MAX_FILE_BYTES = 1 << 30,
    MAX_LINE_BYTES = 1 << 20,
    MAX_NESTING = 100,        /* of forks, AMI branches and a zip's folders */
    MAX_REFERENCE_CHAIN = 32, /* of boards, modules and included netlists */
    MAX_FINDINGS = 100000,    /* in one file */
    MAX_ROW_FAULTS = 10000,   /* of one kind that are listed; the rest are counted */
    MAX_SUBMODELS = 100,      /* that one model adds; all their clamps are summed for that model */
    MAX_SUBMODEL_ROWS = 1000, /* of such a clamp; IBIS allows 100 */
    /* A zip shares these with the zips inside it. */
    MAX_MEMBER_BYTES = 512 << 20,
    MAX_ARCHIVE_GIB = 2, /* of all members, unpacked */
    MAX_MEMBERS = 100000,
    MAX_MEMBER_NAME = 1024,
    MAX_ARCHIVE_DEPTH = 3,
};
