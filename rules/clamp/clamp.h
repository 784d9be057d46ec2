/* The limits that the checks of clamp tables share. */
#pragma once

/* A silicon diode starts to conduct this many volts beyond its rail. */
#define DIODE_ONSET 0.5

/* A weaker load takes under 0.5% from a signal on a 50 ohm line. */
#define WEAKEST_LOAD 10e3
