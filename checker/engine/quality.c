/* Gives each quality check its verdict from the findings. */
#include "checker/engine/quality.h"

#include <string.h>

const QualityCheck quality_checks[QUALITY_CHECK_COUNT] = {
    {"2.1", 1, PARTLY, "No parser errors; remaining warnings are explained"},
    {"3.1.1", 2, BY_FILE, "[Package] has typ, min and max"},
    {"3.1.2", 2, BY_FILE, "[Package] values are plausible and span the pins"},
    {"3.1.3", 4, PARTLY, "The package model couples supply and signal pins"},
    {"3.1.4", 4, PARTLY, "Decoupling on the die and package is included"},
    {"3.2.1", 2, BY_PERSON, "[Pin] lists every pin with its right model"},
    {"3.2.2", 3, BY_FILE, "Signal pins have plausible R, L and C"},
    {"3.3.1", 2, BY_FILE, "Both pins of a pair have one model"},
    {"3.3.2", 3, BY_FILE, "Pairs have the vdiff and delays of their type"},
    {"3.4.1", 4, BY_FILE, "[Pin Mapping] covers the signal pins"},
    {"3.4.2", 4, BY_FILE, "[Pin Mapping] covers the supply pins"},
    {"3.4.3", 4, PARTLY, "Merged supply pins are declared"},
    {"4.1", 2, PARTLY, "Selector entries have helpful descriptions"},
    {"4.2", 2, BY_PERSON, "The selectors' defaults form a real setting"},
    {"5.1.1", 2, PARTLY, "min and max are the weak and strong corners"},
    {"5.1.2", 2, PARTLY, "C_comp is plausible"},
    {"5.1.3", 2, PARTLY, "[Temperature Range] is that of the extraction"},
    {"5.1.4", 2, PARTLY, "The supplies are those of the extraction"},
    {"5.2.1", 3, PARTLY, "Vinl and Vinh are the datasheet's"},
    {"5.2.2", 3, PARTLY, "Thresholds follow the supply"},
    {"5.2.3", 3, PARTLY, "Hysteresis is described"},
    {"5.2.4", OPTIONAL_LEVEL, BY_PERSON, "Pulse immunity is described"},
    {"5.2.5", 2, PARTLY, "Static overshoot limits are given"},
    {"5.2.6", 2, PARTLY, "Static overshoot limits follow the corners"},
    {"5.2.7", 2, BY_PERSON, "Dynamic overshoot limits are given"},
    {"5.2.8", 2, PARTLY, "Dynamic overshoot limits follow the corners"},
    {"5.2.9", 3, PARTLY, "Vth is the datasheet's"},
    {"5.2.10", 3, BY_PERSON, "Vth_min and Vth_max are the datasheet's"},
    {"5.2.11", 3, PARTLY, "Vinh_ac and Vinl_ac are the datasheet's offsets"},
    {"5.2.12", 3, PARTLY, "Vinh_dc and Vinl_dc are the datasheet's offsets"},
    {"5.2.13", 3, BY_PERSON, "The input slew limit is given"},
    {"5.2.14", 3, PARTLY, "The threshold's sensitivity to its reference is given"},
    {"5.3.1", 2, PARTLY, "I-V columns are in corner order"},
    {"5.3.2", 2, BY_FILE, "[Pullup] spans -Vcc to 2 Vcc"},
    {"5.3.3", 2, BY_FILE, "[Pulldown] spans -Vcc to 2 Vcc"},
    {"5.3.4", 2, BY_FILE, "[POWER Clamp] spans -Vcc to 0"},
    {"5.3.5", 2, BY_FILE, "[GND Clamp] spans -Vcc to Vcc"},
    {"5.3.6", 2, PARTLY, "I-V curves are not staircases"},
    {"5.3.7", 2, BY_FILE, "Combined curves are monotonic"},
    {"5.3.8", 2, PARTLY, "[Pulldown] passes through the origin"},
    {"5.3.9", 2, PARTLY, "[Pullup] passes through the origin"},
    {"5.3.10", 2, PARTLY, "Clamps do not leak"},
    {"5.3.11", 2, PARTLY, "No current is counted twice"},
    {"5.3.12", 2, PARTLY, "On-die termination is documented"},
    {"5.3.13", 2, BY_FILE, "ECL tables span -Vcc to 2 Vcc"},
    {"5.3.14", 2, PARTLY, "I-V bends have enough points"},
    {"5.4.1", 2, PARTLY, "Drivers have enough waveforms"},
    {"5.4.2", 2, PARTLY, "Waveforms have enough points"},
    {"5.4.3", 3, PARTLY, "Waveforms settle, and are not too long"},
    {"5.4.4", 2, BY_FILE, "Waveforms reach their fixture's rail"},
    {"5.5.1", 2, PARTLY, "R_load is given unless it is 50 ohm"},
    {"5.5.2", 2, PARTLY, "[Ramp] columns are in corner order"},
    {"5.5.3", 2, BY_FILE, "[Ramp] dV agrees with the I-V tables"},
    {"5.5.4", 2, BY_FILE, "[Ramp] dt agrees with the waveforms"},
    {"5.6.1", 3, PARTLY, "Vmeas and Vref follow the corners"},
    {"5.6.2", 3, BY_FILE, "Vref suits an open or ECL driver"},
    {"5.7.1", 4, BY_FILE, "Drivers have ISSO tables with the right end values"},
    {"5.7.2", 4, PARTLY, "ISSO columns are in corner order"},
    {"5.7.3", 4, PARTLY, "ISSO bends have enough points"},
    {"5.7.4", 4, BY_FILE, "ISSO tables span -Vcc to Vcc"},
    {"5.8.1", 4, BY_FILE, "Every waveform has [Composite Current]"},
    {"5.8.2", 4, BY_FILE, "It covers its waveform's time"},
    {"5.8.3", 4, PARTLY, "It is aligned with its waveform"},
    {"5.8.4", 4, PARTLY, "It includes the pre-driver"},
    {"5.8.5", 4, PARTLY, "Its ends agree with the I-V tables"},
    {"5.8.6", 4, BY_PERSON, "It sums the right supply nodes"},
    {"5.8.7", 4, BY_FILE, "It is flat at both ends"},
    {"5.8.8", 4, BY_FILE, "It is zero while low into ground"},
};

