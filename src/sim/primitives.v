// Stand-ins for the iCE40's flip-flops, SPRAM and DSP, so that the verilog engine needs no yosys.

module SB_DFFR (input C, R, D, output reg Q = 0);
    always @(posedge C or posedge R) Q <= R ? 1'b0 : D;
endmodule

module SB_DFFNR (input C, R, D, output reg Q = 0);
    always @(negedge C or posedge R) Q <= R ? 1'b0 : D;
endmodule

// What the real one leaves undefined reads as A5A5 here.
module SB_SPRAM256KA (
    input CLOCK, WREN, CHIPSELECT, STANDBY, SLEEP, POWEROFF,
    input [13:0] ADDRESS, input [3:0] MASKWREN, input [15:0] DATAIN, output reg [15:0] DATAOUT
);
    reg [15:0] words [0:16383];
    integer i;
    initial for (i = 0; i < 16384; i = i + 1) words[i] = 16'hA5A5;
    wire [15:0] mask = {{4{MASKWREN[3]}}, {4{MASKWREN[2]}}, {4{MASKWREN[1]}}, {4{MASKWREN[0]}}};
    always @(posedge CLOCK) if (CHIPSELECT && POWEROFF && !STANDBY && !SLEEP) begin
        if (WREN) words[ADDRESS] <= words[ADDRESS] & ~mask | DATAIN & mask;
        DATAOUT <= WREN ? 16'hA5A5 : words[ADDRESS];
    end
endmodule

// Only as a multiplier, with its input registers and its product register.
module SB_MAC16 #(
    parameter A_REG = 0, B_REG = 0, PIPELINE_16x16_MULT_REG2 = 0, TOPOUTPUT_SELECT = 0, BOTOUTPUT_SELECT = 0,
    A_SIGNED = 0, B_SIGNED = 0
) (
    input CLK, CE, AHOLD, BHOLD, CHOLD, DHOLD, IRSTTOP, IRSTBOT, ORSTTOP, ORSTBOT, OLOADTOP, OLOADBOT, ADDSUBTOP,
    ADDSUBBOT, OHOLDTOP, OHOLDBOT, CI, input [15:0] A, B, C, D, output reg [31:0] O = 0
);
    reg [31:0] a = 0, b = 0;
    always @(posedge CLK) if (CE) begin
        a <= {{16{A_SIGNED && A[15]}}, A};
        b <= {{16{B_SIGNED && B[15]}}, B};
        O <= a * b;
    end
endmodule

// Only as an open-drain pad uses it.
module SB_IO #(parameter PIN_TYPE = 0, PULLUP = 0) (inout PACKAGE_PIN, input OUTPUT_ENABLE, D_OUT_0, output D_IN_0);
    assign PACKAGE_PIN = OUTPUT_ENABLE ? D_OUT_0 : 1'bz;
    assign D_IN_0 = PACKAGE_PIN;
endmodule
