"""NumPy and OpenTURNS on one thread, each written as a careful user would write it. Prints JSON.

peers.py crude MODEL SECONDS   samples a second and pf of crude Monte Carlo, for each peer
peers.py subset SHEET...       the seconds that OpenTURNS' subset sampling takes for all the sheets
"""

import json
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import openturns as ot

BLOCK = 20_000  # fits the cache
FRAME = [(120, 12)] * 4 + [(50, 10), (40, 8)]
GUMBEL_SCALE = 350 * 6**0.5 / np.pi
GUMBEL_LOCATION = 1500 - np.euler_gamma * GUMBEL_SCALE
FAMILIES = {
    "Normal": ot.Normal,
    "Uniform": ot.Uniform,
    "Exponential": ot.Exponential,
    "Lognormal": lambda mean, sd: ot.LogNormalMuSigma(mean, sd).getDistribution(),
    "Gumbel": lambda mean, sd: ot.GumbelMuSigma(mean, sd).getDistribution(),
}
rng = np.random.Generator(np.random.SFC64())  # NumPy's fastest


def normal(mean: float, sd: float) -> np.ndarray:
    return mean + sd * rng.standard_normal(BLOCK)


def lognormal(mean: float, sd: float) -> np.ndarray:
    variance = np.log1p((sd / mean) ** 2)
    return np.exp(normal(np.log(mean) - variance / 2, variance**0.5))


def lap_joint() -> int:
    f, b, m = normal(4, 0.5), normal(100, 4), normal(50, 5)
    modes = [0.577 * b < 10.185916 * f, b < 6.4 * f, m < 6.4 * f, m < 4.266667 * f]
    for mode in modes:
        np.count_nonzero(mode)
    return np.count_nonzero(modes[0] | modes[1] | modes[2] | modes[3])


def rp8() -> int:
    x = [lognormal(*moments) for moments in FRAME]
    return np.count_nonzero(x[0] + 2 * x[1] + 2 * x[2] + x[3] - 5 * x[4] - 5 * x[5] < 0)


def rp14() -> int:
    x1 = 70 + 10 * rng.random(BLOCK)
    x3 = GUMBEL_LOCATION - GUMBEL_SCALE * np.log(rng.standard_exponential(BLOCK))
    x2, x4, x5 = normal(39, 0.1), normal(400, 0.1), normal(250_000, 35_000)
    return np.count_nonzero(x1 < 32 / np.pi / (x2 * x2 * x2) * np.sqrt((x3 * x4 / 4) ** 2 + x5**2))


def read(sheet: str) -> tuple[ot.Distribution, ot.Function]:
    """Reads only the plain part of the sheet format that the benchmark sheets use."""
    variables = re.findall(r"^(\w+) ~ (\w+)\((.*)\)", sheet, re.MULTILINE)
    marginals = [
        FAMILIES[family](*(float(a.split("=")[-1]) for a in args.split(","))) for _, family, args in variables
    ]
    formula = re.sub(r"\bpi\b", "pi_", re.findall(r"^g = (.*)", sheet, re.MULTILINE)[0])
    return ot.JointDistribution(marginals), ot.SymbolicFunction([name for name, _, _ in variables], [formula])


def openturns(sheet: str) -> Callable[[], int]:
    joint, g = read(sheet)
    return lambda: np.count_nonzero(np.asarray(g(joint.getSample(BLOCK))) < 0)


LAP_JOINT = """
f ~ Normal(4, 0.5)
b ~ Normal(100, 4)
m ~ Normal(50, 5)
g = min(0.577*b - 10.185916*f, b - 6.4*f, m - 6.4*f, m - 4.266667*f)
"""


def throughput(block: Callable[[], int], seconds: float) -> dict[str, float]:
    block()
    blocks, failures, start = 0, 0, time.perf_counter()
    while (elapsed := time.perf_counter() - start) < seconds:
        failures += int(block())
        blocks += 1
    return {"samples": blocks * BLOCK, "seconds": elapsed, "failures": failures}


def crude(model: str, seconds: str) -> dict[str, object]:
    cases = Path(__file__).parent.parent / "tests/cases/benchmark"
    sheet = LAP_JOINT if model == "lap-joint" else (cases / f"{model}.pf").read_text()
    numpy = {"lap-joint": lap_joint, "RP8": rp8, "RP14": rp14}[model]
    return {
        "numpy": throughput(numpy, float(seconds)),
        "openturns": throughput(openturns(sheet), float(seconds)),
        "versions": f"NumPy {np.__version__}, OpenTURNS {ot.__version__}",
    }


def subset(*paths: str) -> dict[str, object]:
    right, start = 0, time.perf_counter()
    for path in paths:
        sheet = Path(path).read_text()
        reference = float(re.findall(r"# expect: system.pf = (\S+)", sheet)[0])
        joint, g = read(sheet)
        event = ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(joint)), ot.Less(), 0.0)
        algorithm = ot.SubsetSampling(event)
        algorithm.setBlockSize(1000)
        algorithm.setMaximumOuterSampling(100)  # 100,000 samples a level
        try:
            algorithm.run()
            right += abs(algorithm.getResult().getProbabilityEstimate() / reference - 1) <= 0.05
        except (RuntimeError, TypeError):  # how OpenTURNS reports a search that failed
            print(f"OpenTURNS gave up on {Path(path).name}", file=sys.stderr)
    return {"seconds": time.perf_counter() - start, "right": int(right)}


ot.Log.Show(ot.Log.NONE)
ot.TBB.SetThreadsNumber(1)
print(json.dumps({"crude": crude, "subset": subset}[sys.argv[1]](*sys.argv[2:])))
