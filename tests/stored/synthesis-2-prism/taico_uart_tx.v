// Part of taico. Sends bytes on a serial line: 8 data bits, no parity, 1 stop bit.
//
// It takes i_byte in a clock with both i_valid and o_ready.
`default_nettype none

module taico_uart_tx #(
    parameter CLOCKS_PER_BIT = 12
) (
    input  wire       i_clk,
    input  wire [7:0] i_byte,
    input  wire       i_valid,
    output wire       o_ready,
    output wire       o_line
);
    localparam        WIDTH = $clog2(CLOCKS_PER_BIT);
    localparam [31:0] WHOLE = CLOCKS_PER_BIT - 1;

    // Inverted, so that the line is idle while the flip-flops are as an FPGA starts them.
    reg [8:0]       lows        = 0;
    reg [3:0]       bits_left   = 0;
    reg [WIDTH-1:0] wait_clocks = 0;

    assign o_ready = bits_left == 0;
    assign o_line  = !lows[0];

    always @(posedge i_clk)
        if (o_ready) begin
            wait_clocks <= WHOLE[WIDTH-1:0];
            if (i_valid) begin
                lows      <= {~i_byte, 1'b1};
                bits_left <= 10;
            end
        end else if (wait_clocks == 0) begin
            wait_clocks <= WHOLE[WIDTH-1:0];
            lows        <= lows >> 1;
            bits_left   <= bits_left - 1'b1;
        end else begin
            wait_clocks <= wait_clocks - 1'b1;
        end
endmodule

`default_nettype wire
