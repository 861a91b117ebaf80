// The pattern RAMs are written only during a copy, and a copy begins only in the cycle after the
// fourth byte of a word whose opcode is 2. The checker counts the bytes for itself.
module checker (input clock, reset_n, power_off, uart_rx, button_pattern_n, button_brightness_n, output bad, reached);
    wire write, storing, byte_taken, refuse, abandon;
    wire [17:0] silence;
    wire [7:0] data;
    top top(.clock(clock), .reset_n(reset_n), .power_off(power_off), .uart_rx(uart_rx),
        .button_pattern_n(button_pattern_n), .button_brightness_n(button_brightness_n),
        .\core.store.write$enable (write), .\core.upload$0.storing (storing), .\core.upload$0.byte_taken (byte_taken),
        .\core.upload$0.receiver.bytes$data (data), .\core.upload$0.refuse (refuse), .\core.upload$0.abandon (abandon),
        .\core.upload$0.silence.value (silence));

    reg [1:0] place = 0;
    reg is_finish = 0, finished = 0, was_storing = 0;
    always @(posedge clock) begin
        place <= refuse | abandon & silence[3] ? 2'd0 : place + byte_taken;
        if (byte_taken & place == 0) is_finish <= data[7:4] == 2;
        finished <= byte_taken & place == 3 & is_finish;
        was_storing <= storing;
    end
    assign bad = write & !storing | storing & !was_storing & !finished;
    assign reached = write;
endmodule
