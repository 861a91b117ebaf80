// The board behind the USB chip: its SPI flash, its FPGA's CDONE, and its fault.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PAGE_BYTES = 256, SECTOR_BYTES = 4096 };

bool is_board(const char *name);
bool has_fault(const char *name);
// With the fault `pulled`, the cable comes out once some pages have been programmed.
bool is_unplugged(void);

// For a microcontroller, whose own SPI is not modelled.
void flash_erase(size_t address, size_t bytes);
void flash_program(size_t address, const uint8_t *data, size_t bytes);

// The flash's SPI pins: one byte each way while it is selected, and then the select's rise.
uint8_t flash_exchange(uint8_t sent);
void flash_deselect(void);

// Lets the FPGA out of reset, and gives its CDONE. Only the bitstream's preamble is looked for here.
bool fpga_start(void);

// Defines a library function that changes nothing in the model, and succeeds whatever its arguments are.
#define DOES_NOTHING(name) int stand_in_##name(void) __asm__(#name); int stand_in_##name(void) { return 0; }
