"""Turns top.asc into unpacked.v, with the pads that top.pcf names. Usage: unpack.py ICEBOX_VLOG PACKAGE

icebox_vlog converts the logic, the routing, the block RAMs and the PLL, and silently leaves out an UltraPlus's other
cells. Those are added here, with the wires and the settings that IceStorm's database gives for them.
"""

import contextlib
import functools
import io
import os
import re
import runpy
import sys
from collections.abc import Iterator

CONVERTER, PACKAGE = os.path.realpath(sys.argv[1]), sys.argv[2]
sys.path.insert(0, os.path.dirname(CONVERTER))
import icebox  # noqa: E402 (it lies beside the converter)

# A tile's column and row, and a wire or a configuration bit of that tile.
Place = tuple[int, int, str]
# By the name of a port or a setting. The bits of a wide one end in _0, _1 and so on.
Places = dict[str, Place]

OSCILLATOR: Places = icebox.extra_cells_db["5k"][("HFOSC", (0, 31, 1))]
RGB_DRIVER: Places = icebox.extra_cells_db["5k"][("RGBA_DRV", (0, 30, 0))]
RGB_PADS = {"RGB0": "pad_39", "RGB1": "pad_40", "RGB2": "pad_41"}
# The bit that connects the oscillator to global network 4. icebox_vlog would connect a pad in its place.
OSCILLATOR_FEED = ("padin_glb_netwk", "4")


def by_name(places: Places) -> dict[str, list[Place]]:
    """The bits of each port or setting, from the highest."""
    indexed: dict[str, dict[int, Place]] = {}
    for name, place in places.items():
        wide = re.fullmatch(r"(.+)_(\d+)", name)
        indexed.setdefault(wide[1] if wide else name, {})[int(wide[2]) if wide else 0] = place
    return {name: [bits[index] for index in sorted(bits, reverse=True)] for name, bits in indexed.items()}


def bits_at(places: list[Place]) -> str:
    def is_set(x: int, y: int, name: str) -> bool:
        entry = next(entry for entry in chip.tile_db(x, y) if entry[1:] == ["IpConfig", name])
        return icebox.tileconfig(chip.tile(x, y)).match(entry[0])

    return "".join(str(int(is_set(*place))) for place in places)


def instance(cell: str, name: str, settings: dict[str, str], ports: dict[str, list[Place]], outputs: set[str]) -> str:
    """An input that is not routed is low, unless it is a tile's clock enable."""
    lines, connections = [], []
    for port, places in ports.items():
        if port in outputs:
            bus = f"{name}_{port}"
            lines.append(f"wire [{len(places) - 1}:0] {bus};")
            lines += [f"assign {nets[place]} = {bus}[{bit}];" for bit, place in enumerate(places[::-1]) if place in nets]
        else:
            bus = ", ".join(nets.get(place, "1'b1" if place[2] == "lutff_global/cen" else "1'b0") for place in places)
        connections.append(f".{port}({{{bus}}})")
    parameters = ", ".join(f".{setting}({value})" for setting, value in settings.items())
    return "\n".join([*lines, f"{cell} #({parameters}) {name}({', '.join(connections)});"])


def as_table(lut: re.Match[str]) -> str:
    """icebox_vlog writes a LUT as nested conditions, which are slow to compile and to run."""
    x, y, cell = map(int, lut.groups())
    entries = "".join(icebox.get_lutff_lut_bits(chip.logic_tiles[x, y], cell))[::-1]
    inputs = ", ".join(nets.get((x, y, f"lutff_{cell}/in_{index}"), "1'b0") for index in [3, 2, 1, 0])
    return f"1'(16'b{entries} >> {{{inputs}}});"


def dsps() -> Iterator[str]:
    for x, y in chip.dsp_tiles[0]:
        ports = by_name(chip.get_dsp_nets_db(x, y))
        if any(place in nets for place in ports["O"]):
            settings = {name: f"{len(bits)}'b{bits_at(bits)}" for name, bits in by_name(chip.get_dsp_config_db(x, y)).items()}
            yield instance("SB_MAC16", f"dsp_{x}_{y}", settings, ports, {"O", "CO"})


def sprams() -> Iterator[str]:
    for (_, _, number), places in icebox.spram_db["5k"].items():
        ports = by_name(places)
        if bits_at(ports.pop("SPRAM_EN")) == "1":
            yield instance("SB_SPRAM256KA", f"spram_{number}", {}, ports, {"DATAOUT"})


def oscillator() -> str:
    places = by_name(OSCILLATOR)
    ports = {port: places[port] for port in ["CLKHFPU", "CLKHFEN", "CLKHF"]}
    return instance("SB_HFOSC", "oscillator", {"CLKHF_DIV": f'"0b{bits_at(places["CLKHF_DIV"])}"'}, ports, {"CLKHF"})


def rgb_driver() -> str:
    places = by_name(RGB_DRIVER)
    currents = ["CURRENT_MODE", "RGB0_CURRENT", "RGB1_CURRENT", "RGB2_CURRENT"]
    settings = {name: f'"0b{bits_at(places[name])}"' for name in currents}
    ports = {port: places[port] for port in ["CURREN", "RGBLEDEN", "RGB0PWM", "RGB1PWM", "RGB2PWM", *RGB_PADS]}
    return instance("SB_RGBA_DRV", "rgb_driver", settings, ports, set(RGB_PADS))


chip = icebox.iceconfig()
chip.read_file("top.asc")
is_ultra_plus = chip.device == "5k"
feeds = {bit for bit in chip.extra_bits if is_ultra_plus and chip.lookup_extra_bit(bit) == OSCILLATOR_FEED}
chip.extra_bits -= feeds
chip.write_file("fabric.asc")

# icebox_vlog asks for this key, which IceStorm's table for the UP5K's PLL lacks.
pll = icebox.pllinfo_db["5k"]
pll.setdefault("SHIFTREG_DIV_MODE", pll.get("SHIFTREG_DIV_MODE_0"))
# It follows every wire twice, which takes most of its time.
icebox.iceconfig.expand_net = functools.cache(icebox.iceconfig.expand_net)
sys.argv = [CONVERTER, "-s", "-d", PACKAGE, "-p", "top.pcf", "fabric.asc"]
with contextlib.redirect_stdout(io.StringIO()) as printed:
    nets: dict[Place, str] = runpy.run_path(CONVERTER, run_name="__main__")["seg2net"]
fabric = re.sub(r"/\* LUT +(\d+) +(\d+) +(\d+) \*/.*", as_table, printed.getvalue())

cells = [*dsps(), *sprams()] if is_ultra_plus else []
if feeds:
    cells.append(oscillator())
if is_ultra_plus and bits_at([RGB_DRIVER["RGBA_DRV_EN"]]) == "1":
    # No route reaches these pads, so icebox_vlog has taken them for unused inputs.
    for port, pad in RGB_PADS.items():
        nets[RGB_DRIVER[port]] = pad
        fabric = fabric.replace(f"input {pad}", f"output {pad}")
    cells.append(rgb_driver())
with open("unpacked.v", "w") as unpacked:
    unpacked.write(fabric.replace("endmodule", "\n".join([*cells, "endmodule"])))
