// Drives a bitstream, turned back into Verilog by icebox_vlog, through its pins: seeds it from
// seeds.hex, runs it, and prints every counter.
`default_nettype none

// icebox_vlog leaves the PLL as a cell. Its rate does not matter here.
module SB_PLL40_CORE #(
    parameter FEEDBACK_PATH = "", DELAY_ADJUSTMENT_MODE_FEEDBACK = "",
    parameter DELAY_ADJUSTMENT_MODE_RELATIVE = "", PLLOUT_SELECT = "", SHIFTREG_DIV_MODE = 0,
    parameter FDA_FEEDBACK = 0, FDA_RELATIVE = 0, DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0,
    parameter ENABLE_ICEGATE = 0, TEST_MODE = 0
) (
    input  wire       REFERENCECLK, EXTFEEDBACK, BYPASS, RESETB, LATCHINPUTVALUE, SDI, SCLK,
    input  wire [7:0] DYNAMICDELAY,
    output wire       PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO
);
    assign {PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO} = {REFERENCECLK, REFERENCECLK, 2'b10};
endmodule

module bitstream_bench;
    parameter REPLICAS = 1, STREAMS = 1, COUNTERS = 1, STEPS = 1;
    localparam RESET = 2'd0, SEED = 2'd1, RUN = 2'd2, READ = 2'd3;

    reg  oscillator = 0, shift = 0, data = 0, apply = 0;
    wire answer, led;

    chip u_chip (.i_oscillator(oscillator), .i_shift(shift), .i_data(data), .i_apply(apply),
                 .o_data(answer), .o_led(led));

    always #1 oscillator = !oscillator;

    reg [63:0] received;

    task exchange(input [63:0] frame);
        integer place;
        for (place = 63; place >= 0; place = place - 1) begin
            data = frame[place];
            #8 received[place] = answer;
            shift = 1;
            #8 shift = 0;
        end
    endtask

    task command(input [1:0] code, input [7:0] replica, input [11:0] index, input [31:0] word);
        begin
            exchange({code, replica, index, 10'd0, word});
            #8 apply = 1;
            #8 apply = 0;
            #8;
        end
    endtask

    reg [31:0] seeds [0:4*STREAMS*REPLICAS-1];
    integer    n;

    initial begin
        $readmemh("seeds.hex", seeds);
        command(RESET, 0, 0, 0);
        for (n = 0; n < 4 * STREAMS * REPLICAS; n = n + 1)
            command(SEED, n / 4 / STREAMS, n / 4 % STREAMS, seeds[n]);
        command(RUN, 0, 0, STEPS);
        #(2 * STEPS);
        for (n = 0; n < COUNTERS * REPLICAS; n = n + 1) begin
            command(READ, n / COUNTERS, n % COUNTERS, 0);
            exchange(0);
            $display("counter %0d flags %0d value %0d", n % COUNTERS, received[63:61],
                     received[60:0]);
        end
        $finish;
    end
endmodule
