// Part of taico. A source: o_call pulses for one clock whenever its timer expires.
//
// While i_enable is low it is silent, and its timer stands still. taico_timer explains the
// parameters.
`default_nettype none

module taico_source #(
    parameter                  PHASES     = 1,
    parameter                  DRAW_WIDTH = 32,
    parameter [DRAW_WIDTH-1:0] FIRST      = 0,
    parameter [DRAW_WIDTH-1:0] SIZE       = 0
) (
    input  wire                  i_clk,
    input  wire                  i_reset,
    input  wire                  i_step,
    input  wire                  i_enable,
    input  wire [DRAW_WIDTH-1:0] i_draw,
    output wire                  o_call
);
    taico_timer #(.PHASES(PHASES), .DRAW_WIDTH(DRAW_WIDTH), .FIRST(FIRST), .SIZE(SIZE)) u_timer (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_step(i_step),
        .i_run(i_enable),
        .i_draw(i_draw),
        .o_expires(o_call)
    );
endmodule

`default_nettype wire
