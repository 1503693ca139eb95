"""The free, reverse, forked and blunt needles, solved with NGSolve.

    python ngsolve_ends.py '{"needle": "reverse", "theta": 0.6}'

Each argument is a JSON object with arguments for `solve`. Each answer is one line of JSON.
A tapering needle has converged only if `decrement` is below 1e-9 and `least_bend` is positive.

The cell is cut into blocks along x, and each block is a stack of layers. The mesh never moves.
The map from the mesh onto the cell is a finite-element field that is linear in the shape, so
Newton's method has the exact Hessian of the relaxed energy. docs/model.md defines the problem.
"""

import json
import sys
import time
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import netgen.meshing as meshing
import ngsolve as ngs
import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from ngsolve import CF, Det, Trace

Field = ngs.CoefficientFunction
Value = Field | np.ndarray | float
# A function of a block, of a layer or its lower face, and of the fraction s along the block.
Piecewise = Callable[[int, int, Value], Value]


class Layout(NamedTuple):
    """The first guess of a needle. A station is an x at which two blocks meet."""

    variants: tuple[int, ...]  # The variant of each layer, from the bottom up.
    stations: list[float]
    heights: list[list[float]]  # At each station, the height of each layer's lower face.
    moves: list[tuple[int, list[float]]]  # A station, and how far its faces move together.


class Derivatives(NamedTuple):
    """The derivatives of the energy by the displacement u and by the shape z."""

    by_u: np.ndarray
    by_z: np.ndarray
    by_uu: scipy.sparse.linalg.SuperLU
    by_uz: np.ndarray
    by_zz: np.ndarray


def graded(length: float, start: float, end: float, growth: float, most: float) -> np.ndarray:
    """Cut a length into cells that grow from the sizes `start` and `end` up to the size `most`.

    The cuts are fractions of the length, from 0 to 1.
    """
    s = np.geomspace(1e-7, 0.5, 4000)
    s = np.r_[0, s, 1 - s[-2::-1], 1]
    from_start = start + np.log(growth) * s * length
    from_end = end + np.log(growth) * (1 - s) * length
    size = np.minimum(most, np.minimum(from_start, from_end))
    count = np.r_[0, np.cumsum(np.diff(s) * length * 2 / (size[1:] + size[:-1]))]
    return np.interp(np.linspace(0, count[-1], int(np.ceil(count[-1])) + 1), count, s)


def layout(needle: str, delta: float, theta: float, fork_length: float | None, shaped_length: float | None) -> Layout:
    """Lay out one kind of needle, with straight faces."""
    t, taper = theta, shaped_length or 1.3 / delta
    if needle == "free":
        return Layout((1, 2), [0, taper], [[0, 0], [-t / 2, t / 2]], [(1, [t, t])])
    if needle == "reverse":
        t = 1 - theta
        taper = shaped_length or (1.2 + 0.6 * theta) / delta / t
        return Layout((2, 1), [0, taper], [[0, 0], [-t / 2, t / 2]], [(1, [t, t])])
    if needle == "blunt":
        return Layout((1, 2), [0], [[-t / 2, t / 2]], [])
    if needle == "forked":
        fork, gap, joined = fork_length or 1 / delta, t / 4, [-t / 2, 0, 0, t / 2]
        moves = [
            (0, [-t, -t, t, t]),
            (1, [t, 0, 0, 0]),
            (1, [0, t, t, 0]),
            (1, [0, 0, 0, t]),
            (2, [t, t, t, t]),
        ]
        heights = [[-gap, -gap, gap, gap], joined, joined]
        return Layout((1, 2, 1, 2), [0, fork, fork + taper], heights, moves)
    raise ValueError(f"the needle must be free, reverse, forked or blunt, not {needle!r}")


def legendre(degree: int, v: Value) -> Value:
    """Evaluate a Legendre polynomial."""
    p = [1 + 0 * v, v]
    for i in range(1, degree):
        p.append(((2 * i + 1) * v * p[i] - i * p[i - 1]) / (i + 1))
    return p[degree]


