"""Make the reference tables of tests/data again, and compare them with the committed ones.

Each row takes its inputs from the committed table and its results from a peer. The committed
tables are never written.
"""

import argparse
import csv
import math
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import ngsolve_alloy_needle
import ngsolve_ends
import ngsolve_front
import ngsolve_needle
import numba_plate
import numba_transform

COMMITTED = Path(__file__).resolve().parents[2] / "tests" / "data"

Row = dict[str, str]
Answer = dict[str, float]


def common_inputs(row: Row) -> dict[str, float | list[float]]:
    """Read δ, θ and the material."""
    return {
        "delta": float(row["delta"]),
        "theta": float(row["theta"]),
        "elastic_constants": [float(row[name]) for name in ("c11", "c12", "c44")],
    }


def converged(rows: list[Row]) -> Answer:
    """Solve the paper's needle. A held length makes a kink, which needs a finer mesh."""
    row = rows[-1]
    fixed_length = float(row["fixed_length"]) if row["fixed_length"] else None
    return ngsolve_needle.solve(
        **common_inputs(row),
        linear=row["model"] == "linear",
        cell_length=float(row["cell_length"]),
        left_length=float(row["left_length"]),
        fixed_length=fixed_length,
        order=9 if fixed_length else 5,
        extra_layers=4 if fixed_length else 0,
    )


def ends(rows: list[Row]) -> Answer:
    """Solve a free, reverse, forked or blunt needle."""
    row = rows[-1]
    answer = ngsolve_ends.solve(
        **common_inputs(row),
        needle=row["needle"],
        fork_length=float(row["fork_length"]) if row["fork_length"] else None,
        order=5,
        tip=0.0006,
    )
    if row["needle"] != "blunt" and not (answer["decrement"] < 1e-9 and answer["least_bend"] > 0):
        raise RuntimeError(f"the peer found no minimum for {row}")
    return answer


def held_out(rows: list[Row]) -> Answer:
    """Solve a needle of any kind. The paper's needle gets the automatic cell of docs/model.md."""
    row = rows[-1]
    if row["needle"] != "paper":
        return ends(rows)
    cell_length = max(14.5, 2.5 + 1.2 / float(row["delta"]))
    return ngsolve_needle.solve(**common_inputs(row), cell_length=cell_length, order=5)


def crystal_needles(rows: list[Row]) -> Answer:
    """Solve the needle of a real alloy's twin."""
    row = rows[-1]
    answer = ngsolve_alloy_needle.solve(
        float(row["parent"]),
        [float(number) for number in row["cell"].split()],
        row["type"],
        float(row["shear"]),
        [float(number) for number in row["plane"].split()],
        [float(row[name]) for name in ("c11", "c12", "c44")],
        row["needle"],
        theta=float(row["theta"]),
        order=4,
        tip=0.002,
    )
    if row["needle"] != "blunt" and not (answer["decrement"] < 1e-9 and answer["least_bend"] > 0):
        raise RuntimeError(f"the peer found no minimum for {row}")
    return answer


def fronts(rows: list[Row]) -> Answer:
    """Solve a front with austenite, and its branching."""
    row = rows[-1]
    answer = ngsolve_front.solve(
        float(row["parent"]),
        [float(number) for number in row["cell"].split()],
        int(row["habit"]),
        [float(row[name]) for name in ("c11", "c12", "c44")],
        order=4,
        tip=0.003,
    )
    if not (answer["decrement"] < 1e-8 and answer["least_bend"] > 0):
        raise RuntimeError(f"the peer found no minimum for {row}")
    return answer


def trajectory(rows: list[Row]) -> Answer:
    """Take the bar through every leg so far, since each starts where the one before it ended."""
    bar = numba_transform.fixed_bar()
    for row in rows:
        bar.leg(float(row["temperature"]), float(row["load"]), int(row["steps"]))
    return bar.readings()


def plate_trajectory(rows: list[Row]) -> Answer:
    """Take the plate's crystal through every leg so far."""
    plate = numba_plate.fixed_plate()
    return [plate.leg(float(row["temperature"]), int(row["steps"])) for row in rows][-1]


class Table(NamedTuple):
    """How a table is made."""

    solve: Callable[[list[Row]], Answer]  # Takes the rows so far, and answers the last of them.
    formats: dict[str, str]  # The columns of results, each with the format of its numbers.


