#include "models/nsim/net.h"

#include "models/nsim/ledger.h"
#include "models/pdes/model.h"

// A thread pays for its meetings from about so many ranks on.
enum { RANKS_PER_THREAD = 128 };

static double time_per_byte(double rate) {
    return (double)NET_SECOND / rate;
}

static NetSetup setup_of(const NetJob *job) {
    const NetConfig *config = job->config;
    return (NetSetup){
        .ranks = (int)job->placement.ranks,
        .argument_count = (int)job->arguments.count,
        .arguments = job->arguments.items,
        .has_payloads = !job->drops_payloads,
        .overhead = (Picoseconds)config->mpi_overhead,
        .copy_time = time_per_byte(config->memory_bandwidth),
        .nics = (int)config->nics,
        .eager_limit = isinf(config->eager_limit) ? UINT64_MAX : (uint64_t)config->eager_limit,
        .is_zero_copy = config->zero_copy > 0,
        .gap = (Picoseconds)config->packet_gap,
        .broadcast = (BroadcastMethod)config->broadcast,
        .allreduce = (AllreduceMethod)config->allreduce,
        .allgather = (AllgatherMethod)config->allgather,
        .alltoall = (AlltoallMethod)config->alltoall,
    };
}

static World *world_of(Arena *arena, const NetJob *job) {
    const NetConfig *config = job->config;
    World *world = NEW(arena, World);
    *world = (World){.job = job,
                     .topology = config->topology,
                     .setup = setup_of(job),
                     .hop = config_hop_time(config),
                     .cable = (Picoseconds)config->cable_delay,
                     .link_time = time_per_byte(config->link_bandwidth),
                     .switch_time = time_per_byte(config->switch_bandwidth),
                     .nic_time = time_per_byte(config_nic_rate(config)),
                     .mtu = (uint32_t)config->mtu,
                     .header = (uint32_t)config->header};
    world->buffer_bytes = (uint32_t)config->buffer_packets * (world->mtu + world->header);
    return world;
}

static void free_region(void *region) {
    arena_free(&((Region *)region)->arena);
}

// The first region has rank 0, since only the first host rank has the standard input.
static void divide(Arena *arena, World *world, uint32_t count) {
    const Topology *topology = &world->topology;
    uint32_t *sizes = NEW_ARRAY(arena, uint32_t, count);
    const Socket first = topology_socket_of(topology, world->job->placement.node_of[0], 0);
    const uint32_t shift = count - topology_part_of(topology, first.router, count);
    world->region_count = count;
    world->region_of = NEW_ARRAY(arena, uint32_t, topology->routers);
    world->place_of = NEW_ARRAY(arena, uint32_t, topology->routers);
    world->regions = NEW_ARRAY(arena, Region *, count);
    for (uint32_t router = 0; router < topology->routers; router++) {
        world->region_of[router] = (topology_part_of(topology, router, count) + shift) % count;
        world->place_of[router] = sizes[world->region_of[router]]++;
    }
    for (uint32_t i = 0; i < count; i++) {
        world->regions[i] = arena_own(arena, lines_alloc(arena, 1, sizeof(Region)), free_region);
        world->regions[i]->world = world;
        world->regions[i]->index = i;
    }
}

// The same on every host rank.
static uint32_t threads_for(Arena *arena, const NetJob *job) {
    const uint32_t useful = job->placement.ranks / RANKS_PER_THREAD / team_size(job->team);
    const uint32_t own = max_u32(min_u32(useful, team_threads(job->team)), 1);
    const uint32_t least = (uint32_t)team_least(job->team, arena, own);
    return job->threads > 0 ? job->threads : least;
}

NetResult net_run(Arena *arena, const NetJob *job) {
    World *world = world_of(arena, job);
    Ledger *ledger = ledger_open(arena, world);
    TaicoModel *model = pdes_model_new(arena);
    TaicoKind kind = REGION_KIND;
    TaicoOptions options = {.sync = TAICO_TIME_BUCKETS, .threads = threads_for(arena, job)};
    TaicoResult kernel;
    world->watch = fiber_watch(arena, job->timeout, job->monitor->stop);
    divide(arena, world, options.threads * team_size(job->team));
    kind.constants = world;
    taico_add(model, &kind, world->region_count);
    taico_link_all(model, 1);
    ledger_equip(ledger, &options);
    const bool is_done = taico_run(model, &options, &kernel);
    // The kernel's words for a region and a window would mean nothing to the user.
    const ProcessFailure *failure = pdes_model_failure(model);
    const char *error = failure ? failure->cause : kernel.error;
    NetResult result = ledger_close(ledger, is_done ? NULL : error);
    result.kernel = kernel;
    return result;
}
