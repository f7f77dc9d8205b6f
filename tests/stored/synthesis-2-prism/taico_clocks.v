// Written by taico. The board's clocks: 12 MHz for the host link, and 106.5 MHz for the model.
`default_nettype none

module taico_clocks (
    input  wire i_oscillator,
    output wire o_link,
    output wire o_model,
    input  wire i_reset,
    output wire o_reset  // the same, fit to reach the whole device
);
    localparam HALVINGS = 0; // for a model that is slower than the PLL goes

    wire pll_clock;

    assign o_reset = i_reset;

    assign o_link = i_oscillator;

    SB_PLL40_CORE #(
        .DIVR(0),
        .DIVF(70),
        .DIVQ(3),
        .FILTER_RANGE(1),
        .FEEDBACK_PATH("SIMPLE")
    ) u_pll (
        .REFERENCECLK(i_oscillator),
        .PLLOUTGLOBAL(pll_clock),
        .RESETB(1'b1),
        .BYPASS(1'b0)
    );

    generate
        if (HALVINGS == 0) begin : g_direct
            assign o_model = pll_clock;
        end else begin : g_divided
            reg [HALVINGS-1:0] ticks = 0;
            always @(posedge pll_clock)
                ticks <= ticks + 1'b1;
            assign o_model = ticks[HALVINGS-1];
        end
    endgenerate
endmodule

`default_nettype wire
