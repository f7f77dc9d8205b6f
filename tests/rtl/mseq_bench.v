// taico_mseq against the paper's table of 89 words, and its output stage against its definition.
`default_nettype none

module mseq_bench;
    reg         clk = 0, reset = 0, step = 0, load = 0;
    reg  [31:0] seed_word = 0;
    wire [31:0] raw, mixed;

    taico_mseq #(.RAW(1)) u_raw (clk, reset, step, load, seed_word, raw);
    taico_mseq #(.RAW(0)) u_mixed (clk, reset, step, load, seed_word, mixed);

    task tick;
        begin
            #1 clk = 1;
            #1 clk = 0;
        end
    endtask

    reg [31:0] history [1:89]; // history[k] is X(n-k)
    reg [31:0] expected_mixed;
    integer    n, k, checked = 0;

    initial begin
        reset = 1;
        tick;
        {reset, load} = 2'b01;
        for (n = 1; n <= 4; n = n + 1) begin
            seed_word = n * 32'h9E3779B9;
            tick;
        end
        load = 0;
        for (n = 0; n < 5000; n = n + 1) begin
            if (n >= 89 && raw === (history[89] ^ history[38]) && mixed === expected_mixed &&
                ^{raw, mixed} !== 1'bx && raw != 0)
                checked = checked + 1;
            for (k = 89; k > 1; k = k - 1)
                history[k] = history[k-1];
            history[1]     = raw;
            expected_mixed = (mixed << 13 | mixed >> 19) + raw;
            step = 0; // a clock without a step changes nothing
            tick;
            step = 1;
            tick;
        end
        $display("%s", checked == 5000 - 89 ? "PASS" : "FAIL");
    end
endmodule
