// The flash is a W25Q of the file's size or, on the Alchitry Cu V2, an SST26VF032B, which is locked at power-up.

#define _GNU_SOURCE
#include "board.h"
#include <assert.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum Command {
    WRITE_STATUS = 0x01, PAGE_PROGRAM = 0x02, READ = 0x03, READ_STATUS = 0x05, WRITE_ENABLE = 0x06, ERASE_SECTOR = 0x20,
    READ_LOCKS = 0x72, UNLOCK_ALL = 0x98, READ_ID = 0x9F, WAKE = 0xAB, POWER_DOWN = 0xB9, ERASE_BLOCK = 0xD8,
};
enum Status { BUSY = 1 << 0, WRITE_ENABLED = 1 << 1, ALL_PROTECTED = 7 << 2 };
enum { HEADER_BYTES = 4, BLOCK_BYTES = 1 << 16, PAGES_BEFORE_PULL = 200, UNDRIVEN = 0xFF };

static uint8_t *memory;
static size_t memory_bytes, pages_programmed;
// Configuration leaves the flash in deep power-down.
static bool is_asleep = true, is_sst26, is_locked;
static uint8_t status;
// What has been sent since the select fell, as far as the end of a page.
static uint8_t frame[HEADER_BYTES + PAGE_BYTES];
static size_t frame_bytes;

bool is_board(const char *name) { return !strcmp(getenv("USB_BOARD"), name); }
bool has_fault(const char *name) { return getenv("FAULT") && !strcmp(getenv("FAULT"), name); }
bool is_unplugged(void) { return has_fault("absent") || (has_fault("pulled") && pages_programmed >= PAGES_BEFORE_PULL); }

__attribute__((constructor)) static void power_up(void) {
    int file = open(getenv("USB_FLASH"), O_RDWR);
    memory_bytes = lseek(file, 0, SEEK_END);
    memory = mmap(NULL, memory_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    assert(memory != MAP_FAILED);
    close(file);
    is_sst26 = is_board("alchitry-cu-v2");
    is_locked = is_sst26 || has_fault("locked");
}

void flash_erase(size_t address, size_t bytes) {
    if (!is_locked) memset(memory + address / bytes * bytes % memory_bytes, 0xFF, bytes);
}

// It can only clear bits, and wraps round within its page.
void flash_program(size_t address, const uint8_t *data, size_t bytes) {
    uint8_t *page = memory + address / PAGE_BYTES * PAGE_BYTES % memory_bytes;
    for (size_t index = 0; index < bytes && !is_locked; index++) page[(address + index) % PAGE_BYTES] &= data[index];
    pages_programmed++;
}

static size_t frame_address(void) { return frame[1] << 16 | frame[2] << 8 | frame[3]; }

uint8_t flash_exchange(uint8_t sent) {
    size_t index = frame_bytes++;
    if (index < sizeof frame) frame[index] = sent;
    if (index == 0 || is_asleep) return UNDRIVEN;
    if (frame[0] == READ_STATUS) {
        // Each erase or program is busy for one look at the status.
        uint8_t answer = status | (is_locked && !is_sst26 ? ALL_PROTECTED : 0);
        status &= ~BUSY;
        return answer;
    }
    if (status & BUSY) return UNDRIVEN;
    const uint8_t sst26_id[] = {0xBF, 0x26, 0x42}, w25q_id[] = {0xEF, 0x40, __builtin_ctzl(memory_bytes)};
    switch (frame[0]) {
    case READ_ID: return is_sst26 ? sst26_id[(index - 1) % 3] : index <= 3 ? w25q_id[index - 1] : 0;
    case READ_LOCKS: return is_locked ? 0xFF : 0;
    case READ: return index < HEADER_BYTES ? UNDRIVEN : memory[(frame_address() + index - HEADER_BYTES) % memory_bytes];
    default: return UNDRIVEN;
    }
}

// Carries out a command that needs writes to be enabled. Gives false for any other.
static bool start_write(size_t bytes) {
    switch (frame[0]) {
    case PAGE_PROGRAM: flash_program(frame_address(), frame + HEADER_BYTES, bytes - HEADER_BYTES); return true;
    case ERASE_SECTOR: flash_erase(frame_address(), SECTOR_BYTES); return true;
    case ERASE_BLOCK: flash_erase(frame_address(), BLOCK_BYTES); return true;
    case WRITE_STATUS: is_locked = is_sst26 ? is_locked : frame[1] & ALL_PROTECTED; return true;
    default: return false;
    }
}

void flash_deselect(void) {
    size_t bytes = frame_bytes;
    frame_bytes = 0;
    if (bytes == 0 || status & BUSY) return;
    if (frame[0] == WAKE || frame[0] == POWER_DOWN) is_asleep = frame[0] == POWER_DOWN;
    if (is_asleep) return;
    if (frame[0] == WRITE_ENABLE) status = WRITE_ENABLED;
    if (!(status & WRITE_ENABLED)) return;
    if (frame[0] == UNLOCK_ALL && is_sst26) is_locked = has_fault("locked"), status = 0;
    else if (bytes <= sizeof frame && start_write(bytes)) status = BUSY;
}

bool fpga_start(void) {
    const uint8_t preamble[] = {0x7E, 0xAA, 0x99, 0x7E};
    is_asleep = true;
    return !has_fault("no-start") && memmem(memory, PAGE_BYTES, preamble, sizeof preamble);
}
