#include "sqlite/guard/flow.h"

#include <limits.h>

SiteKind site_kind(const Program *program, const Site *site) {
    int accumulator = site->accumulator;
    if (find_op(program, 0, OP_AGG_VALUE, accumulator) < program->op_count) {
        return SITE_WINDOW;
    }
    int final = find_op(program, 0, OP_AGG_FINAL, accumulator);
    Op copy = op_at(program, final + 1);
    Op reset = op_at(program, final + 2);
    if (copy.opcode == OP_COPY && copy.p1 == accumulator && reset.opcode == OP_NULL &&
        reset.p2 == accumulator) {
        return SITE_EXCLUDING;
    }
    while (op_at(program, final).opcode == OP_AGG_FINAL) {
        final--;
    }
    return op_at(program, final).opcode == OP_RETURN ? SITE_GROUPED : SITE_WHOLE;
}

/* The code of a subquery, or of the whole program. */
typedef struct {
    int first;
    int last;
} Block;

static Block block_around(const Program *program, int address) {
    for (int first = address - 1; first > 0; first--) {
        Op op = program->ops[first];
        int last = op.opcode == OP_ONCE || op.opcode == OP_INIT_COROUTINE ? op.p2 - 1
                   : op.opcode == OP_BEGIN_SUBROUTINE ? find_op(program, first, OP_RETURN, op.p2)
                                                      : 0;
        if (last >= address) {
            return (Block){first, last};
        }
    }
    return (Block){0, program->op_count - 1};
}

/* The list of an IN is opened once. A loop over it is counted with the table that it searches. */
static bool is_in_list(const Program *program, int cursor) {
    int list = find_op(program, 0, OP_OPEN_EPHEMERAL, cursor);
    int index = find_op(program, 0, OP_OPEN_READ, cursor);
    return op_at(program, index - 1).opcode == OP_ONCE ||
           (op_at(program, list - 1).opcode == OP_ONCE &&
            op_at(program, list - 2).opcode == OP_BEGIN_SUBROUTINE);
}

/* Whether the subquery that puts out a row at `address` puts out no other, as an aggregate without
 * GROUP BY does. */
static bool puts_one_row(const Program *program, int address) {
    Block block = block_around(program, address);
    Op put = op_at(program, address);
    for (int at = address + 1; at <= block.last; at++) {
        Op op = op_at(program, at);
        if (op.opcode == OP_RETURN || (may_jump(op.opcode) && op.p2 <= address) ||
            (op.opcode == put.opcode && op.p1 == put.p1)) {
            return false;
        }
    }
    return block.first > 0;
}

static bool ends_loop(const Program *program, Op op) {
    Op top = op_at(program, op.p2);
    if (op.opcode == OP_NEXT) {
        Op second_cursor = op_at(program, find_op(program, 0, OP_OPEN_DUP, op.p1));
        int filled = second_cursor.opcode == OP_OPEN_DUP ? second_cursor.p2 : op.p1;
        return !is_in_list(program, op.p1) &&
               !puts_one_row(program, find_op(program, 0, OP_INSERT, filled));
    }
    if (op.opcode == OP_GOTO && top.opcode == OP_YIELD) {
        return !puts_one_row(program, find_op(program, 0, OP_YIELD, top.p1));
    }
    return op.opcode == OP_GOTO && top.opcode == OP_REWIND; /* a recursive table expression */
}

static bool reads_cursor(const Program *program, Block block, int cursor) {
    return find_op(program, block.first, OP_COLUMN, cursor) <= block.last ||
           find_op(program, block.first, OP_ROWID, cursor) <= block.last;
}

static bool reads_row(const Program *program, Block block, int cursor) {
    Op to_table = op_at(program, find_op(program, 0, OP_DEFERRED_SEEK, cursor));
    return reads_cursor(program, block, cursor) ||
           (to_table.opcode == OP_DEFERRED_SEEK && reads_cursor(program, block, to_table.p3));
}

