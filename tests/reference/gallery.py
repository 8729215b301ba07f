"""Prints the values that src/gallery/tests.rs expects, by closed forms and quadrature with SciPy."""

from collections.abc import Callable
from math import log, pi, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats
from scipy.stats.distributions import rv_frozen

Array = NDArray[np.float64]
norm = stats.norm


def lognormal(mean: float, cov: float) -> rv_frozen:
    return stats.lognorm(sqrt(log(1 + cov**2)), scale=mean / sqrt(1 + cov**2))


def gumbel(mean: float, cov: float) -> rv_frozen:
    scale = mean * cov * sqrt(6) / pi
    return stats.gumbel_r(mean - np.euler_gamma * scale, scale)


def weibull(mean: float, cov: float) -> rv_frozen:
    shape = optimize.brentq(
        lambda k: special.gamma(1 + 2 / k) / special.gamma(1 + 1 / k) ** 2 - 1 - cov**2, 1, 99
    )
    return stats.weibull_min(shape, scale=mean / special.gamma(1 + 1 / shape))


def expect(f: Callable[..., Array], *variables: rv_frozen) -> float:
    """The mean of f over independent variables, by the trapezoid rule in standard normal space."""
    z = np.linspace(-8, 8, 801)
    grids = np.meshgrid(*[np.where(z < 0, v.ppf(norm.cdf(z)), v.isf(norm.sf(z))) for v in variables])
    weights = np.prod(np.meshgrid(*[norm.pdf(z) * (z[1] - z[0])] * len(variables)), axis=0)
    return float(np.sum(weights * f(*grids)))


def linear(mean: float, *sds: float) -> float:
    return float(norm.sf(mean / np.linalg.norm(sds)))


def shaft(d: float) -> list[float]:
    section = pi * d**3 / 32
    first, second = (20 * 45 / 65, 20 * 25 / 65), (25 * 20 / 65, 25 * 40 / 65)
    return [
        linear(45e3 - (450 * a + 700 * b) / section, 3e3, 50 * a / section, 50 * b / section)
        for a, b in (first, second)
    ]


def lap_joint() -> list[float]:
    shear, bearing, tension = 1 / (2 * pi / 64), 1 / (2 * 5 / 64), 1 / (0.75 * 5 / 16)
    modes = [(shear, 57.7, 0.577 * 4), (bearing, 100, 4), (bearing, 50, 5), (tension, 50, 5)]
    return [linear(mean - 4 * k, sd, 0.5 * k) for k, mean, sd in modes]


def cover(n: float) -> list[float]:
    return [linear(15000 - 350 * 225 / n, 2000, 30 * 225 / n)]


def shear_joint(load: float) -> list[float]:
    return [linear(75 - load / (25 * pi), 6), linear(0.35 - load / (4 * 8100), 0.03)]


def bell_crank() -> list[float]:
    lever = 400 / (260 * sqrt(0.5))
    rod, pin = 1e3 * lever / (25 * pi), 1e3 * sqrt(1 + lever**2) / (18 * pi)
    return [linear(80 - 2 * rod, 5, 0.25 * rod), linear(60 - 2 * pin, 6, 0.25 * pin)]


def torsion(d: float) -> list[float]:
    per_kilowatt = 16 * 1e6 / (24 * pi) / (pi * d**3)
    return [expect(lambda strength: lognormal(30, 0.2).sf(strength / per_kilowatt), lognormal(200, 0.08))]


def combined_loading(d: float) -> list[float]:
    def fails(torque: Array, strength: Array) -> Array:
        bending = np.sqrt(np.maximum(strength**2 - 3 * (16e3 * torque / (pi * d**3)) ** 2, 0))
        return gumbel(1200, 0.15).sf(bending * pi * d**3 / (32 * 250))

    return [expect(fails, norm(250, 30), lognormal(350, 0.07))]


def column(length: float) -> list[float]:
    def fails(modulus: Array, wall: Array) -> Array:
        return gumbel(25e3, 0.15).sf(
            pi**3 * modulus * (60**4 - (60 - 2 * wall) ** 4) / 64 / (1e3 * length) ** 2
        )

    return [expect(fails, lognormal(200e3, 0.05), norm(4, 0.15))]


