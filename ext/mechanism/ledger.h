/* The privacy budget. A mechanism runs on what the ledger grants it, and on nothing else. */
#ifndef DPGRAPH_MECHANISM_LEDGER_H
#define DPGRAPH_MECHANISM_LEDGER_H

#include <stddef.h>

#include "base/status.h"

enum {
    LEDGER_CAPACITY = 96
};

typedef struct {
    char mechanism[56];
    double epsilon;
} LedgerEntry;

typedef struct {
    double total;
    double spent;
    size_t count;
    LedgerEntry entries[LEDGER_CAPACITY];
} Ledger;

/* Grants `wanted`, rounded down to a multiple of the total's last bit, so that sums of entries
 * are exact in any order. A charge that overdraws by rounding alone is trimmed to what is left;
 * a larger one gives STATUS_REFUSED. The name, such as "cores.ladder", is copied. */
Status ledger_charge(Ledger *ledger, const char *mechanism, double wanted, double *granted);

#endif
