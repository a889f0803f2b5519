/* An adjacency matrix as a plain table, with or without labels. */
#ifndef DPGRAPH_READ_FORMATS_MATRIX_H
#define DPGRAPH_READ_FORMATS_MATRIX_H

#include "read/read_options.h"
#include "read/sample.h"

typedef struct {
    size_t top; /* the sample's first row below any titles */
    bool has_header;
    bool has_row_labels;
    bool has_corner; /* the header starts above the rows' labels */
    size_t columns;
} MatrixShape;

/* What the sample, which has rows, would be as a matrix. */
MatrixShape matrix_shape(Sample *sample, const ReadOptions *options);

#endif
