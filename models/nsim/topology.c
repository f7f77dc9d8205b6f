#include "models/nsim/topology.h"

#include "support/bits.h"
#include "support/near.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

static const char *const SHAPE_NAMES[] = {"torus", "mesh", "fattree"};
static const char AXES[] = "xyzabc";

static bool is_tree(const Topology *topology) {
    return topology->shape == SHAPE_FAT_TREE;
}

static Shape shape_named(Arena *arena, Span word) {
    const char *name = span_text(arena, word);
    Near near = near_start(name);
    for (size_t i = 0; i < COUNT_OF(SHAPE_NAMES); i++) {
        if (strcasecmp(name, SHAPE_NAMES[i]) == 0)
            return (Shape)i;
        near_offer(&near, SHAPE_NAMES[i]);
    }
    span_fail(arena, word, "a topology is like torus:8x8x8, mesh:4x4 or fattree:36,2, not '%s'%s",
              name, near_hint(&near));
}

static uint32_t size_in(Arena *arena, Span word, uint32_t most, const char *what) {
    uint32_t size = 0;
    if (!span_number(word, most + 1, &size) || size == 0)
        span_fail(arena, word, "%s must be a whole number from 1 to %u, not '%s'", what, most,
                  span_text(arena, word));
    return size;
}

static void parse_grid(Arena *arena, Span text, Topology *topology) {
    const uint32_t end = text.place.offset + text.length;
    for (bool has_more = true; has_more;) {
        const Span word = span_take(&text, "xX");
        if (topology->digits == NET_MAX_DIMENSIONS)
            span_fail(arena, word, "a %s has at most %d dimensions", SHAPE_NAMES[topology->shape],
                      NET_MAX_DIMENSIONS);
        topology->sizes[topology->digits++] = size_in(arena, word, NET_MAX_NODES, "a size");
        has_more = word.place.offset + word.length < end;
    }
}

static void parse_tree(Arena *arena, Span text, Topology *topology) {
    const Span word = span_take(&text, ",");
    const uint32_t ports = size_in(arena, word, NET_MAX_PORTS, "a switch's ports");
    if (ports % 2 != 0)
        span_fail(arena, word, "a fat tree's switches need an even number of ports, not %u", ports);
    topology->half = ports / 2;
    topology->digits = size_in(arena, text, NET_MAX_LEVELS, "the levels");
    for (uint32_t level = 0; level < topology->digits; level++)
        topology->sizes[level] = level + 1 < topology->digits ? ports / 2 : ports;
}

static void lay_out_digits(Arena *arena, Span text, Topology *topology) {
    uint64_t nodes = 1;
    for (uint32_t digit = 0; digit < topology->digits; digit++) {
        const uint32_t size = topology->sizes[digit];
        nodes *= size;
        if (nodes > NET_MAX_NODES)
            span_fail(arena, text, "a network has at most %d nodes", NET_MAX_NODES);
        topology->shifts[digit + 1] = topology->shifts[digit] + (size > 1 ? bits_for(size - 1) : 0);
        for (uint32_t bit = topology->shifts[digit]; bit < topology->shifts[digit + 1]; bit++)
            topology->digit_of_bit[bit] = (uint8_t)digit;
    }
    topology->routers = topology->nodes = (uint32_t)nodes;
    if (is_tree(topology)) {
        topology->level_width = topology->nodes / topology->half;
        topology->routers = topology->level_width / 2 * (2 * topology->digits - 1);
    }
}

Topology topology_parse(Arena *arena, Span text) {
    Span rest = text;
    Topology topology = {.shape = shape_named(arena, span_take(&rest, ":"))};
    (is_tree(&topology) ? parse_tree : parse_grid)(arena, rest, &topology);
    lay_out_digits(arena, text, &topology);
    return topology;
}

void topology_equip(Topology *topology, uint32_t nics, uint32_t channels, Routing routing) {
    topology->nics = nics;
    topology->channels = channels;
    topology->routing = routing;
    topology->ports = is_tree(topology) ? 2 * topology->half + (nics - 1) * topology->sizes[0]
                                        : 2 * topology->digits + nics;
}

