# Run by nextpnr before it routes: puts each cell where placed.json has it.
import json

with open("placed.json", encoding="utf-8") as file:
    [module] = json.load(file)["modules"].values()
for name, cell in ctx.cells:
    if not cell.bel:
        ctx.bindBel(module["cells"][name]["attributes"]["NEXTPNR_BEL"], cell, STRENGTH_WEAK)
# The router takes the placement on trust, so nextpnr is asked whether each tile can hold what it has been given.
for name, cell in ctx.cells:
    assert ctx.isBelLocationValid(cell.bel), f"{name} cannot be at {cell.bel}"