def energy_density(Z: Field, elastic_constants: Sequence[float]) -> Field:
    """Give the elastic energy per area, where Id + Z is the elastic part of the gradient."""
    c11, c12, c44 = elastic_constants
    d12, a1 = c12 - c12**2 / c11, c44 / 8 - (c11 - c12) / 32
    a4, a2 = (c11 - c12) / 32 - a1, d12 / 8 - 2 * a1
    a3 = 4 * a1 + a2 + 2 * a4
    G = Z + Z.trans + Z.trans * Z
    t, q = Trace(G), Trace(G) + Det(G)
    # For small q, the series of q - log(1 + q) keeps the digits that subtraction would lose.
    series = q * q * (1 / 2 - q * (1 / 3 - q * (1 / 4 - q / 5)))
    rest = ngs.IfPos(1e-6 - q * q, series, q - ngs.log(1 + q))
    return a1 * t * t + a4 * (G[0, 0] ** 2 + G[1, 1] ** 2) + (a2 - a3) * Det(G) + a3 * rest


def crystal_density(Z: Field, slope: Field, cube_axes: np.ndarray, elastic_constants: Sequence[float]) -> Field:
    """Give the true energy per volume of a cubic crystal, whose third displacement has this slope."""
    c11, c12, c44 = elastic_constants
    G = Z + Z.trans + Z.trans * Z + ngs.OuterProduct(slope, slope)
    in_frame = CF((G[0, 0], G[0, 1], slope[0], G[1, 0], G[1, 1], slope[1], slope[0], slope[1], 0), dims=(3, 3))
    turn = CF(tuple(cube_axes.ravel()), dims=(3, 3))
    E = turn.trans * in_frame * turn / 2
    along_axes = E[0, 0] ** 2 + E[1, 1] ** 2 + E[2, 2] ** 2
    return c12 / 2 * Trace(E) ** 2 + c44 * ngs.InnerProduct(E, E) + ((c11 - c12) / 2 - c44) * along_axes


