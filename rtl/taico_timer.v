// Part of taico. The time between two calls of a source, or of one service.
//
// It expires after PHASES phases. A phase ends in a clock in which the timer runs and the draw is
// one of the SIZE values from FIRST on; with SIZE = 0, in every clock in which it runs. So one
// phase by chance is an exponential time, several are an Erlang time, and certain ones are a fixed
// time. FIRST + SIZE must fit in DRAW_WIDTH bits.
`default_nettype none

module taico_timer #(
    parameter                  PHASES     = 1,
    parameter                  DRAW_WIDTH = 32,
    parameter [DRAW_WIDTH-1:0] FIRST      = 0,
    parameter [DRAW_WIDTH-1:0] SIZE       = 0
) (
    input  wire                  i_clk,
    input  wire                  i_reset,
    input  wire                  i_step,
    input  wire                  i_run,
    input  wire [DRAW_WIDTH-1:0] i_draw,
    output wire                  o_expires
);
    localparam        WIDTH = PHASES > 1 ? $clog2(PHASES) : 1;
    localparam [31:0] LAST  = PHASES - 1;

    wire drawn;
    generate
        if (SIZE == 0) begin : g_certain
            wire unused = &{1'b0, i_draw};
            assign drawn = 1'b1;
        end else if (FIRST == 0) begin : g_lowest
            assign drawn = i_draw < SIZE;
        end else begin : g_range
            assign drawn = !(i_draw < FIRST) && i_draw < FIRST + SIZE;
        end
    endgenerate

    reg [WIDTH-1:0] phase;
    wire            is_last    = PHASES == 1 || phase == LAST[WIDTH-1:0];
    wire            phase_ends = i_run && drawn;

    assign o_expires = phase_ends && is_last;

    always @(posedge i_clk)
        if (i_reset)
            phase <= 0;
        else if (i_step && phase_ends)
            phase <= is_last ? 0 : phase + 1'b1;
endmodule

`default_nettype wire
