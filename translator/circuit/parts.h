// The cells of the queueing parts. Each is the twin of a module in rtl/, whose header explains the
// ports. A cell is built in the stages in which its inputs become known. Arguments and results are
// nodes of the shared logic.
#ifndef TAICO_TRANSLATOR_CIRCUIT_PARTS_H
#define TAICO_TRANSLATOR_CIRCUIT_PARTS_H

#include "translator/circuit/cell.h"

typedef struct {
    NodeId call;
    NodeId type;
} Pulse;

// The bits of a call's type, if it matters beyond this part; otherwise 1.
uint32_t type_width(const Model *model, const Part *part);

// The same within a queue and its servers, where it matters only if the queue keeps order.
uint32_t kept_type_width(const Model *model, const Part *queue);

// The bits of a count of the queue's calls, with those that come and go in a step.
uint32_t count_width(const Part *queue);

// Those of the counts that pass between the queue and its servers.
uint32_t front_width(const Part *queue);

// How many calls its FIFO takes and gives in a step; 1 if it has none.
uint32_t fifo_ports(const Model *model, const Part *queue);

// A source, a server or a pool.
typedef struct {
    CellBuilder cell;
    const Part *part;
    NodeId busy;
    NodeId blocked;
    Pulse *sent; // of each sender
    // Within the cell, for each sender; of a pool, as counts.
    NodeId *serving;
    NodeId *is_blocked;
    NodeId *types;
    NodeId *unfinished;
    NodeId *takes;
} WorkerCell;

WorkerCell worker_start(Circuit *circuit, const Part *part);

// For each sender, `drawn` says whether a phase ends in this step if its timer runs.
void worker_send(WorkerCell *worker, NodeId enable, const NodeId *drawn);

// The arrays have a node for each sender.
NodeId server_vacant(WorkerCell *server, const NodeId *may_stay);

// Returns the calls left waiting. The heads are replaced by those left.
NodeId server_take(WorkerCell *server, const NodeId *stays, NodeId waiting, NodeId *heads);

typedef struct {
    CellBuilder cell;
    const Part *part;
    uint32_t input_count;
    bool *waits; // for each input
    const Pulse *inputs;
    NodeId length;
    NodeId offered;
    NodeId accepted;
    NodeId dropped;
    NodeId waiting;
    NodeId *held; // these three for each input
    NodeId *wants;
    NodeId *stays;
    NodeId *types; // for each port of the FIFO
    // Within the cell.
    NodeId length_register;
    NodeId *held_registers;
    NodeId *ranks;
} QueueCell;

QueueCell queue_start(Circuit *circuit, const Part *part);
void queue_offer(QueueCell *queue, const Pulse *inputs);
void queue_decide(QueueCell *queue, NodeId vacant);

// Returns the overflow.
NodeId queue_finish(QueueCell *queue, NodeId left);

typedef struct {
    CellBuilder cell;
    uint32_t fifo;
    NodeId *heads;
    const QueueCell *queue;
    NodeId popped; // within the cell: by a read that has had no pop yet
} FifoCell;

FifoCell fifo_start(const QueueCell *queue);
void fifo_give(FifoCell *fifo, const WorkerCell *server);
void fifo_finish(FifoCell *fifo, NodeId left, NodeId restart);

Pulse merge_cell(Circuit *circuit, const char *name, const Pulse *inputs, uint32_t count);

// A rule says whether the draw is below a choice's threshold, or which types take the choice. Fills
// in a call for each.
void branch_cell(Circuit *circuit, const Part *branch, Pulse input, const NodeId *rules,
                 NodeId *calls);

#endif
