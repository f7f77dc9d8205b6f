// Written by taico. The state machine of m, m for result2.
// o_state has one bit for each state, and variables that can be negative are in two's complement.
// Conditions on other elements come in as inputs.
`default_nettype none

module taico_element_m (
    input  wire i_clk,
    input  wire i_reset,
    input  wire i_step,
    input  wire i_10,
    input  wire i_12,
    input  wire i_13,
    output reg  [0:0] o_state,
    output reg  [1:0] o_x
);
    localparam S_Running = 0;

    // What happens in this step.
    wire w_Running_stays = o_state[S_Running] & !i_10;
    wire [1:0] w_14 = i_13 ? 2'd2 : (i_12 ? 2'd1 : o_x);

    always @(posedge i_clk)
        if (i_reset) begin
            o_state <= 1'd1;
            o_x <= 2'd0;
        end else if (i_step) begin
            o_state[S_Running] <= w_Running_stays | i_10;
            o_x <= i_10 ? 2'd0 : w_14;
        end
endmodule

`default_nettype wire
