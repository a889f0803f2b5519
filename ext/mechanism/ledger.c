#include "mechanism/ledger.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

/* Far more than a full ledger's rounding, and far less than any real share. */
#define ROUNDING_SLACK 1e-12

Status ledger_charge(Ledger *ledger, const char *mechanism, double wanted, double *granted) {
    double left = ledger->total - ledger->spent;
    if (!(wanted >= 0 && wanted <= left + ledger->total * ROUNDING_SLACK) ||
        ledger->count == LEDGER_CAPACITY) {
        return STATUS_REFUSED;
    }
    int exponent = 0;
    frexp(ledger->total, &exponent);
    int shift = DBL_MANT_DIG - exponent;
    *granted = fmin(ldexp(floor(ldexp(wanted, shift)), -shift), left);
    ledger->spent += *granted;

    LedgerEntry *entry = &ledger->entries[ledger->count++];
    snprintf(entry->mechanism, sizeof entry->mechanism, "%s", mechanism);
    entry->epsilon = *granted;
    return STATUS_OK;
}
