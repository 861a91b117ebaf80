// Stand-ins for the analogue primitives, which yosys has no models of.
// The bench supplies the system clock itself,
// and takes the lock away with its last input.

`define PLL(NAME, REFERENCE) module NAME #( \
    parameter FEEDBACK_PATH = "SIMPLE", DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0, PLLOUT_SELECT = "GENCLK", \
    DELAY_ADJUSTMENT_MODE_FEEDBACK = "FIXED", DELAY_ADJUSTMENT_MODE_RELATIVE = "FIXED", SHIFTREG_DIV_MODE = 0, \
    FDA_FEEDBACK = 0, FDA_RELATIVE = 0, ENABLE_ICEGATE = 0, TEST_MODE = 0 \
) ( \
    input REFERENCE, RESETB, BYPASS, EXTFEEDBACK, LATCHINPUTVALUE, SDI, SCLK, input [7:0] DYNAMICDELAY, \
    output PLLOUTGLOBAL, PLLOUTCORE, LOCK, SDO \
); \
    assign PLLOUTGLOBAL = REFERENCE; \
    assign PLLOUTCORE = REFERENCE; \
    assign LOCK = RESETB & !BYPASS & !bench.inputs[63]; \
endmodule

`PLL(SB_PLL40_CORE, REFERENCECLK)
`PLL(SB_PLL40_PAD, PACKAGEPIN)

module SB_HFOSC #(parameter CLKHF_DIV = "0b00") (input CLKHFPU, CLKHFEN, output CLKHF);
    assign CLKHF = bench.clock & CLKHFPU & CLKHFEN;
endmodule

module SB_RGBA_DRV #(parameter CURRENT_MODE = "0b0", RGB0_CURRENT = "", RGB1_CURRENT = "", RGB2_CURRENT = "") (
    input CURREN, RGBLEDEN, RGB0PWM, RGB1PWM, RGB2PWM, output RGB0, RGB1, RGB2
);
    localparam NONE = "0b000000";
    wire [2:0] has_current = {RGB0_CURRENT != NONE, RGB1_CURRENT != NONE, RGB2_CURRENT != NONE};
    assign {RGB0, RGB1, RGB2} = ~({RGB0PWM, RGB1PWM, RGB2PWM} & has_current & {3{CURREN & RGBLEDEN}});
endmodule
