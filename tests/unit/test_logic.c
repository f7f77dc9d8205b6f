// The gate-level arithmetic, against C's, for every pair of operands.
#include "support/bits.h"
#include "tests/unit/testing.h"
#include "translator/vector/logic.h"

enum { WIDTH = 5, VALUES = 1 << WIDTH, TABLE_ROWS = 21 };

enum { SUM, DIFFERENCE, PRODUCT, QUOTIENT, REMAINDER, ENTRY, EQUAL, LESS, LESS_SIGNED, RESULTS };

typedef struct {
    Arena arena;
    Logic logic;
    uint64_t table[TABLE_ROWS];
    Bit results[RESULTS][WIDTH];
    bool *values; // of each gate
} Network;

static void build(void *context) {
    Network *network = context;
    Logic *logic = &network->logic;
    Bit a[WIDTH];
    Bit b[WIDTH];
    *logic = logic_make(&network->arena);
    for (uint32_t i = 0; i < WIDTH; i++) {
        a[i] = bit_input(logic, GATE_STATE, i);
        b[i] = bit_input(logic, GATE_STATE, WIDTH + i);
    }
    word_add(logic, a, b, WIDTH, network->results[SUM]);
    word_subtract(logic, a, b, WIDTH, network->results[DIFFERENCE]);
    word_multiply(logic, a, b, WIDTH, network->results[PRODUCT]);
    word_divide(logic, a, b, WIDTH, network->results[QUOTIENT], network->results[REMAINDER]);
    for (uint32_t i = 0; i < WIDTH; i++)
        network->results[ENTRY][i] = word_look_up(logic, network->table, TABLE_ROWS, i, a, WIDTH);
    network->results[EQUAL][0] = word_equal(logic, a, b, WIDTH);
    network->results[LESS][0] = word_less(logic, a, b, WIDTH, false);
    network->results[LESS_SIGNED][0] = word_less(logic, a, b, WIDTH, true);
    network->values = NEW_ARRAY(&network->arena, bool, logic->gates.count);
}

static bool value_of(const Network *network, Bit bit) {
    return network->values[bit / 2] ^ (bit & 1);
}

static void apply(Network *network, uint32_t inputs) {
    for (uint32_t i = 1; i < network->logic.gates.count; i++) {
        const KernelGate *gate = logic_gate(&network->logic, i);
        if (gate->op == GATE_STATE)
            network->values[i] = inputs >> gate->a & 1;
        else if (gate->op == GATE_AND)
            network->values[i] = value_of(network, gate->a) && value_of(network, gate->b);
        else
            network->values[i] = value_of(network, gate->a) != value_of(network, gate->b);
    }
}

static uint32_t result(const Network *network, int which) {
    uint32_t word = 0;
    for (uint32_t i = 0; i < WIDTH; i++)
        word |= (uint32_t)value_of(network, network->results[which][i]) << i;
    return word;
}

static void check_pair(Network *network, uint32_t a, uint32_t b) {
    apply(network, b << WIDTH | a);
    assert_int_equal(result(network, SUM), (a + b) % VALUES);
    assert_int_equal(result(network, DIFFERENCE), (a - b) % VALUES);
    assert_int_equal(result(network, PRODUCT), a * b % VALUES);
    assert_int_equal(result(network, ENTRY), a < TABLE_ROWS ? network->table[a] : 0);
    assert_int_equal(result(network, EQUAL), a == b);
    assert_int_equal(result(network, LESS), a < b);
    assert_int_equal(result(network, LESS_SIGNED), bits_signed(a, WIDTH) < bits_signed(b, WIDTH));
    if (b > 0) {
        assert_int_equal(result(network, QUOTIENT), a / b);
        assert_int_equal(result(network, REMAINDER), a % b);
    }
}

TEST(gates_do_what_c_does) {
    Network network = {0};
    Error error;
    for (uint64_t row = 0; row < TABLE_ROWS; row++)
        network.table[row] = (row * row * 7 + 3) % VALUES;
    assert_true(arena_try(&network.arena, &error, build, &network));
    for (uint32_t pair = 0; pair < VALUES * VALUES; pair++)
        check_pair(&network, pair / VALUES, pair % VALUES);
    arena_free(&network.arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(gates_do_what_c_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
