#include "models/hncc/model.h"

#include "models/hncc/waits.h"
#include "models/pdes/failure.h"
#include "support/random.h"

#include <string.h>

enum { MOST_DESCRIBED = 100 };

struct HnccModel {
    Ensemble ensemble;
    const TaicoModel *processes;
    FILE *output;
    Waits waits;
    TaicoId failed; // or NO_ID
    Report failure;
    char cause[REPORT_MOST_TEXT + 1];
    bool has_printed;
};

// The run of the sets' declarations and connects.
typedef struct {
    Network *network;
    const Stage *stage;
    FILE *output;
    Random random;
    size_t heap_size;
} Connecting;

static Place place_of(const Network *network, uint32_t site, uint32_t member) {
    return is_site(network, site) ? network->program->sites.items[site].place
                                  : hncc_member_place(network, member);
}

static _Noreturn void fail_connecting(const Network *network, uint32_t site, const char *cause) {
    fail_at(network->arena, place_of(network, site, network->building),
            "while %s was connected, %s", hncc_member_label(network, network->building).text,
            cause);
}

static void serve_connect(Connecting *connecting, HnccRequest *request) {
    const Booth *booth = &connecting->stage->lobby;
    Error error;
    if (request->verb <= HNCC_UNUSED) {
        hncc_network_build(connecting->network, request);
    } else if (request->verb == HNCC_RANDOM) {
        request->number = random_for_c(random_word(&connecting->random));
    } else if (request->verb == HNCC_HEAP) {
        request->pointer = booth_heap(booth);
        if (!booth_grow_heap(booth, &connecting->heap_size, request->size, &error))
            fail_connecting(connecting->network, HNCC_NO_SITE, error.message);
    } else if (request->verb == HNCC_PRINT) {
        if (connecting->output)
            fwrite(request->data, 1, request->size, connecting->output);
    } else {
        fail_connecting(connecting->network, request->name.site,
                        request->verb == HNCC_FAIL ? request->data
                                                   : "it did what only an atom's program can");
    }
}

static void run_connect(Connecting *connecting) {
    const Stage *stage = connecting->stage;
    Fiber fiber = fiber_stay(stage->watch, NULL);
    Error error;
    fiber_begin(&fiber, stage->lobby.stack, HNCC_STACK_BYTES, stage->run_connect);
    while ((fiber.outcome = fiber_resume(&fiber)) == FIBER_YIELDED) {
        HnccRequest *request = fiber.message;
        if (request->verb == HNCC_END && request->name.site == HNCC_NO_SITE)
            return;
        serve_connect(connecting, request);
    }
    stage_explain(stage, &stage->lobby, &fiber, &error);
    fail_connecting(connecting->network, HNCC_NO_SITE, error.message);
}

static void add_processes(const Ensemble *ensemble, TaicoModel *processes) {
    const Network *network = ensemble->network;
    const TaicoKind kind = hncc_node_kind(ensemble);
    taico_add(processes, &kind, network->nodes.count);
    for (uint32_t i = 0; i < network->nodes.count; i++)
        taico_name(processes, i, network->nodes.items[i].name);
    for (uint32_t i = 0; i < network->wires.count; i++) {
        const TaicoId sender = node_of_port(network, network->wires.items[i].from);
        const TaicoId receiver = node_of_port(network, network->wires.items[i].to);
        taico_link(processes, sender, receiver, 0);
        taico_link(processes, receiver, sender, 0);
    }
}

HnccModel *hncc_model_make(Arena *arena, const HnccProgram *program, const HnccSetting *setting,
                           TaicoModel *processes) {
    Stage *stage = stage_open(arena, program, setting->seconds, setting->monitor);
    Network *network = hncc_network_new(arena, program);
    Connecting connecting = {
        network, stage, setting->output, {seed_derive(setting->seed, UINT64_MAX)}, 0};
    run_connect(&connecting);
    hncc_network_finish(network);
    stage_seat(arena, stage, network->nodes.count);
    HnccModel *model = NEW(arena, HnccModel);
    *model = (HnccModel){{network, stage},
                         processes,
                         setting->output,
                         hncc_waits_make(arena, network),
                         .failed = NO_ID};
    add_processes(&model->ensemble, processes);
    return model;
}

HnccCensus hncc_model_census(const HnccModel *model) {
    const Network *network = model->ensemble.network;
    return (HnccCensus){network->nodes.count, network->members.count - network->nodes.count,
                        network->wires.count};
}

const uint32_t *hncc_model_nesting(Arena *arena, const HnccModel *model) {
    const Network *network = model->ensemble.network;
    uint32_t *depths = NEW_ARRAY(arena, uint32_t, network->nodes.count);
    for (uint32_t i = 0; i < network->nodes.count; i++)
        depths[i] = network->nodes.items[i].shared_depth;
    return depths;
}

void hncc_model_hear(HnccModel *model, TaicoId process, const void *data, size_t size) {
    const Report *report = data;
    if (report->kind == REPORT_TEXT) {
        model->has_printed = true;
        if (model->output)
            fwrite(report + 1, 1, size - sizeof *report, model->output);
    } else if (report->kind != REPORT_FAILURE) {
        hncc_waits_add(&model->waits, process, report);
    } else if (model->failed == NO_ID) {
        model->failed = process;
        model->failure = *report;
        memcpy(model->cause, report + 1, size - sizeof *report);
    }
}

bool hncc_model_has_printed(const HnccModel *model) {
    return model->has_printed;
}

// A node's own report has the place in the program. The kernel's complaints have only the node.
void hncc_model_explain(Arena *arena, const HnccModel *model) {
    const Network *network = model->ensemble.network;
    if (model->failed != NO_ID) {
        const Node *node = &network->nodes.items[model->failed];
        fail_at(arena, place_of(network, model->failure.site, node->member),
                "%s, at time %.15g: %s", node->name, model->failure.time, model->cause);
    }
    const ProcessFailure *failure = pdes_model_failure(model->processes);
    if (failure) {
        const Node *node = &network->nodes.items[failure->process];
        fail_at(arena, hncc_member_place(network, node->member), "%s, %s: %s", node->name,
                failure->when, failure->cause);
    }
}

uint32_t hncc_model_conclude(Arena *arena, const HnccModel *model, StringList *waiting) {
    uint32_t count = 0;
    hncc_waits_check(arena, &model->waits);
    for (uint32_t i = 0; i < model->ensemble.network->nodes.count; i++) {
        if (model->waits.of_nodes[i].count > 0 && ++count <= MOST_DESCRIBED)
            LIST_PUSH(arena, *waiting, hncc_wait_text(arena, &model->waits, i));
    }
    return count;
}
