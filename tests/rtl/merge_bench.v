// taico_merge passes on the one call with its type, whatever stands on the silent inputs.
`default_nettype none

module merge_bench #(
    parameter INPUTS     = 3,
    parameter TYPE_WIDTH = 4
);
    reg  [INPUTS-1:0]            calls = 0;
    reg  [INPUTS*TYPE_WIDTH-1:0] types = 0;
    wire                         call;
    wire [TYPE_WIDTH-1:0]        call_type;

    taico_merge #(.INPUTS(INPUTS), .TYPE_WIDTH(TYPE_WIDTH)) u_merge (calls, types, call, call_type);

    reg [63:0] noise = 1;

    // A number below the limit. It leaves fresh bits at the top of `noise` as well.
    function integer below(input integer limit);
        begin
            noise = noise * 64'd6364136223846793005 + 64'd1442695040888963407;
            below = {1'b0, noise[46:16]} % limit;
        end
    endfunction

    reg [INPUTS-1:0] called = 0;
    integer          n, k, caller, wrong = 0, silences = 0;

    initial begin
        for (n = 0; n < 200; n = n + 1) begin
            caller = below(INPUTS + 1); // INPUTS stands for none
            for (k = 0; k < INPUTS; k = k + 1)
                calls[k] = k == caller;
            for (k = 0; k < INPUTS * TYPE_WIDTH; k = k + 1)
                types[k] = below(2) == 0;
            called = called | calls;
            #1;
            if (call !== (caller < INPUTS))
                wrong = wrong + 1;
            if (caller == INPUTS)
                silences = silences + 1;
            else if (call_type !== types[caller*TYPE_WIDTH +: TYPE_WIDTH])
                wrong = wrong + 1;
        end
        if (wrong != 0)
            $display("FAIL: %0d wrong", wrong);
        else if (!(&called) || silences == 0)
            $display("FAIL: a case never came up");
        else
            $display("PASS");
    end
endmodule
