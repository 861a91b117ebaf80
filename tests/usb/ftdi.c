// Stands in for libftdi, under iceprog and openFPGALoader: an FT232H or FT2232H in MPSSE mode, as FTDI's AN108 has it.

#include "board.h"
#include <assert.h>
#include <libftdi1/ftdi.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

// The ADBUS pins that are not SPI's own. Each has a pull-up.
enum Pin { SELECT_N = 1 << 4, CDONE = 1 << 6, RESET_N = 1 << 7 };
enum { VENDOR = 0x0403, FT2232H = 0x6010, FT232H = 0x6014, FAILED = -1, NOT_FOUND = -3, NOT_OPENED = -4 };

static uint8_t levels = 0xFF;
static bool is_done, is_mpsse;
static const char *last_error = "";
// The command that is being received, and the answers that have yet to be read.
static uint8_t command[3 + (1 << 16)], answers[1 << 17];
static size_t command_bytes, answers_read, answers_written;

static void answer(uint8_t byte) { answers[answers_written++ % sizeof answers] = byte; }

static void set_pins(uint8_t values, uint8_t outputs) {
    uint8_t next = values | ~outputs, rising = next & ~levels;
    levels = next;
    if (rising & SELECT_N) flash_deselect();
    // An FPGA that leaves reset with the select low waits to be sent a bitstream.
    if (rising & RESET_N) is_done = levels & SELECT_N && fpga_start();
    if (!(levels & RESET_N)) is_done = false;
}

// Until it is held in reset, the FPGA owns the flash's pins.
static uint8_t exchange(uint8_t sent) { return levels & (SELECT_N | RESET_N) ? 0xFF : flash_exchange(sent); }

static bool is_shift(uint8_t opcode) { return opcode < SET_BITS_LOW; }
static size_t shifted_bytes(void) { return (command[1] | command[2] << 8) + 1; }

// How long the command is, as far as its first bytes tell.
static size_t command_length(void) {
    uint8_t opcode = command[0];
    bool writes = opcode & MPSSE_DO_WRITE;
    if (is_shift(opcode) && opcode & MPSSE_BITMODE) return 2 + writes;
    if (is_shift(opcode)) return 3 + (writes && command_bytes >= 3 ? shifted_bytes() : 0);
    switch (opcode) {
    case SET_BITS_LOW: case SET_BITS_HIGH: case TCK_DIVISOR: case CLK_BYTES: return 3;
    case CLK_BITS: return 2;
    default: return 1;
    }
}

static void run_command(void) {
    uint8_t opcode = command[0];
    if (opcode == SET_BITS_LOW) set_pins(command[1], command[2]);
    else if (opcode == GET_BITS_LOW) answer((levels & ~CDONE) | (is_done ? CDONE : 0));
    else if (opcode == GET_BITS_HIGH) answer(0xFF);
    // The flash ignores less than a byte.
    else if (is_shift(opcode) && opcode & MPSSE_BITMODE && opcode & MPSSE_DO_READ) answer(0xFF);
    else if (is_shift(opcode) && !(opcode & MPSSE_BITMODE)) {
        assert(!(opcode & MPSSE_LSB));
        for (size_t index = 0; index < shifted_bytes(); index++) {
            uint8_t received = exchange(opcode & MPSSE_DO_WRITE ? command[3 + index] : 0);
            if (opcode & MPSSE_DO_READ) answer(received);
        }
    }
}

// Gives `result`, or fails as libftdi does if the board has gone.
static int transferred(int result) {
    if (!is_unplugged()) return result;
    last_error = "usb bulk write failed";
    return FAILED;
}

int ftdi_write_data(struct ftdi_context *context, const unsigned char *data, int size) {
    for (int index = 0; index < size && is_mpsse && !is_unplugged(); index++) {
        command[command_bytes++] = data[index];
        if (command_bytes == command_length()) run_command(), command_bytes = 0;
    }
    return transferred(size);
}

int ftdi_read_data(struct ftdi_context *context, unsigned char *data, int size) {
    int count = 0;
    while (count < size && answers_read < answers_written) data[count++] = answers[answers_read++ % sizeof answers];
    return transferred(count);
}

int ftdi_usb_open(struct ftdi_context *context, int vendor, int product) {
    if (is_unplugged() || vendor != VENDOR || product != (is_board("upduino") ? FT232H : FT2232H)) {
        return last_error = "device not found", NOT_FOUND;
    }
    if (has_fault("no-permission")) return last_error = "usb_open() failed", NOT_OPENED;
    is_done = fpga_start();
    return 0;
}

int ftdi_usb_open_string(struct ftdi_context *context, const char *description) {
    int vendor, product;
    return sscanf(description, "i:%i:%i", &vendor, &product) == 2 ? ftdi_usb_open(context, vendor, product) : FAILED;
}

int ftdi_usb_open_desc_index(struct ftdi_context *context, int vendor, int product, const char *description,
                             const char *serial, unsigned int index) {
    return ftdi_usb_open(context, vendor, product);
}

int ftdi_set_bitmode(struct ftdi_context *context, unsigned char outputs, unsigned char mode) {
    is_mpsse = mode == BITMODE_MPSSE;
    return transferred(0);
}

const char *ftdi_get_error_string(struct ftdi_context *context) { return last_error; }

struct ftdi_context *ftdi_new(void) {
    static struct ftdi_context context = {.type = TYPE_2232H, .max_packet_size = 512};
    return &context;
}

DOES_NOTHING(ftdi_init) DOES_NOTHING(ftdi_deinit) DOES_NOTHING(ftdi_free) DOES_NOTHING(ftdi_usb_close)
DOES_NOTHING(ftdi_usb_reset) DOES_NOTHING(ftdi_set_interface) DOES_NOTHING(ftdi_disable_bitbang)
DOES_NOTHING(ftdi_get_latency_timer) DOES_NOTHING(ftdi_set_latency_timer) DOES_NOTHING(ftdi_set_baudrate)
DOES_NOTHING(ftdi_usb_purge_buffers) DOES_NOTHING(ftdi_tciflush) DOES_NOTHING(ftdi_tcoflush) DOES_NOTHING(ftdi_tcioflush)
DOES_NOTHING(ftdi_read_data_set_chunksize) DOES_NOTHING(ftdi_write_data_set_chunksize) DOES_NOTHING(usleep)

// openFPGALoader asks libusb for the chip's name.
DOES_NOTHING(libusb_get_device_descriptor) DOES_NOTHING(libusb_get_string_descriptor_ascii)
struct libusb_device *libusb_get_device(struct libusb_device_handle *handle) { return (void *)&levels; }
