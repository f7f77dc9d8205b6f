// Written by taico. A replica on a board, whose step passes through three stages, a clock apart:
//
// 1. The random streams advance, and their comparisons with thresholds go into registers.
// 2. The state moves, and what each counter is to add goes into registers.
// 3. The counters add it.
//
// So no path has a comparison, the model's logic and a counter in a row, and a step may begin in
// every clock. The signals that must be quick start from registers here, near the replica. i_reset
// need not be: it may come from any clock.
//
// i_index names the word that o_counter shows. A counter of 64 bits is two words, the low one
// first. The stream that takes i_seed_word at i_seed is named like the counter of its number.
// The replica's other streams advance meanwhile, which the host allows for.
`default_nettype none

module taico_stages (
    input  wire i_clk,
    input  wire i_reset,
    input  wire i_step,
    input  wire i_seed,
    input  wire [4-1:0] i_index,
    input  wire [31:0] i_seed_word,
    input  wire [32*1-1:0] i_settings,
    input  wire [1-1:0] i_inbox,
    output wire [1-1:0] o_outbox,
    output wire [31:0] o_counter,
    output wire o_fault
);
    localparam COUNTER_WIDTH = 64;

    reg seed, draw_step, begun, state_step, count_step;
    always @(posedge i_clk)
        {seed, draw_step, begun, state_step, count_step} <=
            i_reset ? 5'd0 : {i_seed, i_step || seed, i_step, begun, state_step};

    wire [23:0]              index = {{(24 - 4){1'b0}}, i_index};
    wire [COUNTER_WIDTH-1:0] counter;
    wire                     unused_overflow; // the host reads the counters often enough

    taico_replica u_replica (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_draw_step(draw_step),
        .i_step(state_step),
        .i_count_step(count_step),
        .i_index(COUNTER_WIDTH > 32 ? index >> 1 : index),
        .i_seed(seed),
        .i_seed_word(i_seed_word),
        .i_settings(i_settings),
        .i_inbox(i_inbox),
        .o_outbox(o_outbox),
        .o_counter(counter),
        .o_fault(o_fault),
        .o_overflow(unused_overflow)
    );

    assign o_counter = i_index[0] ? counter[COUNTER_WIDTH-1 -: 32] : counter[31:0];
endmodule

`default_nettype wire