def solve(
    delta: float = 0.1,
    theta: float = 0.25,
    needle: str = "free",
    fork_length: float | None = None,
    shaped_length: float | None = None,
    degree: int = 6,
    left_length: float = 2.5,
    order: int = 4,
    tip: float = 0.004,
    growth: float = 3.0,
    elastic_constants: Sequence[float] = (200, 130, 110),
    samples: int = 0,
    cube_axes: Sequence[np.ndarray] | None = None,
) -> dict[str, float | list]:
    """Find the needle of least energy of one kind. Lengths are in periods.

    `order` is the polynomial order of the elements, and `degree` that of the needle's faces.
    `tip` is the size of the smallest cell, and `growth` the ratio of neighbouring cells' sizes.
    `elastic_constants` are c11, c12 and c44 in GPa. `samples` adds the faces to the answer,
    before and after the deformation, at that many points of each block.

    `cube_axes` has a rotation for each variant, whose columns are the cube's axes. With them the
    crystal has three displacements and a true energy. Without them it has the paper's energy.

    The answer's `seconds` include meshing and building the forms.
    """
    began = time.perf_counter()
    x, y = ngs.x, ngs.y
    variants, stations, heights, moves = layout(needle, delta, theta, fork_length, shaped_length)
    # Block b lies between xs[b] and xs[b + 1]. At xs[b], layer k lies above the height ys[b, k].
    xs = [-left_length, *stations, stations[-1] + 4]
    ys = np.array([heights[0], *heights, heights[-1]], float)
    ys = np.c_[ys, ys[:, 0] + 1]
    layers, blocks = len(variants), len(xs) - 1
    shaped, thickness = range(1, blocks - 1), np.diff(ys)
    is_empty = np.maximum(thickness[1:], thickness[:-1]) < 1e-12
    is_variant_1 = np.array(variants) == 1

    def straight_face(b: int, k: int, s: Value) -> Value:
        return ys[b, k] * (1 - s) + ys[b + 1, k] * s

    # The mesh.
    net, points, regions = meshing.Mesh(dim=2), {}, {}

    def point(b: int, s: float, k: int, e: float) -> meshing.PointId:
        """Give the node at the fraction s along block b and the fraction e up layer k."""
        along = xs[b] + s * (xs[b + 1] - xs[b])
        up = np.dot([1 - s, s], ys[b : b + 2, k : k + 2] @ [1 - e, e])
        key = round(along, 11), round(up, 11)
        if key not in points:
            points[key] = net.Add(meshing.MeshPoint(meshing.Pnt(along, up, 0)))
        return points[key]

    rows = [
        graded(max(thickness[:, k]), tip * 3, tip * 3, growth * 1.5, 1)
        if thickness[1, k] > 1e-12
        else np.array([0, 0.5, 1])
        for k in range(layers)
    ]
    sizes = [9, tip, *[5 * tip if needle == "forked" else 20 * tip] * (len(stations) - 1), 9]
    edge, top = net.AddRegion("periodic", dim=1), layers - 1
    for b in range(blocks):
        span = xs[b + 1] - xs[b]
        least_columns = max(5, degree + 2) if b in shaped else 2
        cuts = graded(span, sizes[b], sizes[b + 1], growth, span / least_columns)
        for s0, s1 in pairwise(cuts):
            net.Add(meshing.Element1D([point(b, s0, 0, 0), point(b, s1, 0, 0)], index=edge))
            net.Add(meshing.Element1D([point(b, s1, top, 1), point(b, s0, top, 1)], index=edge))
            for k in range(layers):
                if is_empty[b, k]:
                    continue
                if (b, k) not in regions:
                    regions[b, k] = net.AddRegion(f"r{b}_{k}", dim=2)
                for e0, e1 in pairwise(rows[k]):
                    square = ((s0, e0), (s1, e0), (s1, e1), (s0, e1))
                    corners = [point(b, s, k, e) for s, e in square]
                    distinct = [p for i, p in enumerate(corners) if p != corners[i - 1]]
                    net.Add(meshing.Element2D(regions[b, k], distinct))
        for s in cuts[1:] if b else cuts:
            net.AddPointIdentification(point(b, s, 0, 0), point(b, s, top, 1), identnr=1, type=2)
    mesh = ngs.Mesh(net)
    scalar = ngs.Periodic(ngs.H1(mesh, order=order))
    n = scalar.ndof

    # The shape is a sum of modes, each of which moves the faces up or down.
    def project(value: Piecewise) -> np.ndarray:
        """Turn a function on each layer of each block into finite-element coefficients."""
        pieces = {f"r{b}_{k}": value(b, k, (x - xs[b]) / (xs[b + 1] - xs[b])) for b, k in regions}
        field = ngs.GridFunction(scalar)
        field.Set(mesh.MaterialCF(pieces), dual=True)
        return field.vec.FV().NumPy().copy()

    def motion_of_mesh(mode: Piecewise) -> np.ndarray:
        """Spread the motion of the faces linearly across each layer."""

        def value(b: int, k: int, s: Value) -> Value:
            low, high = straight_face(b, k, s), straight_face(b, k + 1, s)
            e = (y - low) / (high - low + 1e-30)
            return CF(mode(b, k, s)) * (1 - e) + CF(mode(b, (k + 1) % layers, s)) * e

        return np.r_[np.zeros(n), project(value)]

    def shift(station: int, by: list[float]) -> Piecewise:
        """Make a mode that moves the faces at a station. An outer block follows its station."""

        def moved(end: int) -> int:
            return int(station == min(max(end - 1, 0), len(stations) - 1))

        return lambda b, k, s: by[k] * (moved(b) * (1 - s) + moved(b + 1) * s)

    def bulge(block: int, face: int, j: int) -> Piecewise:
        """Make a mode that bends one face by a polynomial of degree j + 2, with its ends held."""
        scale = 1 - theta if needle == "reverse" else theta
        if is_empty[block].any():
            # Behind a fork, the line inside the joined layer stays midway between its faces.
            share = [face == 0, 0.5, 0.5, face == 3]
        else:
            share = [k == face for k in range(layers)]

        def mode(b: int, k: int, s: Value) -> Value:
            polynomial = legendre(j + 2, 2 * s - 1) - legendre(j, 2 * s - 1)
            return (b == block) * float(share[k]) * scale * polynomial / np.sqrt(4 * j + 6)

        return mode

    modes = [shift(station, by) for station, by in moves]
    modes += [
        bulge(b, face, j)
        for b in shaped
        for face in ((0, 3) if is_empty[b].any() else range(layers))
        for j in range(degree - 1)
    ]
    motions = np.array([motion_of_mesh(mode) for mode in modes]).reshape(-1, 2 * n).T

    # The energy, as a function of the displacement u and of the mesh's motion w.
    displacements = 2 if cube_axes is None else 3
    size = displacements * n
    space = ngs.FESpace([scalar] * (displacements + 2))
    u1, u2, *u3, w1, w2 = space.TrialFunction()
    norm = np.hypot(1, delta * theta)
    lean = CF((1, -delta * theta / norm, 0, 1 / norm), dims=(2, 2))
    J = lean * (ngs.Id(2) + CF((ngs.grad(w1), ngs.grad(w2)), dims=(2, 2)))
    energy = ngs.BilinearForm(space, symmetric=False)
    rules = {kind: ngs.IntegrationRule(kind, 2 * order + 1) for kind in (ngs.QUAD, ngs.TRIG)}
    for b, k in regions:
        shear = delta if b == 0 or variants[k] == 1 else -delta
        Z = CF((0, (2 * theta - 1) * delta - shear, 0, 0), dims=(2, 2))
        Z = Z + CF((ngs.grad(u1), ngs.grad(u2)), dims=(2, 2)) * ngs.Inv(J)
        unshear = CF((1, -shear, 0, 1), dims=(2, 2))
        if cube_axes is None:
            density = energy_density(Z * unshear, elastic_constants)
        else:
            slope = (ngs.Inv(J) * unshear).trans * ngs.grad(u3[0])
            density = crystal_density(Z * unshear, slope, cube_axes[0 if shear > 0 else 1], elastic_constants)
        # The square root makes the energy NaN wherever the mesh is turned inside out.
        W = density * ngs.sqrt(Det(J)) ** 2
        energy += ngs.Variation(W.Compile() * ngs.dx(f"r{b}_{k}", intrules=rules))
    free = np.flatnonzero(list(scalar.FreeDofs()))[1:]  # One node is pinned.
    free = np.concatenate([free + i * n for i in range(displacements)])
    state = ngs.GridFunction(space)
    values, residual = state.vec.FV().NumPy(), state.vec.CreateVector()

    def evaluate(u: np.ndarray, z: np.ndarray) -> float:
        """Set the state to the displacement u and the shape z, and give its energy."""
        values[:size], values[size:] = u, motions @ z
        return energy.Energy(state.vec)

    def differentiate() -> Derivatives:
        """Differentiate the energy at the state that was last evaluated."""
        energy.Apply(state.vec, residual)
        energy.AssembleLinearization(state.vec)
        hessian = scipy.sparse.csr_matrix(energy.mat.CSR()).copy()
        gradient = residual.FV().NumPy().copy()
        factor = scipy.sparse.linalg.splu(
            hessian[free][:, free].tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        return Derivatives(
            by_u=gradient[free],
            by_z=motions.T @ gradient[size:],
            by_uu=factor,
            by_uz=hessian[free][:, size:] @ motions,
            by_zz=motions.T @ (hessian[size:, size:] @ motions),
        )

    def relax(u: np.ndarray, z: np.ndarray, tolerance: float) -> tuple[np.ndarray, float, Derivatives] | None:
        """Find the displacement and the energy of the shape z, or None if Newton's method fails."""
        for _ in range(60):
            now = evaluate(u, z)
            if not np.isfinite(now):
                return None
            derivatives = differentiate()
            step, part = np.zeros(size), 1
            step[free] = -derivatives.by_uu.solve(derivatives.by_u)
            drop = -derivatives.by_u @ step[free]
            if abs(drop) < tolerance * now:
                return u + step, now - drop / 2, derivatives
            while not evaluate(u + np.sign(drop) * part * step, z) < now and part > 1e-5:
                part /= 2
            u = u + np.sign(drop) * part * step
        return None

    def sawtooth(b: int, k: int, s: Value) -> Value:
        """Guess u1: the sawtooth that leaves every layer unstrained."""
        face = [straight_face(b, j, s) for j in range(layers + 1)]
        ones = [1.0 if b == 0 or variant == 1 else 0.0 for variant in variants]
        share = sum(one * (face[j + 1] - face[j]) for j, one in enumerate(ones))
        below = sum((ones[j] - share) * (face[j + 1] - face[j]) for j in range(k))
        return 2 * delta * (below + (ones[k] - share) * (y - face[k]))

    def turn(b: int, _layer: int, s: Value) -> Value:
        """Guess u2: the rise as the lattice turns by 2δ(t − θ), where t is variant 1's share."""
        excess = [thickness[i, is_variant_1].sum() - theta for i in range(blocks + 1)]

        def rise(i: int, s: Value) -> Value:
            return (xs[i + 1] - xs[i]) * (excess[i] * s + (excess[i + 1] - excess[i]) * s * s / 2)

        if b == 0:
            return 2 * delta * ((1 - theta) * x)
        return 2 * delta * (sum(rise(i, 1) for i in range(1, b)) + rise(b, s))

    def faces(z: np.ndarray, count: int) -> np.ndarray:
        """Sample the shape. The rows are x, each face, and the first face again one period up."""
        s = np.linspace(0, 1, count)

        def face(b: int, k: int) -> np.ndarray:
            motion = sum(a * mode(b, k % layers, s) for a, mode in zip(z, modes, strict=True))
            return straight_face(b, k, s) + motion

        return np.hstack([[xs[b] + s * (xs[b + 1] - xs[b]), *(face(b, k) for k in range(layers + 1))] for b in shaped])

    def faces_stay_apart(z: np.ndarray) -> bool:
        return np.diff(faces(z, 2001)[1:], axis=0).min() > -1e-12

    z = np.zeros(motions.shape[1])
    first = relax(np.r_[project(sawtooth), project(turn), np.zeros(size - 2 * n)], z, 1e-6 if modes else 1e-11)
    if first is None:
        raise RuntimeError("Newton's method found no deformation for the first shape")
    u, now, derivatives = first
    if not modes:
        return {"energy": now, "unknowns": len(free), "seconds": time.perf_counter() - began}

    # Newton's method on the shape, with no step longer than `radius`.
    radius = 0.3
    for steps in range(80):  # noqa: B007 (the answer reports the last value)
        response = -derivatives.by_uu.solve(derivatives.by_uz)  # How u follows z.
        gradient = derivatives.by_z + response.T @ derivatives.by_u
        bend, axes = np.linalg.eigh(derivatives.by_zz + derivatives.by_uz.T @ response)
        decrement = (axes.T @ gradient) ** 2 @ (1 / abs(bend)) / now
        if decrement < 1e-11 or radius < 1e-6:
            break
        for damping in np.r_[0, np.geomspace(1e-6, 1e6, 100)] * now:
            dz = -axes @ (axes.T @ gradient / (abs(bend) + damping))
            if np.linalg.norm(dz) <= radius:
                break
        du = np.zeros(size)
        du[free] = response @ dz
        tolerance = min(1e-5, max(1e-3 * decrement, 1e-11))
        trial = relax(u + du, z + dz, tolerance) if faces_stay_apart(z + dz) else None
        if trial and trial[1] < now * (1 + 1e-11):
            (u, now, derivatives), z, radius = trial, z + dz, min(0.6, radius * 1.5)
        else:
            radius = np.linalg.norm(dz) / 3

    outline = faces(z, 20001)
    share = np.diff(outline[1:], axis=0)[is_variant_1].sum(axis=0)
    progress = np.maximum.accumulate((share - share[0]) / (theta - share[0]))
    x10, x50, x90 = (float(np.interp(p, progress, outline[0])) for p in (0.1, 0.5, 0.9))
    result = {
        "energy": now,
        "needle_length": stations[-1],
        "taper_length": x90 - x10,
        "halfway": x50,
        "tip_gap": outline[3, 0] - outline[2, 0] if needle == "forked" else 0,
        "decrement": decrement,
        "least_bend": bend[0] / now,
        "steps": steps,
        "unknowns": len(free),
        "seconds": time.perf_counter() - began,
    }
    if not samples:
        return result
    evaluate(u, z)
    outline, s = faces(z, samples)[:-1], np.linspace(1e-9, 1 - 1e-9, samples)
    deformed = []
    for k in range(layers):
        at = mesh(
            np.hstack([xs[b] + s * (xs[b + 1] - xs[b]) for b in shaped]),
            np.hstack([straight_face(b, k, s) for b in shaped]) + 1e-10,
        )
        height = outline[k + 1] / norm
        along = outline[0] + (theta - 1) * delta * height + state.components[0](at).ravel()
        up = height + state.components[1](at).ravel()
        deformed.append([along.tolist(), up.tolist()])
    return {**result, "faces": outline.tolist(), "deformed": deformed}


if __name__ == "__main__":
    for case in map(json.loads, sys.argv[1:] or ["{}"]):
        print(json.dumps({"case": case, **solve(**case)}), flush=True)
