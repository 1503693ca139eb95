"""The front between austenite and twinned martensite, solved with NGSolve.

    python ngsolve_front.py '{"parent": 3.756, "cell": [3.822, 3.822, 3.63, 90, 90, 90], "habit": 0}'

Each argument is a JSON object with arguments for `solve`. Each answer is one line of JSON.
A shaped front has converged only if `decrement` is below 1e-8 and `least_bend` is positive.

The mesh never moves. The map from it onto the cell is a finite-element field that is linear in the
shape, as in ngsolve_ends.py. docs/front.md defines the problem.
"""

import json
import sys
import time
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import netgen.meshing as meshing
import ngsolve as ngs
import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from ngsolve import CF
from ngsolve_ends import graded
from numpy_alloy import NI_TI, Section, least_stretch, sections, square_root
from scipy.optimize import brentq, minimize_scalar

# A number, an array or one of NGSolve's fields.
Value = Any
# A function of the block, the layer, and the fractions s along the block and e across the layer.
Piecewise = Callable[[int, int, Value, Value], Value]
SHAPED_LENGTH = 2.0


def relaxed_axes(well: np.ndarray, frame: np.ndarray) -> np.ndarray:
    """Give the matrix that takes the cube's axes, after the well's stretch, back to those of the cut."""
    return np.linalg.inv(square_root(well.T @ well)) @ frame


def branching_stiffness(section: Section, c: Sequence[float]) -> float:
    """Give K in GPa. One doubling over the length l costs K H³/l."""
    minor, major = section.wells
    back, theta = relaxed_axes(major, section.frame), section.twin.share

    def strain(vector: np.ndarray, axis: int) -> np.ndarray:
        change = back.T @ major.T @ np.outer(vector, np.eye(3)[axis]) @ back
        return (change + change.T) / 2

    def product(e: np.ndarray, f: np.ndarray) -> float:
        cubic = (c[0] - c[1] - 2 * c[2]) * e.diagonal() @ f.diagonal()
        return c[1] * e.trace() * f.trace() + 2 * c[2] * (e * f).sum() + cubic

    strains = [strain((minor - major)[:, 1], 0), *(strain(v, 1) for v in np.eye(3))]
    form = np.array([[product(e, f) for e in strains] for f in strains])
    return (1 - theta) * theta**2 / 32 / np.linalg.inv(form)[0, 0]


def branching(front: float, K: float, lean: float, sigma: float, length: float) -> tuple[float, float, int]:
    """Give the least energy per area, with its period and its number of doublings. All is in SI units."""

    def energy(log_period: float, count: int) -> float:
        period, g = np.exp(log_period), np.arange(count)
        elastic, walls = K * period**3 / 4.0**g, sigma * (4 * 2.0**g - 2)

        def excess(push: float) -> float:
            return np.sqrt(elastic / (walls + push)).sum() - length

        push = brentq(excess, 0, 2 * elastic.sum() * count / length**2, rtol=1e-14) if excess(0) > 0 else 0
        zones = np.sqrt(elastic / (walls + push))
        layers = (elastic / zones + walls * zones).sum() + 2 * sigma * length
        return front * period / 2**count + layers / (period * np.hypot(1, lean))

    found = [minimize_scalar(energy, args=(count,), bounds=(-25, 0), options={"xatol": 1e-9}) for count in range(25)]
    return min((best.fun, np.exp(best.x), count) for count, best in enumerate(found))


def bulge(j: int, s: Value) -> Value:
    """Give the integrated Legendre polynomial of degree j + 2, which is zero at s = 0 and s = 1."""
    v = 2 * s - 1
    p = [1 + 0 * s, v]
    for i in range(1, j + 2):
        p.append(((2 * i + 1) * v * p[i] - i * p[i - 1]) / (i + 1))
    return (p[j + 2] - p[j]) / np.sqrt(4 * j + 6)


def shape_modes(theta: float, degree: int, front_degree: int) -> list[tuple[Piecewise, Piecewise]]:
    """List the modes, each as a move along the layers and one along the habit plane. Layer 0 is the minor one."""

    def along(shape: Callable[[int, Value], Value]) -> tuple[Piecewise, Piecewise]:
        return lambda b, k, s, e: [s, 1 - s, 0 * s][b] * shape(k, e), lambda b, k, s, e: 0 * s

    def across(face: Callable[[int, int, Value], Value]) -> tuple[Piecewise, Piecewise]:
        return lambda b, k, s, e: 0 * s, lambda b, k, s, e: theta * (face(b, k, s) * (1 - e) + face(b, 1 - k, s) * e)

    def end_bulge(layer: int, j: int) -> tuple[Piecewise, Piecewise]:
        return along(lambda k, e: (k == layer) * bulge(j, e) * min([theta, 1 - theta][layer], 4 * theta))

    def lift(*speeds: float) -> tuple[Piecewise, Piecewise]:
        return across(lambda b, k, s: speeds[k] * [1 + 0 * s, 1 - s, 0 * s][b])

    def face_bulge(face: int, j: int) -> tuple[Piecewise, Piecewise]:
        return across(lambda b, k, s: (b == 1) * (k == face) * bulge(j, s))

    return [
        along(lambda k, e: (e - 0.5) * (1 - 2 * k) * min(1, 4 * theta)),
        *(end_bulge(layer, j) for layer in range(2) for j in range(front_degree - 1)),
        lift(1, 1),
        lift(-0.5, 0.5),
        *(face_bulge(face, j) for face in range(2) for j in range(degree - 1)),
    ]


