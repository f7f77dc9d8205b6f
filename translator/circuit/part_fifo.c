// The twin of taico_fifo, which keeps the types of a queue's calls in order.
#include "support/bits.h"
#include "translator/circuit/parts.h"

static Circuit *circuit_of(const FifoCell *fifo) {
    return fifo->cell.inner.circuit;
}

// A register that only carries a value of this step to an access.
static uint32_t pass_on(CellBuilder *cell, const char *name, NodeId value) {
    const NodeId present = cell_register(cell, name, node_width(&cell->inner, value), 0);
    cell_update(cell, present, value);
    return register_index(cell, present);
}

static void add_access(FifoCell *fifo, FifoAction action, uint32_t enable, uint32_t data) {
    Circuit *circuit = circuit_of(fifo);
    LIST_PUSH(&circuit->arena, circuit->fifo_accesses,
              ((FifoAccess){action, fifo->fifo, enable, data}));
}

static void connect_count(FifoCell *fifo, const char *port, NodeId count) {
    Builder shared = {circuit_of(fifo), SHARED};
    cell_input(&fifo->cell, port,
               node_resize(&shared, count, count_width(fifo->queue->part), false));
}

static void describe_fifo(FifoCell *fifo, uint32_t ports, uint32_t type_bits) {
    CellBuilder *cell = &fifo->cell;
    const QueueCell *queue = fifo->queue;
    const Queue *own = &queue->part->queue;
    cell_number(cell, "WIDTH", count_width(queue->part));
    cell_number(cell, "CAPACITY", own->capacity);
    cell_number(cell, "PORTS", ports);
    cell_number(cell, "TYPE_WIDTH", type_bits);
    cell_constant(cell, "INITIAL", count_width(queue->part), own->initial);
    cell_constant(cell, "INITIAL_TYPE", type_bits, own->initial_type);
    cell_input(cell, "i_length", queue->length);
    connect_count(fifo, "i_pushes", queue->accepted);
}

// A port pushes if the queue accepts more calls than there are ports before it.
static void add_push(FifoCell *fifo, uint32_t port) {
    CellBuilder *cell = &fifo->cell;
    const QueueCell *queue = fifo->queue;
    const NodeId before = node_constant(&cell->inner, bits_for(queue->input_count), port);
    const NodeId accepted = cell_behind(&queue->cell, queue->accepted);
    const uint32_t enable =
        pass_on(cell, "push", node_binary(&cell->inner, NODE_LESS, before, accepted));
    add_access(fifo, FIFO_PUSH, enable, pass_on(cell, "pushed", queue->types[port]));
}

FifoCell fifo_start(const QueueCell *queue) {
    Circuit *circuit = queue->cell.inner.circuit;
    const Queue *own = &queue->part->queue;
    const uint32_t ports = fifo_ports(circuit->model, queue->part);
    const uint32_t type_bits = kept_type_width(circuit->model, queue->part);
    const char *name = arena_printf(&circuit->arena, "%s types", queue->part->name);
    FifoCell fifo = {.cell = cell_start(circuit, "taico_fifo", name, true),
                     .fifo = circuit->fifos.count,
                     .heads = NEW_ARRAY(&circuit->arena, NodeId, ports),
                     .queue = queue,
                     .popped = NODE_FALSE};
    const Fifo memory = {.width = type_bits,
                         .depth = own->capacity + ports,
                         .initial = own->initial,
                         .initial_value = own->initial_type,
                         .is_bounded = own->is_bounded,
                         .queue = queue->part};
    LIST_PUSH(&circuit->arena, circuit->fifos, memory);
    describe_fifo(&fifo, ports, type_bits);
    for (uint32_t port = 0; port < ports; port++) {
        cell_input(&fifo.cell, "i_types", queue->types[port]);
        fifo.heads[port] =
            cell_output(&fifo.cell, "o_heads", node_constant(&fifo.cell.inner, type_bits, 0));
        if (port < queue->input_count)
            add_push(&fifo, port);
    }
    return fifo;
}

// A pop costs as much as the queue is long, so where only one unit can take a call, all share one.
void fifo_give(FifoCell *fifo, const WorkerCell *server) {
    const bool singly = circuit_of(fifo)->model->network.moves_singly;
    for (uint32_t unit = 0; unit < server->part->worker.units; unit++) {
        const uint32_t takes = pass_on(&fifo->cell, "taken", server->takes[unit]);
        add_access(fifo, FIFO_READ, takes, register_index(&server->cell, server->types[unit]));
        if (singly)
            fifo->popped = node_or(&fifo->cell.inner, fifo->popped, server->takes[unit]);
        else
            add_access(fifo, FIFO_POP, takes, takes);
    }
}

static void restart_fifo(FifoCell *fifo, NodeId restart) {
    Circuit *circuit = circuit_of(fifo);
    const uint32_t enable = pass_on(&fifo->cell, "restart", restart);
    circuit->cells.items[fifo->cell.index].restart = restart;
    circuit->registers.items[enable].ignores_restart = true;
    add_access(fifo, FIFO_RESET, enable, enable);
}

void fifo_finish(FifoCell *fifo, NodeId left, NodeId restart) {
    Builder shared = {circuit_of(fifo), SHARED};
    const NodeId pops = node_binary(&shared, NODE_SUBTRACT, fifo->queue->waiting, left);
    connect_count(fifo, "i_pops", pops);
    if (restart != NODE_FALSE)
        restart_fifo(fifo, restart);
    if (fifo->popped == NODE_FALSE)
        return;
    const uint32_t enable = pass_on(&fifo->cell, "pop", fifo->popped);
    add_access(fifo, FIFO_POP, enable, enable);
}
