/* What a UCINET DL file says between "DL" and "DATA:". */
#ifndef DPGRAPH_READ_FORMATS_DL_HEADER_H
#define DPGRAPH_READ_FORMATS_DL_HEADER_H

#include "read/formats/cells.h"

typedef enum {
    DL_MATRIX,
    DL_PAIRS,
    DL_LISTS,
    DL_COUNTED_LISTS /* each starts with its length, and they come in the vertices' order */
} DlData;

typedef struct {
    DlData data;
    CellsWritten written;
    bool lacks_diagonal;
    bool two_modes;
    int64_t matrices;
    Side sides[2];    /* rows and columns; with one mode, the first alone */
    bool embedded[2]; /* the labels stand in the data */
} DlHeader;

/* Leaves the scanner at the start of the data. */
Status dl_header_read(DlHeader *header, Input *input, Problem *problem);

#endif
