/* Changes to the shipped objects, made by the linker between one object and the next. With nothing
 * planted, every intercepted call goes through as it is. */
#ifndef DPGRAPH_TESTS_AUDIT_PLANTED_H
#define DPGRAPH_TESTS_AUDIT_PLANTED_H

#include "graph/edge.h"
#include "noise/alarm.h"

typedef enum {
    FAULT_NONE,
    FAULT_LESS_NOISE,         /* every noise scale is divided by `factor` */
    FAULT_COUNTED_TWICE,      /* by a rung, or in a noisy count */
    FAULT_SHARED_THRESHOLD,   /* all vertices' rungs have the same threshold noise */
    FAULT_REUSED_THRESHOLD,   /* a vertex's first four rungs have the same */
    FAULT_NO_THRESHOLD_NOISE, /* in rungs, alarms and sparse vectors */
    FAULT_NO_STEP_NOISE,      /* in sparse vectors */
    FAULT_LESS_SOLVER_NOISE,  /* divided by `factor`, in the two static solvers alone */
    FAULT_REPEATS_COUNT,      /* a table takes a repeated row for a new edge */
    FAULT_ROUNDED_WAIT,       /* an alarm adds a double to the step at which its query last moved */
    FAULT_LASTING_DISCOUNT,   /* each survey is charged as if its sample were new */
    FAULT_THIRD_OFFER,   /* an edge that counts twice at one end is still offered to the other */
    FAULT_RING_REFUNDED, /* an alarm's payment comes back although it rang */
    FAULT_TRUE_COUNT,    /* in place of the noisy one, for the number of inner steps */
    FAULT_ARRIVAL_ORDER, /* in place of the keyed draw, for an edge's inner step */
    FAULT_LASTING_NEIGHBOUR, /* in the peeling, a vertex that has departed still counts */
    FAULT_COIN_KEEPS,        /* the edge {0, 1} is in every sample, ... */
    FAULT_COIN_DROPS         /* ... or in none whose rate is under 1 */
} FaultKind;

typedef struct {
    FaultKind kind;
    double factor;
    bool subtle; /* it takes more runs than the short form has */
} Fault;

/* The reference method's public thresholds are too high for streams that can be run thousands of
 * times. Its privacy does not depend on them, so some games lower them. Noise is left alone. */
typedef enum {
    FLOORS_SHIPPED,
    FLOORS_LOWERED,
    FLOORS_SAMPLING /* lowered so far that a few edges are sampled */
} Floors;

/* For a game on one mechanism's own input and output. It is cleared after each run. */
typedef struct {
    void *context;
    void (*counted)(void *context, int64_t noisy, double epsilon); /* hears each noisy count */
    double (*query)(void *context, AlarmSetting setting, uint64_t step); /* replaces the proxy */
    int64_t *sweeps; /* gets the sweep in which each vertex of a peeling departed */
    bool greedy;     /* each survey, alarm and measurement asks for the whole budget */
} Probe;

extern Probe probe;

void plant(Fault fault, Floors floors);

/* For the files that intercept. */
extern Fault planted;
extern Floors floors_in_force;
double noise_divisor(void);
double place_by_arrival(const NoiseKey *key, Edge edge, double coin);

/* Valid until the next call. */
const char *fault_name(Fault fault);

#endif
