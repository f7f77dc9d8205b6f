// Part of taico. Drives taico_top from commands on standard input, in Verilator and in Icarus.
//
// A command is six hexadecimal numbers: action, clocks, replica, index, seed word and report.
// It holds the inputs for that many clocks; stepping ends early at a fault. Reports go to standard
// output, on lines that start with '='.
`default_nettype none

module taico_bench #(
    parameter REPLICAS      = 1,
    parameter COUNTER_WIDTH = 64
) (
    input wire i_clk
);
    localparam STDIN = 32'h8000_0000, STDOUT = 32'h8000_0001;
    localparam RESET = 1, SEED = 2, STEP = 3; // any other action only waits
    localparam REPORT_END = 1, REPORT_EVERY_CLOCK = 2;

    reg [1:0]  action  = 0;
    reg [63:0] clocks  = 0;
    reg [15:0] replica = 0;
    reg [23:0] index   = 0;
    reg [31:0] word    = 0;
    reg [1:0]  report  = 0;
    reg [63:0] done    = 0; // counts the clock now under way

    wire [COUNTER_WIDTH-1:0] counter;
    wire                     fault;
    wire                     overflow;

    taico_top #(.REPLICAS(REPLICAS), .COUNTER_WIDTH(COUNTER_WIDTH)) dut (
        .i_clk(i_clk),
        .i_reset(action == RESET),
        .i_step(action == STEP),
        .i_replica(replica),
        .i_index(index),
        .i_seed(action == SEED),
        .i_seed_word(word),
        .o_counter(counter),
        .o_fault(fault),
        .o_overflow(overflow)
    );

    task write_report;
        begin
            $fwrite(STDOUT, "= %h %h %h %h", done, fault, overflow, counter);
            if (report == REPORT_EVERY_CLOCK) begin
`include "taico_probes.vh"
            end
            $fwrite(STDOUT, "\n");
        end
    endtask

    // The simulator does not see a change that $fscanf makes, so it reads into copies.
    task read_command;
        reg [1:0]  new_action, new_report;
        reg [63:0] new_clocks;
        reg [15:0] new_replica;
        reg [23:0] new_index;
        reg [31:0] new_word;
        integer    fields;
        begin
            $fflush(STDOUT);
            fields = $fscanf(STDIN, "%h %h %h %h %h %h", new_action, new_clocks, new_replica,
                             new_index, new_word, new_report);
            if (fields != 6)
                $finish;
            action  <= new_action;
            clocks  <= new_clocks;
            replica <= new_replica;
            index   <= new_index;
            word    <= new_word;
            report  <= new_report;
            done    <= 1;
        end
    endtask

    wire finished = done == clocks || (action == STEP && fault === 1'b1);

    always @(negedge i_clk) begin
        if (report == REPORT_EVERY_CLOCK || (report == REPORT_END && finished))
            write_report;
        if (finished)
            read_command;
        else
            done <= done + 1;
    end

    initial
        if ($test$plusargs("waves")) begin
            $dumpfile("waves.vcd");
            $dumpvars(0, dut);
        end
endmodule

`default_nettype wire