def beam(depth: float) -> list[float]:
    load_by_modulus = (4000 / 300) * 384 * (75 * depth**3 / 12) / (5 * 4000**4)
    return [expect(lambda e: stats.gamma(16, scale=1.5 / 16).sf(e * load_by_modulus), lognormal(11e3, 0.15))]


def vessel(nominal: float) -> list[float]:
    return [expect(lambda p, t: weibull(260, 0.07).cdf(500 * p / t), gumbel(2, 0.1), norm(nominal, 0.2))]


def fatigue() -> list[float]:
    s_e, s_u = sqrt(log(1 + 0.12**2)), sqrt(log(1 + 0.06**2))
    rho = log(1 + 0.7 * 0.12 * 0.06) / (s_e * s_u)

    def fails(a: Array, b: Array) -> Array:
        endurance = 220 * np.exp(s_e * a - s_e**2 / 2)
        ultimate = 600 * np.exp(s_u * (rho * a + sqrt(1 - rho**2) * b) - s_u**2 / 2)
        return norm(8e3, 1e3).sf((1 - 2.2 * 20e3 / 240 / ultimate) * endurance * 240 / 2.2)

    return [expect(fails, norm(), norm())]


def hanger() -> list[float]:
    rod = weibull(15, 0.2).cdf
    return [
        expect(lambda p: 1 - (1 - rod(p / 2)) ** 2, norm(10, 1)),
        expect(lambda p: rod(p) ** 2 - (rod(p) - rod(p / 2)) ** 2, norm(10, 1)),
    ]


def tails() -> list[float]:
    return [expect(load.sf, norm(92, 5)) for load in (norm(50, 8), lognormal(50, 0.16), gumbel(50, 0.16))]


def corroded_rod() -> list[float]:
    return [expect(lambda s, d: norm(20e3, 2e3).sf(s * pi * d**2 / 4), norm(350, 25), norm(12, 0.9))] * 2


def corroded_rod_by_fosm() -> list[float]:
    area, by_d = 36 * pi, 6 * pi
    return [
        linear(350 - 20e3 / area, 25, 2e3 / area, 20e3 / area**2 * by_d * 0.9),
        linear(350 * area - 20e3, 25 * area, 2e3, 350 * by_d * 0.9),
    ]


def report(name: str, pfs: list[float]) -> None:
    print(name, *(f"{pf:.6e}" for pf in pfs))


def design(name: str, pfs: Callable[[float], list[float]], written: float, target: float) -> None:
    report(name, pfs(written))
    print("  limit", optimize.brentq(lambda x: log(max(pfs(x)) / target), 0.8 * written, 1.4 * written))


design("shaft", shaft, 1.7, 1e-4)
report("lap-joint", lap_joint())
design("cylinder-cover", cover, 11, 1e-4)
design("shear-joint", shear_joint, 4000, 1e-4)
report("bell-crank", bell_crank())
design("torsion", torsion, 28, 1e-5)
design("combined-loading", combined_loading, 26, 1e-4)
design("column", column, 3.2, norm.sf(3.5))
design("beam-deflection", beam, 225, 1e-3)
design("pressure-vessel", vessel, 8, 1e-6)
report("fatigue", fatigue())
report("tolerance-stack", [linear(room, 0.05, 0.04, 0.2 / 3, 0.04) for room in (0.35, 0.3)])
report("hanger", hanger())
report("same-safety-factor", [linear(100, 200 * cov, 300 * cov) for cov in (0.05, 0.1, 0.2)])
report("overlap", [linear(200, 30, 30)])
report("  area of the overlap", [2 * norm.sf(100 / 30)])
report("tails", tails())
report("fosm", corroded_rod())
report("  by FOSM", corroded_rod_by_fosm())
report("form", [stats.ncx2.sf(16, 2, 1 / 16)])
report("  by FORM", [linear(75, 20)])
