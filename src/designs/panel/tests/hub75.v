// The row address and the latch change only while the panel is blanked, and has been for two cycles.
module checker (input clock, button_pattern_n, sensor_miso, flash_miso, output bad, reached);
    wire [3:0] row;
    wire latch, blank;
    top top(.clock(clock), .button_pattern_n(button_pattern_n), .sensor_miso(sensor_miso), .flash_miso(flash_miso),
        .row(row), .latch(latch), .blank(blank));

    reg [3:0] row_was = 0;
    reg [1:0] lit_before = 0;
    always @(posedge clock) begin
        row_was <= row;
        lit_before <= {lit_before[0], !blank};
    end
    assign bad = (row != row_was | latch) & (!blank | lit_before != 0);
    assign reached = row != row_was;
endmodule