class Cell:
    """The meshed cell, before it is sheared. Block 0 is the austenite."""

    def __init__(self, section: Section, zones: Sequence[float], order: int, tip: float, degree: int) -> None:
        """Mesh it. `zones` are the lengths of the doublings, from the coarsest."""
        theta, count, ends = section.twin.share, 2 ** len(zones), 2 * (1 + section.lean**2)

        def heights(generation: int) -> list[float]:
            widths = [theta / 2**generation * (i % (count >> generation) == 0) for i in range(count)]
            faces = (i / count + side * width / 2 for i, width in enumerate(widths) for side in (-1, 1))
            return [*faces, 1 - widths[0] / 2]

        stations = list(np.cumsum([0, *zones[::-1]])) if zones else [0, SHAPED_LENGTH]
        self.xs = [-ends, *stations, stations[-1] + ends]
        self.ys = np.array([heights(g) for g in (len(zones), *(range(len(zones), -1, -1) if zones else (0, 0)), 0)])
        self.thick, self.layers = np.diff(self.ys), 2 * count
        self.net, self.points = meshing.Mesh(dim=2), dict[tuple[float, float], Any]()
        self.regions = dict[tuple[int, int], int]()

        least = tip * min(1, 4 * theta) / count
        rows = [graded(thickness, 2 * least, 2 * least, 4.5, 0.3) for thickness in self.thick[0]]
        sizes, edge = [9, least, *[0.3] * (len(stations) - 1), 9], self.net.AddRegion("periodic", dim=1)
        for b, span in enumerate(np.diff(self.xs)):
            is_shaped = 0 < b < len(self.xs) - 2
            self.add_block(b, graded(span, sizes[b], sizes[b + 1], 3, span / (2 + degree * is_shaped)), rows, edge)
        self.mesh = ngs.Mesh(self.net)
        self.scalar = ngs.Periodic(ngs.H1(self.mesh, order=order))

    def point(self, b: int, s: float, k: int, e: float) -> Value:
        """Give the mesh's point at a place, and add it if it is new."""
        x = self.xs[b] + s * (self.xs[b + 1] - self.xs[b])
        y = np.dot([1 - s, s], self.ys[b : b + 2, k : k + 2] @ [1 - e, e])
        key = round(x, 11), round(y, 11)
        if key not in self.points:
            self.points[key] = self.net.Add(meshing.MeshPoint(meshing.Pnt(x, y, 0)))
        return self.points[key]

    def add_block(self, b: int, cuts: np.ndarray, rows: list[np.ndarray], edge: int) -> None:
        """Add the elements of one block, and tie its top to its bottom."""
        top = self.layers - 1
        for s0, s1 in pairwise(cuts):
            self.net.Add(meshing.Element1D([self.point(b, s, 0, 0) for s in (s0, s1)], index=edge))
            self.net.Add(meshing.Element1D([self.point(b, s, top, 1) for s in (s1, s0)], index=edge))
            for k in map(int, np.flatnonzero(self.thick[b] > 1e-12)):
                if (b, k) not in self.regions:
                    self.regions[b, k] = self.net.AddRegion(f"r{b}_{k}", dim=2)
                for e0, e1 in pairwise(rows[k]):
                    corners = [self.point(b, s, k, e) for s, e in ((s0, e0), (s1, e0), (s1, e1), (s0, e1))]
                    distinct = [p for i, p in enumerate(corners) if p != corners[i - 1]]
                    self.net.Add(meshing.Element2D(self.regions[b, k], distinct))
        for s in cuts[b > 0 :]:
            self.net.AddPointIdentification(self.point(b, s, 0, 0), self.point(b, s, top, 1), identnr=1, type=2)

    def project(self, value: Piecewise) -> np.ndarray:
        """Give the coefficients of a function."""

        def local(b: int, k: int) -> Value:
            s = (ngs.x - self.xs[b]) / (self.xs[b + 1] - self.xs[b])
            low, high = (self.ys[b, j] * (1 - s) + self.ys[b + 1, j] * s for j in (k, k + 1))
            return CF(value(b, k, s, (ngs.y - low) / (high - low + 1e-30)))

        field = ngs.GridFunction(self.scalar)
        field.Set(self.mesh.MaterialCF({f"r{b}_{k}": local(b, k) for b, k in self.regions}), dual=True)
        return field.vec.FV().NumPy().copy()

    def unstrained(self, section: Section, axis: int) -> np.ndarray:
        """Give one part of the displacement that leaves every layer unstrained. It fades over the austenite."""
        a = (section.wells[0] - section.wells[1])[axis, 1]

        def value(b: int, k: int, s: Value, e: Value) -> Value:
            widths = [self.thick[b, j] * (1 - s) + self.thick[b + 1, j] * s for j in range(self.layers)]
            rise = [(1 - j % 2 - section.twin.share) * width for j, width in enumerate(widths)]
            sawtooth = (sum(rise[:k]) + e * rise[k] - rise[0] / 2) * (1 if b else s**8)
            return section.b[axis] * section.m[0] * ngs.x * (b > 0) + a * sawtooth

        return self.project(value)


