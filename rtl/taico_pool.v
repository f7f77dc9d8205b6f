// Part of taico. A server whose units cannot be told apart, so that a counter is all it needs:
// exponential service in continuous time, of calls whose type does not matter and that never block.
//
// One of its busy units finishes if the draw is among the first busy * SIZE values from FIRST on.
// FIRST + UNITS * SIZE must fit in DRAW_WIDTH bits, and WIDTH must hold UNITS. The ports are those
// of taico_server.
`default_nettype none

module taico_pool #(
    parameter                  UNITS      = 2,
    parameter                  INITIAL    = 0,
    parameter                  WIDTH      = 4,
    parameter                  DRAW_WIDTH = 32,
    parameter [DRAW_WIDTH-1:0] FIRST      = 0,
    parameter [DRAW_WIDTH-1:0] SIZE       = 1
) (
    input  wire                       i_clk,
    input  wire                       i_reset,
    input  wire                       i_step,

    input  wire                       i_enable,
    input  wire [DRAW_WIDTH-1:0]      i_draw,
    output wire                       o_call,

    output wire [$clog2(UNITS+1)-1:0] o_vacant,
    input  wire [WIDTH-1:0]           i_waiting,
    output wire [WIDTH-1:0]           o_waiting,

    output wire [$clog2(UNITS+1)-1:0] o_busy
);
    localparam                   COUNT_WIDTH  = $clog2(UNITS + 1);
    localparam [COUNT_WIDTH-1:0] ALL_UNITS    = UNITS[COUNT_WIDTH-1:0];
    localparam [COUNT_WIDTH-1:0] INITIAL_BUSY = INITIAL[COUNT_WIDTH-1:0];

    reg [COUNT_WIDTH-1:0] busy;

    // A draw below FIRST wraps to an offset that is above every range.
    wire [DRAW_WIDTH-1:0] offset = i_draw - FIRST;
    wire [DRAW_WIDTH-1:0] range  = SIZE * {{(DRAW_WIDTH - COUNT_WIDTH){1'b0}}, busy};

    assign o_call = i_enable && offset < range;

    wire [COUNT_WIDTH-1:0] unfinished = o_call ? busy - 1'b1 : busy;

    assign o_vacant = ALL_UNITS - unfinished;
    assign o_busy   = busy;

    reg [WIDTH-1:0] taken;
    always @* begin
        taken                  = 0;
        taken[COUNT_WIDTH-1:0] = o_vacant;
        if (i_waiting < taken)
            taken = i_waiting;
    end

    assign o_waiting = i_waiting - taken;

    always @(posedge i_clk)
        if (i_reset)
            busy <= INITIAL_BUSY;
        else if (i_step)
            busy <= unfinished + taken[COUNT_WIDTH-1:0];
endmodule

`default_nettype wire
