/* Graphs that are hard for a matching algorithm: long alternating paths, and blossoms. */
#ifndef DPGRAPH_TESTS_ODD_GRAPHS_H
#define DPGRAPH_TESTS_ODD_GRAPHS_H

#include "support/graphs.h"

typedef enum {
    ODD_PATH,
    ODD_CYCLE,
    ODD_DUMBBELLS,      /* pairs of triangles, joined by paths of many lengths */
    ODD_TAILS,          /* triangles at the ends of such paths, which all leave one tangle */
    ODD_CYCLE_CHAIN,    /* pentagons in a row, each joined to the next by an edge */
    ODD_CYCLE_TREE,     /* the same, each pair joined to a random earlier one */
    ODD_NESTED,         /* one blossom, nested as deeply as its size allows */
    ODD_NESTED_PAIR,    /* two of those, joined at their innermost vertices */
    ODD_NESTED_TERNARY, /* three blossoms make the next, joined at random vertices */
    ODD_KINDS
} OddKind;

/* Has about `size` vertices, and a matching that leaves out one of them at most. */
TestGraph odd_graph(OddKind kind, uint32_t size, Random *random);

#endif
