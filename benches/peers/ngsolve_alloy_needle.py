"""The needle of a real alloy's twin, solved with NGSolve.

    python ngsolve_alloy_needle.py '{"theta": 0.4, "needle": "reverse"}'

Each argument is a JSON object with arguments for `solve`. Each answer is one line of JSON.
The default is Ni-Ti's twin 4. docs/model.md defines the problem.
"""

import json
import sys
from collections.abc import Sequence
from typing import Any

import ngsolve_ends
import numpy as np
from numpy.linalg import inv, norm
from numpy_alloy import NI_TI, Twin, family, least_stretch, square_root, twins_of, variants_of
from scipy.optimize import minimize_scalar


def cube_axes(U: np.ndarray, twin: Twin) -> list[np.ndarray]:
    """Give the cube's axes in each variant. The frame lies along the shear and the twin plane's normal."""
    along, normal = twin.a / norm(twin.a), inv(U) @ twin.n / norm(inv(U) @ twin.n)
    frame = np.array([along, normal, np.cross(along, normal)])
    wells = U + np.outer(twin.a, twin.n), U
    return [frame @ well @ inv(square_root(well.T @ well)) for well in wells]


def solve(
    parent: float = NI_TI[0],
    cell: Sequence[float] = NI_TI[1],
    kind: str = "II",
    shear: float = 0.2804,
    plane: Sequence[float] = (0.8113, 0.5846, 0),
    elastic_constants: Sequence[float] = (184.7, 151.5, 33.98),
    needle: str = "free",
    theta: float = 0.25,
    order: int = 4,
    tip: float = 0.004,
) -> dict[str, Any]:
    """Find the needle of the twin of this kind that is nearest in its shear and its plane.

    `needle` may also be "paper". It and the later arguments are those of `ngsolve_ends.solve`.
    """
    U = least_stretch(parent, cell)

    def distance(twin: Twin) -> float:
        return abs(twin.shear - shear) + float(norm(np.subtract(family(twin.n), plane)))

    twin = min((twin for twin in twins_of(U, variants_of(U)) if twin.kind == kind), key=distance)
    case: dict[str, Any] = {
        "delta": twin.shear / 2,
        "theta": theta,
        "cube_axes": cube_axes(U, twin),
        "elastic_constants": elastic_constants,
        "order": order,
        "tip": tip,
    }
    if needle != "paper":
        return ngsolve_ends.solve(needle=needle, **case)

    def parabolas(log_length: float) -> dict[str, Any]:
        """Solve the paper's needle at the length exp(log_length)/δ."""
        return ngsolve_ends.solve(needle="free", degree=2, shaped_length=np.exp(log_length) / case["delta"], **case)

    best = minimize_scalar(lambda at: parabolas(at)["energy"], bounds=(-1.5, 0.5), options={"xatol": 1e-4})
    return parabolas(best.x)


if __name__ == "__main__":
    for case in map(json.loads, sys.argv[1:] or ["{}"]):
        print(json.dumps({"case": case, **solve(**case)}), flush=True)