/* Whether the seek at `address` is the first thing that a loop over an IN list leads to. */
static bool seeks_each_of_list(const Program *program, Block block, int address) {
    for (int at = address - 1; at > block.first; at--) {
        Op op = program->ops[at];
        if (op.p2 <= address) {
            continue;
        }
        if (op.opcode == OP_SEEK || op.opcode == OP_REWIND) {
            return op.opcode == OP_REWIND && is_in_list(program, op.p1);
        }
    }
    return false;
}

static bool visits_many_rows(const Program *program, Block block, int cursor) {
    int seek = find_op(program, block.first, OP_SEEK, cursor);
    return find_op(program, block.first, OP_NEXT, cursor) <= block.last ||
           (seek <= block.last && seeks_each_of_list(program, block, seek));
}

/* A look-up of one row, which can find the same row again unless its key is a loop's rowid. */
static bool is_repeating_look_up(const Program *program, Block block, int address) {
    Op seek = op_at(program, address);
    Op key = op_at(program, address - 1);
    return seek.opcode == OP_SEEK && find_op(program, address, OP_NEXT, seek.p1) > block.last &&
           !(key.opcode == OP_ROWID && key.p2 == seek.p3 &&
             visits_many_rows(program, block, key.p1));
}

/* A search with OR has a loop for each term, and calls the rest of the join from each of them. */
static bool calls_for_each_row(const Program *program, int at, int address) {
    Op call = program->ops[at];
    return call.opcode == OP_GOSUB && at < call.p2 && call.p2 <= address &&
           op_at(program, call.p2 - 1).opcode == OP_GOTO &&
           find_op(program, 0, OP_GOSUB, call.p1) == at &&
           find_op(program, call.p2, OP_RETURN, call.p1) > address;
}

/* The tables of `outer` that give many rows around `address`, or one row that `inner` reads. */
static int levels_around(const Program *program, Block outer, int address, Block inner) {
    int levels = 0;
    for (int at = outer.first; at <= outer.last && at < program->op_count; at++) {
        Op op = program->ops[at];
        if (at > address) {
            levels += op.p2 <= address && ends_loop(program, op);
        } else if (op.p2 > address && is_repeating_look_up(program, outer, at)) {
            levels += reads_row(program, inner, op.p1) || seeks_each_of_list(program, outer, at);
        } else {
            levels += calls_for_each_row(program, at, address);
        }
    }
    return levels;
}

static bool reads_register(const Program *program, Block block, int number) {
    for (int at = block.first; at <= block.last; at++) {
        Op op = op_at(program, at);
        if ((op.opcode == OP_COPY && op.p1 == number) ||
            (op.opcode == OP_COMPARISON && (op.p1 == number || op.p3 == number))) {
            return true;
        }
    }
    return false;
}

/* Whether the column that is loaded at `address` is loaded again, for `inner` to read. */
static bool reads_term(const Program *program, Block inner, int address) {
    Op term = op_at(program, address);
    for (int at = address + 1; at < inner.first; at++) {
        Op op = program->ops[at];
        bool same = op.opcode == term.opcode && op.p1 == term.p1;
        if (same && ((op.opcode == OP_ROWID && reads_register(program, inner, op.p2)) ||
                     (op.opcode == OP_COLUMN && op.p2 == term.p2 &&
                      reads_register(program, inner, op.p3)))) {
            return true;
        }
    }
    return false;
}

/* How many tables can tell apart the groups that a subroutine around `address` puts out: one for
 * each term if `inner` reads them all, and otherwise any number. 0 if there are no such groups. */
