// From the start of a refresh until its last LED has been read, the sender reads one SPRAM, which is not written.
// The checker remembers for itself which that is.
module checker (input clock, button_pattern_n, button_brightness_n, uart_rx, flash_miso, output bad, reached);
    wire idle;
    wire [1:0] write;
    wire [15:0] seen, first, second;
    top top(.clock(clock), .button_pattern_n(button_pattern_n), .button_brightness_n(button_brightness_n),
        .uart_rx(uart_rx), .flash_miso(flash_miso), .\core.pacer.sender_idle (idle), .\core.frames.read$data (seen),
        .\core.frames.rams$0.write (write[0]), .\core.frames.rams$0.read_data (first),
        .\core.frames.rams$1.write (write[1]), .\core.frames.rams$1.read_data (second));

    // The SPRAMs' outputs are free, so where they differ, they tell which is being read.
    wire [1:0] read = idle || first == second ? 2'b00 : {seen == second, seen == first};
    reg [1:0] was_read = 0, was_written = 0;
    always @(posedge clock) begin
        was_read <= idle ? 2'b00 : was_read | read;
        was_written <= idle ? 2'b00 : was_written | write;
    end
    assign bad = |(was_read & was_written) | &was_read;
    assign reached = |was_read & |was_written;
endmodule
