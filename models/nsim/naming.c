#include "models/nsim/naming.h"

#include "support/near.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

static const char *const SHAPE_NAMES[] = {"torus", "mesh", "fattree"};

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

Topology topology_parse(Arena *arena, Span text) {
    Span rest = text;
    Topology topology = {.shape = shape_named(arena, span_take(&rest, ":"))};
    (is_tree(&topology) ? parse_tree : parse_grid)(arena, rest, &topology);
    if (!topology_lay_out(&topology))
        span_fail(arena, text, "a network has at most %d nodes", NET_MAX_NODES);
    return topology;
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
            span_fail(arena, word, "%c must be from 0 to %u, not '%s'", NET_AXES[digit],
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
    if (topology_leads_up(topology, socket))
        return label_of("up%u", socket.port - topology->half);
    return label_of("down%u", socket.port);
}

Caption topology_direction_label(const Topology *topology, uint32_t direction) {
    const uint32_t last = topology_direction_count(topology) - 1;
    if (direction == last)
        return label_of("to nodes");
    if (!is_tree(topology))
        return label_of("%c%c", NET_AXES[direction / 2], direction % 2 == 0 ? '+' : '-');
    if (direction + 1 < topology->digits)
        return label_of("level %u up", direction);
    return label_of("level %u down", last - direction);
}