class Equilibrium(NamedTuple):
    """A relaxed displacement, with the derivatives of the energy in it and in the shape z."""

    u: np.ndarray
    energy: float
    by_u: np.ndarray
    by_z: np.ndarray
    factor: scipy.sparse.linalg.SuperLU
    by_uz: np.ndarray
    by_zz: np.ndarray


class Energy:
    """The elastic energy of a cell, as a function of the displacement u and the shape z."""

    def __init__(self, cell: Cell, section: Section, c: Sequence[float], order: int, modes: np.ndarray) -> None:
        """Build the form. Each column of `modes` holds the coefficients of one mode's two moves."""
        space = ngs.FESpace([cell.scalar] * 5)
        *u, w1, w2 = space.TrialFunction()
        J = CF((1, section.lean, 0, 1), dims=(2, 2)) * (ngs.Id(2) + CF((ngs.grad(w1), ngs.grad(w2)), dims=(2, 2)))
        F = ngs.Id(3) + CF(tuple(map(ngs.grad, u)), dims=(3, 2)) * ngs.Inv(J) * CF((1, 0, 0, 0, 1, 0), dims=(2, 3))
        rules = {shape: ngs.IntegrationRule(shape, 2 * order + 1) for shape in (ngs.QUAD, ngs.TRIG)}
        self.form = ngs.BilinearForm(space, symmetric=False)
        for b, k in cell.regions:
            back = relaxed_axes(section.wells[k % 2] if b else np.eye(3), section.frame)
            elastic = F * CF(tuple(back.ravel()), dims=(3, 3))
            E = (elastic.trans * elastic - ngs.Id(3)) / 2
            cubic = ((c[0] - c[1]) / 2 - c[2]) * (E[0, 0] ** 2 + E[1, 1] ** 2 + E[2, 2] ** 2)
            W = c[1] / 2 * ngs.Trace(E) ** 2 + c[2] * ngs.InnerProduct(E, E) + cubic
            # The root makes the energy of an inverted element NaN.
            self.form += ngs.Variation((W * ngs.sqrt(ngs.Det(J)) ** 2).Compile() * ngs.dx(f"r{b}_{k}", intrules=rules))
        free, n = np.flatnonzero(list(cell.scalar.FreeDofs()))[1:], cell.scalar.ndof
        self.free, self.size, self.modes = np.r_[free, free + n, free + 2 * n], 3 * n, modes
        self.state = ngs.GridFunction(space)
        self.residual = self.state.vec.CreateVector()

    def __call__(self, u: np.ndarray, z: np.ndarray) -> float:
        """Give the energy."""
        self.state.vec.FV().NumPy()[:] = np.r_[u, self.modes @ z]
        return self.form.Energy(self.state.vec)

    def relax(self, u: np.ndarray, z: np.ndarray, tolerance: float) -> Equilibrium | None:
        """Find the equilibrium of one shape by Newton's method."""
        free, N, M = self.free, self.size, self.modes
        for _ in range(30):
            if not np.isfinite(now := self(u, z)):
                return None
            self.form.Apply(self.state.vec, self.residual)
            self.form.AssembleLinearization(self.state.vec)
            A, r = scipy.sparse.csr_matrix(self.form.mat.CSR()).copy(), self.residual.FV().NumPy().copy()
            factor = scipy.sparse.linalg.splu(
                A[free][:, free].tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
            )
            step, share = np.zeros(N), 1.0
            step[free] = -factor.solve(r[free])
            drop = -r[free] @ step[free]
            if abs(drop) < tolerance * now:
                by_uz, by_zz = A[free][:, N:] @ M, M.T @ (A[N:, N:] @ M)
                return Equilibrium(u + step, now - drop / 2, r[free], M.T @ r[N:], factor, by_uz, by_zz)
            while not self(u + np.sign(drop) * share * step, z) < now and share > 1e-5:
                share /= 2
            u = u + np.sign(drop) * share * step
        return None


