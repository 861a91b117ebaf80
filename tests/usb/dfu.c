// Stands in for libusb, under dfu-util: a pico-ice with its default firmware, v1.6.1, as its source has it.

#include "board.h"
#include <libusb-1.0/libusb.h>
#include <string.h>

// From the USB DFU 1.1 specification.
enum Request { DETACH, DOWNLOAD, UPLOAD, GET_STATUS, CLEAR_STATUS };
enum State { IDLE = 2, DOWNLOAD_SYNC, DOWNLOAD_BUSY, DOWNLOAD_IDLE, MANIFEST_SYNC, MANIFEST, WAIT_RESET, ERROR = 10 };
enum Status { OK = 0, BAD_FIRMWARE = 10 };
enum { DFU_CLASS = 0xFE, DFU_SUBCLASS = 1, DFU_MODE = 2, FUNCTIONAL_DESCRIPTOR = 0x21, CAN_DOWNLOAD = 1 };
// The firmware goes one call deeper for each block. At worst its stack is full after so many bytes.
enum { STACK_FULL_BYTES = 350 * 1024, FLASH_ALT = 0 };

static uint8_t state = IDLE, status = OK, block[PAGE_BYTES];
static size_t block_address;
static int alt;
static bool has_crashed;

// Downloads only, in blocks of 256 bytes.
static const uint8_t functional[] = {9, FUNCTIONAL_DESCRIPTOR, CAN_DOWNLOAD, 0xE8, 0x03, 0x00, 0x01, 0x01, 0x01};
#define SETTING(number) \
    {.bAlternateSetting = number, .bInterfaceClass = DFU_CLASS, .bInterfaceSubClass = DFU_SUBCLASS, \
     .bInterfaceProtocol = DFU_MODE, .extra = functional, .extra_length = sizeof functional}
static const struct libusb_interface_descriptor settings[] = {SETTING(0), SETTING(1)};
static const struct libusb_interface interface = {settings, 2};
static struct libusb_config_descriptor configuration = {.bNumInterfaces = 1, .bConfigurationValue = 1, .interface = &interface};

// The firmware answers with the state that it is entering, and then does that state's work.
static void get_status(uint8_t *answer) {
    if (state == DOWNLOAD_SYNC || state == MANIFEST_SYNC) state++;
    memcpy(answer, (uint8_t[]){status, 0, 0, 0, state, 0}, 6);
    if (state == DOWNLOAD_BUSY) {
        if (alt == FLASH_ALT && block_address % SECTOR_BYTES == 0) flash_erase(block_address, SECTOR_BYTES);
        if (alt == FLASH_ALT) flash_program(block_address, block, PAGE_BYTES);
        has_crashed = block_address >= STACK_FULL_BYTES;
        state = DOWNLOAD_IDLE;
    } else if (state == MANIFEST) {
        status = fpga_start() ? OK : BAD_FIRMWARE;
        state = status == OK ? WAIT_RESET : ERROR;
    }
}

int libusb_control_transfer(libusb_device_handle *handle, uint8_t type, uint8_t request, uint16_t value, uint16_t index,
                            unsigned char *data, uint16_t length, unsigned int timeout) {
    if (is_unplugged() || has_crashed) return LIBUSB_ERROR_NO_DEVICE;
    if (!(type & LIBUSB_REQUEST_TYPE_CLASS) || length > sizeof block) return LIBUSB_ERROR_PIPE;
    switch (request) {
    case DOWNLOAD:
        // A short last block is programmed whole, with the end of the one before.
        if (length) memcpy(block, data, length);
        block_address = value * sizeof block;
        state = length ? DOWNLOAD_SYNC : MANIFEST_SYNC;
        return length;
    case GET_STATUS: return get_status(data), length;
    case CLEAR_STATUS: return state = IDLE, status = OK, 0;
    case DETACH: return 0;
    default: return LIBUSB_ERROR_PIPE;
    }
}

ssize_t libusb_get_device_list(libusb_context *context, libusb_device ***list) {
    static libusb_device *devices[] = {(void *)&configuration, NULL};
    return *list = devices, !is_unplugged();
}

int libusb_get_device_descriptor(libusb_device *device, struct libusb_device_descriptor *descriptor) {
    *descriptor = (struct libusb_device_descriptor){.idVendor = 0x1209, .idProduct = 0xB1C0, .bNumConfigurations = 1};
    return 0;
}

int libusb_get_config_descriptor(libusb_device *device, uint8_t index, struct libusb_config_descriptor **found) {
    return *found = &configuration, 0;
}

int libusb_open(libusb_device *device, libusb_device_handle **handle) {
    return *handle = (void *)device, has_fault("no-permission") ? LIBUSB_ERROR_ACCESS : 0;
}

int libusb_set_interface_alt_setting(libusb_device_handle *handle, int number, int setting) { return alt = setting, 0; }
libusb_device *libusb_ref_device(libusb_device *device) { return device; }
// The firmware has restarted by then.
int libusb_reset_device(libusb_device_handle *handle) { return LIBUSB_ERROR_NO_DEVICE; }

DOES_NOTHING(libusb_init) DOES_NOTHING(libusb_exit) DOES_NOTHING(libusb_close) DOES_NOTHING(libusb_unref_device)
DOES_NOTHING(libusb_claim_interface) DOES_NOTHING(libusb_release_interface) DOES_NOTHING(libusb_get_port_numbers)
DOES_NOTHING(libusb_get_bus_number) DOES_NOTHING(libusb_get_device_address)
DOES_NOTHING(libusb_free_config_descriptor) DOES_NOTHING(libusb_free_device_list)
