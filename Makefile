# make bitstream [DESIGN=ring] [BOARD=upduino] [PATTERN="a.mem b.glow"] [IMAGE=picture.png]
# DESIGN may also be a project file.

DESIGN ?= ring
GLOWGATE := cargo run --release --locked --quiet --
quoted = '$(subst ','\'',$(1))'
# One name with spaces in it, or else several names.
files = $(if $(wildcard $(subst $() ,\ ,$(2))),$(1) $(call quoted,$(2)),$(foreach file,$(2),$(1) $(call quoted,$(file))))
TARGET = $(call quoted,$(DESIGN)) $(if $(BOARD),--board $(call quoted,$(BOARD))) \
	$(call files,--pattern,$(value PATTERN)) $(call files,--image,$(value IMAGE))
# constraints/ has a pin file for each design on each board that can hold it.
BOARDS := $(basename $(notdir $(wildcard constraints/*.toml)))

.PHONY: bitstream flash program dist packages test constraints types prove bench pictures

bitstream: program
	$(GLOWGATE) build $(TARGET) --fetch-tools

flash: program
	$(GLOWGATE) flash $(TARGET) --fetch-tools

program:
	cargo build --release --locked

# Routing takes far the longest, and is cached like any other build.
dist: packages program
	scripts/ready-logic target/ready
	scripts/dist target/ready

packages:
	@scripts/packages

test: packages
	scripts/test

constraints:
	WRITE_CONSTRAINTS=1 cargo test --locked --lib constraints_has

types:
	WRITE_TYPES=1 cargo test --locked --lib the_pages_types

prove: packages program
	cargo test --locked --lib -- --include-ignored proofs for_a_whole_minute one_flipped_bit
	for board in $(BOARDS); do for design in $$($(GLOWGATE) designs | cut -d ' ' -f 1); do \
		[ ! -f constraints/$$design-$$board.pcf ] || $(GLOWGATE) verify $$design --board $$board --out target/prove/$$design-$$board || exit 1; \
	done; done
	$(GLOWGATE) verify pixel --strings 4 --leds 16 --set width=8 --effect ocean --image docs/images/fire.gif --text Hi \
		--sequence tests/fuzzed/fseq/taken-plain --out target/prove/pixel-clips
	$(GLOWGATE) verify pixel --chip hub75 --set height=64 --effect plasma --image docs/images/fire.gif --out target/prove/pixel-panel
	$(GLOWGATE) verify pixel --set microphone=true --set accelerometer=true --set knob=brightness --set 'pins.gpio=[26]' \
		--effect spectrum --effect slosh --tilt 0.6,0.8 --turn=-4@0.2 --out target/prove/pixel-inputs
	$(GLOWGATE) verify patterns/recipes/remote.toml --leds 8 --set rtc=true --date 2027-06-21T20:48:00 \
		--ir 0x43@0.01 --out target/prove/pixel-rules

bench: packages
	cargo bench --locked --bench figures

pictures: packages program
	scripts/pictures
