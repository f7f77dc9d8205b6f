// Written by taico. The state machine of referee of result.
// o_state has one bit for each state, and variables that can be negative are in two's complement.
// Conditions on other elements come in as inputs.
`default_nettype none

module taico_element_referee (
    input  wire i_clk,
    input  wire i_reset,
    input  wire i_step,
    input  wire i_Running_guard,
    input  wire [2:0] i_new_slots,
    input  wire [6:0] i_new_balance,
    output reg  [0:0] o_state,
    output reg  [1:0] o_slots,
    output reg  [4:0] o_balance,
    output wire o_fault
);
    localparam S_Running = 0;

    // What happens in this step.
    wire w_Running_to_Running = o_state[S_Running] & i_Running_guard;
    wire w_Running_to_Running_v2 = o_state[S_Running] & !i_Running_guard;
    wire [1:0] w_15 = w_Running_to_Running_v2 ? i_new_slots[1:0] : (w_Running_to_Running ? 2'd2 : o_slots);
    wire w_17 = ($signed(i_new_balance) < $signed(7'd0)) | ($signed(7'd30) < $signed(i_new_balance));
    wire w_18 = (w_Running_to_Running_v2 & ($signed(i_new_slots) < $signed(3'd0))) | (w_Running_to_Running_v2 & w_17);
    wire [4:0] w_19 = w_Running_to_Running_v2 ? i_new_balance[4:0] : (w_Running_to_Running ? 5'd0 : o_balance);

    always @(posedge i_clk)
        if (i_reset) begin
            o_state <= 1'd1;
            o_slots <= 2'd2;
            o_balance <= 5'd0;
        end else if (i_step) begin
            o_state[S_Running] <= w_Running_to_Running | w_Running_to_Running_v2;
            o_slots <= w_15;
            o_balance <= w_19;
        end

    // This step breaks a rule of the model.
    assign o_fault = w_18;

    wire unused = &{1'b0, i_new_slots[2:2], i_new_balance[6:5]};
endmodule

`default_nettype wire
