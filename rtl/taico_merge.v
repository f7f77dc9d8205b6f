// Part of taico. A merge: joins wires on which at most one call can come in a clock.
//
// Calls that can come in the same clock are never given one wire. They pass a merge side by side,
// each through a module of its own, and taico_queue takes them all at once.
`default_nettype none

module taico_merge #(
    parameter INPUTS     = 2,
    parameter TYPE_WIDTH = 1
) (
    input  wire [INPUTS-1:0]            i_calls,
    input  wire [INPUTS*TYPE_WIDTH-1:0] i_types,
    output wire                         o_call,
    output reg  [TYPE_WIDTH-1:0]        o_type
);
    assign o_call = |i_calls;

    integer k;
    always @* begin
        o_type = 0;
        for (k = 0; k < INPUTS; k = k + 1)
            o_type = o_type | (i_types[k*TYPE_WIDTH +: TYPE_WIDTH] & {TYPE_WIDTH{i_calls[k]}});
    end
endmodule

`default_nettype wire
