"""The crystal in which a real alloy grows a twinned plate, in Python with Numba.

    python numba_plate.py speed
    python numba_plate.py '{"parent": 3.756, "cell": [3.822, 3.822, 3.630, 90, 90, 90], "programme": [[-0.3, 9000]]}'

`speed` times 1,000 steps of a cooling plate of Ni-Ti with 384 × 224 cells. A JSON object holds a
lattice, the number of a `habit` as `numpy_alloy.sections` counts, and legs of [temperature, steps].

docs/transform.md defines the model. The arrays are laid out as in numba_transform.py.
"""

import json
import sys
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numba_transform
import numpy as np
from numba import njit
from numba_transform import BARRIER, DRIVE, HOURGLASS, KAPPA, LOOK_AHEAD, MOBILITY, Precision
from numpy_alloy import least_stretch, sections
from scipy.ndimage import gaussian_filter

LAME, SHEAR, TWIN_BARRIER, TWIN_KAPPA, FRICTION = 1, 1, 0.3, 0.08, 0.001
# The components of a strain that are kept. Nothing stretches along z.
COMPONENTS = (0, 0), (1, 1), (0, 1), (0, 2), (1, 2)


def kernels(real: Precision) -> tuple[Callable[..., None], ...]:
    """Make the loops of a step. Those that move the nodes are the plane crystal's."""
    zero, half, one, two, four, twenty = np.array([0, 0.5, 1, 2, 4, 20], real)
    sixth, tiny, ahead, mobility = np.array([1 / 6, 1e-20, LOOK_AHEAD, MOBILITY], real)
    lame, mu2, hourglass = np.array([LAME, 2 * SHEAR, HOURGLASS], real)
    barrier, kappa, twin_barrier, twin_kappa = np.array([BARRIER, KAPPA, TWIN_BARRIER, TWIN_KAPPA], real)
    jit = njit(fastmath=real is np.float32, error_model="numpy")

    @jit
    def gradient(u: np.ndarray, v: np.ndarray, along: np.ndarray, up: np.ndarray, twist: np.ndarray) -> None:
        """Fill in each cell's slopes of one displacement, and its hourglass force."""
        for j in range(1, along.shape[0] - 1):
            for k in range(along.shape[1] - 2):
                i = k + 1
                p00, p10 = u[j - 1, k] + ahead * v[j - 1, k], u[j - 1, i] + ahead * v[j - 1, i]
                p01, p11 = u[j, k] + ahead * v[j, k], u[j, i] + ahead * v[j, i]
                along[j, i], up[j, i] = half * (p10 - p00 + p11 - p01), half * (p01 - p00 + p11 - p10)
                twist[j, i] = hourglass * (p00 - p10 - p01 + p11)

    @jit
    def stresses(
        a1: np.ndarray,
        b1: np.ndarray,
        a2: np.ndarray,
        b2: np.ndarray,
        a3: np.ndarray,
        b3: np.ndarray,
        eta: np.ndarray,
        m: np.ndarray,
        force_on_eta: np.ndarray,
        force_on_m: np.ndarray,
        delta: float,
        mean: tuple[float, ...],
        apart: tuple[float, ...],
    ) -> None:
        """Turn the slopes into half the nominal stresses, in place."""
        (m11, m22, m12, m13, m23), (d11, d22, d12, d13, d23) = mean, apart
        for j in range(1, eta.shape[0] - 1):
            for k in range(eta.shape[1] - 2):
                i = k + 1
                h11, h12, h21, h22, h31, h32 = a1[j, i], b1[j, i], a2[j, i], b2[j, i], a3[j, i], b3[j, i]
                n, e = m[j, i], eta[j, i]
                e11 = h11 + half * delta * (h11 * h11 + h21 * h21 + h31 * h31) - n * m11 - e * d11
                e22 = h22 + half * delta * (h12 * h12 + h22 * h22 + h32 * h32) - n * m22 - e * d22
                s12 = mu2 * (half * (h12 + h21 + delta * (h11 * h12 + h21 * h22 + h31 * h32)) - n * m12 - e * d12)
                s13, s23 = mu2 * (half * h31 - n * m13 - e * d13), mu2 * (half * h32 - n * m23 - e * d23)
                s11, s22 = lame * (e11 + e22) + mu2 * e11, lame * (e11 + e22) + mu2 * e22
                f11, f12, f21, f22 = one + delta * h11, delta * h12, delta * h21, one + delta * h22
                f31, f32 = delta * h31, delta * h32
                a1[j, i], b1[j, i] = half * (f11 * s11 + f12 * s12), half * (f11 * s12 + f12 * s22)
                a2[j, i], b2[j, i] = half * (f21 * s11 + f22 * s12), half * (f21 * s12 + f22 * s22)
                a3[j, i], b3[j, i] = half * (f31 * s11 + f32 * s12 + s13), half * (f31 * s12 + f32 * s22 + s23)
                force_on_eta[j, i] = s11 * d11 + s22 * d22 + two * (s12 * d12 + s13 * d13 + s23 * d23)
                force_on_m[j, i] = s11 * m11 + s22 * m22 + two * (s12 * m12 + s13 * m13 + s23 * m23)

    @jit
    def phases(
        eta: np.ndarray,
        m: np.ndarray,
        force_on_eta: np.ndarray,
        force_on_m: np.ndarray,
        defects: np.ndarray,
        new_eta: np.ndarray,
        new_m: np.ndarray,
        drive: float,
        friction: float,
    ) -> None:
        """Move the phases downhill against friction, within the triangle |eta| ≤ m ≤ 1."""
        for j in range(1, eta.shape[0] - 1):
            for left in range(eta.shape[1] - 2):
                i, right = left + 1, left + 2
                e, n = eta[j, i], m[j, i]
                sides = eta[j, left] + eta[j, right] + eta[j - 1, i] + eta[j + 1, i]
                corners = eta[j - 1, left] + eta[j - 1, right] + eta[j + 1, left] + eta[j + 1, right]
                laplace_eta = sixth * (four * sides + corners - twenty * e)
                sides = m[j, left] + m[j, right] + m[j - 1, i] + m[j + 1, i]
                corners = m[j - 1, left] + m[j - 1, right] + m[j + 1, left] + m[j + 1, right]
                laplace_m = sixth * (four * sides + corners - twenty * n)
                e1 = e + mobility * (
                    force_on_eta[j, i] + defects[j, i] + half * twin_barrier * e + twin_kappa * laplace_eta
                )
                n1 = n + mobility * (
                    force_on_m[j, i] - barrier * (one - two * n) - half * twin_barrier * n - drive + kappa * laplace_m
                )
                n2 = min(max(max(n1, half * (abs(e1) + n1)), zero), one)
                e2 = min(max(e1, -n2), n2)
                distance = np.sqrt((e2 - e) * (e2 - e) + (n2 - n) * (n2 - n))
                share = max(zero, one - mobility * friction / (distance + tiny))
                new_eta[j, i], new_m[j, i] = e + share * (e2 - e), n + share * (n2 - n)

    return gradient, stresses, phases, *numba_transform.KERNELS[real][2:]


