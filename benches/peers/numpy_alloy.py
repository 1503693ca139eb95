"""The variants, twins and habit planes of an alloy, in plain NumPy.

    python numpy_alloy.py '{"parent": 3.015, "cell": [2.889, 4.120, 4.622, 90, 96.8, 90]}'
    python numpy_alloy.py speed

Each argument is a JSON object with arguments for `analyse`. Each answer is one line of JSON.
The word `speed` times the analysis of Ni-Ti instead. docs/alloy.md explains the theory.
"""

import json
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
from numpy.linalg import det, eigh, inv, norm

NI_TI = (3.015, (2.889, 4.120, 4.622, 90, 96.8, 90))
CUBE_ROTATIONS = [
    Q
    for order in permutations(range(3))
    for signs in product((1, -1), repeat=3)
    if det(Q := np.eye(3)[list(order)] * signs) > 0
]
HALF_TURN_AXES = [eigh(Q)[1][:, 2] for Q in CUBE_ROTATIONS if np.trace(Q) == -1]


def square_root(C: np.ndarray) -> np.ndarray:
    """Give the square root of a symmetric, positive definite matrix."""
    values, vectors = eigh(C)
    return vectors * np.sqrt(values) @ vectors.T


def least_stretch(parent: float, cell: Sequence[float]) -> np.ndarray:
    """Find the stretch of least strain that turns the parent's cube into the martensite's cell.

    Each edge of the cell comes from a cube edge or a face diagonal: halved, whole or doubled.
    """
    lengths, (ca, cb, cg) = np.array(cell[:3]), np.cos(np.radians(cell[3:]))
    metric = np.outer(lengths, lengths) * [[1, cg, cb], [cg, 1, ca], [cb, ca, 1]]
    frames = [
        np.array(directions, float)[list(order)].T
        for directions in (np.eye(3), [[1, 1, 0], [-1, 1, 0], [0, 0, 1]])
        for order in permutations(range(3))
    ]
    edges = [parent * frame * sizes for frame in frames for sizes in product((0.5, 1, 2), repeat=3)]
    stretches = (square_root(inv(E).T @ metric @ inv(E)) for E in edges)
    return min(stretches, key=lambda U: float(norm(np.log(eigh(U)[0]))))


