// icebox_vlog leaves the PLL as a cell. Its rate does not matter here, so it passes its input on.
`default_nettype none

/* verilator lint_off UNUSED */
module SB_PLL40_CORE #(
    parameter FEEDBACK_PATH = "", DELAY_ADJUSTMENT_MODE_FEEDBACK = "",
    parameter DELAY_ADJUSTMENT_MODE_RELATIVE = "", PLLOUT_SELECT = "", SHIFTREG_DIV_MODE = 0,
    parameter FDA_FEEDBACK = 0, FDA_RELATIVE = 0, DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0,
    parameter ENABLE_ICEGATE = 0, TEST_MODE = 0
) (
    input  wire       REFERENCECLK, EXTFEEDBACK, BYPASS, RESETB, LATCHINPUTVALUE, SDI, SCLK,
    input  wire [7:0] DYNAMICDELAY,
    output wire       PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO
);
    assign {PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO} = {REFERENCECLK, REFERENCECLK, 2'b10};
endmodule
