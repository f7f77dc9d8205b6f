// The configuration of a simulated machine: lines of `key = value`.
#ifndef TAICO_MODELS_NSIM_CONFIG_H
#define TAICO_MODELS_NSIM_CONFIG_H

#include "models/nsim/runtime/call.h"
#include "models/nsim/topology.h"
#include "support/monitor.h"

enum { NET_MAX_NICS = 8, NET_MAX_CHANNELS = 8 };

// In picoseconds, bytes, and bytes a second. Each may be infinite only where it may be unlimited.
typedef struct {
    Topology topology;
    double link_bandwidth;
    double switch_bandwidth;
    double routing_time;
    double vc_allocation_time;
    double switch_allocation_time;
    double switch_delay;
    double cable_delay;
    double mtu;
    double hca_rate;
    double dma_rate;
    double memory_bandwidth;
    double mpi_overhead;
    double header;
    double buffer_packets;
    double virtual_channels;
    double nics;
    double eager_limit;
    double packet_gap;
    double stack;
    // Each is the place of a word among its choices.
    double routing;
    double zero_copy;
    double broadcast;
    double allreduce;
    double allgather;
    double alltoall;
} NetConfig;

typedef struct {
    const char *file;     // or the name of a preset, or NULL
    const char *topology; // or NULL
    StringList settings;  // each like a line of the file
} ConfigRequest;

// Starts from the preset table3. The file changes that, and the options change the file.
NetConfig config_load(Arena *arena, const ConfigRequest *request, const Monitor *monitor);

// As a file that gives the same.
const char *config_text(Arena *arena, const NetConfig *config);

// From the start of a packet at one router to its earliest start at the next.
Picoseconds config_hop_time(const NetConfig *config);

// Of the link between a NIC and its router.
double config_nic_rate(const NetConfig *config);

// Of the link that leaves by this port.
double config_link_rate(const NetConfig *config, Socket socket);

#endif
