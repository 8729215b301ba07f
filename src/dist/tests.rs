//! One conformance suite for all families. The reference values are mpmath's.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;

use super::error::ParameterError;
use super::{Distribution, Family, Parameter, binomial, normal};
use crate::testing::{assert_close, seeded};

const TABLE: &str = include_str!("../../tests/reference/distributions.txt");

/// From a line such as `Normal mean=1 sd=2`.
fn read(case: &str) -> Result<Distribution, ParameterError> {
    let mut words = case.split(' ');
    let family = Family::from_name(words.next().unwrap()).unwrap();
    let pairs = words.map(|pair| pair.split_once('=').unwrap());
    let parameters: Vec<_> =
        pairs.map(|(name, value)| (Parameter::from_name(name).unwrap(), value.parse().unwrap())).collect();
    Distribution::new(family, &parameters)
}

impl Distribution {
    pub fn of(case: &str) -> Self {
        read(case).unwrap_or_else(|error| panic!("{case}: {error}"))
    }

    /// The family's first case in the reference table.
    pub fn example(family: Family) -> Self {
        let example = cases().map(|case| case.1).find(|distribution| distribution.family() == family);
        example.unwrap_or_else(|| panic!("{family:?} has no case in tests/reference/distributions.py"))
    }
}

fn cases() -> impl Iterator<Item = (&'static str, Distribution, Vec<Vec<f64>>)> {
    TABLE.split("\n\n").map(|block| {
        let (case, rows) = block.split_once('\n').unwrap();
        let rows = rows.lines().map(|row| row.split(' ').map(|x| x.parse().unwrap()).collect());
        (case, Distribution::of(case), rows.collect())
    })
}

/// With an absolute tolerance, for errors that are measured in `z` or in standard deviations.
#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64, what: &str) {
    assert!(
        found == expected || (found - expected).abs() <= tolerance,
        "{what}: {found:e}, not {expected:e}"
    );
}

#[test]
fn the_table_covers_every_form_of_every_family() {
    for family in Family::ALL {
        for form in family.forms() {
            let covered = cases().any(|(case, distribution, rows)| {
                // Only a row of six has the density and both tails.
                let has_tail = |sign: f64| rows.iter().any(|row| row.len() == 6 && sign * row[0] > 3.0);
                distribution.family() == family
                    && has_tail(-1.0)
                    && has_tail(1.0)
                    && form.iter().all(|p| case.replace("cov=", "sd=").contains(&format!(" {}=", p.name())))
            });
            assert!(covered, "{family:?} {form:?} has no case in tests/reference/distributions.py");
        }
    }
}

#[test]
fn every_name_and_alias_finds_its_own_family_or_parameter() {
    for family in Family::ALL {
        for name in family.names() {
            assert_eq!(Family::from_name(&name.to_lowercase()), Some(family));
        }
    }
    for parameter in Parameter::ALL {
        assert_eq!(Parameter::from_name(&parameter.name().to_uppercase()), Some(parameter));
    }
    assert_eq!(
        ["N", "Fréchet", "M"].map(Family::from_name),
        [Some(Family::Normal), Some(Family::Frechet), None]
    );
}

#[test]
fn moments_match_the_reference() {
    for (case, distribution, rows) in cases() {
        let (mean, sd) = (rows[0][0], rows[0][1]);
        assert_near(
            distribution.mean(),
            mean,
            1e-10 * mean.abs().max(sd.min(1e3 * (1.0 + mean.abs()))),
            case,
        );
        assert_close(distribution.sd(), sd, 1e-9, case);
    }
}

#[test]
fn both_tails_match_the_reference() {
    for (case, d, rows) in cases() {
        for row in &rows[1..] {
            let (z, x, slope) = (row[0], row[1], row[2]);
            let what = |name: &str| format!("{case}: {name} at z = {z}");
            // An error of 1e-10 in z, or a few roundings of x.
            let in_x = 1e-10 * slope + 8.0 * f64::EPSILON * x.abs();
            assert_near(d.at_normal(z), x, in_x, &what("at_normal"));
            let inverse = if z < 0.0 { d.quantile(normal::cdf(z)) } else { d.isf(normal::sf(z)) };
            assert_near(inverse, x, in_x, &what("quantile"));
            assert_close(d.slope(z), slope, 1e-8, &what("slope"));
            if let [pdf, cdf, sf] = row[3..] {
                let in_z = in_x / slope;
                assert_near(d.to_normal(x), z, in_z, &what("to_normal"));
                for (name, found, expected) in
                    [("pdf", d.pdf(x), pdf), ("cdf", d.cdf(x), cdf), ("sf", d.sf(x), sf)]
                {
                    assert_close(found, expected, (1.0 + z.abs()) * in_z, &what(name));
                }
            }
        }
    }
}

