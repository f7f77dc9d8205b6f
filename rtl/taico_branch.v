// Part of taico. A branch: a pulse on i_call leaves on exactly one of the OUTPUTS, in the same clock.
//
// By chance (BY_TYPE = 0), i_key is a draw, and the call takes the first output whose threshold is
// above it, or else the last. The thresholds must not fall from one output to the next, and that of
// the last output is not read.
//
// By type, i_key is the call's type, and an output's word of i_rules has a bit for each type that
// takes it. A type that comes must be in exactly one.
`default_nettype none

module taico_branch #(
    parameter OUTPUTS    = 2,
    parameter BY_TYPE    = 0,
    parameter KEY_WIDTH  = 32,
    parameter RULE_WIDTH = BY_TYPE != 0 ? 1 << KEY_WIDTH : KEY_WIDTH
) (
    input  wire                          i_call,
    input  wire [KEY_WIDTH-1:0]          i_key,
    input  wire [OUTPUTS*RULE_WIDTH-1:0] i_rules,
    output wire [OUTPUTS-1:0]            o_calls
);
    wire [OUTPUTS-1:0] fits;

    genvar k;
    generate
        for (k = 0; k < OUTPUTS; k = k + 1) begin : g_output
            wire [RULE_WIDTH-1:0] rule = i_rules[k*RULE_WIDTH +: RULE_WIDTH];
            if (BY_TYPE != 0) begin : g_type
                assign fits[k] = rule[i_key];
            end else if (k < OUTPUTS - 1) begin : g_threshold
                assign fits[k] = i_key < rule;
            end else begin : g_rest
                wire unused = &{1'b0, rule, i_key};
                assign fits[k] = 1'b1;
            end
        end
    endgenerate

    // A draw that is below one threshold is below all later ones too.
    wire [OUTPUTS-1:0] chosen = BY_TYPE != 0 ? fits : fits & ~(fits << 1);

    assign o_calls = i_call ? chosen : 0;
endmodule

`default_nettype wire
