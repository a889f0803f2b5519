/* Prints the proved floor of the reference densest subgraph, with the default options. */
#include <stdio.h>

#include "densest/reference/constants.h"

static void print_row(DensestSolver solver, uint32_t vertices) {
    const double epsilons[] = {1, 1e2, 1e4, 1e6, 1e8};
    Options options = options_default(METHOD_REFERENCE);
    options.densest_solver = solver;
    options.max_vertices = vertices;
    printf("| `%s` | %u |", solver == SOLVER_PEELING ? "peeling" : "weights", vertices);
    for (size_t i = 0; i < sizeof epsilons / sizeof *epsilons; i++) {
        DensestBudget budget = densest_budget(solver, epsilons[i]);
        DensestConstants constants = densest_constants(&options, &budget);
        printf(" %.2g / %.2g |", constants.first_density, constants.floor);
    }
    printf("\n");
}

int main(void) {
    printf("first threshold / floor, at epsilon 1, 1e2, 1e4, 1e6 and 1e8\n");
    for (DensestSolver solver = SOLVER_PEELING; solver <= SOLVER_WEIGHTS; solver++) {
        print_row(solver, 4000);
        print_row(solver, 1000000);
    }
    return 0;
}
