"""Writes distributions.txt, the conformance suite's reference values. Needs mpmath and SciPy.

Each case is a line with the family and its parameters, a line with its mean and sd, and a line for each z:
z, the quantile x rounded to a double, dx/dz, and the density, cdf and sf at that double.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import mpmath as mp
from scipy import special

mp.mp.dps = 150
Real = mp.mpf
Function = Callable[[Real], Real]
Given = dict[str, Real]
# The families whose min and max are parameters. For the others they truncate.
BOUNDED = ("Uniform", "Triangular", "Beta")
ZS = [-12, -6, -3.5, -0.3, 0.7, 4.5, 12]
CASES = """
Normal mean=350 sd=30
Normal mean=-2e-9 cov=0.1
Normal mean=30 sd=7.5 min=0 max=150
Normal mean=0 sd=1 min=30
Normal mean=5e8 sd=1e7 min=1e8 max=2e8
Normal mean=0 sd=1 min=0 max=1e-7
Tolerance nominal=0.025 plus_minus=0.0003
Tolerance nominal=0 plus_minus=3 min=-3 max=3
Lognormal mean=1.2e8 sd=1.2e7
Lognormal mean=1 cov=1e-6
Lognormal log_mean=-20 log_sd=2.5
Lognormal log_mean=0 log_sd=1.5 min=2
Gumbel mean=-1 cov=0.1
Gumbel location=1500 scale=350
Gumbel location=1013 scale=558 min=0
GumbelMin mean=4e8 sd=2e7
GumbelMin location=0 scale=1e-12 max=-4e-11
Weibull shape=38 scale=5e8
Weibull shape=0.4 scale=3
Weibull mean=400 cov=0.08
Weibull mean=400 sd=0.01
Weibull mean=400 sd=150 location=300
Weibull shape=2.5 scale=10 max=4
Frechet shape=5 scale=1e4
Frechet shape=1.5 scale=2 location=-1
Frechet mean=10 sd=4
Frechet mean=10 cov=0.001
Frechet shape=0.8 scale=1 max=1e3
Frechet shape=3 scale=1 min=2
Gamma shape=4 scale=2.5e-12
Gamma shape=0.2 scale=1e9
Gamma mean=60 cov=0.05 location=10
Gamma shape=1001 scale=1
Gamma mean=2e11 cov=0.002
Gamma shape=3 scale=2 min=100 max=140
Exponential rate=2e-6
Exponential mean=7 location=5
Exponential mean=1 max=0.5
Rayleigh mean=2
Rayleigh scale=3e-5 min=1e-5
Uniform min=0 max=8e7
Uniform mean=-5 sd=2
Uniform min=-3e-5 max=0
Triangular min=-2 mode=-0.5 max=0
Beta alpha=3 beta=0.8 min=-40 max=0
Triangular min=0 mode=2 max=10
Triangular min=0 mode=0 max=1e-3
Triangular min=-4 mode=6 max=6
Beta alpha=2 beta=5 min=0 max=1e-6
Beta alpha=0.4 beta=0.6 min=0 max=1
Beta alpha=3 beta=20000 min=0 max=1
Beta mean=250 sd=2 min=100 max=600
"""


@dataclass
class Law:
    """A distribution on its standard scale, with the location and scale that place it."""

    pdf: Function
    cdf: Function
    ppf: Function
    mean: Real
    variance: Real
    location: Real = 0
    scale: Real = 1

    def placed(self, given: Given, origin: Real | None = None) -> "Law":
        """Sets the location and scale, from the mean (and sd) if they are given."""
        if "mean" not in given:
            self.location, self.scale = given.get("location", 0), given["scale"]
        elif origin is None:
            self.scale = given["sd"] / mp.sqrt(self.variance)
            self.location = given["mean"] - self.scale * self.mean
        else:
            self.location, self.scale = origin, (given["mean"] - origin) / self.mean
        return self


def probit(p: Real) -> Real:
    """The standard normal quantile."""
    if p > 1 - p:
        return -probit(1 - p)
    return mp.findroot(lambda z: mp.log(mp.ncdf(z) / p), special.ndtri_exp(float(mp.log(p))), tol=1e-130)


def newton(pdf: Function, cdf: Function, p: Real, y: Real) -> Real:
    """Polishes a quantile from a double-precision start."""
    for _ in range(4):
        y -= (cdf(y) - p) / pdf(y)
    return y


def series(ratio: Callable[[int], Real]) -> Real:
    """1 + r0 + r0*r1 + ..., to the working precision."""
    total, term, n = Real(1), Real(1), 0
    while term > total * mp.eps:
        term *= ratio(n)
        total, n = total + term, n + 1
    return total


def power(k: Real) -> Law:
    """Weibull, or Frechet for a negative k."""
    first, second = (mp.gamma(1 + n / k) if 1 + n / k > 0 else mp.inf for n in (1, 2))
    return Law(
        lambda y: abs(k) * y ** (k - 1) * mp.exp(-(y**k)),
        lambda y: -mp.expm1(-(y**k)) if k > 0 else mp.exp(-(y**k)),
        lambda p: (-mp.log(1 - p if k > 0 else p)) ** (1 / k),
        first,
        second - first**2 if mp.isfinite(second) else mp.inf,
    )


def gamma(k: Real) -> Law:
    """The gamma distribution."""

    def pdf(y: Real) -> Real:
        return mp.exp((k - 1) * mp.log(y) - y - mp.loggamma(k))

    def cdf(y: Real) -> Real:
        return pdf(y) * y / k * series(lambda n: y / (k + n + 1))

    def ppf(p: Real) -> Real:
        inverse, tail = (special.gammaincinv, p) if p < 1 - p else (special.gammainccinv, 1 - p)
        return newton(pdf, cdf, p, Real(inverse(float(k), float(tail))))

    return Law(pdf, cdf, ppf, k, k)


def beta(a: Real, b: Real) -> Law:
    """The beta distribution."""

    def pdf(y: Real) -> Real:
        return y ** (a - 1) * (1 - y) ** (b - 1) / mp.beta(a, b)

    def cdf(y: Real) -> Real:
        if y > 1 - y:
            return 1 - beta(b, a).cdf(1 - y)
        return pdf(y) * y * (1 - y) / a * series(lambda n: (a + b + n) * y / (a + n + 1))

    def ppf(p: Real) -> Real:
        if p < 1 - p:
            return newton(pdf, cdf, p, Real(special.betaincinv(float(a), float(b), float(p))))
        return newton(pdf, cdf, p, 1 - Real(special.betaincinv(float(b), float(a), float(1 - p))))

    return Law(pdf, cdf, ppf, a / (a + b), a * b / (a + b) ** 2 / (a + b + 1))


def gumbel(sign: int) -> Law:
    """Of the largest value, or for a negative sign the smallest."""
    return Law(
        lambda y: mp.exp(-sign * y - mp.exp(-sign * y)),
        lambda y: mp.exp(-mp.exp(-y)) if sign > 0 else -mp.expm1(-mp.exp(y)),
        lambda p: -sign * mp.log(-mp.log(p if sign > 0 else 1 - p)),
        sign * mp.euler,
        mp.pi**2 / 6,
    )


def lognormal(s: Real) -> Law:
    """With a median of 1."""
    return Law(
        lambda y: mp.npdf(mp.log(y) / s) / (s * y),
        lambda y: mp.ncdf(mp.log(y) / s),
        lambda p: mp.exp(s * probit(p)),
        mp.exp(s * s / 2),
        mp.exp(s * s) * mp.expm1(s * s),
    )


def triangular(c: Real) -> Law:
    """With its mode at c."""
    return Law(
        lambda y: 2 * y / c if y < c else 2 * (1 - y) / (1 - c),
        lambda y: y * y / c if y < c else 1 - (1 - y) ** 2 / (1 - c),
        lambda p: mp.sqrt(p * c) if p < c else 1 - mp.sqrt((1 - p) * (1 - c)),
        (1 + c) / 3,
        (1 - c + c * c) / 18,
    )


def between(law: Law, g: Given) -> Law:
    """Places a law that runs from 0 to 1 between min and max."""
    return law.placed({"location": g["min"], "scale": g["max"] - g["min"]})


def above_location(law: Law, g: Given) -> Law:
    """Places a law that starts at 0."""
    return law.placed(g, g.get("location", 0))


def cov(g: Given) -> Real:
    """The coefficient of variation, with the mean measured from the location."""
    return g["sd"] / (g["mean"] - g.get("location", 0))


def beta_shapes(g: Given) -> tuple[Real, Real]:
    """As given, or from the moments."""
    if "mean" not in g:
        return g["alpha"], g["beta"]
    width = g["max"] - g["min"]
    m = (g["mean"] - g["min"]) / width
    total = m * (1 - m) / (g["sd"] / width) ** 2 - 1
    return m * total, (1 - m) * total


def power_shape(sign: int, g: Given) -> Real:
    """The k of `power`: as given, or from the moments."""
    if "shape" in g:
        return sign * g["shape"]

    def miss(s: Real) -> Real:
        return mp.sqrt(power(sign / s).variance) / power(sign / s).mean - cov(g)

    return sign / mp.findroot(miss, (cov(g) / 2, cov(g) * 0.6), tol=1e-80)


def parent(family: str, g: Given) -> Law:
    """A member of a family, before any truncation."""
    match family:
        case "Normal":
            return Law(mp.npdf, mp.ncdf, probit, 0, 1).placed(g)
        case "Tolerance":
            return parent("Normal", {"mean": g["nominal"], "sd": g["plus_minus"] / 3})
        case "Lognormal":
            law = lognormal(g.get("log_sd") or mp.sqrt(mp.log1p(cov(g) ** 2)))
            return above_location(law, {"scale": mp.exp(g.get("log_mean", 0)), **g})
        case "Gumbel":
            return gumbel(1).placed(g)
        case "GumbelMin":
            return gumbel(-1).placed(g)
        case "Weibull":
            return above_location(power(power_shape(1, g)), g)
        case "Frechet":
            return above_location(power(power_shape(-1, g)), g)
        case "Gamma":
            return above_location(gamma(g.get("shape") or cov(g) ** -2), g)
        case "Exponential":
            return above_location(power(Real(1)), {"scale": 1 / g.get("rate", 1), **g})
        case "Rayleigh":
            return above_location(power(Real(2)), {**g, "scale": mp.sqrt(2) * g.get("scale", 1)})
        case "Uniform":
            law = beta(Real(1), Real(1))
            return law.placed(g) if "mean" in g else between(law, g)
        case "Triangular":
            return between(triangular((g["mode"] - g["min"]) / (g["max"] - g["min"])), g)
        case "Beta":
            return between(beta(*beta_shapes(g)), g)
    raise ValueError(f"{family} has no reference law")


def truncated(law: Law, low: Real | None, high: Real | None) -> Law:
    """The law between two standardised limits, with its moments by quadrature of the density."""
    below, above = (0 if low is None else law.cdf(low)), (1 if high is None else law.cdf(high))
    mass = above - below
    cut = Law(
        lambda y: law.pdf(y) / mass,
        lambda y: (law.cdf(y) - below) / mass,
        lambda p: law.ppf(below + p * mass),
        0,
        0,
        law.location,
        law.scale,
    )
    knots = [cut.ppf(mp.ncdf(z)) for z in range(-18, 19)]
    with mp.workdps(30):
        cut.mean = mp.quad(lambda y: y * cut.pdf(y), knots)
        cut.variance = mp.quad(lambda y: (y - cut.mean) ** 2 * cut.pdf(y), knots)
    return cut


def rows(case: str) -> list[str]:
    """The lines for one case."""
    family, *pairs = case.split()
    given = {name: Real(float(value)) for name, value in (pair.split("=") for pair in pairs)}
    if "cov" in given:
        given["sd"] = given["cov"] * abs(given["mean"])
    law = parent(family, given)
    if family not in BOUNDED:
        limits = [(given[end] - law.location) / law.scale if end in given else None for end in ("min", "max")]
        if limits != [None, None]:
            law = truncated(law, *limits)

    def line(*values: Real) -> str:
        return " ".join(f"{float(value):.13g}" for value in values)

    lines = [case, line(law.location + law.scale * law.mean, law.scale * mp.sqrt(law.variance))]
    for z in ZS:
        y = law.ppf(mp.ncdf(z))
        x = float(law.location + law.scale * y)
        rounded = (x - law.location) / law.scale
        # Where x has rounded to an end of the support, there is nothing to compare but x.
        close = abs(rounded - y) * law.pdf(y) < 1e-3 * mp.ncdf(-abs(z))
        at_x = [law.pdf(rounded) / law.scale, law.cdf(rounded), 1 - law.cdf(rounded)] if close else []
        lines.append(f"{z} {x!r} " + line(law.scale * mp.npdf(z) / law.pdf(y), *at_x))
    return lines


def main() -> None:
    """Writes the table next to this file."""
    blocks = []
    for case in CASES.strip().splitlines():
        # Cuts at 30 sd leave differences of 1e-230.
        with mp.workdps(320 if case.startswith("Normal") else 150):
            blocks.append("\n".join(rows(case)))
    Path(__file__).with_suffix(".txt").write_text("\n\n".join(blocks) + "\n")


if __name__ == "__main__":
    main()
