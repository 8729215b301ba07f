"""Writes fits.json: samples, and SciPy's maximum-likelihood fits to them."""

import json
from pathlib import Path

import numpy as np
from scipy import optimize, stats

FAMILIES = {
    "Normal": stats.norm,
    "Lognormal": stats.lognorm,
    "Weibull": stats.weibull_min,
    "Gumbel": stats.gumbel_r,
    "Gamma": stats.gamma,
}


def simplex(function: object, start: np.ndarray, args: tuple, disp: int) -> np.ndarray:
    """SciPy's default optimiser, run to convergence."""
    return optimize.fmin(
        function, start, args, xtol=1e-12, ftol=1e-14, maxiter=10**4, maxfun=10**4, disp=disp
    )


def fit(name: str, values: np.ndarray) -> dict[str, float]:
    """The fitted moments, the AIC and the Anderson-Darling statistic."""
    family = FAMILIES[name]
    fixed = {} if name in ("Normal", "Gumbel") else {"floc": 0}
    parameters = family.fit(values, optimizer=simplex, **fixed)
    fitted = family(*parameters)
    names = [*(family.shapes or "").split(), "loc", "scale"]
    known = dict(zip(names, parameters, strict=True))
    test = stats.goodness_of_fit(family, values, known_params=known, statistic="ad", n_mc_samples=1)
    aic = 4 - 2 * fitted.logpdf(values).sum()
    return {"mean": fitted.mean(), "sd": fitted.std(), "aic": aic, "anderson_darling": test.statistic}


def main() -> None:
    """Writes the table next to this file."""
    random = np.random.default_rng(7)
    samples = [
        random.normal(350, 14, 12).round(1),
        (500 * random.weibull(25, 40)).round(0),
        random.lognormal(12, 1.1, 30).round(0),
        random.normal(25, 0.02, 20).round(4),
        random.gamma(0.6, 3, 25).round(5),
        random.gumbel(-1, 2, 15).round(2),
    ]
    lines = []
    for values in samples:
        names = FAMILIES if values.min() > 0 else ("Normal", "Gumbel")
        lines.append(
            json.dumps({"values": values.tolist(), "fits": {name: fit(name, values) for name in names}})
        )
    Path(__file__).with_suffix(".json").write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    main()
