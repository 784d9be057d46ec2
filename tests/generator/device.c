/* The currents of the generated transistors and diodes. */
#include "tests/generator/device.h"

#include <math.h>

static const double SUPPLY_RATIO[CORNERS] = {1, 0.95, 1.05};
static const double STRENGTH[CORNERS] = {1, 0.85, 1.15};
static const double COMMON_MODE_OHM = 2000;

double device_supply(const Buffer *buffer, int corner) {
    return buffer->supply * SUPPLY_RATIO[corner];
}

/* Linear at first, then saturating, with some channel-length modulation. */
static double transistor(const Buffer *buffer, int corner, double ohm, double across) {
    double knee = 0.5 * buffer->supply;
    return ohm > 0 ? STRENGTH[corner] * (knee * tanh(across / knee) + 0.02 * across) / ohm : 0;
}

/* A current source needs some voltage across it. */
static double source(int corner, double current, double across) {
    return STRENGTH[corner] * current * tanh(across / 0.3);
}

/* A junction of 0.7 V behind 5 ohm. */
static double diode(int corner, double across) {
    const double softness = 0.04;
    return STRENGTH[corner] * softness * log1p(exp((across - 0.7) / softness)) / 5;
}

static double common_mode_current(const Buffer *buffer, double pin) {
    return buffer->steered > 0 ? (pin - buffer->common_mode) / COMMON_MODE_OHM - buffer->imbalance
                               : 0;
}

double device_pulldown(const Buffer *buffer, int corner, double pin) {
    return transistor(buffer, corner, buffer->down_ohm, pin) +
           source(corner, buffer->steered + buffer->tail, pin) + common_mode_current(buffer, pin);
}

double device_pullup(const Buffer *buffer, int corner, double pin) {
    double across = device_supply(buffer, corner) - pin;
    return common_mode_current(buffer, pin) - transistor(buffer, corner, buffer->up_ohm, across) -
           source(corner, buffer->steered, across);
}

double device_gnd_clamp(int corner, double pin) {
    return -diode(corner, -pin);
}

double device_power_clamp(const Buffer *buffer, int corner, double pin) {
    double above = pin - device_supply(buffer, corner);
    return diode(corner, above) +
           (buffer->termination_ohm > 0 ? above / buffer->termination_ohm : 0);
}

static double smooth_step(double x) {
    x = fmin(fmax(x, 0), 1);
    return x * x * (3 - 2 * x);
}

typedef struct {
    const Buffer *buffer;
    int corner;
    Fixture fixture;
    double up, down; /* how far each side is turned on */
} Node;

/* One backward-Euler step of the pin's capacitance, solved by bisection. An infinite step gives
 * the DC level. */
static double advance(const Node *node, double previous, double step) {
    const Buffer *buffer = node->buffer;
    double low = -buffer->supply;
    double high = 2 * buffer->supply;
    for (int i = 0; i < 32; i++) {
        double pin = (low + high) / 2;
        double excess = node->up * device_pullup(buffer, node->corner, pin) +
                        node->down * device_pulldown(buffer, node->corner, pin) +
                        device_gnd_clamp(node->corner, pin) +
                        device_power_clamp(buffer, node->corner, pin) +
                        (pin - node->fixture.volts[node->corner]) / node->fixture.ohm +
                        buffer->c_comp * (pin - previous) / step;
        *(excess > 0 ? &high : &low) = pin;
    }
    return (low + high) / 2;
}

void device_edge(const Buffer *buffer, int corner, Fixture fixture, bool rising, Sample *samples,
                 int count) {
    const double predriver_peak = 2e-3;
    double step = buffer->duration / (count - 1);
    double edge = buffer->edge_time / STRENGTH[corner];
    Node node = {buffer, corner, fixture, !rising, rising};
    double pin = advance(&node, 0, INFINITY);
    for (int i = 0; i < count; i++) {
        double since = i * step - buffer->delay;
        double turned = smooth_step(since / edge);
        double drive =
            turned * (1 + buffer->boost * (1 - smooth_step((since - buffer->boost_time) / edge)));
        node.up = rising ? drive : 1 - turned;
        node.down = rising ? 1 - turned : drive;
        pin = advance(&node, pin, step);
        double predriver = predriver_peak * smooth_step(2 * since / edge + 1) * (1 - turned);
        samples[i] =
            (Sample){i * step, pin, predriver - node.up * device_pullup(buffer, corner, pin)};
    }
}
