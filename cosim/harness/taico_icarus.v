// Part of taico. The clock for taico_bench under Icarus.
`default_nettype none

module taico_icarus #(
    parameter REPLICAS      = 1,
    parameter COUNTER_WIDTH = 64
);
    reg clk;

    initial begin
        #1 clk = 1'b1;
        forever #1 clk = !clk;
    end

    taico_bench #(.REPLICAS(REPLICAS), .COUNTER_WIDTH(COUNTER_WIDTH)) bench (.i_clk(clk));
endmodule

`default_nettype wire
