/* The limits that the checks of clamp tables share. */
#pragma once

/* A silicon diode starts to conduct this many volts beyond its rail. */
#define DIODE_ONSET 0.5

/* A load with a higher resistance reduces a signal on a 50 ohm line by under 0.5%. */
#define WEAKEST_LOAD 10e3