fn assert_sane(d: &Distribution, step: f64, case: &str) {
    let [low, high] = d.support().ends();
    let mut before = low;
    for z in (0..).map(|i| f64::from(i) * step - 38.0).take_while(|&z| z <= 38.0) {
        let x = d.at_normal(z);
        let rounding = if x.is_finite() { 1e-13 * x.abs() } else { 0.0 };
        assert!(x >= low && x <= high && x + rounding >= before, "{case}: {before:e} then {x:e} at z = {z}");
        assert!(d.slope(z) >= 0.0 && d.pdf(x) >= 0.0, "{case}: slope or density at z = {z}");
        assert_near(d.cdf(x) + d.sf(x), 1.0, 1e-12, case);
        before = x;
    }
    assert_eq!([d.quantile(0.0), d.isf(1.0), d.quantile(1.0), d.isf(0.0)], [low, low, high, high], "{case}");
    assert_eq!([d.cdf(low), d.sf(high), d.pdf(f64::INFINITY), d.pdf(f64::NEG_INFINITY)], [0.0; 4], "{case}");
    let nan = f64::NAN;
    let undefined = [d.pdf(nan), d.cdf(nan), d.sf(nan), d.quantile(nan), d.at_normal(nan), d.to_normal(nan)];
    assert!(undefined.iter().all(|x| x.is_nan()), "{case}: {undefined:?}");
}

#[test]
fn quantiles_are_monotone_and_inside_the_support_out_to_38_sd() {
    cases().for_each(|(case, distribution, _)| assert_sane(&distribution, 0.05, case));
}

/// Any form of any family, with some of its optional parameters, and values both ordinary and extreme.
fn any_parameters() -> impl Strategy<Value = (Family, Vec<(Parameter, f64)>)> {
    const VALUES: &[f64] =
        &[f64::NAN, f64::INFINITY, -1e300, -2.0, 0.0, 1e-300, 1e-11, 1e-3, 0.3, 1.0, 2.5, 40.0, 1e12, 1e300];
    select(Family::ALL.to_vec()).prop_flat_map(|family| {
        let optional = family.optional().iter().map(|&name| prop::option::weighted(1.0 / 3.0, Just(name)));
        let values = prop::collection::vec(select(VALUES), Parameter::ALL.len());
        (select(family.forms()), optional.collect::<Vec<_>>(), values).prop_map(
            move |(form, optional, values)| {
                (family, form.iter().copied().chain(optional.into_iter().flatten()).zip(values).collect())
            },
        )
    })
}

#[test]
fn any_parameters_give_an_error_or_a_sane_distribution() {
    let valid = Cell::new(0);
    proptest!(seeded(20_000), |((family, parameters) in any_parameters())| {
        if let Ok(distribution) = Distribution::new(family, &parameters) {
            let case = format!("{family:?} {parameters:?}");
            assert_sane(&distribution, 1.9, &case);
            assert!(!distribution.mean().is_nan() && distribution.sd() >= 0.0, "{case}: moments");
            valid.set(valid.get() + 1);
        }
    });
    assert!(valid.get() > 2000, "{valid:?}");
}

#[test]
fn with_moments_has_those_moments() {
    for (case, distribution, _) in cases().filter(|case| case.1.sd().is_finite()) {
        let (mean, sd) = (distribution.mean() + 0.01 * distribution.sd(), 1.02 * distribution.sd());
        let moved = distribution.with_moments(mean, sd).unwrap();
        // Integrated afresh, since a shifted variable only remembers what it was asked for.
        let grid = moved.normal_grid(0.02);
        let moment =
            |n| grid.iter().map(|&(z, x)| 0.02 * normal::pdf(z) * ((x - mean) / sd).powi(n)).sum::<f64>();
        assert_near(moment(1), 0.0, 1e-5, case);
        assert_near(moment(2), 1.0, 1e-5, case);
    }
    let weibull = Distribution::of("Weibull shape=2 scale=10 location=3").with_moments(20.0, 2.0).unwrap();
    assert_eq!(weibull.support().low, 3.0);
}

#[test]
fn a_limit_outside_the_support_truncates_nothing() {
    assert!(Distribution::of("Lognormal mean=3 sd=1 min=0").as_lognormal().is_some());
    assert_eq!(Distribution::of("Normal mean=3 sd=1 min=0").as_normal(), None);
}

