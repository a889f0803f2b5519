#include "sqlite/guard/flow.h"

#include <limits.h>

#include "base/memory.h"

/* Beyond either end there is an operation that does nothing. */
static Op op_at(const Program *program, int address) {
    return address >= 0 && address < program->op_count ? program->ops[address] : (Op){0};
}

/* The first such operation from `address` on, or the end of the program. */
static int find(const Program *program, int address, Opcode opcode, int p1) {
    while (address < program->op_count &&
           (program->ops[address].opcode != opcode || program->ops[address].p1 != p1)) {
        address++;
    }
    return address;
}

SiteKind site_kind(const Program *program, const Site *site) {
    int accumulator = site->accumulator;
    if (find(program, 0, OP_AGG_VALUE, accumulator) < program->op_count) {
        return SITE_WINDOW;
    }
    int final = find(program, 0, OP_AGG_FINAL, accumulator);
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
                   : op.opcode == OP_BEGIN_SUBROUTINE ? find(program, first, OP_RETURN, op.p2)
                                                      : 0;
        if (last >= address) {
            return (Block){first, last};
        }
    }
    return (Block){0, program->op_count - 1};
}

/* The list of an IN is opened once, and a loop over it repeats no row. */
static bool is_in_list(const Program *program, int cursor) {
    int list = find(program, 0, OP_OPEN_EPHEMERAL, cursor);
    int index = find(program, 0, OP_OPEN_READ, cursor);
    return op_at(program, index - 1).opcode == OP_ONCE ||
           (op_at(program, list - 1).opcode == OP_ONCE &&
            op_at(program, list - 2).opcode == OP_BEGIN_SUBROUTINE);
}

static bool may_jump(Opcode opcode) {
    return opcode == OP_BRANCH || opcode == OP_GOSUB || opcode == OP_GOTO || opcode == OP_ONCE ||
           opcode == OP_INIT_COROUTINE || opcode == OP_NOT_NULL || opcode == OP_REWIND ||
           opcode == OP_SEEK || opcode == OP_NEXT || opcode == OP_SORTER_NEXT || opcode == OP_YIELD;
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
        Op second_cursor = op_at(program, find(program, 0, OP_OPEN_DUP, op.p1));
        int filled = second_cursor.opcode == OP_OPEN_DUP ? second_cursor.p2 : op.p1;
        return !is_in_list(program, op.p1) &&
               !puts_one_row(program, find(program, 0, OP_INSERT, filled));
    }
    if (op.opcode == OP_GOTO && top.opcode == OP_YIELD) {
        return !puts_one_row(program, find(program, 0, OP_YIELD, top.p1));
    }
    return op.opcode == OP_GOTO && top.opcode == OP_REWIND; /* a recursive table expression */
}

static bool reads_cursor(const Program *program, Block block, int cursor) {
    return find(program, block.first, OP_COLUMN, cursor) <= block.last ||
           find(program, block.first, OP_ROWID, cursor) <= block.last;
}

static bool reads_row(const Program *program, Block block, int cursor) {
    Op to_table = op_at(program, find(program, 0, OP_DEFERRED_SEEK, cursor));
    return reads_cursor(program, block, cursor) ||
           (to_table.opcode == OP_DEFERRED_SEEK && reads_cursor(program, block, to_table.p3));
}

/* A look-up of one row, which can find the same row again unless its key is a loop's rowid. */
static bool is_repeating_look_up(const Program *program, Block block, int address) {
    Op seek = op_at(program, address);
    Op key = op_at(program, address - 1);
    return seek.opcode == OP_SEEK && find(program, address, OP_NEXT, seek.p1) > block.last &&
           !(key.opcode == OP_ROWID && key.p2 == seek.p3 &&
             find(program, address, OP_NEXT, key.p1) <= block.last);
}

/* The loops of `outer` around `address`, and its one-row look-ups whose row `inner` reads. */
static int levels_around(const Program *program, Block outer, int address, Block inner) {
    int levels = 0;
    for (int at = outer.first; at <= outer.last && at < program->op_count; at++) {
        Op op = program->ops[at];
        if (at > address) {
            levels += op.p2 <= address && ends_loop(program, op);
        } else if (op.p2 > address && is_repeating_look_up(program, outer, at)) {
            levels += reads_row(program, inner, op.p1);
        }
    }
    return levels;
}

/* The terms of a GROUP BY whose groups are put out by a subroutine around `address`, or 0. */
static int group_terms_around(const Program *program, Block outer, int address) {
    for (int at = outer.first; at < address; at++) {
        Op call = op_at(program, at + 2).opcode == OP_GOSUB ? op_at(program, at + 2)
                                                            : op_at(program, at + 3);
        if (program->ops[at].opcode == OP_COMPARE && call.opcode == OP_GOSUB &&
            call.p2 <= address && find(program, address, OP_RETURN, call.p1) <= outer.last) {
            return program->ops[at].p3;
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

/* Under GROUP BY the join's loops have ended, but its rows come again from the sorter. The groups
 * multiply rows only as far as they have both terms and tables. */
static int levels_of_groups(const Program *program, Block outer, int address) {
    int terms = reads_sorted_rows(program, outer, address)
                    ? INT_MAX
                    : group_terms_around(program, outer, address);
    int tables = 0;
    for (int at = outer.first; at < address && tables < terms; at++) {
        Op op = program->ops[at];
        bool is_table = is_repeating_look_up(program, outer, at) || ends_loop(program, op);
        tables += is_table && block_around(program, at).first == outer.first;
    }
    return tables;
}

/* A co-routine starts again wherever it is initialised anew. */
static int entry_of(const Program *program, Block block) {
    Op head = program->ops[block.first];
    int again = head.opcode == OP_INIT_COROUTINE
                    ? find(program, block.last + 1, OP_INIT_COROUTINE, head.p1)
                    : program->op_count;
    return again < program->op_count ? again : block.first;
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
            repetition.reentered |= find(program, 0, OP_GOSUB, head.p2) < program->op_count;
        }
        int entry = entry_of(program, block);
        Block outer = block_around(program, entry);
        repetition.levels +=
            levels_around(program, outer, entry, block) + levels_of_groups(program, outer, entry);
        block = outer;
    }
    return repetition;
}

static bool starts_subroutine(const Program *program, int address) {
    for (int at = address; at < program->op_count; at++) {
        if (program->ops[at].opcode == OP_GOSUB && program->ops[at].p2 == address) {
            return true;
        }
    }
    return false;
}

/* A call that has run is not NULL, which ends a coalesce(). A subroutine that is jumped over runs
 * later. */
static bool may_go_on(const Program *program, int address) {
    Op op = program->ops[address];
    return op.p2 <= address || (op.opcode != OP_NOT_NULL && op.opcode != OP_GOTO) ||
           starts_subroutine(program, address + 1);
}

/* Follows the jumps that lead forwards, and so stays within one row of any loop. */
Status sites_are_alternatives(const Program *program, const Site *first, const Site *second,
                              bool *alternatives) {
    bool *reached = memory_zeroed((size_t)second->address + 1, sizeof *reached);
    if (!reached) {
        return STATUS_NO_MEMORY;
    }
    reached[first->address] = true;
    for (int at = first->address; at < second->address; at++) {
        Op op = program->ops[at];
        if (reached[at] && may_jump(op.opcode) && op.p2 > at && op.p2 <= second->address) {
            reached[op.p2] = true;
        }
        reached[at + 1] |= reached[at] && may_go_on(program, at);
    }
    *alternatives = !reached[second->address];
    memory_free(reached);
    return STATUS_OK;
}
