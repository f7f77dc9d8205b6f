// Part of taico. Receives bytes from a serial line: 8 data bits, no parity, 1 stop bit.
//
// o_valid pulses in the middle of a good stop bit. o_byte then stays as it is for two bit times.
`default_nettype none

module taico_uart_rx #(
    parameter CLOCKS_PER_BIT = 12
) (
    input  wire       i_clk,
    input  wire       i_line,
    output reg  [7:0] o_byte,
    output wire       o_valid
);
    localparam        WIDTH = $clog2(CLOCKS_PER_BIT);
    localparam [31:0] WHOLE = CLOCKS_PER_BIT - 1;
    localparam [31:0] HALF  = CLOCKS_PER_BIT / 2 - 1;
    localparam [3:0]  IDLE = 0, STOP = 1, START = 10;

    // The line may change at any time, so two flip-flops bring it into the clock.
    reg [1:0] lows = 2'b00;
    wire      is_low = lows[1];

    reg [WIDTH-1:0] wait_clocks = 0;
    reg [3:0]       bits_left   = IDLE;
    wire            samples     = bits_left != IDLE && wait_clocks == 0;

    assign o_valid = samples && bits_left == STOP && !is_low;

    always @(posedge i_clk) begin
        lows <= {lows[0], !i_line};
        if (bits_left == IDLE) begin
            wait_clocks <= HALF[WIDTH-1:0];
            if (is_low)
                bits_left <= START;
        end else if (samples) begin
            wait_clocks <= WHOLE[WIDTH-1:0];
            // A start bit that is over by its middle was a glitch.
            bits_left <= bits_left == START && !is_low ? IDLE : bits_left - 1'b1;
            if (bits_left != START && bits_left != STOP)
                o_byte <= {!is_low, o_byte[7:1]};
        end else begin
            wait_clocks <= wait_clocks - 1'b1;
        end
    end
endmodule

`default_nettype wire