const QualityCheck *quality_check_numbered(const char *number) {
    for (size_t i = 0; number && i < QUALITY_CHECK_COUNT; i++)
        if (strcmp(quality_checks[i].number, number) == 0)
            return &quality_checks[i];
    return NULL;
}

const char *quality_status_name(QualityStatus status) {
    static const char *const names[] = {"not-run",  "passed",    "manual",
                                        "doubtful", "exception", "failed"};
    return names[status];
}

void quality_begin(QualityVerdict *verdict, int asked) {
    *verdict = (QualityVerdict){.asked = asked};
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++)
        if (quality_checks[i].level <= asked)
            verdict->status[i] =
                quality_checks[i].decidable == BY_FILE ? QUALITY_PASSED : QUALITY_FOR_PERSON;
}

void quality_note(QualityVerdict *verdict, const QualityCheck *check, QualityStatus status) {
    QualityStatus *current = &verdict->status[check - quality_checks];
    if (*current != QUALITY_NOT_RUN && status > *current)
        *current = status;
}

void quality_conclude(QualityVerdict *verdict) {
    verdict->highest = verdict->asked;
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        int level = quality_checks[i].level;
        if (verdict->status[i] == QUALITY_FAILED && level != OPTIONAL_LEVEL &&
            level <= verdict->highest)
            verdict->highest = level - 1;
    }
    /* Rules skip what they cannot read, so in a file with errors silence is no pass. */
    for (size_t i = 0; verdict->status[0] >= QUALITY_EXCEPTED && i < QUALITY_CHECK_COUNT; i++)
        if (verdict->status[i] == QUALITY_PASSED)
            verdict->status[i] = QUALITY_FOR_PERSON;
}