#[test]
fn bad_parameters_are_explained() {
    for (case, parameter, words) in [
        ("Normal mean=1 sd=-2", "sd", "must be positive, and here it is negative"),
        ("Normal mean=0 cov=0.1", "cov", "Give `sd` instead"),
        ("Normal mean=1 sd=2 cov=0.1", "cov", "not both"),
        ("Normal mean=1 mean=2", "mean", "given twice"),
        ("Normal mean=1", "", "`sd` is missing"),
        ("Normal mean=NaN sd=1", "mean", "not a finite number"),
        ("Normal mean=1 sd=1 min=3 max=2", "max", "above `min`"),
        ("Normal mean=300 sd=30 min=3e8", "min", "cuts off all"),
        ("Lognormal mean=3 sd=1 max=-1", "max", "cuts off all"),
        ("Lognormal mean=-3 sd=1", "mean", "never negative"),
        ("Lognormal log_mean=120 log_sd=30", "log_sd", "logarithm"),
        ("Weibull mean=3 scale=1", "scale", "`mean=, sd=` or `shape=, scale=`"),
        ("Weibull rate=3", "rate", "There is no `rate`"),
        ("Gamma mean=3 sd=1 location=4", "mean", "above `location`"),
        ("Gamma mean=3 cov=1e-9", "cov", "too small"),
        ("Gamma mean=3 sd=3e6", "sd", "too large"),
        ("Triangular min=0 mode=3 max=2", "mode", "between `min` and `max`"),
        ("Beta mean=0.5 sd=0.6 min=0 max=1", "sd", "scatter this much"),
        ("Beta mean=2 sd=0.1 min=0 max=1", "mean", "between `min` and `max`"),
        ("Weibull shape=1e13 scale=1", "shape", "between 0.001 and 1e12."),
        ("Weibull shape=2 scale=0", "scale", "`scale` must be positive, and here it is zero"),
        ("Weibull shape=2", "", "`scale` is missing"),
        ("Normal mean=1e200 sd=1", "", "too large or too small"),
        ("Normal mean=1 sd=1e-20", "", "lost in rounding"),
    ] {
        let error = read(case).unwrap_err();
        assert_eq!(error.parameter(), Parameter::from_name(parameter), "{case}");
        assert!(error.to_string().contains(words), "{case}: {error}");
    }
}

#[test]
fn the_normal_tail_has_full_precision_down_to_1e_minus_300() {
    for (z, q) in [
        (-3.0, 0.9986501019683699),
        (0.001, 0.49960105778608893),
        (1.5, 0.06680720126885807),
        (3.9, 4.8096344017602736e-05),
        (8.3, 5.205569744890254e-17),
        (20.0, 2.7536241186062337e-89),
        (29.9, 9.838968332390558e-197),
        (33.3, 1.93050550592784e-243),
        (37.0, 5.725571222524577e-300),
    ] {
        assert_close(normal::sf(z), q, 4e-15, "sf");
        assert_near(normal::isf(q), z, 2e-14, "isf");
    }
    for (z, ln_q) in [
        (-9.0, -1.1285884059538405e-19),
        (38.0, -726.5572160188201),
        (45.0, -1017.2260942419524),
        (1e3, -500007.82669481216),
    ] {
        assert_close(normal::ln_sf(z), ln_q, 4e-15, "ln_sf");
        assert_close(normal::isf_ln(ln_q), z, 4e-15, "isf_ln");
    }
    assert_eq!(
        [normal::isf(0.0), normal::isf(0.5), normal::isf(1.0)],
        [f64::INFINITY, 0.0, f64::NEG_INFINITY]
    );
}

#[test]
fn clopper_pearson_matches_scipy() {
    for (failures, samples, low, high) in [
        (1, 10, 0.0025285785444617848, 0.4450161170281953),
        (9, 10, 0.5549838829718047, 0.9974714214555382),
        (3, 10_000_000, 6.186721656250593e-08, 8.767270541303176e-07),
        (891, 10_000_000, 8.334510065583258e-05, 9.514754505802194e-05),
        (1, 100_000_000_000, 2.531780798428667e-13, 5.5716433908115407e-11),
        (12_345_678, 100_000_000_000, 0.000123387927607709, 0.00012352566133100592),
        (50_000_000_000, 100_000_000_000, 0.4999969010198385, 0.5000030989801615),
        (0, 10, 0.0, 1.0 - 0.025_f64.powf(0.1)),
        (10, 10, 0.025_f64.powf(0.1), 1.0),
    ] {
        let found = binomial::interval(failures, samples);
        assert_close(found[0], low, 1e-10, "lower limit");
        assert_close(found[1], high, 1e-10, "upper limit");
    }
    assert_close(binomial::upper_bound(100_000_000_000), 20.0_f64.ln() / 1e11, 1e-10, "rule of three");
}