FRONT_FORMATS = {"flat_energy": ".5g", "energy": ".5g", "opening": ".3g", "tooth": ".3g"}
SPACING_FORMATS = {"branching_stiffness": ".6g", "period_um_at_1mm": ".4g", "energy_per_area_at_1mm": ".4g"}
CRYSTAL_FORMATS = {"energy": ".6g", "taper_length": ".5g", "halfway": ".5g"}
TABLES = {
    "converged": Table(
        converged,
        dict.fromkeys(["energy", "tip_offset", "needle_length", "curvature_bottom", "curvature_top"], ".6e"),
    ),
    "ends": Table(ends, {"energy": ".6e", "taper_length": ".6g", "halfway": ".6g", "tip_gap": ".6g"}),
    "held-out": Table(held_out, dict.fromkeys(["energy", "needle_length", "taper_length"], ".7e")),
    "crystal-needles": Table(crystal_needles, CRYSTAL_FORMATS),
    "crystal-needles-held-out": Table(crystal_needles, CRYSTAL_FORMATS),
    "fronts": Table(fronts, FRONT_FORMATS | SPACING_FORMATS),
    "fronts-held-out": Table(fronts, FRONT_FORMATS),
    "trajectory": Table(trajectory, dict.fromkeys(["martensite", "variant_1", "strain", "elastic_energy"], ".7g")),
    "plate-trajectory": Table(plate_trajectory, dict.fromkeys(["martensite", "variant_1", "elastic_energy"], ".7g")),
}


def read(name: str) -> list[Row]:
    """Read a committed table."""
    with (COMMITTED / f"{name}.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def remake(name: str, numbers: list[int], folder: Path) -> None:
    """Write these rows of a table into the folder, and print how far they are from the old ones."""
    table, rows, path = TABLES[name], read(name), folder / f"{name}.csv"
    largest = []
    with path.open("w", newline="", buffering=1) as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        for number in numbers:
            began, old = time.perf_counter(), rows[number - 1]
            answer = table.solve(rows[:number])
            new = {key: format(answer[key], form) for key, form in table.formats.items() if old[key]}
            writer.writerow(old | new)
            differences = {key: abs(float(new[key]) / float(old[key]) - 1) for key in new}
            if not all(map(math.isfinite, differences.values())):
                raise RuntimeError(f"the peer gave no finite answer for {old}")
            column = max(differences, key=differences.get)
            largest.append(differences[column])
            found = f"differs by {largest[-1]:.1e} in {column}" if largest[-1] else "is the same"
            print(f"{name}: row {number} {found} ({time.perf_counter() - began:.1f} s)", flush=True)
    print(f"{name}: the largest relative difference is {max(largest):.1e}. Wrote {path}")


def row_numbers(text: str) -> list[int]:
    """Read a list such as 1,4,7."""
    try:
        return sorted({int(part) for part in text.split(",")})
    except ValueError:
        raise argparse.ArgumentTypeError("give whole numbers, such as 1,4,7") from None


def main() -> None:
    """Check all the arguments before any slow work starts, then make the tables."""
    parser = argparse.ArgumentParser(prog="scripts/references", description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"any of {', '.join(TABLES)} (default: all)")
    parser.add_argument("--rows", type=row_numbers, metavar="1,4,7", help="only these rows, counted from 1")
    parser.add_argument(
        "--out",
        type=Path,
        default=COMMITTED.parents[1] / "target" / "references",
        metavar="FOLDER",
        help="where to write the tables (default: target/references)",
    )
    arguments = parser.parse_args()
    if arguments.out.resolve() == COMMITTED:
        parser.error("--out must not be tests/data, which holds the committed tables")
    work = {}
    for name in [name.removesuffix(".csv") for name in arguments.tables] or TABLES:
        if name not in TABLES:
            parser.error(f"the tables that can be made are {', '.join(TABLES)}, not {name}")
        existing = range(1, len(read(name)) + 1)
        work[name] = arguments.rows or list(existing)
        if not all(number in existing for number in work[name]):
            parser.error(f"{name} has only the rows 1 to {len(existing)}")
    arguments.out.mkdir(parents=True, exist_ok=True)
    for name, numbers in work.items():
        remake(name, numbers, arguments.out)


if __name__ == "__main__":
    main()
