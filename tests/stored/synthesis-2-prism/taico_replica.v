// Written by taico. One replica: its elements and parts, the logic between them, and its counters.
// The module that holds it explains the ports. Here i_seed_word comes one clock after i_seed.
`default_nettype none

module taico_replica #(
    parameter COUNTER_WIDTH = 64
) (
    // This one is for a board, where taico_stages drives these.
    input  wire                     i_draw_step,
    input  wire                     i_count_step,
    input  wire [32-1:0] i_settings,
    input  wire [1-1:0] i_inbox,
    output wire [1-1:0] o_outbox,

    input  wire                     i_clk,
    input  wire                     i_reset,
    input  wire                     i_step,
    input  wire [23:0]              i_index,
    input  wire                     i_seed,
    input  wire [31:0]              i_seed_word,
    output reg  [COUNTER_WIDTH-1:0] o_counter,
    output reg                      o_fault,
    output wire                     o_overflow
);
    // The state. An element's has one bit for each state, in the order of its declaration.
    wire [0:0] e_m_state;
    wire [1:0] e_m_x;
    wire [0:0] e_m_for_result2_state;
    wire [1:0] e_m_for_result2_x;
    wire [0:0] e_dice_of_result_state;
    wire [4:0] e_dice_of_result_steps;
    wire [0:0] e_referee_of_result_state;
    wire [1:0] e_referee_of_result_slots;
    wire [4:0] e_referee_of_result_balance;
    wire [31:0] d_the_transition;

    // What is between the elements and parts, and the measures.
    wire w_m_enabled = e_m_x == 2'd0;
    wire w_m_enabled_v2 = e_m_x == 2'd1;
    wire [3:0] w_12 = w_m_enabled ? 4'd10 : (w_m_enabled_v2 ? 4'd15 : 4'd0);
    wire w_result = e_m_x == 2'd2;
    wire w_14 = e_referee_of_result_balance == 5'd0;
    wire w_15 = (w_14 & (e_referee_of_result_slots == 2'd0)) | !(w_m_enabled | w_m_enabled_v2);
    wire w_restart = w_result | w_15;
    reg  [31:0] r_17;
    always @(posedge i_clk) r_17 <= i_reset ? 32'd0 : d_the_transition;
    wire [3:0] w_pick = r_17[3:0];
    wire w_19 = !(w_restart | w_14) & (w_pick < w_12);
    wire w_m_fires = w_19 & w_m_enabled;
    wire w_m_fires_v2 = w_19 & w_m_enabled_v2;
    wire w_m_enabled_v3 = e_m_for_result2_x == 2'd0;
    wire w_m_enabled_v4 = e_m_for_result2_x == 2'd1;
    wire [3:0] w_24 = w_m_enabled_v3 ? 4'd10 : (w_m_enabled_v4 ? 4'd15 : 4'd0);
    wire w_25 = e_m_for_result2_x == 2'd2;
    wire w_26 = !(w_m_enabled_v3 | w_m_enabled_v4);
    wire w_restart_v2 = w_25 | w_26;
    wire w_28 = w_24 < 4'd8;
    wire w_29 = w_24 < 4'd4;
    wire [3:0] w_30 = w_29 ? {2'd0, r_17[1:0]} : (w_28 ? {1'd0, r_17[2:0]} : w_pick);
    wire w_31 = w_24 < 4'd2;
    wire [3:0] w_pick_v2 = w_31 ? {3'd0, r_17[0:0]} : w_30;
    wire w_33 = !w_restart_v2 & (w_pick_v2 < w_24);
    wire w_m_fires_v3 = w_33 & w_m_enabled_v3;
    wire w_m_fires_v4 = w_33 & w_m_enabled_v4;
    wire w_36 = (e_dice_of_result_steps < 5'd16) & (2'd0 < e_referee_of_result_slots);
    wire [5:0] w_37 = {1'd0, w_36 ? e_dice_of_result_steps : 5'd0} - {5'd0, !w_14};
    wire w_38 = e_m_for_result2_x < 2'd2;
    wire [1:0] w_39 = w_28 ? ({1'd0, w_38} * 2'd2) : {1'd0, w_38};
    wire [2:0] w_40 = w_29 ? ({2'd0, w_38} * 3'd4) : {1'd0, w_39};
    wire [3:0] w_41 = w_31 ? ({3'd0, w_38} * 4'd8) : {1'd0, w_40};
    wire [3:0] w_result2 = !w_restart_v2 ? w_41 : 4'd0;
    wire w_result2_v2 = w_26 & !w_25;

    // Which random stream takes the seed word. It is a register, so that finding the stream does
    // not slow the clock.
    localparam [2-1:0] FIRST_STREAM = 1;
    reg        [2-1:0] loads;
    always @(posedge i_clk)
        loads <= i_reset ? 0 : (FIRST_STREAM << i_index) & {2{i_seed}};

    // A fresh random number in each step, for the transition.
    taico_mseq #(.RAW(0), .GATED(1)) u_the_transition_stream (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_draw_step),
        .i_load(loads[0]),
        .i_seed_word(i_seed_word),
        .o_word(d_the_transition)
    );

    assign o_outbox = 1'b0;

    // Element m.
    taico_element_m u_m (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_step),
        .i_10(w_restart),
        .i_12(w_m_fires),
        .i_13(w_m_fires_v2),
        .o_state(e_m_state),
        .o_x(e_m_x)
    );

    // Element m for result2.
    taico_element_m u_m_for_result2 (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_step),
        .i_10(w_restart_v2),
        .i_12(w_m_fires_v3),
        .i_13(w_m_fires_v4),
        .o_state(e_m_for_result2_state),
        .o_x(e_m_for_result2_x)
    );

    // Element dice of result.
    taico_element_dice u_dice_of_result (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_step),
        .i_load(loads[1]),
        .i_seed_word(i_seed_word),
        .i_draw_step(i_draw_step),
        .o_state(e_dice_of_result_state),
        .o_steps(e_dice_of_result_steps)
    );

    // Element referee of result.
    wire e_referee_of_result_fault;
    taico_element_referee u_referee_of_result (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_step),
        .i_Running_guard(w_restart),
        .i_new_slots({1'd0, e_referee_of_result_slots} - {2'd0, w_36}),
        .i_new_balance({2'd0, e_referee_of_result_balance} + {{1{w_37[5]}}, w_37}),
        .o_state(e_referee_of_result_state),
        .o_slots(e_referee_of_result_slots),
        .o_balance(e_referee_of_result_balance),
        .o_fault(e_referee_of_result_fault)
    );

    reg  r_result_amount;
    always @(posedge i_clk) r_result_amount <= i_reset ? 1'b0 : w_result;

    // Counter 0, for 'result'.
    wire [30-1:0] c_result;
    wire c_result_overflow;
    taico_counter #(.WIDTH(30), .AMOUNT_WIDTH(1)) u_count_result (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_count_step),
        .i_amount(r_result_amount),
        .o_total(c_result),
        .o_overflow(c_result_overflow)
    );

    reg  r_result_amount_v2;
    always @(posedge i_clk) r_result_amount_v2 <= i_reset ? 1'b0 : w_restart;

    // Counter 1, for 'result'.
    wire [30-1:0] c_result_v2;
    wire c_result_overflow_v2;
    taico_counter #(.WIDTH(30), .AMOUNT_WIDTH(1)) u_count_result_v2 (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_count_step),
        .i_amount(r_result_amount_v2),
        .o_total(c_result_v2),
        .o_overflow(c_result_overflow_v2)
    );

    reg  r_result2_amount;
    always @(posedge i_clk) r_result2_amount <= i_reset ? 1'b0 : w_result2_v2;

    // Counter 3, for 'result2'.
    wire [30-1:0] c_result2;
    wire c_result2_overflow;
    taico_counter #(.WIDTH(30), .AMOUNT_WIDTH(1)) u_count_result2 (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_count_step),
        .i_amount(r_result2_amount),
        .o_total(c_result2),
        .o_overflow(c_result2_overflow)
    );

    reg  r_result2_amount_v2;
    always @(posedge i_clk) r_result2_amount_v2 <= i_reset ? 1'b0 : w_restart_v2;

    // Counter 4, for 'result2'.
    wire [30-1:0] c_result2_v2;
    wire c_result2_overflow_v2;
    taico_counter #(.WIDTH(30), .AMOUNT_WIDTH(1)) u_count_result2_v2 (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_count_step),
        .i_amount(r_result2_amount_v2),
        .o_total(c_result2_v2),
        .o_overflow(c_result2_overflow_v2)
    );

    reg  [3:0] r_result2_amount_v3;
    always @(posedge i_clk) r_result2_amount_v3 <= i_reset ? 4'd0 : w_result2;

    // Counter 2, for 'result2'.
    wire [33-1:0] c_result2_v3;
    wire c_result2_overflow_v3;
    taico_counter #(.WIDTH(33), .AMOUNT_WIDTH(4)) u_count_result2_v3 (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_count_step),
        .i_amount(r_result2_amount_v3),
        .o_total(c_result2_v3),
        .o_overflow(c_result2_overflow_v3)
    );

    always @* begin
        o_counter = {COUNTER_WIDTH{1'b0}};
        case (i_index)
            24'd0: o_counter[0 +: 30] = c_result;
            24'd1: o_counter[0 +: 30] = c_result_v2;
            24'd3: o_counter[0 +: 30] = c_result2;
            24'd4: o_counter[0 +: 30] = c_result2_v2;
            24'd2: o_counter[0 +: 33] = c_result2_v3;
            default: o_counter = {COUNTER_WIDTH{1'bx}};
        endcase
    end

    assign o_overflow = c_result_overflow | c_result_overflow_v2 | c_result2_overflow |
        c_result2_overflow_v2 | c_result2_overflow_v3;

    always @(posedge i_clk)
        if (i_reset) begin
            o_fault <= 1'b0;
        end else if (i_step) begin
            o_fault <= o_fault | e_referee_of_result_fault;
        end

    wire unused = &{1'b0, e_m_state, e_m_for_result2_state, e_dice_of_result_state,
        e_referee_of_result_state, r_17[31:4], r_17[31:3], r_17[31:2], r_17[31:1],
        i_draw_step, i_count_step, i_settings, i_inbox, i_seed_word, loads};
endmodule

`default_nettype wire
