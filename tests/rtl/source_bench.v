// taico_source against a count of the draws that hit while it is enabled: every PHASES-th is a call.
`default_nettype none

module source_bench #(
    parameter                  PHASES     = 3,
    parameter                  DRAW_WIDTH = 8,
    parameter [DRAW_WIDTH-1:0] FIRST      = 40,
    parameter [DRAW_WIDTH-1:0] SIZE       = 100
);
    reg                   clk = 0, reset = 0, step = 0, enable = 1;
    reg  [DRAW_WIDTH-1:0] draw = 0;
    wire                  call;

    taico_source #(.PHASES(PHASES), .DRAW_WIDTH(DRAW_WIDTH), .FIRST(FIRST), .SIZE(SIZE)) u_source (
        clk, reset, step, enable, draw, call
    );

    reg [63:0] noise = 1;

    // A number below the limit. It leaves fresh bits at the top of `noise` as well.
    function integer below(input integer limit);
        begin
            noise = noise * 64'd6364136223846793005 + 64'd1442695040888963407;
            below = {1'b0, noise[46:16]} % limit;
        end
    endfunction

    reg     is_hit, is_due;
    integer n, hits, wrong = 0, calls = 0, silenced = 0;

    initial begin
        for (n = 0; n < 1000; n = n + 1) begin
            reset = n % 200 == 0;
            step  = below(4) != 0;
            if (below(enable ? 12 : 4) == 0) // off for stretches, as a gate would keep it
                enable = !enable;
            case (below(5))
                0:       draw = FIRST;
                1:       draw = FIRST + SIZE - 1'b1;
                2:       draw = below(2) == 0 ? FIRST - 1'b1 : FIRST + SIZE;
                default: draw = noise[63 -: DRAW_WIDTH];
            endcase

            is_hit = SIZE == 0 || (draw >= FIRST && draw - FIRST < SIZE);
            is_due = is_hit && (hits + 1) % PHASES == 0;
            #1;
            if (n > 0 && call !== (enable && is_due))
                wrong = wrong + 1;

            if (step && is_due && enable)
                calls = calls + 1;
            if (step && is_due && !enable)
                silenced = silenced + 1;
            if (reset)
                hits = 0;
            else if (step && enable && is_hit)
                hits = hits + 1;
            clk = 1;
            #1 clk = 0;
        end
        if (wrong != 0)
            $display("FAIL: %0d wrong", wrong);
        else if (calls < 10 || silenced == 0)
            $display("FAIL: a case never came up");
        else
            $display("PASS");
    end
endmodule
