// taico_counter against a wide sum: the flag rises in the very clock of the wrap, and stays up.
`default_nettype none

module counter_bench;
    reg        clk = 0, reset = 0, step = 0;
    reg  [2:0] amount = 0;
    wire [5:0] total, ones;
    wire       overflow, ones_overflow;

    taico_counter #(.WIDTH(6), .AMOUNT_WIDTH(3)) u_sum (clk, reset, step, amount, total, overflow);
    taico_counter #(.WIDTH(6), .AMOUNT_WIDTH(1)) u_ones (clk, reset, step, amount[0], ones,
                                                         ones_overflow);

    integer n, sum, count, wrong = 0, seed = 1;

    initial begin
        for (n = 0; n < 2000; n = n + 1) begin
            seed = seed * 1664525 + 1013904223;
            {step, amount} = seed[31:28];
            reset = n % 1000 == 0;
            sum   = reset ? 0 : sum + step * amount;
            count = reset ? 0 : count + step * amount[0];
            #1 clk = 1;
            #1 clk = 0;
            if ({overflow, total} !== {sum > 63, sum[5:0]} ||
                {ones_overflow, ones} !== {count > 63, count[5:0]})
                wrong = wrong + 1;
        end
        $display("%s", wrong == 0 && count > 128 ? "PASS" : "FAIL");
    end
endmodule
