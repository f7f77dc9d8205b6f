// Part of taico. Adds i_amount in each clock with i_step.
//
// o_overflow rises in the clock in which the total wraps, and stays up until reset.
// AMOUNT_WIDTH must not exceed WIDTH.
`default_nettype none

module taico_counter #(
    parameter WIDTH        = 48,
    parameter AMOUNT_WIDTH = 1
) (
    input  wire                    i_clk,
    input  wire                    i_reset,
    input  wire                    i_step,
    input  wire [AMOUNT_WIDTH-1:0] i_amount,
    output reg  [WIDTH-1:0]        o_total,
    output reg                     o_overflow
);
    // A single bit acts as the enable instead, which keeps the model's logic off the carry chain.
    wire [AMOUNT_WIDTH-1:0] addend = AMOUNT_WIDTH == 1 ? {AMOUNT_WIDTH{1'b1}} : i_amount;
    wire                    adds   = i_step & (AMOUNT_WIDTH != 1 || i_amount[0]);
    wire [WIDTH:0]          sum    = {1'b0, o_total} + {{(WIDTH + 1 - AMOUNT_WIDTH){1'b0}}, addend};

    always @(posedge i_clk)
        if (i_reset) begin
            o_total    <= {WIDTH{1'b0}};
            o_overflow <= 1'b0;
        end else if (adds) begin
            o_total    <= sum[WIDTH-1:0];
            o_overflow <= o_overflow | sum[WIDTH];
        end
endmodule

`default_nettype wire
