"""Runs CalculiX on an exported INP file: a steel solid, fixed at x = 0, under its own weight."""
import re
import subprocess
from pathlib import Path

MATERIAL = "*: E=210e3 nu=0.3 rho=7.8e-9 alpha=1.2e-5"
WEIGHT = "*: gz=-9.81e6"

DECK = """*MATERIAL, NAME=STEEL
*ELASTIC
210e3, 0.3
*DENSITY
7.8e-9
*EXPANSION
1.2e-5
*SOLID SECTION, ELSET=SOLID, MATERIAL=STEEL
*INITIAL CONDITIONS, TYPE=TEMPERATURE
EVERY, 0
*STEP
*STATIC
*BOUNDARY
HELD, 1, 3
*DLOAD
SOLID, GRAV, 9.81e6, 0, 0, -1
{more}*NODE PRINT, NSET=EVERY
U
*END STEP
"""


def write_job(exported: Path, more: str = "") -> Path:
    """Keeps the file's nodes and volume elements, and adds the analysis and `more` loads."""
    deck, held = "", ""
    for block in re.split(r"^\*+", exported.read_text(encoding="utf-8"), flags=re.MULTILINE):
        head, _, body = block.partition("\n")
        kind = re.match(r"ELEMENT, type=(C3D\d+)", head)
        if head == "NODE":
            rows = [line.split(",") for line in body.splitlines()]
            held += "".join(f"{row[0]},\n" for row in rows if abs(float(row[1])) < 1e-9)
            deck += "*NODE, NSET=EVERY\n" + body
        elif kind:
            deck += f"*ELEMENT, TYPE={kind[1]}, ELSET=SOLID\n{body}"
    job = exported.with_name(exported.stem + "_job.inp")
    job.write_text(f"{deck}*NSET, NSET=HELD\n{held}{DECK.format(more=more)}", encoding="utf-8")
    return job


def read_displacements(job: Path) -> dict[int, list[float]]:
    """What a finished job printed, by node."""
    lines = job.with_suffix(".dat").read_text(encoding="utf-8").splitlines()
    rows = [line.split() for line in lines if re.match(r"\s+\d+\s", line)]
    return {int(row[0]): [float(cell) for cell in row[1:]] for row in rows}


def run_job(job: Path) -> dict[int, list[float]]:
    subprocess.run(["ccx", job.stem], cwd=job.parent, check=True, capture_output=True)
    return read_displacements(job)