KERNELS = {real: kernels(real) for real in (np.float32, np.float64)}


class Wells(NamedTuple):
    """The strains of the two variants, in units of δ."""

    delta: float
    mean: Sequence[float]
    apart: Sequence[float]  # Half their difference.


def wells_of(parent: float, cell: Sequence[float], habit: int) -> Wells:
    """Find the wells of one of an alloy's habit planes, in the frame of its section."""
    minor, major = ((well.T @ well - np.eye(3)) / 2 for well in sections(least_stretch(parent, cell))[habit].wells)
    delta = float(max(np.linalg.norm(minor + major), np.linalg.norm(minor - major)) / np.sqrt(2))
    mean, apart = ([strain[at] / (2 * delta) for at in COMPONENTS] for strain in (minor + major, minor - major))
    return Wells(delta, mean, apart)


class Plate:
    """A crystal that is held at its left and right edges."""

    def __init__(self, wells: Wells, size: tuple[int, int] = (384, 224), real: Precision = np.float32) -> None:
        (self.nx, self.ny), self.real, self.temperature = size, real, 1.0
        self.delta, self.mean, self.apart = wells.delta, tuple(map(real, wells.mean)), tuple(map(real, wells.apart))
        self.u, self.v = np.zeros((2, 3, self.ny + 1, self.nx + 1), real)
        self.moves = np.ones((self.ny + 1, self.nx + 1), real)
        self.moves[:, [0, -1]] = 0
        fields = np.zeros((16, self.ny + 2, self.nx + 2), real)
        self.eta, self.m, self.new_eta, self.new_m, self.defects, self.force_on_eta, self.force_on_m = fields[:7]
        self.slopes, self.twists = fields[7:13], fields[13:]
        y, x = np.mgrid[: self.ny + 2, : self.nx + 2] - 0.5
        noise = gaussian_filter(np.random.default_rng(1).normal(size=x.shape), 1.5)
        spot = np.exp(-((x - self.nx / 2) ** 2 + (y - self.ny / 2) ** 2) / 72)
        self.defects += 0.007 * noise / noise.std() - 0.012 - 0.35 * spot

    def step(self) -> None:
        """Advance by one time step."""
        gradient, stresses, phases, kick, drift = KERNELS[self.real]
        for field in (self.eta, self.m):
            field[:, 0], field[:, -1] = field[:, 1], field[:, -2]
            field[0], field[-1] = field[1], field[-2]
        for i in range(3):
            gradient(self.u[i], self.v[i], self.slopes[2 * i], self.slopes[2 * i + 1], self.twists[i])
        state = self.eta, self.m, self.force_on_eta, self.force_on_m
        stresses(*self.slopes, *state, self.real(self.delta), self.mean, self.apart)
        phases(*state, self.defects, self.new_eta, self.new_m, self.real(DRIVE * self.temperature), self.real(FRICTION))
        self.eta, self.m, self.new_eta, self.new_m = self.new_eta, self.new_m, self.eta, self.m
        for i in range(3):
            kick(self.v[i], self.slopes[2 * i], self.slopes[2 * i + 1], self.twists[i], self.moves)
            drift(self.u[i], self.v[i])

    def leg(self, temperature: float, steps: int) -> dict[str, float]:
        """Go linearly to this temperature, and give the readings there."""
        for reached in np.linspace(self.temperature, temperature, steps + 1)[1:]:
            self.temperature = reached
            self.step()
        return self.readings()

    def elastic_energy(self) -> float:
        """Give the mean elastic energy of a cell."""
        u, identity = self.u.astype(float), np.eye(3)[:, :, None, None]
        along = np.diff(u[:, 1:] + u[:, :-1], axis=2) / 2
        up = np.diff(u[:, :, 1:] + u[:, :, :-1], axis=1) / 2
        F = identity + self.delta * np.stack([along, up, 0 * up], 1)
        e = (np.einsum("kiyx,kjyx->ijyx", F, F) - identity) / (2 * self.delta)
        for (i, j), mean, apart in zip(COMPONENTS, self.mean, self.apart, strict=True):
            e[i, j] = e[j, i] = e[i, j] - self.m[1:-1, 1:-1] * mean - self.eta[1:-1, 1:-1] * apart
        hourglass = (np.diff(np.diff(u, axis=1), axis=2) ** 2).sum(0)
        return (LAME * np.trace(e) ** 2 / 2 + SHEAR * (e * e).sum((0, 1)) + HOURGLASS * hourglass / 2).mean()

    def readings(self) -> dict[str, float]:
        """Measure the specimen. The plate's own readings leave out the top and the bottom sixth."""
        eta, m = self.eta[1:-1, 1:-1].astype(float), self.m[1:-1, 1:-1].astype(float)
        rows = np.arange(self.ny // 6, self.ny - self.ny // 6)
        widths = m[rows].sum(1) + 1e-9
        lean = np.polyfit(rows, m[rows] @ np.arange(self.nx) / widths, 1)[0]
        found = {
            "temperature": self.temperature,
            "martensite": m.mean(),
            "variant_1": (m + eta).mean() / 2,
            "elastic_energy": self.elastic_energy(),
            "plate_fraction": (m + eta)[rows].sum() / 2 / widths.sum(),
            "plate_angle_degrees": np.degrees(np.arctan2(1, abs(lean))),
        }
        return {name: float(value) for name, value in found.items()}


def fixed_plate() -> Plate:
    """Make the crystal of tests/data/plate-trajectory.csv: 24 × 16 cells, with made-up wells and no random part."""
    plate = Plate(Wells(0.15, [-0.1, 0.15, 0.05, 0.2, -0.1], [0.02, -0.03, 0.3, 0.05, 0.35]), (24, 16), np.float64)
    y, x = np.mgrid[:18, :26] - 0.5
    plate.defects[:] = 0.1 * np.sin(0.7 * x + 0.3 * y)
    return plate


def speed() -> float:
    """Time 1,000 steps of Ni-Ti. Cooling it first also compiles the kernels."""
    plate = Plate(wells_of(3.015, [2.889, 4.12, 4.622, 90, 96.8, 90], 3))
    plate.leg(-0.3, 1000)
    began = time.perf_counter()
    for _ in range(1000):
        plate.step()
    return time.perf_counter() - began


if __name__ == "__main__":
    for word in sys.argv[1:]:
        if word == "speed":
            print(json.dumps({"seconds": speed()}))
        else:
            case = json.loads(word)
            crystal = Plate(wells_of(case["parent"], case["cell"], case.get("habit", 0)))
            print(json.dumps({"case": case, "legs": [crystal.leg(*leg) for leg in case["programme"]]}), flush=True)
