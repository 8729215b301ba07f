//! Adaptive quadrature by the 4-point Lobatto rule and its 7-point Kronrod extension.
//!
//! Both rules use a panel's ends, so a step in a monotonic factor cannot hide between the nodes. The panel
//! with the largest error is halved until the total is small enough.
//!
//! W. Gander and W. Gautschi (2000), "Adaptive quadrature — revisited", BIT 40(1), 84–101.

/// Points are `(x, f(x))`.
struct Panel {
    ends: [(f64, f64); 2],
    middle: (f64, f64),
    value: f64,
    /// The difference between the two rules.
    error: f64,
}

/// Bounds the work, to about 15,000 evaluations, where noise keeps the tolerance out of reach. The error
/// estimate then says so.
const MAX_PANELS: usize = 1500;

impl Panel {
    /// On `[−1, 1]`, Lobatto's nodes are `±1` and `±1/√5`. Kronrod's extension adds `±√(2/3)` and 0.
    fn new(a: (f64, f64), b: (f64, f64), f: &mut dyn FnMut(f64) -> f64) -> Self {
        let (centre, half) = (0.5 * (a.0 + b.0), 0.5 * (b.0 - a.0));
        let mut pair = |node: f64| f(centre - node * half) + f(centre + node * half);
        let (outer, inner) = (pair((2.0_f64 / 3.0).sqrt()), pair(0.2_f64.sqrt()));
        let middle = f(centre);
        let lobatto = half / 6.0 * (a.1 + b.1 + 5.0 * inner);
        let value = half / 1470.0 * (77.0 * (a.1 + b.1) + 432.0 * outer + 625.0 * inner + 672.0 * middle);
        Self { ends: [a, b], middle: (centre, middle), value, error: (value - lobatto).abs() }
    }
}

/// The integral over the panels between `breaks`, and an estimate of its absolute error. `tolerance` is
/// relative to the integral.
pub fn integrate(breaks: &[f64], tolerance: f64, f: &mut dyn FnMut(f64) -> f64) -> (f64, f64) {
    let ends: Vec<(f64, f64)> = breaks.iter().map(|&x| (x, f(x))).collect();
    let mut panels: Vec<Panel> = ends.windows(2).map(|ends| Panel::new(ends[0], ends[1], f)).collect();
    loop {
        let (value, error) = panels.iter().fold((0.0, 0.0), |sum, p| (sum.0 + p.value, sum.1 + p.error));
        let worst = (0..panels.len()).max_by(|&a, &b| panels[a].error.total_cmp(&panels[b].error));
        match worst {
            Some(worst) if error > tolerance * f64::abs(value) && panels.len() < MAX_PANELS => {
                let Panel { ends: [a, b], middle, .. } = panels.swap_remove(worst);
                panels.extend([Panel::new(a, middle, f), Panel::new(middle, b, f)]);
            }
            _ => return (value, error),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn one_panel_is_exact_up_to_degree_nine_and_its_check_up_to_degree_five() {
        for degree in 0..=9 {
            let (value, error) = integrate(&[1.0, 3.0], f64::INFINITY, &mut |x| x.powi(degree));
            assert_close(value, (3.0_f64.powi(degree + 1) - 1.0) / f64::from(degree + 1), 1e-14, "xⁿ");
            assert_eq!(error < 1e-14 * value, degree <= 5, "degree {degree}");
        }
    }

    #[test]
    fn integrals_match_their_closed_forms_within_the_estimated_error() {
        let check = |what: &str, breaks: &[f64], f: fn(f64) -> f64, exact: f64| {
            let (value, error) = integrate(breaks, 1e-10, &mut { f });
            assert_close(value, exact, 1e-10, what);
            assert!((value - exact).abs() <= error && error <= 1e-10 * exact.abs(), "{what}: {error:e}");
        };
        check("a sine", &[0.0, PI], libm::sin, 2.0);
        check("backwards", &[PI, 0.0], libm::sin, -2.0);
        check("a bell", &[-10.0, 0.0, 1.0, 10.0], |x| libm::exp(-x * x), PI.sqrt());
        check("a far tail", &[500.0, 600.0], |x| libm::exp(-x), libm::exp(-500.0));
        check("an infinite slope", &[0.0, 1.0], f64::sqrt, 2.0 / 3.0);
        check("a kink", &[0.0, 1.0], |x| (x - 0.3).abs(), 0.29);
    }

    #[test]
    fn a_step_beside_an_end_is_found() {
        let (value, _) = integrate(&[0.0, 1.0], 1e-10, &mut |x| f64::from(x < 1e-9));
        assert_close(value, 1e-9, 1e-9, "the step's area");
    }

    #[test]
    fn a_tolerance_that_is_out_of_reach_shows_in_the_error() {
        let mut calls = 0;
        let (value, error) = integrate(&[0.0, 1.0], 1e-10, &mut |x| {
            calls += 1;
            1.0 + libm::sin(1e9 * x)
        });
        assert!(error > 1e-3 * value && calls <= 10 * MAX_PANELS, "{error:e} after {calls} calls");
    }

    #[test]
    fn no_panel_gives_zero_and_an_undefined_integrand_gives_nan() {
        assert_eq!(integrate(&[1.0], 1e-10, &mut |_| 1.0), (0.0, 0.0));
        assert!(integrate(&[-1.0, 1.0], 1e-10, &mut f64::sqrt).0.is_nan());
    }
}
