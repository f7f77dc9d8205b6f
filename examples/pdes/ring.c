// Routers in a one-way ring, each with a core that sends packets to the others. How long does a
// packet take? docs/library.md explains it.
#include <taico/pdes.h>

#include <stdio.h>
#include <stdlib.h>

enum { ROUTERS = 8 };

static const double WIRE = 2;      // the time on a wire
static const double SWITCHING = 1; // for which a packet keeps a router's output busy
static const double GAP = 6;       // the mean time between a core's packets

typedef struct {
    double free_at; // its output
    double delays;  // of the packets that ended here
    double packets;
} Router;

typedef struct {
    double born;
    uint64_t destination;
} Packet;

static void forward(TaicoProcess *self, Router *router, const Packet *packet) {
    const double now = taico_now(self);
    router->free_at = (router->free_at > now ? router->free_at : now) + SWITCHING;
    taico_send_at(self, (taico_id(self) + 1) % ROUTERS, router->free_at + WIRE, packet,
                  sizeof *packet);
}

// An event with no data wakes the core.
static void wait_for_core(TaicoProcess *self, void *state) {
    (void)state;
    taico_send(self, taico_id(self), taico_exponential(self, GAP), NULL, 0);
}

static void handle(TaicoProcess *self, void *state, const TaicoEvent *event) {
    Router *router = state;
    const Packet *packet = event->data;
    if (event->size == 0) {
        const TaicoId other = (taico_id(self) + 1 + taico_below(self, ROUTERS - 1)) % ROUTERS;
        forward(self, router, &(Packet){event->time, other});
        wait_for_core(self, state);
    } else if (packet->destination != taico_id(self)) {
        forward(self, router, packet);
    } else {
        router->delays += event->time - packet->born;
        router->packets++;
    }
}

static void report(TaicoProcess *self, const void *state) {
    const Router *router = state;
    taico_printf(self, "router %u: %.0f packets, in %.2f on average\n", taico_id(self),
                 router->packets, router->delays / router->packets);
}

static TaicoModel *build(void) {
    const TaicoKind kind = {.name = "router",
                            .state_size = sizeof(Router),
                            .start = wait_for_core,
                            .handle = handle,
                            .finish = report};
    TaicoModel *model = taico_model_new();
    taico_add(model, &kind, ROUTERS);
    for (TaicoId id = 0; id < ROUTERS; id++)
        taico_link(model, id, (id + 1) % ROUTERS, WIRE);
    return model;
}

int main(int argc, char **argv) {
    TaicoOptions options = {.end = 2000, .seed = 1};
    if (argc > 1 && !taico_sync_named(argv[1], &options.sync)) {
        fprintf(stderr, "usage: ring [SYNCHRONISER [THREADS]]\n");
        return 2;
    }
    options.threads = argc > 2 ? (uint32_t)strtoul(argv[2], NULL, 10) : 0;

    const uint32_t rank = taico_join_ranks();
    TaicoModel *model = build();
    TaicoResult result;
    const bool is_done = taico_run(model, &options, &result);
    if (rank == 0 && is_done)
        printf("digest %016llx\n", (unsigned long long)result.digest);
    else if (rank == 0)
        fprintf(stderr, "%s\n", result.error);
    taico_model_free(model);
    taico_leave_ranks();
    return !is_done;
}
