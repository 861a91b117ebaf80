// While a show runs, neither half of the memory is written below where its code ended as it began.
// The resident words are written only by code among them. The test defines where the runtime's lie, below the sound program's.
module checker (input clock, button_pattern_n, button_brightness_n, uart_rx, flash_miso, mic_sd, output bad, reached);
    wire running, has_runtime;
    wire [14:0] code_words;
    wire [1:0] write;
    wire [13:0] low, high, pc;
    top top(.clock(clock), .button_pattern_n(button_pattern_n), .button_brightness_n(button_brightness_n),
        .uart_rx(uart_rx), .flash_miso(flash_miso), .\core.loader.running (running), .\core.loader.has_runtime.q (has_runtime),
        .\core.processor.code_words (code_words), .\core.processor.d_pc.q (pc),
`ifdef LISTENS
        .mic_sd(mic_sd),
`endif
        .\core.processor.memory$0.write (write[0]), .\core.processor.memory$0.address (low),
        .\core.processor.memory$1.write (write[1]), .\core.processor.memory$1.address (high));

    reg [14:0] loaded = 0;
    always @(posedge clock) if (!running) loaded <= code_words;
    wire [14:0] resident_start = has_runtime ? `RUNTIME_START : `RUNTIME_END;
    wire [1:0] is_barred = {
        high < resident_start ? high < loaded : pc < resident_start,
        low < resident_start ? low < loaded : pc < resident_start
    };
    assign bad = running & |(write & is_barred);
    assign reached = running & write[0] & loaded != 0;
endmodule
