#include "sqlite/guard/branches.h"

#include "base/memory.h"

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
