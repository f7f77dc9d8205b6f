// Part of taico. The M-sequence X(n) = X(n-89) xor X(n-38), one 32-bit word a clock.
//
// The bit sequence advances 32 places a clock, so 89 flip-flops do the work of a table of 89 words.
// In the raw words, two small ones 89 and 38 clocks back force a third; the output stage,
// rotl(mixed, 13) + newest, removes that. RAW = 1 leaves the stage out.
//
// To seed it, reset it and then load four words, of which the last two must not both be zero.
// o_word is then the first draw, and each clock with i_step brings the next.
//
// With GATED = 1, i_load acts only in a clock with i_step. All the streams of a replica then have one
// clock enable, which makes an FPGA far easier to place.
`default_nettype none

module taico_mseq #(
    parameter RAW   = 0,
    parameter GATED = 0
) (
    input  wire        i_clk,
    input  wire        i_reset,
    input  wire        i_step,
    input  wire        i_load,
    input  wire [31:0] i_seed_word,
    output wire [31:0] o_word
);
    reg [31:0] newest;
    reg [31:0] middle;
    reg [31:7] oldest;

    wire [31:0] back_38 = {newest[25:0], middle[31:26]};
    wire [31:0] back_89 = {middle[6:0], oldest};
    wire        shift   = i_step || (GATED == 0 && i_load);

    always @(posedge i_clk)
        if (i_reset) begin
            {newest, middle, oldest} <= 89'd0;
        end else if (shift) begin
            newest <= i_load ? i_seed_word : back_38 ^ back_89;
            middle <= newest;
            oldest <= middle[31:7];
        end

    generate
        if (RAW != 0) begin : g_raw
            assign o_word = newest;
        end else begin : g_mixed
            reg [31:0] mixed;
            always @(posedge i_clk)
                if (i_reset)
                    mixed <= 32'd0;
                else if (shift)
                    mixed <= {mixed[18:0], mixed[31:19]} + newest;
            assign o_word = mixed;
        end
    endgenerate
endmodule

`default_nettype wire
