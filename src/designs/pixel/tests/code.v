// While a show runs, neither half of the memory is written below where its code ended as it began.
module checker (input clock, button_pattern_n, button_brightness_n, uart_rx, flash_miso, output bad, reached);
    wire running;
    wire [14:0] code_words;
    wire [1:0] write;
    wire [13:0] low, high;
    top top(.clock(clock), .button_pattern_n(button_pattern_n), .button_brightness_n(button_brightness_n),
        .uart_rx(uart_rx), .flash_miso(flash_miso), .\core.loader.running (running),
        .\core.processor.code_words (code_words),
        .\core.processor.memory$0.write (write[0]), .\core.processor.memory$0.address (low),
        .\core.processor.memory$1.write (write[1]), .\core.processor.memory$1.address (high));

    reg [14:0] loaded = 0;
    always @(posedge clock) if (!running) loaded <= code_words;
    assign bad = running & (write[0] & low < loaded | write[1] & high < loaded);
    assign reached = running & write[0] & loaded != 0;
endmodule
