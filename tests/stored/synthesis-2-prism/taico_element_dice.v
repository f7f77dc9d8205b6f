// Written by taico. The state machine of dice of result.
// o_state has one bit for each state, and variables that can be negative are in two's complement.
// Conditions on other elements come in as inputs.
`default_nettype none

module taico_element_dice (
    input  wire i_clk,
    input  wire i_reset,
    input  wire i_step,
    input  wire [0:0] i_load,
    input  wire [31:0] i_seed_word,
    input  wire i_draw_step,
    output reg  [0:0] o_state,
    output reg  [4:0] o_steps
);
    localparam S_Running = 0;

    // A fresh random number in each step.
    wire [31:0] draw;
    taico_mseq #(.RAW(0), .GATED(1)) u_stream (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_draw_step),
        .i_load(i_load[0]),
        .i_seed_word(i_seed_word),
        .o_word(draw)
    );

    // What happens in this step.
    reg  r_Running_draws_Running;
    always @(posedge i_clk) r_Running_draws_Running <= i_reset ? 1'b0 : draw < 32'd867138942;
    reg  r_Running_draws_Running_v2;
    always @(posedge i_clk) r_Running_draws_Running_v2 <= i_reset ? 1'b0 : draw < 32'd2254561248;
    reg  r_Running_draws_Running_v3;
    always @(posedge i_clk) r_Running_draws_Running_v3 <= i_reset ? 1'b0 : draw < 32'd3364499094;
    reg  r_Running_draws_Running_v4;
    always @(posedge i_clk) r_Running_draws_Running_v4 <= i_reset ? 1'b0 : draw < 32'd3956465945;
    reg  r_Running_draws_Running_v5;
    always @(posedge i_clk) r_Running_draws_Running_v5 <= i_reset ? 1'b0 : draw < 32'd4193252685;
    reg  r_Running_draws_Running_v6;
    always @(posedge i_clk) r_Running_draws_Running_v6 <= i_reset ? 1'b0 : draw < 32'd4269024442;
    reg  r_Running_draws_Running_v7;
    always @(posedge i_clk) r_Running_draws_Running_v7 <= i_reset ? 1'b0 : draw < 32'd4289230244;
    reg  r_Running_draws_Running_v8;
    always @(posedge i_clk) r_Running_draws_Running_v8 <= i_reset ? 1'b0 : draw < 32'd4293848713;
    reg  r_Running_draws_Running_v9;
    always @(posedge i_clk) r_Running_draws_Running_v9 <= i_reset ? 1'b0 : draw < 32'd4294772407;
    reg  r_Running_draws_Running_v10;
    always @(posedge i_clk) r_Running_draws_Running_v10 <= i_reset ? 1'b0 : draw < 32'd4294936619;
    reg  r_Running_draws_Running_v11;
    always @(posedge i_clk) r_Running_draws_Running_v11 <= i_reset ? 1'b0 : draw < 32'd4294962893;
    reg  r_Running_draws_Running_v12;
    always @(posedge i_clk) r_Running_draws_Running_v12 <= i_reset ? 1'b0 : draw < 32'd4294966715;
    reg  r_Running_draws_Running_v13;
    always @(posedge i_clk) r_Running_draws_Running_v13 <= i_reset ? 1'b0 : draw < 32'd4294967225;
    reg  r_Running_draws_Running_v14;
    always @(posedge i_clk) r_Running_draws_Running_v14 <= i_reset ? 1'b0 : draw < 32'd4294967288;
    reg  r_Running_draws_Running_v15;
    always @(posedge i_clk) r_Running_draws_Running_v15 <= i_reset ? 1'b0 : draw < 32'd4294967295;
    wire w_Running_to_Running = o_state[S_Running] & r_Running_draws_Running;
    wire w_Running_to_Running_v2 = o_state[S_Running] & !r_Running_draws_Running & r_Running_draws_Running_v2;
    wire [4:0] w_27 = w_Running_to_Running_v2 ? 5'd1 : (w_Running_to_Running ? 5'd0 : o_steps);
    wire w_Running_to_Running_v3 = o_state[S_Running] & !r_Running_draws_Running_v2 & r_Running_draws_Running_v3;
    wire w_Running_to_Running_v4 = o_state[S_Running] & !r_Running_draws_Running_v3 & r_Running_draws_Running_v4;
    wire w_30 = w_Running_to_Running | w_Running_to_Running_v2 | w_Running_to_Running_v3 | w_Running_to_Running_v4;
    wire [4:0] w_31 = w_Running_to_Running_v4 ? 5'd3 : (w_Running_to_Running_v3 ? 5'd2 : w_27);
    wire w_Running_to_Running_v5 = o_state[S_Running] & !r_Running_draws_Running_v4 & r_Running_draws_Running_v5;
    wire w_Running_to_Running_v6 = o_state[S_Running] & !r_Running_draws_Running_v5 & r_Running_draws_Running_v6;
    wire [4:0] w_34 = w_Running_to_Running_v6 ? 5'd5 : (w_Running_to_Running_v5 ? 5'd4 : w_31);
    wire w_Running_to_Running_v7 = o_state[S_Running] & !r_Running_draws_Running_v6 & r_Running_draws_Running_v7;
    wire w_36 = w_30 | w_Running_to_Running_v5 | w_Running_to_Running_v6 | w_Running_to_Running_v7;
    wire w_Running_to_Running_v8 = o_state[S_Running] & !r_Running_draws_Running_v7 & r_Running_draws_Running_v8;
    wire [4:0] w_38 = w_Running_to_Running_v8 ? 5'd7 : (w_Running_to_Running_v7 ? 5'd6 : w_34);
    wire w_Running_to_Running_v9 = o_state[S_Running] & !r_Running_draws_Running_v8 & r_Running_draws_Running_v9;
    wire w_Running_to_Running_v10 = o_state[S_Running] & !r_Running_draws_Running_v9 & r_Running_draws_Running_v10;
    wire w_41 = w_36 | w_Running_to_Running_v8 | w_Running_to_Running_v9 | w_Running_to_Running_v10;
    wire [4:0] w_42 = w_Running_to_Running_v10 ? 5'd9 : (w_Running_to_Running_v9 ? 5'd8 : w_38);
    wire w_Running_to_Running_v11 = o_state[S_Running] & !r_Running_draws_Running_v10 & r_Running_draws_Running_v11;
    wire w_Running_to_Running_v12 = o_state[S_Running] & !r_Running_draws_Running_v11 & r_Running_draws_Running_v12;
    wire [4:0] w_45 = w_Running_to_Running_v12 ? 5'd11 : (w_Running_to_Running_v11 ? 5'd10 : w_42);
    wire w_Running_to_Running_v13 = o_state[S_Running] & !r_Running_draws_Running_v12 & r_Running_draws_Running_v13;
    wire w_47 = w_41 | w_Running_to_Running_v11 | w_Running_to_Running_v12 | w_Running_to_Running_v13;
    wire w_Running_to_Running_v14 = o_state[S_Running] & !r_Running_draws_Running_v13 & r_Running_draws_Running_v14;
    wire [4:0] w_49 = w_Running_to_Running_v14 ? 5'd13 : (w_Running_to_Running_v13 ? 5'd12 : w_45);
    wire w_Running_to_Running_v15 = o_state[S_Running] & !r_Running_draws_Running_v14 & r_Running_draws_Running_v15;
    wire w_Running_to_Running_v16 = o_state[S_Running] & !r_Running_draws_Running_v15;
    wire w_52 = w_47 | w_Running_to_Running_v14 | w_Running_to_Running_v15 | w_Running_to_Running_v16;
    wire [4:0] w_53 = w_Running_to_Running_v16 ? 5'd15 : (w_Running_to_Running_v15 ? 5'd14 : w_49);

    always @(posedge i_clk)
        if (i_reset) begin
            o_state <= 1'd1;
            o_steps <= 5'd16;
        end else if (i_step) begin
            o_state[S_Running] <= w_52;
            o_steps <= w_53;
        end
endmodule

`default_nettype wire
