//! Adaptive quadrature by the 4-point Lobatto rule and its 7-point Kronrod extension.
//!
//! Both rules use a panel's ends, so a step in a monotonic factor cannot hide between the nodes.

struct Panel {
    ends: [(f64, f64); 2],
    middle: (f64, f64),
    value: f64,
    error: f64,
}

const MOST_PANELS: usize = 1500;

impl Panel {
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

/// The integral over the panels between `breaks`, and an estimate of its absolute error.
pub fn integrate(breaks: &[f64], tolerance: f64, f: &mut dyn FnMut(f64) -> f64) -> (f64, f64) {
    let ends: Vec<(f64, f64)> = breaks.iter().map(|&x| (x, f(x))).collect();
    let mut panels: Vec<Panel> = ends.windows(2).map(|ends| Panel::new(ends[0], ends[1], f)).collect();
    loop {
        let (value, error) = panels.iter().fold((0.0, 0.0), |sum, p| (sum.0 + p.value, sum.1 + p.error));
        let worst = (0..panels.len()).max_by(|&a, &b| panels[a].error.total_cmp(&panels[b].error));
        match worst {
            Some(worst) if error > tolerance * f64::abs(value) && panels.len() < MOST_PANELS => {
                let Panel { ends: [a, b], middle, .. } = panels.swap_remove(worst);
                panels.extend([Panel::new(a, middle, f), Panel::new(middle, b, f)]);
            }
            _ => return (value, error),
        }
    }
}
