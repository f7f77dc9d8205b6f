// taico_timer against a count of the phases that are left, with draws crowded around its range.
`default_nettype none

module timer_bench #(
    parameter                  PHASES     = 3,
    parameter                  DRAW_WIDTH = 8,
    parameter [DRAW_WIDTH-1:0] FIRST      = 40,
    parameter [DRAW_WIDTH-1:0] SIZE       = 100
);
    reg                   clk = 0, reset = 0, step = 0, run = 0;
    reg  [DRAW_WIDTH-1:0] draw = 0;
    wire                  expires;

    taico_timer #(.PHASES(PHASES), .DRAW_WIDTH(DRAW_WIDTH), .FIRST(FIRST), .SIZE(SIZE)) u_timer (
        clk, reset, step, run, draw, expires
    );

    reg [63:0] noise = 1;

    // A number below the limit. It leaves fresh bits at the top of `noise` as well.
    function integer below(input integer limit);
        begin
            noise = noise * 64'd6364136223846793005 + 64'd1442695040888963407;
            below = {1'b0, noise[46:16]} % limit;
        end
    endfunction

    reg     phase_ends;
    integer n, left, wrong = 0;
    integer expiries = 0, misses = 0, pauses = 0, resets_midway = 0;

    initial begin
        for (n = 0; n < 1500; n = n + 1) begin
            reset = n % 150 == 0;
            step  = below(4) != 0;
            run   = below(4) != 0;
            case (below(6))
                0:       draw = FIRST - 1'b1;
                1:       draw = FIRST;
                2:       draw = FIRST + SIZE - 1'b1;
                3:       draw = FIRST + SIZE;
                default: draw = noise[63 -: DRAW_WIDTH];
            endcase
            if (below(4) == 0) // every bit of the draw must matter
                draw = draw ^ (1 << below(DRAW_WIDTH));

            phase_ends = run && (SIZE == 0 || (draw >= FIRST && draw - FIRST < SIZE));
            #1;
            if (n > 0 && expires !== (phase_ends && left == 1))
                wrong = wrong + 1;

            if (reset) begin
                if (left < PHASES)
                    resets_midway = resets_midway + 1;
                left = PHASES;
            end else if (!step) begin
                if (phase_ends)
                    pauses = pauses + 1;
            end else if (phase_ends) begin
                left = left - 1;
                if (left == 0) begin
                    expiries = expiries + 1;
                    left     = PHASES;
                end
            end else if (run) begin
                misses = misses + 1;
            end
            clk = 1;
            #1 clk = 0;
        end
        if (wrong != 0)
            $display("FAIL: %0d wrong", wrong);
        else if (expiries < 10 || pauses == 0 || (SIZE != 0 && misses == 0) ||
                 (PHASES > 1 && resets_midway == 0))
            $display("FAIL: a case never came up");
        else
            $display("PASS");
    end
endmodule