const char *topology_name(Arena *arena, const Topology *topology) {
    if (is_tree(topology))
        return arena_printf(arena, "fattree:%u,%u", 2 * topology->half, topology->digits);
    Text name = text_make(arena);
    text_add(&name, SHAPE_NAMES[topology->shape]);
    for (uint32_t digit = 0; digit < topology->digits; digit++)
        text_printf(&name, "%c%u", digit == 0 ? ':' : 'x', topology->sizes[digit]);
    return name.data;
}

static uint32_t parse_coordinates(Arena *arena, const Topology *topology, Span text) {
    uint32_t address = 0;
    Span rest = text;
    for (uint32_t digit = 0; digit < topology->digits; digit++) {
        const Span word = span_take(&rest, ",;");
        uint32_t coordinate = 0;
        if (word.length == 0 || (digit + 1 == topology->digits && rest.length > 0))
            span_fail(arena, text, "%s takes a number or %u coordinates, not '%s'",
                      topology_name(arena, topology), topology->digits, span_text(arena, text));
        if (!span_number(word, topology->sizes[digit], &coordinate))
            span_fail(arena, word, "%c must be from 0 to %u, not '%s'", AXES[digit],
                      topology->sizes[digit] - 1, span_text(arena, word));
        address |= coordinate << topology->shifts[digit];
    }
    return topology_node_at(topology, address);
}

uint32_t topology_parse_place(Arena *arena, const Topology *topology, Span text, const char *noun) {
    const uint32_t count = strcmp(noun, "node") == 0 ? topology->nodes : topology->routers;
    Span rest = text;
    const Span first = span_take(&rest, ",;");
    uint32_t number = 0;
    if (rest.length > 0 && !is_tree(topology))
        return parse_coordinates(arena, topology, text);
    if (rest.length > 0 || !span_number(first, count, &number))
        span_fail(arena, text, "%s has the %ss 0 to %u, and no '%s'",
                  topology_name(arena, topology), noun, count - 1, span_text(arena, text));
    return number;
}

uint32_t topology_address(const Topology *topology, uint32_t node) {
    uint32_t address = 0;
    for (uint32_t digit = 0; digit < topology->digits; digit++) {
        address |= node % topology->sizes[digit] << topology->shifts[digit];
        node /= topology->sizes[digit];
    }
    return address;
}

uint32_t topology_node_at(const Topology *topology, uint32_t address) {
    uint32_t node = 0;
    for (uint32_t digit = topology->digits; digit-- > 0;)
        node = node * topology->sizes[digit] + digit_of(topology, address, digit);
    return node;
}

// A switch has the address of a node, but for the first digit. The digits above its level say
// which nodes are below it, and the rest which ports lead up to it.
Position topology_position(const Topology *topology, uint32_t router) {
    if (!is_tree(topology))
        return (Position){topology_address(topology, router), 0};
    const uint32_t place = router % topology->level_width;
    return (Position){topology_address(topology, place * topology->sizes[0]),
                      router / topology->level_width};
}

static uint32_t with_digit(const Topology *topology, uint32_t address, uint32_t digit,
                           uint32_t value) {
    return address ^ (digit_of(topology, address, digit) ^ value) << topology->shifts[digit];
}

static Socket neighbour_in_grid(const Topology *topology, Socket socket) {
    const uint32_t digit = socket.port / 2;
    const uint32_t address = topology_address(topology, socket.router);
    const uint32_t size = topology->sizes[digit];
    const uint32_t here = digit_of(topology, address, digit);
    const bool is_forward = socket.port % 2 == 0;
    const bool wraps = here == (is_forward ? size - 1 : 0);
    if (size == 1 || (wraps && topology->shape == SHAPE_MESH))
        return (Socket){NO_ID, 0};
    const uint32_t there = (here + (is_forward ? 1 : size - 1)) % size;
    return (Socket){topology_node_at(topology, with_digit(topology, address, digit, there)),
                    socket.port ^ 1};
}

static bool leads_up(const Topology *topology, Socket socket) {
    return socket.router / topology->level_width + 1 < topology->digits &&
           socket.port >= topology->half && socket.port < 2 * topology->half;
}

