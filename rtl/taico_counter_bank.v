// Part of taico. COUNT counters, in about a sixth of the cells that as many of taico_counter take.
//
// Only the low bits of each are flip-flops, with a flag for their carry. The high bits are in block
// RAM, and each step adds the flag of the next counter in turn to them. The low bits are just too
// many to carry twice in one round.
//
// While i_step is low, o_total has counter i_index after two clocks. o_overflow rises once a counter
// that has wrapped is swept or read, and stays up until reset. COUNT must be at least 2 and above
// i_index, and WIDTH more than AMOUNT_WIDTH + log2(COUNT).
`default_nettype none

module taico_counter_bank #(
    parameter COUNT        = 8,
    parameter WIDTH        = 48,
    parameter AMOUNT_WIDTH = 1
) (
    input  wire                          i_clk,
    input  wire                          i_reset,
    input  wire                          i_step,
    input  wire [COUNT*AMOUNT_WIDTH-1:0] i_amounts,
    input  wire [$clog2(COUNT)-1:0]      i_index,
    output wire [WIDTH-1:0]              o_total,
    output reg                           o_overflow
);
    localparam        INDEX_WIDTH = $clog2(COUNT);
    localparam        LOW_WIDTH   = AMOUNT_WIDTH == 1 ? INDEX_WIDTH : INDEX_WIDTH + AMOUNT_WIDTH;
    localparam        HIGH_WIDTH  = WIDTH - LOW_WIDTH;
    localparam [31:0] LAST        = COUNT - 1;

    // A row is never read in the clock in which it is written, except on the way to a reading that
    // is made again in the next.
    (* ram_style = "block", no_rw_check *)
    reg [HIGH_WIDTH-1:0]  highs [0:COUNT-1];
    reg [INDEX_WIDTH:0]   written; // rows since reset; the others count as zero
    reg [INDEX_WIDTH-1:0] turn;
    reg [INDEX_WIDTH-1:0] row;
    reg [HIGH_WIDTH-1:0]  high;
    reg                   writes;

    wire [LOW_WIDTH-1:0] lows [0:COUNT-1];
    wire [COUNT-1:0]     carries;

    genvar c;
    generate
        for (c = 0; c < COUNT; c = c + 1) begin : g_counter
            reg  [LOW_WIDTH-1:0]    low;
            reg                     carry;
            wire [AMOUNT_WIDTH-1:0] amount = i_amounts[c*AMOUNT_WIDTH +: AMOUNT_WIDTH];
            wire [LOW_WIDTH:0]      sum    = {1'b0, low} + {{(LOW_WIDTH + 1 - AMOUNT_WIDTH){1'b0}}, amount};

            always @(posedge i_clk)
                if (i_reset) begin
                    low   <= 0;
                    carry <= 1'b0;
                end else begin
                    if (i_step)
                        low <= sum[LOW_WIDTH-1:0];
                    carry <= (i_step && sum[LOW_WIDTH]) || (carry && !(writes && row == c));
                end

            assign lows[c]    = low;
            assign carries[c] = carry;
        end
    endgenerate

    wire [INDEX_WIDTH-1:0] next_row = i_step ? turn : i_index;
    wire                   is_known = {1'b0, row} < written;
    wire [HIGH_WIDTH:0]    carried  = (is_known ? {1'b0, high} : 0) + {{HIGH_WIDTH{1'b0}}, carries[row]};

    assign o_total = {carried[HIGH_WIDTH-1:0], lows[row]};

    always @(posedge i_clk) begin
        high <= highs[next_row];
        if (writes)
            highs[row] <= carried[HIGH_WIDTH-1:0];
    end

    always @(posedge i_clk)
        if (i_reset) begin
            written    <= 0;
            turn       <= 0;
            row        <= 0;
            writes     <= 1'b0;
            o_overflow <= 1'b0;
        end else begin
            if (writes && !is_known)
                written <= written + 1'b1;
            if (i_step)
                turn <= turn == LAST[INDEX_WIDTH-1:0] ? 0 : turn + 1'b1;
            row        <= next_row;
            writes     <= i_step;
            o_overflow <= o_overflow || (carries[row] && carried[HIGH_WIDTH]);
        end

`ifndef SYNTHESIS
    // For test benches: a counter's present value, at any time.
    function [WIDTH-1:0] total(input [INDEX_WIDTH-1:0] index);
        begin
            total = {{1'b0, index} < written ? highs[index] : {HIGH_WIDTH{1'b0}}, lows[index]};
            total = total + ({{(WIDTH - 1){1'b0}}, carries[index]} << LOW_WIDTH);
        end
    endfunction
`endif
endmodule

`default_nettype wire
