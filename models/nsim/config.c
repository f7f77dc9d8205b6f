#include "models/nsim/config.h"

#include "models/nsim/naming.h"
#include "models/nsim/quantity.h"
#include "support/embedded.h"
#include "support/near.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { MOST_LANES = 1 << 26, EXACT_DIGITS = 15 };

// With the least rate and the largest packet, a packet's time still fits in 32 bits.
#define RATE                                                                                       \
    { UNIT_RATE, 1e7, 1e15, false }
#define ANY_RATE                                                                                   \
    { UNIT_RATE, 1e7, 1e15, true }
#define DELAY                                                                                      \
    { UNIT_TIME, 0, 1e12, false }
#define KEY(name, ...)                                                                             \
    { #name, offsetof(NetConfig, name), __VA_ARGS__ }

typedef struct {
    const char *name;
    size_t offset;
    QuantityRange range;
    const char *choices[4]; // if it takes words, in the order of their enum
} Key;

static const Key KEYS[] = {
    KEY(routing, .choices = {"straight-up", "straight-down"}),
    KEY(link_bandwidth, .range = RATE),
    KEY(switch_bandwidth, .range = ANY_RATE),
    KEY(routing_time, .range = DELAY),
    KEY(vc_allocation_time, .range = DELAY),
    KEY(switch_allocation_time, .range = DELAY),
    KEY(switch_delay, .range = DELAY),
    KEY(cable_delay, .range = DELAY),
    KEY(mtu, .range = {UNIT_BYTES, 1, 32768, false}),
    KEY(header, .range = {UNIT_BYTES, 0, 1024, false}),
    KEY(buffer_packets, .range = {UNIT_COUNT, 1, 65536, false}),
    KEY(virtual_channels, .range = {UNIT_COUNT, 1, NET_MAX_CHANNELS, false}),
    KEY(nics, .range = {UNIT_COUNT, 1, NET_MAX_NICS, false}),
    KEY(hca_rate, .range = ANY_RATE),
    KEY(dma_rate, .range = ANY_RATE),
    KEY(memory_bandwidth, .range = ANY_RATE),
    KEY(mpi_overhead, .range = {UNIT_TIME, 1, 1e12, false}),
    KEY(eager_limit, .range = {UNIT_BYTES, 0, 1e12, true}),
    KEY(zero_copy, .choices = {"no", "yes"}),
    KEY(packet_gap, .range = DELAY),
    KEY(broadcast, .choices = {"binomial", "linear"}),
    KEY(allreduce, .choices = {"doubling", "ring", "tree"}),
    KEY(allgather, .choices = {"bruck", "ring"}),
    KEY(alltoall, .choices = {"bruck", "pairwise"}),
    KEY(stack, .range = {UNIT_BYTES, 64000, 0x1p30, false}),
};

// What no preset sets.
static const NetConfig DEFAULTS = {
    .virtual_channels = 2, .nics = 1, .eager_limit = INFINITY, .stack = 0x1p23};

typedef struct {
    Arena *arena;
    NetConfig config;
    Span given[COUNT_OF(KEYS) + 1]; // by the file at hand; the last is the topology
    bool has_lines;
} Reading;

static double *member_for(const NetConfig *config, const Key *key) {
    return (double *)((char *)config + key->offset);
}

static const char *preset_path(Arena *arena, const char *name) {
    const char *path = arena_printf(arena, "models/nsim/presets/%s.conf", name);
    return embedded_exists(path) ? path : NULL;
}

// COUNT_OF(KEYS) stands for the topology.
static size_t key_named(Arena *arena, Span word) {
    const char *name = span_text(arena, word);
    Near near = near_start(name);
    for (size_t i = 0; i <= COUNT_OF(KEYS); i++) {
        const char *known = i < COUNT_OF(KEYS) ? KEYS[i].name : "topology";
        if (strcasecmp(known, name) == 0)
            return i;
        near_offer(&near, known);
    }
    near_offer(&near, "preset");
    span_fail(arena, word, "there is no setting '%s'%s", name, near_hint(&near));
}

static double choice_of(Arena *arena, const Key *key, Span value) {
    const char *word = span_text(arena, value);
    StringList choices = {0};
    for (uint32_t i = 0; key->choices[i]; i++) {
        if (strcasecmp(key->choices[i], word) == 0)
            return i;
        LIST_PUSH(arena, choices, key->choices[i]);
    }
    span_fail(arena, value, "%s is %s, not '%s'", key->name, text_join(arena, &choices, " or "),
              word);
}

static void read_source(Reading *reading, const Source *source);

static void read_preset(Reading *reading, const char *path) {
    read_source(reading, source_of(reading->arena, path, embedded_text(path)));
}

static void choose_preset(Reading *reading, Span word, Span value) {
    const char *name = span_text(reading->arena, value);
    const char *path = preset_path(reading->arena, name);
    if (!path)
        span_fail(reading->arena, value, "the presets are table2 and table3, not '%s'", name);
    if (reading->has_lines)
        span_fail(reading->arena, word, "a preset must come before the settings that change it");
    read_preset(reading, path);
}

static void read_line(Reading *reading, Span line) {
    Arena *arena = reading->arena;
    const Span word = span_take(&line, "=:");
    if (strcasecmp(span_text(arena, word), "preset") == 0) {
        choose_preset(reading, word, line);
        return;
    }
    const size_t index = key_named(arena, word);
    const Place earlier = reading->given[index].place;
    if (line.length == 0)
        span_fail(arena, word, "'%s' needs '=' and a value", span_text(arena, word));
    if (earlier.source == word.place.source)
        span_fail(arena, word, "'%s' was set in line %u already", span_text(arena, word),
                  place_line(earlier));
    reading->given[index] = line;
    reading->has_lines = true;
    if (index == COUNT_OF(KEYS)) {
        reading->config.topology = topology_parse(arena, line);
        return;
    }
    const Key *key = &KEYS[index];
    *member_for(&reading->config, key) = key->choices[0]
                                             ? choice_of(arena, key, line)
                                             : quantity_parse(arena, line, key->range, key->name);
}

static void read_source(Reading *reading, const Source *source) {
    Span line;
    for (uint32_t offset = 0; line_next(reading->arena, source, &offset, &line);)
        read_line(reading, line);
}

static Span place_of(const Reading *reading, const char *name) {
    return reading->given[key_named(reading->arena, span_of_option(reading->arena, "", name))];
}

static void check_whole(const Reading *reading) {
    const NetConfig *config = &reading->config;
    const Topology *topology = &config->topology;
    if (topology->shape == SHAPE_TORUS && topology->channels % 2 != 0)
        span_fail(reading->arena, place_of(reading, "virtual_channels"),
                  "a torus needs an even number of virtual channels, to stay free of deadlock");
    if (config_hop_time(config) < 1000)
        span_fail(reading->arena, place_of(reading, "switch_delay"),
                  "the cable's and the router's delays must add up to at least 1 ns");
    if ((uint64_t)topology->routers * topology->ports * topology->channels > MOST_LANES)
        span_fail(reading->arena, place_of(reading, "topology"),
                  "routers times ports times virtual channels must not pass %d", MOST_LANES);
}

// A credit comes back two hops and a packet's time after its packet has left.
static void warn_of_small_buffers(const NetConfig *config, const Monitor *monitor) {
    const double rate = fmin(config->link_bandwidth, config->switch_bandwidth);
    const double packet_time = (config->mtu + config->header) / rate * (double)NET_SECOND;
    const double needed = 1 + 2 * (double)config_hop_time(config) / packet_time;
    if (config->buffer_packets < needed)
        monitor_warn(
            monitor,
            "with buffer_packets = %g, a flow waits for credits and gets at most %.0f%% of "
            "a link; %g would fill it",
            config->buffer_packets, floor(100 * config->buffer_packets / needed), ceil(needed));
}

NetConfig config_load(Arena *arena, const ConfigRequest *request, const Monitor *monitor) {
    Reading reading = {arena, DEFAULTS, .has_lines = false};
    NetConfig *config = &reading.config;
    const char *file = request->file;
    read_preset(&reading, preset_path(arena, "table3"));
    reading.has_lines = false;
    if (file && preset_path(arena, file) && access(file, F_OK) != 0)
        read_preset(&reading, preset_path(arena, file));
    else if (file)
        read_source(&reading, source_read(arena, file));
    if (file && !reading.has_lines)
        arena_fail(arena, ERROR_FAILED, "the configuration %s has no settings", file);
    for (uint32_t i = 0; i < request->settings.count; i++)
        read_line(&reading, span_of_option(arena, "--set", request->settings.items[i]));
    if (request->topology) {
        reading.given[COUNT_OF(KEYS)] = span_of_option(arena, "--topology", request->topology);
        config->topology = topology_parse(arena, reading.given[COUNT_OF(KEYS)]);
    }
    topology_equip(&config->topology, (uint32_t)config->nics, (uint32_t)config->virtual_channels,
                   (Routing)config->routing);
    check_whole(&reading);
    warn_of_small_buffers(config, monitor);
    return *config;
}

const char *config_text(Arena *arena, const NetConfig *config) {
    Text text = text_make(arena);
    text_printf(&text, "topology = %s\n", topology_name(arena, &config->topology));
    for (const Key *key = KEYS; key < KEYS + COUNT_OF(KEYS); key++) {
        const double value = *member_for(config, key);
        text_printf(&text, "%s = %s\n", key->name,
                    key->choices[0]
                        ? key->choices[(int)value]
                        : quantity_text(arena, key->range.quantity, value, EXACT_DIGITS));
    }
    return text.data;
}

Picoseconds config_hop_time(const NetConfig *config) {
    return (Picoseconds)(config->cable_delay + config->routing_time + config->vc_allocation_time +
                         config->switch_allocation_time + config->switch_delay);
}

double config_nic_rate(const NetConfig *config) {
    return fmin(config->link_bandwidth, fmin(config->hca_rate, config->dma_rate));
}

double config_link_rate(const NetConfig *config, Socket socket) {
    return topology_leads_to_node(&config->topology, socket) ? config_nic_rate(config)
                                                             : config->link_bandwidth;
}
