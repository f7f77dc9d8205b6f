// Part of taico. Drives taico_top from four pins, so that seeds go in and counters come out.
//
// The pins may change at any time, but each level must last four clocks. A rising i_shift moves
// the 64-bit frame one place: i_data comes in at the bottom, and o_data shows the top. A rising
// i_apply carries the frame out:
//
//   [63:62] command   [61:54] replica   [53:42] index   [31:0] word
//
//   RESET  clears the design
//   SEED   loads the word into stream `index` of the replica
//   RUN    makes `word` steps
//   READ   replaces the frame by {busy, fault, overflow, counter `index` of the replica}
`default_nettype none

module taico_scan_port #(
    parameter REPLICA_BITS  = 8,  // the bits above these two are taken as zero, which saves logic
    parameter INDEX_BITS    = 12,
    parameter COUNTER_WIDTH = 48  // at most 61
) (
    input  wire                     i_clk,

    input  wire                     i_shift,
    input  wire                     i_data,
    input  wire                     i_apply,
    output wire                     o_data,

    output reg                      o_reset,
    output reg                      o_step,
    output reg                      o_seed,
    output wire [15:0]              o_replica,
    output wire [23:0]              o_index,
    output wire [31:0]              o_seed_word,
    input  wire [COUNTER_WIDTH-1:0] i_counter,
    input  wire                     i_fault,
    input  wire                     i_overflow
);
    localparam RESET = 2'd0, SEED = 2'd1, RUN = 2'd2, READ = 2'd3;

    // Two flip-flops bring each pin into the clock, and a third finds its rising edge.
    reg [2:0] shift_pin = 3'd0;
    reg [2:0] apply_pin = 3'd0;
    reg [1:0] data_pin  = 2'd0;
    always @(posedge i_clk) begin
        shift_pin <= {shift_pin[1:0], i_shift};
        apply_pin <= {apply_pin[1:0], i_apply};
        data_pin  <= {data_pin[0], i_data};
    end

    reg  [63:0] frame;
    wire [1:0]  command = frame[63:62];
    wire        shifts  = shift_pin[2:1] == 2'b01;
    wire        applies = apply_pin[2:1] == 2'b01;

    assign o_data      = frame[63];
    assign o_replica   = {{(16 - REPLICA_BITS){1'b0}}, frame[54 +: REPLICA_BITS]};
    assign o_index     = {{(24 - INDEX_BITS){1'b0}}, frame[42 +: INDEX_BITS]};
    assign o_seed_word = frame[31:0];

    // Counts down through -1, so that its top bit says "idle" without a comparison.
    reg [32:0] steps_left;
    reg        starts;
    reg        reads;
    wire       busy = !steps_left[32];

    always @(posedge i_clk) begin
        o_reset <= applies && command == RESET;
        o_seed  <= applies && command == SEED;
        starts  <= applies && command == RUN;
        reads   <= applies && command == READ;

        if (o_reset)
            steps_left <= {33{1'b1}};
        else if (starts)
            steps_left <= {1'b0, frame[31:0]};
        else if (busy)
            steps_left <= steps_left - 33'd1;

        if (reads)
            frame <= {busy, i_fault, i_overflow, {(61 - COUNTER_WIDTH){1'b0}}, i_counter};
        else if (shifts)
            frame <= {frame[62:0], data_pin[1]};
    end

    // `busy` lasts one clock more than there are steps, so the first is skipped.
    reg was_busy;
    always @(posedge i_clk) begin
        was_busy <= busy && !o_reset;
        o_step   <= busy && was_busy && !o_reset;
    end
endmodule

`default_nettype wire
