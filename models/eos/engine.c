// The datapath and the sequencer.
#include "models/eos/engine.h"

#include <inttypes.h>

static const Routine *routine_at(const Microprogram *program, uint32_t address) {
    return &program->routines.items[program->lines.items[address].routine];
}

Step *steps_decode(Arena *arena, const Microprogram *program) {
    Step *steps = NEW_ARRAY(arena, Step, program->store.count);
    for (uint32_t address = 0; address < program->store.count; address++) {
        const Micro micro = micro_decode(program->store.items[address]);
        const bool jumps = micro.flow == FLOW_GOTO || micro.flow == FLOW_CALL;
        steps[address].micro = micro;
        steps[address].enters_recovery = jumps && routine_at(program, micro.target)->is_recovery;
    }
    return steps;
}

const char *micro_name(const MicroEngine *engine) {
    const char *kind = EOS_NAMES[engine->kind];
    return engine->kind == EOS_ROOT ? kind
                                    : arena_printf(engine->arena, "%s %u", kind, engine->number);
}

const char *micro_routines(const MicroEngine *engine) {
    Text text = text_make(engine->arena);
    text_add(&text, routine_at(engine->program, engine->address)->name);
    for (uint32_t depth = engine->depth; depth-- > 0;)
        text_printf(&text, ", from %s", routine_at(engine->program, engine->calls[depth])->name);
    return text.data;
}

void micro_fail(const MicroEngine *engine, const char *format, ...) {
    Error cause;
    va_list arguments;
    va_start(arguments, format);
    error_set_list(&cause, ERROR_FAILED, format, arguments);
    va_end(arguments);
    fail_at(engine->arena, engine->program->lines.items[engine->address].place,
            "%s, at cycle %" PRIu64 ": %s\n  in %s", micro_name(engine), engine->cycle,
            cause.message, micro_routines(engine));
}

static ALWAYS_INLINE uint64_t *word_at(const MicroEngine *engine, uint64_t address) {
    if (address >= engine->specials[SPECIAL_MEMORY])
        micro_fail(engine, "the address %" PRId64 " is outside its memory of %" PRIu64 " words",
                   (int64_t)address, engine->specials[SPECIAL_MEMORY]);
    return &engine->memory[address];
}

static ALWAYS_INLINE uint64_t compute(MicroEngine *engine, const Micro *micro, uint64_t a,
                                      uint64_t b) {
    switch (micro->operation) {
    case MICRO_ADD:
        return a + b;
    case MICRO_SUBTRACT:
        return a - b;
    case MICRO_MULTIPLY:
        return a * b;
    case MICRO_AND:
        return a & b;
    case MICRO_OR:
        return a | b;
    case MICRO_XOR:
        return a ^ b;
    case MICRO_SHIFT_LEFT:
        return b < 64 ? a << b : 0;
    case MICRO_SHIFT_RIGHT:
        return b < 64 ? a >> b : 0;
    case MICRO_LESS:
        return (int64_t)a < (int64_t)b;
    case MICRO_AT_MOST:
        return (int64_t)a <= (int64_t)b;
    case MICRO_GREATER:
        return (int64_t)a > (int64_t)b;
    case MICRO_AT_LEAST:
        return (int64_t)a >= (int64_t)b;
    case MICRO_EQUAL:
        return a == b;
    case MICRO_UNEQUAL:
        return a != b;
    case MICRO_MIN:
        return (int64_t)a < (int64_t)b ? a : b;
    case MICRO_BITS:
        return b == 0 ? 0 : bits_for(b);
    case MICRO_FIELD:
        return a >> b % 64 & bits_mask((uint32_t)b / 64 + 1);
    case MICRO_LOAD:
        return *word_at(engine, a + b);
    default:
        engine->memory_used = max_u64(engine->memory_used, a + b + 1);
        return *word_at(engine, a + b) = engine->registers[micro->d];
    }
}

static ALWAYS_INLINE bool holds(MicroCondition condition, uint64_t result) {
    const unsigned truths = 1U << WHEN_ALWAYS | 1U << (result == 0 ? WHEN_ZERO : WHEN_NONZERO) |
                            (unsigned)(result >> 63) << WHEN_NEGATIVE;
    return truths >> condition & 1;
}

static uint64_t cycles_at_work(const MicroEngine *engine) {
    return engine->cycle - engine->resting;
}

static ALWAYS_INLINE uint32_t leave(MicroEngine *engine) {
    if (engine->depth == 0)
        micro_fail(engine, "it returns, but nothing has called it");
    if (engine->recovery_depth > engine->depth) {
        engine->recovering += cycles_at_work(engine) - engine->recovery_began;
        engine->recovery_depth = 0;
    }
    return engine->calls[--engine->depth] + 1;
}

static ALWAYS_INLINE uint32_t branch(MicroEngine *engine, const Step *step) {
    if (step->micro.flow == FLOW_RETURN)
        return leave(engine);
    if (step->micro.flow == FLOW_CALL) {
        if (engine->depth == MICRO_CALLS)
            micro_fail(engine, "its calls are nested more than %d deep", MICRO_CALLS);
        engine->calls[engine->depth++] = engine->address;
    }
    if (step->enters_recovery && engine->recovery_depth == 0) {
        engine->recovery_depth = engine->depth + 1;
        engine->recovery_began = cycles_at_work(engine);
    }
    return step->micro.target;
}

uint64_t micro_run(MicroEngine *engine, uint64_t limit, uint64_t horizon) {
    uint64_t *registers = engine->registers;
    while (engine->cycle < horizon) {
        Step *step = &engine->steps[engine->address];
        const Micro *micro = &step->micro;
        const uint64_t a = registers[micro->a];
        const uint64_t b = registers[micro->b] + (uint64_t)(int64_t)micro->constant;
        uint64_t result = 0;
        if (micro->operation < MICRO_IN) {
            result = compute(engine, micro, a, b);
        } else if (engine->cycle >= limit) {
            break;
        } else {
            const uint64_t cycle = max_u64(engine->cycle, ports_await(engine, micro->operation, b));
            if (cycle >= limit)
                return cycle;
            step->waits += cycle - engine->cycle;
            engine->resting += micro->operation == MICRO_SLEEP ? cycle - engine->cycle : 0;
            engine->cycle = cycle;
            result = ports_operate(engine, micro->operation, a, b);
        }
        registers[micro->d] = engine->result = result;
        registers[0] = 0;
        step->runs++;
        const bool branches = micro->flow != FLOW_NEXT && holds(micro->condition, result);
        engine->address = branches ? branch(engine, step) : engine->address + 1;
        engine->cycle++;
    }
    return engine->cycle;
}