static Socket neighbour_in_tree(const Topology *topology, Socket socket) {
    const Position here = topology_position(topology, socket.router);
    const bool is_up = leads_up(topology, socket);
    const uint32_t digit = here.level + is_up;
    const uint32_t old = digit_of(topology, here.address, digit);
    const uint32_t address =
        with_digit(topology, here.address, digit, socket.port - (is_up ? topology->half : 0));
    const uint32_t level = is_up ? here.level + 1 : here.level - 1;
    return (Socket){level * topology->level_width +
                        topology_node_at(topology, address) / topology->sizes[0],
                    is_up ? old : topology->half + old};
}

bool topology_leads_to_node(const Topology *topology, Socket socket) {
    if (!is_tree(topology))
        return socket.port >= 2 * topology->digits;
    return socket.router < topology->level_width && !leads_up(topology, socket);
}

Socket topology_neighbour(const Topology *topology, Socket socket) {
    if (topology_leads_to_node(topology, socket) ||
        (is_tree(topology) && socket.port >= 2 * topology->half))
        return (Socket){NO_ID, 0};
    return (is_tree(topology) ? neighbour_in_tree : neighbour_in_grid)(topology, socket);
}

Socket topology_socket_of(const Topology *topology, uint32_t node, uint32_t nic) {
    if (!is_tree(topology))
        return (Socket){node, 2 * topology->digits + nic};
    const uint32_t children = topology->sizes[0];
    return (Socket){node / children, leaf_port(topology, node % children, nic)};
}

uint32_t topology_part_of(const Topology *topology, uint32_t router, uint32_t parts) {
    if (!is_tree(topology))
        return (uint32_t)((uint64_t)router * parts / topology->routers);
    const bool is_top = router / topology->level_width + 1 == topology->digits;
    const uint64_t place = router % topology->level_width;
    return (uint32_t)(place * parts / (topology->level_width >> is_top));
}

static Caption label_of(const char *format, ...) PRINTF_LIKE(1);

static Caption label_of(const char *format, ...) {
    Caption label;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label.text, sizeof label.text, format, arguments);
    va_end(arguments);
    return label;
}

Caption topology_router_label(const Topology *topology, uint32_t router) {
    const Position position = topology_position(topology, router);
    if (is_tree(topology))
        return label_of("%u (level %u)", router, position.level);
    Caption label = label_of("%u ", router);
    for (uint32_t digit = 0; digit < topology->digits; digit++)
        label = label_of("%s%c%u%s", label.text, digit == 0 ? '(' : ',',
                         digit_of(topology, position.address, digit),
                         digit + 1 == topology->digits ? ")" : "");
    return label;
}

static Caption node_port_label(const Topology *topology, Socket socket) {
    uint32_t node = socket.router;
    uint32_t nic = socket.port - 2 * topology->digits;
    if (is_tree(topology)) {
        const uint32_t children = topology->sizes[0];
        const bool is_further = socket.port >= 2 * topology->half;
        const uint32_t place = socket.port - (is_further ? 2 * topology->half - children : 0);
        node = socket.router * children + place % children;
        nic = place / children;
    }
    return topology->nics > 1 ? label_of("node%u.%u", node, nic) : label_of("node%u", node);
}

Caption topology_port_label(const Topology *topology, Socket socket) {
    if (topology_leads_to_node(topology, socket))
        return node_port_label(topology, socket);
    if (!is_tree(topology))
        return topology_direction_label(topology, socket.port);
    if (leads_up(topology, socket))
        return label_of("up%u", socket.port - topology->half);
    return label_of("down%u", socket.port);
}

uint32_t topology_direction_count(const Topology *topology) {
    return is_tree(topology) ? 2 * topology->digits - 1 : 2 * topology->digits + 1;
}

// Those of a fat tree are in the order in which a packet takes them.
uint32_t topology_direction_of(const Topology *topology, Socket socket) {
    const uint32_t last = topology_direction_count(topology) - 1;
    if (!is_tree(topology))
        return min_u32(socket.port, last);
    const uint32_t level = socket.router / topology->level_width;
    return leads_up(topology, socket) ? level : last - level;
}

Caption topology_direction_label(const Topology *topology, uint32_t direction) {
    const uint32_t last = topology_direction_count(topology) - 1;
    if (direction == last)
        return label_of("to nodes");
    if (!is_tree(topology))
        return label_of("%c%c", AXES[direction / 2], direction % 2 == 0 ? '+' : '-');
    if (direction + 1 < topology->digits)
        return label_of("level %u up", direction);
    return label_of("level %u down", last - direction);
}
