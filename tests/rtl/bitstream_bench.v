// Drives a bitstream, turned back into Verilog by icebox_vlog, through its pins: seeds it from
// seeds.hex, runs it, and prints every counter.
`default_nettype none

module bitstream_bench;
    parameter REPLICAS = 1, STREAMS = 1, COUNTERS = 1, STEPS = 1;
    localparam RESET = 2'd0, SEED = 2'd1, RUN = 2'd2, READ = 2'd3;

    reg  oscillator = 0, shift = 0, data = 0, apply = 0;
    wire answer, unused_led;

    taico_board u_chip (.i_oscillator(oscillator), .i_shift(shift), .i_data(data), .i_apply(apply),
                        .o_data(answer), .o_led(unused_led));

    initial forever #1 oscillator = !oscillator;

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
    integer    r, i, word;

    initial begin
        $readmemh("seeds.hex", seeds);
        command(RESET, 0, 0, 0);
        for (r = 0; r < REPLICAS; r = r + 1)
            for (i = 0; i < STREAMS; i = i + 1)
                for (word = 0; word < 4; word = word + 1)
                    command(SEED, r[7:0], i[11:0], seeds[4 * (r * STREAMS + i) + word]);
        command(RUN, 0, 0, STEPS);
        #(2 * STEPS);
        for (r = 0; r < REPLICAS; r = r + 1)
            for (i = 0; i < COUNTERS; i = i + 1) begin
                command(READ, r[7:0], i[11:0], 0);
                exchange(0);
                $display("counter %0d flags %0d value %0d", i, received[63:61], received[60:0]);
            end
        $finish;
    end
endmodule
