// The messages for a step that breaks a rule of the model. Each sets the error and returns false.
#ifndef TAICO_MODELS_MARKOV_FAULTS_H
#define TAICO_MODELS_MARKOV_FAULTS_H

#include "models/markov/reference.h"
#include "translator/model/weights.h"

bool fault_in_measure(const Replica *replica, uint32_t measure, ExprId value, Error *error);
bool fault_in_guard(const Replica *replica, uint32_t element, const Branch *branch, Error *error);
bool fault_in_weights(const Replica *replica, uint32_t element, const Branch *branch,
                      WeightsCheck check, Error *error);
bool fault_in_assignment(const Replica *replica, uint32_t element, const Assignment *assignment,
                         Error *error);

bool fault_in_transition(const Replica *replica, ExprId undefined, Error *error);
bool fault_in_rate(const Replica *replica, double rate, const Place *place, Error *error);
bool fault_in_command(const Replica *replica, const Bundle *bundle, const Branch *command,
                      WeightsCheck check, Error *error);
bool fault_in_update(const Replica *replica, const Bundle *bundle, const Assignment *assignment,
                     Error *error);

bool fault_in_enable(const Replica *replica, const Part *part, Error *error);
bool fault_in_branch(const Replica *replica, const Part *branch, WeightsCheck check, Error *error);
bool fault_in_length(const Replica *replica, uint32_t queue, Error *error);

// Of the queues that the replica has marked as stuck.
bool fault_in_deadlock(const Replica *replica, Error *error);

#endif
