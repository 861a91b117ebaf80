// Each byte that is delivered was on the pin: after a falling edge, with a low start bit, those eight bits and a high
// stop bit, each in its middle. A bit lasts 12 cycles.
module checker (input clock, button_pattern_n, button_brightness_n, uart_rx, flash_miso, output bad, reached);
    wire valid;
    wire [7:0] data;
    top top(.clock(clock), .button_pattern_n(button_pattern_n), .button_brightness_n(button_brightness_n),
        .uart_rx(uart_rx), .flash_miso(flash_miso), .\core.serial.adalight.receiver.bytes$valid (valid),
        .\core.serial.adalight.receiver.bytes$data (data));

    // One level of the pin is remembered, at any moment that the prover likes, so this covers them all.
    wire choose;
    reg chosen = 0, level = 0;
    reg [6:0] ago = 0;
    always @(posedge clock) begin
        if (!chosen) {chosen, level} <= {choose, uart_rx};
        else if (ago != 127) ago <= ago + 1;
    end
    reg wanted;
    integer place;
    always @(*) begin
        wanted = level;
        if (ago == 117 || ago == 2) wanted = 1;
        if (ago == 116 || ago == 110) wanted = 0;
        for (place = 0; place < 8; place = place + 1) if (ago == 98 - 12 * place) wanted = data[place];
    end
    assign bad = valid & chosen & level != wanted;
    assign reached = valid & chosen & ago == 117;
endmodule
