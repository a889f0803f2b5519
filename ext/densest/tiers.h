/* The edges whose coin is below a rate of 2^-halvings, in 8 bytes each. They are filed by the
 * number of halvings they survive, so lowering the rate frees whole blocks. Private. */
#ifndef DPGRAPH_DENSEST_TIERS_H
#define DPGRAPH_DENSEST_TIERS_H

#include "base/codec.h"
#include "graph/edge.h"

enum {
    MOST_HALVINGS = 31
};

typedef struct TierBlock TierBlock;

/* All zeros is empty, at a rate of 1. */
typedef struct {
    uint32_t halvings;
    TierBlock *first[MOST_HALVINGS + 1];
    TierBlock *last[MOST_HALVINGS + 1];
} Tiers;

Status tiers_offer(Tiers *kept, Edge edge, double coin);

/* The rate never rises: fewer halvings than before change nothing. */
void tiers_thin(Tiers *kept, uint32_t halvings);

/* Adds each edge to one count: that of the later slice among its two ends. */
Status tiers_count(const Tiers *kept, const uint8_t *slice_of, int64_t *counts,
                   const Interrupt *interrupt);

void tiers_save(const Tiers *kept, uint32_t vertices, Writer *writer);
Status tiers_load(Tiers *kept, uint32_t vertices, Reader *reader, const Interrupt *interrupt);
void tiers_clear(Tiers *kept);

#endif
