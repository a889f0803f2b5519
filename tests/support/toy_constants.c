#include "support/toy_constants.h"

#include "cores/reference/groups.h"
#include "matching/reference/guess.h"
#include "support/streams.h"

double toy_noise;

Options toy_options(Answer only, uint32_t vertices, int64_t seed) {
    Options options = seeded_options(METHOD_REFERENCE, only, 1e7, vertices, seed);
    options.eta = seed % 2 ? 1 : 0.6;
    return options;
}

static void set_noise(SparseVectorCost *cost) {
    if (toy_noise > 0) {
        cost->epsilon = 4 * cost->limit * cost->sensitivity / toy_noise;
    }
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
Groups __real_groups_for(const Options *options, double epsilon);
Status __real_guess_for(const Options *options, uint32_t index, double epsilon, Guess *guess);

Groups __wrap_groups_for(const Options *options, double epsilon) {
    Groups groups = __real_groups_for(options, epsilon);
    groups.sample = 1.9;
    set_noise(&groups.cost);
    return groups;
}

Status __wrap_guess_for(const Options *options, uint32_t index, double epsilon, Guess *guess) {
    Status status = __real_guess_for(options, index, epsilon, guess);
    guess->capacity = options->max_vertices / 3.0 + 0.5;
    set_noise(&guess->estimate);
    set_noise(&guess->subsample);
    return status;
}
// NOLINTEND(bugprone-reserved-identifier)
