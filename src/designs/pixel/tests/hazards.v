// No instruction reads a register whose write is still pending: whenever one enters the execute stage with a register
// as its operand, it gets the value that the newest earlier instruction to write that register does write.
//
// The checker follows one register and one bit of it, both of the prover's choosing. It knows nothing of latencies or
// bypasses. The register file's output is free, so where an operand comes from there, the checker holds only that the
// right register was read, and that no write of it was pending or under way then.
module checker (input clock, button_pattern_n, button_brightness_n, uart_rx, flash_miso, output bad, reached);
    wire reset, x_valid, x_is_done, x_is_late, w_writes;
    wire [4:0] o_opcode;
    wire [8:0] w_d, o_a, o_b, read_a, read_b;
    wire [31:0] result, x_a, x_b, ram_a, ram_b;
    top top(.clock(clock), .button_pattern_n(button_pattern_n), .button_brightness_n(button_brightness_n),
        .uart_rx(uart_rx), .flash_miso(flash_miso), .\core.processor.reset (reset),
        .\core.processor.x_runs (x_valid), .\core.processor.x_is_done (x_is_done),
        .\core.processor.x_is_late.q (x_is_late), .\core.processor.execute.o_opcode (o_opcode),
        .\core.processor.writes (w_writes), .\core.processor.w_d.q (w_d), .\core.processor.result (result),
        .\core.processor.a.o_register (o_a), .\core.processor.b.o_register (o_b),
        .\core.processor.a.x_value (x_a), .\core.processor.b.x_value (x_b),
        .\core.processor.a.ram.read_address (read_a), .\core.processor.b.ram.read_address (read_b),
        .\core.processor.a.ram.read_data (ram_a), .\core.processor.b.ram.read_data (ram_b));

    wire [8:0] any_register;
    reg [8:0] watched = 0;
    reg has_chosen = 0;
    always @(posedge clock) if (!has_chosen) {has_chosen, watched} <= {1'b1, any_register};

    // An instruction's first cycle in the execute stage is the cycle in which the one before it is written back.
    // So by the end of that cycle, every earlier write has been seen. They are kept for three cycles.
    localparam BIT = 0;
    wire write = w_writes && w_d == watched;
    reg [2:1] wrote = 0, value = 0;
    reg [3:0] settled = 0;
    reg [4:0] x_opcode = 0;
    reg [1:0] named = 0, looked_up = 0, looked_up_before = 0, from_ram = 0;
    always @(posedge clock) begin
        if (x_is_done) x_opcode <= o_opcode;
        wrote <= {wrote[1], write};
        value <= {value[1], result[BIT]};
        settled <= reset || !has_chosen ? 4'b0 : {settled[2:0], 1'b1};
        named <= {o_b == watched, o_a == watched};
        looked_up <= {read_b == watched, read_a == watched};
        looked_up_before <= looked_up;
        from_ram <= {ram_b[BIT], ram_a[BIT]};
    end

    // Halt, Constant, Call, Next, Collect and Input have no register operands.
    wire reads = !(x_opcode == 0 || x_opcode == 6 || x_opcode == 26 || x_opcode == 28 || x_opcode == 29 || x_opcode == 30);
    wire [1:0] checked = x_valid && !x_is_late && reads && settled[3] ? named : 2'b00;
    wire is_pending = write || wrote[1] || wrote[2];
    wire newest = write ? result[BIT] : wrote[1] ? value[1] : value[2];
    wire [1:0] got = {x_b[BIT], x_a[BIT]};
    wire [1:0] wrong = is_pending ? got ^ {2{newest}} : got ^ from_ram | ~looked_up_before;
    assign bad = |(checked & wrong);
    assign reached = |checked && write;
endmodule
