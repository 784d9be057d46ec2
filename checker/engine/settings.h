/* What the user has asked for, for one file. */
#pragma once

#include "checker/engine/baseline.h"

typedef enum { ADJUST_SELECT, ADJUST_IGNORE, ADJUST_SEVERITY } AdjustmentKind;

typedef struct {
    AdjustmentKind kind;
    Str selector;
    Severity severity;
    int layer; /* the configuration, each of its sections, and the command line, in that order */
} Adjustment;

typedef struct {
    Severity show, fail_on;
    int quality;
    bool excluded;
    LIST(Adjustment) adjustments;
    const Baseline *baseline;
} Settings;

/* Returns whether the rule is enabled. The last layer that selects rules discards all selecting and
 * ignoring of earlier layers. Within a layer, a rule's id takes priority over its family. `former`
 * is a finding's former rule, or null. */
bool settings_enable(const Settings *settings, const Rule *rule, const Rule *former);

Severity settings_severity(const Settings *settings, const Rule *rule, const Rule *former,
                           Severity severity);
