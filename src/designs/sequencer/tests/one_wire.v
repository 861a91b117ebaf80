// At 24 MHz, outside reset: every pulse is high for 8 or 16 cycles (333 or 667 ns). The next one
// begins 30 cycles (1,250 ns) after it began, or else after 31 ticks of low, which span 300 µs.
module checker (input clock, reset_n, power_off, uart_rx, button_pattern_n, button_brightness_n, output bad, reached);
    wire led, buffer_off, tick;
    top top(.clock(clock), .reset_n(reset_n), .power_off(power_off), .uart_rx(uart_rx), .led(led), .buffer_off(buffer_off),
        .button_pattern_n(button_pattern_n), .button_brightness_n(button_brightness_n), .\core.leds.tick (tick));

    reg was_high = 0, was_reset = 1, has_pulsed = 0;
    reg [4:0] since_rise = 31, ticks_low = 0;
    wire rises = led & !was_high, falls = !led & was_high;
    always @(posedge clock) begin
        was_high <= led;
        was_reset <= buffer_off;
        has_pulsed <= has_pulsed | rises;
        since_rise <= rises ? 5'd1 : since_rise + (since_rise != 31);
        ticks_low <= led ? 5'd0 : ticks_low + (tick & ticks_low != 31);
    end
    assign bad = falls & !was_reset & since_rise != 8 & since_rise != 16
        | led & was_high & since_rise > 15
        | rises & since_rise != 30 & ticks_low != 31;
    assign reached = rises & has_pulsed & since_rise == 30;
endmodule