static int group_terms_around(const Program *program, Block outer, int address, Block inner) {
    for (int at = outer.first; at < address; at++) {
        Op call = op_at(program, at + 2).opcode == OP_GOSUB ? op_at(program, at + 2)
                                                            : op_at(program, at + 3);
        if (program->ops[at].opcode == OP_COMPARE && call.opcode == OP_GOSUB &&
            call.p2 <= address && find_op(program, address, OP_RETURN, call.p1) <= outer.last) {
            int terms = 0;
            while (terms < program->ops[at].p3 && reads_term(program, inner, at - 1 - terms)) {
                terms++;
            }
            return terms == program->ops[at].p3 ? terms : INT_MAX;
        }
    }
    return 0;
}

static bool reads_sorted_rows(const Program *program, Block outer, int address) {
    for (int at = address; at <= outer.last; at++) {
        if (op_at(program, at).opcode == OP_SORTER_NEXT && op_at(program, at).p2 <= address) {
            return true;
        }
    }
    return false;
}

static int tables_before(const Program *program, Block block, int end) {
    int tables = 0;
    for (int at = block.first; at < end; at++) {
        bool is_table =
            is_repeating_look_up(program, block, at) || ends_loop(program, op_at(program, at));
        tables += is_table && block_around(program, at).first == block.first;
    }
    return tables;
}

/* Under GROUP BY the join's loops have ended, but its rows come again from the sorter. The groups
 * multiply rows only as far as they have both terms and tables. */
static int levels_of_groups(const Program *program, Block outer, int address, Block inner) {
    int terms = reads_sorted_rows(program, outer, address)
                    ? INT_MAX
                    : group_terms_around(program, outer, address, inner);
    int tables = terms > 0 ? tables_before(program, outer, address) : 0;
    return tables < terms ? tables : terms;
}

static bool reads_any_row(const Program *program, Block outer, Block inner) {
    for (int at = outer.first; at < inner.first; at++) {
        Op op = program->ops[at];
        if ((op.opcode == OP_SEEK || op.opcode == OP_REWIND) && reads_row(program, inner, op.p1)) {
            return true;
        }
    }
    return false;
}

/* SQLite puts a constant in place of a column that must equal it. A correlated subquery then reads
 * no row, and can run in the loops that come before its own table. So all tables count. */
static int levels_of_join(const Program *program, Block outer, int address, Block inner) {
    int levels = levels_around(program, outer, address, inner);
    if (levels == 0 || program->ops[inner.first].opcode != OP_BEGIN_SUBROUTINE ||
        reads_any_row(program, outer, inner)) {
        return levels;
    }
    int tables = tables_before(program, outer, outer.last + 1);
    return tables > levels ? tables : levels;
}

/* A co-routine starts again wherever it is initialised anew. */
static int entry_of(const Program *program, Block block) {
    Op head = program->ops[block.first];
    int again = head.opcode == OP_INIT_COROUTINE
                    ? find_op(program, block.last + 1, OP_INIT_COROUTINE, head.p1)
                    : program->op_count;
    return again < program->op_count ? again : block.first;
}

/* A RIGHT JOIN calls its own body again, but only for rows that were not found to have a match. */
static bool is_reentered(const Program *program, Op head) {
    int call = find_op(program, 0, OP_GOSUB, head.p2);
    Op before = op_at(program, call - 1);
    return call < program->op_count && !(before.opcode == OP_FOUND && before.p2 == call + 1);
}

Repetition site_repetition(const Program *program, const Site *site) {
    Repetition repetition = {0};
    Block block = block_around(program, site->address);
    for (int depth = 0; depth < program->op_count; depth++) {
        Op head = program->ops[block.first];
        if (block.first == 0 || head.opcode == OP_ONCE) {
            break;
        }
        if (head.opcode == OP_BEGIN_SUBROUTINE) {
            repetition.levels++;
            repetition.reentered |= is_reentered(program, head);
        }
        int entry = entry_of(program, block);
        Block outer = block_around(program, entry);
        repetition.levels += levels_of_join(program, outer, entry, block) +
                             levels_of_groups(program, outer, entry, block);
        block = outer;
    }
    return repetition;
}
