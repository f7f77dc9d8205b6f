#include "models/markov/trace.h"

#include "models/markov/reference_network.h"
#include "support/csv.h"
#include "support/random.h"

#include <inttypes.h>
#include <string.h>

// The reference makes the path, so a trace that is mostly waiting must end some time.
static const double MOST_NANOSECONDS = 5e9;
static const double STOPPED_NANOSECONDS = 1e8;

enum { MOST_BYTES = 1 << 30 };

// A column is a quantity of a part.
static bool has_column(const Model *system, uint32_t part, Quantity quantity) {
    const PartKind kind = quantity == QUANTITY_LENGTH ? PART_QUEUE : PART_SERVER;
    return model_part(system, part)->kind == kind &&
           (quantity != QUANTITY_BLOCKED || model_part(system, part)->worker.can_block);
}

static void write_heading(Text *text, const Model *system) {
    text_add(text, "step,time");
    for (uint32_t i = 0; i < system->elements.count; i++) {
        const Element *element = &system->elements.items[i];
        const bool is_module = model_has_commands(system);
        if (!is_module)
            csv_add(text, element->name);
        for (uint32_t j = 0; j < element->variable_count; j++) {
            const char *name = system->variables.items[element->first_variable + j].name;
            csv_add(text,
                    is_module ? name : arena_printf(text->arena, "%s.%s", element->name, name));
        }
    }
    for (uint32_t i = 0; i < system->network.parts.count; i++) {
        for (Quantity quantity = 0; quantity < QUANTITY_SENT; quantity++) {
            if (has_column(system, i, quantity))
                csv_add(text, arena_printf(text->arena, "%s.%s", model_part(system, i)->name,
                                           QUANTITY_NAMES[quantity]));
        }
    }
    text_add(text, "\n");
}

// Fills in the number in each column, and returns how many there are.
static size_t read_state(const Replica *replica, int64_t *numbers) {
    const Model *system = replica->model;
    size_t count = 0;
    for (uint32_t i = 0; i < system->elements.count; i++) {
        const Element *element = &system->elements.items[i];
        numbers[count++] = replica->states[i];
        for (uint32_t j = 0; j < element->variable_count; j++)
            numbers[count++] = replica->variables[element->first_variable + j];
    }
    for (uint32_t i = 0; i < system->network.parts.count; i++) {
        for (Quantity quantity = 0; quantity < QUANTITY_SENT; quantity++) {
            if (has_column(system, i, quantity))
                numbers[count++] = network_quantity(replica, i, quantity);
        }
    }
    return count;
}

static void write_row(Text *text, const Replica *replica, double time, const int64_t *numbers,
                      size_t count) {
    const Model *system = replica->model;
    const int64_t *const end = numbers + count;
    text_printf(text, "%" PRIu64 ",%.12g", replica->steps, time);
    for (uint32_t i = 0; i < system->elements.count; i++) {
        const Element *element = &system->elements.items[i];
        const int64_t state = *numbers++;
        if (!model_has_commands(system))
            csv_add(text, element->state_names[state]);
        for (uint32_t j = 0; j < element->variable_count; j++)
            text_printf(text, ",%" PRId64, *numbers++);
    }
    while (numbers < end)
        text_printf(text, ",%" PRId64, *numbers++);
    text_add(text, "\n");
}

// The counters know only of steps. Under uniformisation each lasts an exponential time, drawn here.
static double duration_of_step(const Replica *replica, Random *random) {
    const Clocking *clocking = &replica->model->clocking;
    if (!replica->time_passes)
        return 0;
    return clocking->is_continuous && !clocking->has_tick ? random_exponential(random) : 1;
}

static bool has_time(const Replica *replica, double pace, const Monitor *monitor) {
    return (double)replica->steps * pace <
           (monitor_stopped(monitor) ? STOPPED_NANOSECONDS : MOST_NANOSECONDS);
}

static bool is_stuck(const Replica *replica) {
    const Model *system = replica->model;
    return model_has_commands(system) && replica->values[system->commands.items->is_stuck] == 1;
}

Text trace_write(Arena *arena, const Model *model, Rng rng, const RunPlan *plan, uint64_t most_rows,
                 const Monitor *monitor, bool *is_whole) {
    const Model *system = model->system;
    const size_t room = (size_t)system->elements.count + system->variables.count +
                        (size_t)2 * system->network.parts.count;
    const uint64_t last = plan->warmup + plan->steps / plan->replicas;
    Replica *replica = replica_own(arena, system, rng, plan->seed, 0);
    int64_t *shown = NEW_ARRAY(arena, int64_t, room);
    int64_t *numbers = NEW_ARRAY(arena, int64_t, room);
    Random random = {seed_derive(plan->seed, 0)};
    Text text = text_make(arena);
    Error ignored; // the run would have met it first
    write_heading(&text, system);
    const double pace = pace_nanoseconds(REFERENCE_PACE, system);
    double ticks = 0;
    *is_whole = false;
    for (uint64_t rows = 0;
         rows < most_rows && text.length < MOST_BYTES && has_time(replica, pace, monitor);) {
        const size_t count = read_state(replica, numbers);
        if (rows == 0 || memcmp(numbers, shown, count * sizeof *shown) != 0) {
            write_row(&text, replica, ticks / system->clocking.rate, numbers, count);
            memcpy(shown, numbers, count * sizeof *shown);
            rows++;
        }
        *is_whole = replica->steps == last || !replica_step(replica, &ignored) || is_stuck(replica);
        if (*is_whole)
            break;
        ticks += duration_of_step(replica, &random);
    }
    return text;
}
