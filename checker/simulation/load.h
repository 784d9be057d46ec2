/* The one net that is simulated: the [Test Load] of IBIS 7.0, section 6.4.
 *
 *     near --Rs_near--Ls_near--+-- Td, Zo --+--Ls_far--Rs_far-- far
 *       |                      |            |                    |
 *    C1_near       C2_near, Rp1_near,   C2_far, Rp1_far,    C1_far, receiver
 *                       Rp2_near            Rp2_far
 *
 * A differential load has two of these, with R_diff_near and R_diff_far between their ends. */
#pragma once

#include "checker/model/document.h"

enum { LOAD_PARTS = P_R_DIFF_FAR - P_C1_NEAR + 1 };

typedef struct {
    const char *failure; /* why it cannot be simulated */
    bool is_differential;
    double parts[LOAD_PARTS];  /* see load_part() */
    Range terminations[2];     /* V_term1 and V_term2 */
    const Model *receivers[2]; /* on the non-inverting and the inverting line; may be null */
} TestLoad;

/* Returns a value from C1_near to R_diff_far, or NaN if the load does not have that part. */
static inline double load_part(const TestLoad *load, ParameterId part) {
    return load->parts[part - P_C1_NEAR];
}

static inline void load_set_part(TestLoad *load, ParameterId part, double value) {
    load->parts[part - P_C1_NEAR] = value;
}

static inline bool load_has_line(const TestLoad *load) {
    return load_part(load, P_TD) > 0;
}

TestLoad load_without_parts(void);
TestLoad load_of_block(Arena *arena, const Document *document, const Block *block);

/* Reads a load from subparameters on one line, such as "Td=1n Zo=50". A NUL must follow the
 * text. */
TestLoad load_of_words(Arena *arena, const Document *document, Str words);

/* Returns the fixture of a waveform as a load. The table's voltage is the voltage at the far
 * end. */
TestLoad load_of_fixture(const Waveform *waveform);

/* Returns a 50 ohm line, terminated by 50 ohm to a voltage that suits this driver. The driver sees
 * no reflection, so the delay may be 0. */
TestLoad load_of_matched_line(const Model *driver, double delay);

/* Estimates the impedance, in ohms, that an edge of this duration sees at the near end. */
double load_impedance(const TestLoad *load, double edge_time);