def rank_one_connections(C: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """Find each (b, m) for which a rotation Q gives QF = Id + b⊗m, where C = FᵀF."""
    (low, middle, high), vectors = eigh(C)
    if abs(middle - 1) > 1e-9 or high - low < 1e-9:
        return []
    below, above, found = max(1 - low, 0), max(high - 1, 0), []
    for sign in (1, -1):
        b = np.sqrt(high * below) * vectors[:, 0] + sign * np.sqrt(low * above) * vectors[:, 2]
        m = -np.sqrt(below) * vectors[:, 0] + sign * np.sqrt(above) * vectors[:, 2]
        found.append((b * (np.sqrt(high) - np.sqrt(low)) / (high - low) * norm(m), m / norm(m)))
    return found


def family(vector: np.ndarray) -> list[float]:
    """Give the same indices for all directions that the cube's symmetry makes equivalent."""
    return sorted(np.round(abs(vector), 5).tolist(), reverse=True)


def twin_type(n: np.ndarray, axes: list[np.ndarray]) -> str:
    """Classify a twin by its normal and by the axes of the half turns that relate its variants."""
    if not axes:
        return "other"
    if len(axes) > 1:
        return "compound"
    return "I" if abs(n @ axes[0]) > 1 - 1e-9 else "II"


def laminate(U: np.ndarray, a: np.ndarray, n: np.ndarray, share: float) -> np.ndarray:
    """Give FᵀF for the mean gradient F of twins in which the second variant has this share."""
    return (U + share * np.outer(a, n)).T @ (U + share * np.outer(a, n))


class Twin(NamedTuple):
    """A twin of the variant U: the other variant, turned, is U + a⊗n."""

    kind: str
    shear: float
    a: np.ndarray
    n: np.ndarray
    share: float  # It is NaN if there is no habit plane.
    habits: list[tuple[np.ndarray, np.ndarray]]


class Section(NamedTuple):
    """A plate against austenite, in the axes of the cut across its twin plane and its habit plane."""

    twin: Twin
    normal: list[float]
    frame: np.ndarray
    wells: list[np.ndarray]  # Those of the minor and the major variant.
    b: np.ndarray
    m: np.ndarray
    lean: float


def variants_of(U: np.ndarray) -> list[np.ndarray]:
    """List the different stretches that the cube's rotations make of U."""
    # Adding 0 turns -0 into 0, so that equal variants have equal bytes.
    turned = (Q @ U @ Q.T for Q in CUBE_ROTATIONS)
    return list({(np.round(V, 9) + 0).tobytes(): V for V in turned}.values())


def twins_of(U: np.ndarray, variants: list[np.ndarray]) -> Iterator[Twin]:
    """Give every twin between U and one of the variants."""
    for V in variants:
        axes = [e for e in HALF_TURN_AXES if np.allclose((Q := 2 * np.outer(e, e) - np.eye(3)) @ U @ Q, V)]
        for b, deformed_normal in rank_one_connections(inv(U) @ V @ V @ inv(U)):
            n = U @ deformed_normal
            a, n = b * norm(n), n / norm(n)
            # This determinant is a parabola in the share. A habit plane needs it to be zero.
            ends, middle = (det(laminate(U, a, n, share) - np.eye(3)) for share in (0, 0.5))
            share = (1 - np.sqrt(middle / (middle - ends))) / 2 if ends * middle < 0 else np.nan
            habits = rank_one_connections(laminate(U, a, n, share)) if share > 0 else []
            yield Twin(twin_type(n, axes), float(norm(b)), a, n, share, habits)


def sections(U: np.ndarray) -> list[Section]:
    """List each kind of habit plane once, from the least twinning shear."""
    found: dict[tuple, Section] = {}
    for twin in twins_of(U, variants_of(U)):
        jump, n = np.outer(twin.a, twin.n), twin.n
        for b, m in twin.habits:
            z = np.cross(n, m) / norm(np.cross(n, m))
            frame = np.array([np.cross(n, z), n, z])
            turn = (np.eye(3) + np.outer(b, m)) @ inv(U + twin.share * jump)
            wells = [frame @ turn @ well @ frame.T for well in (U + jump, U)]
            section = Section(twin, family(m), frame, wells, frame @ b, frame @ m, -(n @ m) / (frame[0] @ m))
            found.setdefault((round(twin.shear, 6), twin.kind, *np.round(family(m), 4)), section)
    return [found[key] for key in sorted(found)]


def analyse(
    parent: float = 1,
    cell: Sequence[float] = (),
    stretch: Sequence[Sequence[float]] | None = None,
) -> dict[str, int | list]:
    """List an alloy's twins, each with its habit planes.

    Give either the `stretch` matrix, or the edge of the cubic `parent` with the martensite's
    `cell`. A cell is three lengths and then three angles in degrees.
    """
    U = least_stretch(parent, cell) if stretch is None else np.array(stretch)
    variants, twins, count = variants_of(U), {}, 0
    for kind, shear, _, n, share, habits in twins_of(U, variants):
        count += 2 * len(habits)
        twins[kind, round(shear, 7), tuple(family(n))] = {
            "type": kind,
            "shear": shear,
            "delta": shear / 2,
            "plane": family(n),
            "fraction": share if habits else None,
            "habit_planes": [{"normal": family(m), "shape_strain": norm(strain)} for strain, m in habits],
        }
    return {
        "stretches": eigh(U)[0].tolist(),
        "variants": len(variants),
        "habit_plane_count": count * len(variants) // 2,
        "twins": list(twins.values()),
    }


def speed() -> float:
    """Give the median seconds of nine analyses of Ni-Ti, after one that is not timed."""
    analyse(*NI_TI)
    times = []
    for _ in range(9):
        began = time.perf_counter()
        analyse(*NI_TI)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


if __name__ == "__main__":
    for word in sys.argv[1:]:
        print(json.dumps({"seconds": speed()} if word == "speed" else analyse(**json.loads(word))))