def optimise(
    energy: Energy, here: Equilibrium, is_open: Callable[[np.ndarray], bool]
) -> tuple[np.ndarray, float, dict[str, float]]:
    """Find the best shape within a trust region. Give it with its energy, and with the proof of convergence."""
    z, radius = np.zeros(energy.modes.shape[1]), 0.3
    for _ in range(60):
        S = -here.factor.solve(here.by_uz)
        gradient, (bend, axes) = here.by_z + S.T @ here.by_u, np.linalg.eigh(here.by_zz + here.by_uz.T @ S)
        decrement = (axes.T @ gradient) ** 2 @ (1 / abs(bend)) / here.energy
        if decrement < 1e-9 or radius < 1e-4:
            break
        for damping in np.r_[0, np.geomspace(1e-6, 1e6, 100)] * here.energy:
            dz = -axes @ (axes.T @ gradient / (abs(bend) + damping))
            if np.linalg.norm(dz) <= radius:
                break
        du = np.zeros(energy.size)
        du[energy.free] = S @ dz
        tolerance = min(1e-4, max(1e-3 * decrement, 1e-11))
        trial = energy.relax(here.u + du, z + dz, tolerance) if is_open(z + dz) else None
        if trial and trial.energy < here.energy * (1 + 1e-10):
            here, z, radius = trial, z + dz, min(0.6, 1.5 * radius)
        else:
            radius = float(np.linalg.norm(dz)) / 3
    return z, here.energy, {"decrement": decrement, "least_bend": bend[0] / here.energy}


def solve(
    parent: float = NI_TI[0],
    cell: Sequence[float] = NI_TI[1],
    habit: int = 3,
    elastic_constants: Sequence[float] = (184.7, 151.5, 33.98),
    zones: Sequence[float] = (),
    degree: int = 4,
    front_degree: int = 3,
    order: int = 3,
    tip: float = 0.02,
) -> dict[str, float]:
    """Solve the flat and the shaped front. `habit` is an index into numpy_alloy.sections.

    With `zones`, the branched pattern is meshed behind a flat front, and nothing is optimised.
    The spacing is that for twin boundaries of 50 mJ/m², in layers that are 1 mm long.
    """
    began, section = time.perf_counter(), sections(least_stretch(parent, cell))[habit]
    theta, meshed = section.twin.share, Cell(section, zones, order, tip, degree)
    modes = [] if zones else shape_modes(theta, degree, front_degree)
    columns = np.array([np.r_[meshed.project(along), meshed.project(across)] for along, across in modes])
    energy = Energy(meshed, section, elastic_constants, order, columns.reshape(-1, 2 * meshed.scalar.ndof).T)
    flat = energy.relax(np.concatenate([meshed.unstrained(section, i) for i in range(3)]), np.zeros(len(modes)), 1e-9)
    if flat is None:
        raise RuntimeError("the flat front has no equilibrium")
    per_area, K = 1e3 / np.hypot(1, section.lean), branching_stiffness(section, elastic_constants)
    result = {"fraction": theta, "flat_energy": flat.energy * per_area, "branching_stiffness": 1e3 * K}

    def gap(z: np.ndarray, move: int, s: Value) -> Value:
        """Give the move of the minor layer's top face, less that of its bottom face."""
        return sum(
            part * (mode[move](1, 1, s, 0) - mode[move](1, 0, s, 0)) for part, mode in zip(z, modes, strict=True)
        )

    if modes:
        z, least, proof = optimise(energy, flat, lambda z: gap(z, 1, np.linspace(0, 1, 201)).min() > -theta)
        result |= {"energy": least * per_area, "opening": 1 + gap(z, 1, 0) / theta, "tooth": abs(gap(z, 0, 0))} | proof
    result |= {"unknowns": len(energy.free), "seconds": time.perf_counter() - began}
    if modes:
        total, period, count = branching(1e6 * result["energy"], 1e9 * K, section.lean, 0.05, 1e-3)
        result |= {"period_um_at_1mm": 1e6 * period, "generations_at_1mm": count, "energy_per_area_at_1mm": total}
    return result


if __name__ == "__main__":
    for case in map(json.loads, sys.argv[1:] or ["{}"]):
        print(json.dumps({"case": case, **solve(**case)}), flush=True)
