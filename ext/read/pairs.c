#include "read/pairs.h"

#include "base/memory.h"

Table *table_survey(Layout *layout, Sample *sample, const Candidates *candidates) {
    Table *table = memory_zeroed(1, sizeof *table + candidates->count * sizeof(Column));
    if (!table) {
        return NULL;
    }
    table->layout = layout;
    table->sample = sample;
    table->candidates = candidates;
    for (size_t i = 0; i < candidates->count; i++) {
        size_t position = candidates->positions[i];
        table->names[i] = record_field(layout_header(layout, sample), position - layout->shift);
        table->named_otherwise[i] = header_hints_at_no_vertex(table->names[i]);
        column_survey(&table->columns[i], sample, position);
    }
    return table;
}

Pair pair_of(const Table *table, size_t a, size_t b) {
    return (Pair){{a, b},
                  pairing_of(&table->columns[a], &table->columns[b], table->sample->size),
                  header_pairs(table->names[a], table->names[b])};
}

bool pair_has(const Pair *pair, size_t candidate) {
    return pair->of[0] == candidate || pair->of[1] == candidate;
}

static bool either(const Table *table, const Pair *pair, bool (*holds)(const Column *)) {
    return holds(&table->columns[pair->of[0]]) || holds(&table->columns[pair->of[1]]);
}

bool pair_has_small_column(const Table *table, const Pair *pair) {
    return either(table, pair, column_is_small);
}

bool is_surely_no_end(const Table *table, size_t candidate) {
    return table->named_otherwise[candidate] || table->columns[candidate].kind == VALUES_DATES;
}

bool is_row_number(const Table *table, size_t candidate) {
    return candidate == 0 && table->columns[0].counts_up && !table->columns[1].counts_up &&
           table->sample->size >= ROWS_TO_TRUST_A_PATTERN;
}

Match believed_match(const Table *table, const Pair *pair) {
    const Pairing *pairing = &pair->pairing;
    bool small = either(table, pair, column_is_small);
    bool both_later = pair->of[0] >= 2 && !is_surely_no_end(table, 0) && !pair->named;
    bool accident = (pairing->match == MATCH_SHARED && pairing->independent && small) ||
                    (both_later && (pairing->shared < SHARED_TO_TRUST ||
                                    either(table, pair, column_could_be_times))) ||
                    (pair->of[1] >= 2 && table->columns[pair->of[1]].counts_up &&
                     table->columns[1].kind == VALUES_WHOLE);
    Match match = accident && pairing->match > MATCH_KIND ? MATCH_KIND : pairing->match;
    bool first = pair->of[1] == 1 || table->layout->has_header;
    return match == MATCH_KIND && small && !first ? MATCH_NONE : match;
}

/* Names speak first, then values. Where the values say little, times and row numbers lose. */
int pair_rank(const Table *table, const Pair *pair) {
    int rank = 0;
    for (size_t end = 0; end < 2; end++) {
        ValueKind kind = table->columns[pair->of[end]].kind;
        rank -= is_surely_no_end(table, pair->of[end]) || kind == VALUES_NONE ? 64 : 0;
        rank -= kind == VALUES_FRACTIONS ? 32 : 0;
    }
    Match match = believed_match(table, pair);
    bool ticks =
        table->columns[pair->of[0]].ticks && table->sample->size >= ROWS_TO_TRUST_A_PATTERN;
    if (is_row_number(table, pair->of[0]) ||
        (match <= MATCH_RANGE && (ticks || either(table, pair, column_could_be_times)))) {
        return rank;
    }
    return rank + 1 + 2 * (int)match + (pair->named && match ? 3 : 0);
}

Pair best_pair(const Table *table) {
    Pair best = pair_of(table, 0, 1);
    for (size_t a = 0; a < table->candidates->count; a++) {
        for (size_t b = a + 1; b < table->candidates->count; b++) {
            Pair pair = pair_of(table, a, b);
            int lead = pair_rank(table, &pair) - pair_rank(table, &best);
            if (lead > 0 || (lead == 0 && believed_match(table, &pair) >= MATCH_SHARED &&
                             pair.pairing.shared > 2 * best.pairing.shared)) {
                best = pair;
            }
        }
    }
    return best;
}

bool pair_has_rival(const Table *table, const Pair *best) {
    for (size_t a = 0; a < table->candidates->count; a++) {
        for (size_t b = a + 1; b < table->candidates->count; b++) {
            Pair rival = pair_of(table, a, b);
            if (!(pair_has(best, a) && pair_has(best, b)) &&
                pair_rank(table, &rival) >= pair_rank(table, best) &&
                believed_match(table, &rival) >= MATCH_SHARED &&
                2 * rival.pairing.shared > best->pairing.shared) {
                return true;
            }
        }
    }
    return false;
}
