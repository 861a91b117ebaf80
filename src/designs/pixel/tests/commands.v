// The flash is only ever told to wake and to read; and if there is a log, to enable writing and to program within that.
//
// The checker hears the pins as the chip does. A command is the first byte after the select falls, and the next two are
// the page of its address. A page program wraps within its page, so those are all that can take it out of the log.
// The test defines HAS_LOG, FIRST_PAGE and LAST_PAGE.
module checker (input clock, button_pattern_n, button_brightness_n, uart_rx, flash_miso, output bad, reached);
    localparam WAKE = 8'hAB, READ = 8'h03, WRITE_ENABLE = 8'h06, PAGE_PROGRAM = 8'h02;
    wire sck, mosi, cs_n;
    top top(.clock(clock), .button_pattern_n(button_pattern_n), .button_brightness_n(button_brightness_n),
        .uart_rx(uart_rx), .flash_miso(flash_miso), .flash_sck(sck), .flash_mosi(mosi), .flash_cs_n(cs_n));

    reg last_sck = 0, last_mosi = 0, last_cs_n = 1, is_program = 0;
    reg [4:0] bits = 0;
    reg [14:0] earlier = 0;
    wire rises = sck && !last_sck;
    wire [15:0] page = {earlier, mosi};
    wire [7:0] heard = page[7:0];
    wire has_command = rises && !cs_n && bits == 7, has_page = rises && !cs_n && bits == 23;
    always @(posedge clock) begin
        {last_sck, last_mosi, last_cs_n} <= {sck, mosi, cs_n};
        if (cs_n) {bits, earlier, is_program} <= 0;
        else if (rises && bits != 24) {bits, earlier} <= {bits + 5'd1, page[14:0]};
        if (has_command) is_program <= heard == PAGE_PROGRAM;
    end

    wire is_allowed = heard == WAKE || heard == READ || `HAS_LOG && (heard == WRITE_ENABLE || heard == PAGE_PROGRAM);
    // If either changed with the clock's edge, the chip could hear something else.
    wire is_unclear = rises && (mosi != last_mosi || cs_n != last_cs_n);
    wire is_in_log = page >= `FIRST_PAGE && page <= `LAST_PAGE;
    assign bad = is_unclear || has_command && !is_allowed || has_page && is_program && !is_in_log;
    assign reached = has_page && is_program == `HAS_LOG;
endmodule
