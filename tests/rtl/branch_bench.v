// taico_branch against a search of its thresholds, or against a table of each type's output.
`default_nettype none

module branch_bench #(
    parameter OUTPUTS   = 3,
    parameter BY_TYPE   = 0,
    parameter KEY_WIDTH = 8
);
    localparam RULE_WIDTH = BY_TYPE != 0 ? 1 << KEY_WIDTH : KEY_WIDTH;

    reg                           call = 0;
    reg  [KEY_WIDTH-1:0]          key = 0;
    reg  [OUTPUTS*RULE_WIDTH-1:0] rules = 0;
    wire [OUTPUTS-1:0]            calls;

    taico_branch #(.OUTPUTS(OUTPUTS), .BY_TYPE(BY_TYPE), .KEY_WIDTH(KEY_WIDTH)) u_branch (
        call, key, rules, calls
    );

    reg [63:0] noise = 1;

    // A number below the limit. It leaves fresh bits at the top of `noise` as well.
    function integer below(input integer limit);
        begin
            noise = noise * 64'd6364136223846793005 + 64'd1442695040888963407;
            below = {1'b0, noise[46:16]} % limit;
        end
    endfunction

    reg [KEY_WIDTH-1:0] thresholds [0:OUTPUTS-1];
    reg [OUTPUTS-1:0]   expected, reached = 0;
    integer             n, exit, wrong = 0, on_threshold = 0, equal_thresholds = 0;

    task choose_by_chance;
        integer             k, place;
        reg [KEY_WIDTH-1:0] value;
        begin
            // Sorted by insertion, but for the last, which must not be read.
            value = 0;
            for (k = 0; k < OUTPUTS; k = k + 1) begin
                case (below(8))
                    0:       value = 0;
                    1:       value = {KEY_WIDTH{1'b1}};
                    2:       ; // the same again, for an output that no call takes
                    default: value = noise[63 -: KEY_WIDTH];
                endcase
                place = k;
                while (k < OUTPUTS - 1 && place > 0 && thresholds[place-1] > value) begin
                    thresholds[place] = thresholds[place-1];
                    place             = place - 1;
                end
                thresholds[place] = value;
            end
            for (k = 0; k < OUTPUTS; k = k + 1)
                rules[k*RULE_WIDTH +: KEY_WIDTH] = thresholds[k];

            value = thresholds[below(OUTPUTS)];
            case (below(4))
                0:       key = value - 1'b1;
                1:       key = value;
                2:       key = value ^ (1 << below(KEY_WIDTH));
                default: key = noise[63 -: KEY_WIDTH];
            endcase

            exit = 0;
            while (exit < OUTPUTS - 1 && thresholds[exit] <= key)
                exit = exit + 1;
            if (call && exit > 0 && thresholds[exit-1] == key)
                on_threshold = on_threshold + 1;
            if (call && exit < OUTPUTS - 2 && thresholds[exit] == thresholds[exit+1])
                equal_thresholds = equal_thresholds + 1;
        end
    endtask

    task choose_by_type;
        integer kind, own_kind, route;
        begin
            rules    = 0;
            own_kind = below(RULE_WIDTH);
            for (kind = 0; kind < RULE_WIDTH; kind = kind + 1) begin
                route = below(OUTPUTS);
                rules[route*RULE_WIDTH+kind] = 1'b1;
                if (kind == own_kind)
                    exit = route;
            end
            key = 0;
            repeat (own_kind)
                key = key + 1'b1;
        end
    endtask

    initial begin
        for (n = 0; n < 500; n = n + 1) begin
            call = below(4) != 0;
            if (BY_TYPE != 0)
                choose_by_type;
            else
                choose_by_chance;
            expected       = 0;
            expected[exit] = call;
            reached        = reached | expected;
            #1;
            if (calls !== expected)
                wrong = wrong + 1;
        end
        if (wrong != 0)
            $display("FAIL: %0d wrong", wrong);
        else if (!(&reached) || (BY_TYPE == 0 && OUTPUTS > 1 && on_threshold == 0) ||
                 (BY_TYPE == 0 && OUTPUTS > 2 && equal_thresholds == 0))
            $display("FAIL: a case never came up");
        else
            $display("PASS");
    end
endmodule
