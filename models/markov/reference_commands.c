#include "models/markov/reference_commands.h"

#include "models/markov/faults.h"
#include "support/bits.h"
#include "translator/model/limits.h"

#include <math.h>

bool transition_weigh(const Replica *replica, const Commands *commands,
                      const Transition *transition, double *rate, Error *error) {
    const double enabled = replica->values[transition->enabled];
    *rate = enabled == 0 ? 0 : replica->values[transition->rate];
    if (isnan(enabled) || isnan(*rate))
        return fault_in_transition(replica, isnan(enabled) ? transition->enabled : transition->rate,
                                   error);
    return *rate >= 0 ||
           fault_in_rate(replica, *rate, transition_place(commands, transition), error);
}

static const Branch *enabled_command(const Replica *replica, const Bundle *bundle) {
    const Branch *command = bundle->commands.items;
    while (replica->values[command->guard] != 1)
        command++;
    return command;
}

static bool choose_update(const Replica *replica, const Bundle *bundle, const Choice **update,
                          Error *error) {
    const Branch *command = enabled_command(replica, bundle);
    const uint32_t count = command->choices.count;
    const Chooser *chooser = replica->chooser;
    double weights[MAX_CHOICES];
    *update = command->choices.items;
    if (replica->model->clocking.is_continuous)
        return true;
    weights[0] = replica->values[command->choices.items[0].weight];
    for (uint32_t i = 1; i < count; i++)
        weights[i] = replica->values[command->choices.items[i].weight];
    const WeightsCheck check = weights_check(weights, count);
    if (check.verdict != WEIGHTS_VALID)
        return fault_in_command(replica, bundle, command, check, error);
    if (count > 1)
        *update += chooser ? chooser->route(chooser->context, weights, count)
                           : replica_choose(replica, bundle->draw, weights, count);
    return true;
}

bool transition_make(Replica *replica, const Commands *commands, const Transition *transition,
                     Error *error) {
    const Choice **updates = replica->updates;
    for (uint32_t i = 0; i < transition->bundles.count; i++) {
        const Bundle *bundle = transition_bundle(commands, transition, i);
        if (!choose_update(replica, bundle, &updates[i], error))
            return false;
        for (uint32_t j = 0; j < updates[i]->assignments.count; j++) {
            const Assignment *assignment = &updates[i]->assignments.items[j];
            if (!replica_can_assign(replica, assignment))
                return fault_in_update(replica, bundle, assignment, error);
        }
    }
    // Only now does anything change, so a fault can name the state that it came in.
    for (uint32_t i = 0; i < transition->bundles.count; i++) {
        for (uint32_t j = 0; j < updates[i]->assignments.count; j++) {
            const Assignment *assignment = &updates[i]->assignments.items[j];
            replica->variables[assignment->variable] = (int64_t)replica->values[assignment->value];
        }
    }
    return true;
}

static uint64_t draw_pick(const Replica *replica, const Commands *commands) {
    const uint64_t total = (uint64_t)replica->values[commands->total];
    const uint64_t draw = commands->draw == NO_ID ? 0 : replica_draw(replica, commands->draw);
    if (!replica->model->clocking.is_continuous)
        return draw * total >> 32;
    return draw & bits_mask(max_u32(bits_for(total), commands->least_bits));
}

// NULL if the pick lies beyond them all.
static const Transition *picked_transition(const Replica *replica, const Commands *commands) {
    const double pick = (double)draw_pick(replica, commands);
    for (uint32_t i = 0; i < commands->lanes.count; i++) {
        const Lane *lane = &commands->lanes.items[i];
        for (uint32_t j = 0; pick < replica->values[lane->end] && j < lane->transitions.count;
             j++) {
            const Transition *transition = &commands->transitions.items[lane->transitions.items[j]];
            if (replica->values[transition->enabled] == 1)
                return transition;
        }
    }
    return NULL;
}

// Where the total is undefined, a guard or a rate is wrong.
static bool explain_total(const Replica *replica, const Commands *commands, Error *error) {
    double rate = 0;
    for (uint32_t i = 0; i < commands->transitions.count; i++) {
        if (!transition_weigh(replica, commands, &commands->transitions.items[i], &rate, error))
            return false;
    }
    return fault_in_transition(replica, commands->total, error);
}

static bool step_copy(Replica *replica, const Commands *commands, Error *error) {
    if (isnan(replica->values[commands->total]))
        return explain_total(replica, commands, error);
    const Transition *transition = picked_transition(replica, commands);
    return !transition || transition_make(replica, commands, transition, error);
}

bool commands_step(Replica *replica, Error *error) {
    const Model *model = replica->model;
    for (replica->copy = 0; replica->copy < model->commands.count; replica->copy++) {
        const Commands *commands = &model->commands.items[replica->copy];
        const bool moves = !replica_restarts(replica, copy_restart(model, replica->copy)) &&
                           replica->values[commands->rests] == 0;
        if (moves && !step_copy(replica, commands, error))
            return false;
    }
    replica->copy = 0;
    return true;
}
