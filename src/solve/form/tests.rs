//! The search for design points, on limit states whose nearest points are known in closed form.

use proptest::prelude::*;

use super::*;
use crate::numeric::dot;
use crate::solve::fixtures::{event, standard_normals};
use crate::testing::{assert_close, seeded};

#[track_caller]
fn assert_at(u: &[f64], expected: &[f64]) {
    assert_eq!(u.len(), expected.len());
    assert!(distance_squared(u, expected).sqrt() < 1e-5 * norm(expected), "{u:?} is not {expected:?}");
}

/// One local search on the first branch, and what kind of point it ends on.
fn local_search(condition: &str, start: &[f64]) -> (Stationary, Shape) {
    let model = standard_normals(condition);
    let (surfaces, spent) = (surface::all(&event(&model), false), Cell::new(0));
    let point = search::run(&surfaces[0], start, &|_| false, &spent).unwrap();
    let shape = curvature::shape(&surfaces[0], &point, &spent);
    (point, shape)
}

fn points(condition: &str) -> Vec<Point> {
    search(&event(&standard_normals(condition)), 1.0, &[]).points
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_plane_has_one_point_on_its_normal(
        [a, b, c] in [0.1..5.0_f64, -5.0..-0.1_f64, 0.1..5.0_f64],
        beta in prop_oneof![-4.0..-0.5_f64, 0.5..8.0_f64],
    ) {
        let length = norm(&[a, b, c]);
        let points = points(&format!("{a} * x + ({b}) * y + {c} * z > {}", beta * length));
        prop_assert_eq!(points.len(), 1);
        assert_close(points[0].beta, beta, 1e-9, "beta");
        assert_at(&points[0].u, &scaled(&[a, b, c], beta / length));
        assert_at(&points[0].direction, &scaled(&[a, b, c], 1.0 / length));
    }
}

#[test]
fn a_plane_takes_one_step() {
    let (point, _) = local_search("3 * x + 4 * y > 10", &[0.0, 0.0]);
    assert_eq!(point.path.len(), 2);
    assert_at(&point.u, &[1.2, 1.6]);
}

#[test]
fn a_paraboloid_gives_its_vertex_and_curvatures() {
    let model = standard_normals("x > 3 + 0.4 * y^2 / 2 - 0.2 * z^2 / 2");
    let found = search(&event(&model), 1.0, &[]);
    let [point] = &found.points[..] else { panic!("{} points", found.points.len()) };
    assert_at(&point.u, &[3.0, 0.0, 0.0]);
    assert_at(&principal_curvatures(&found.surfaces[point.surface], point).unwrap(), &[-0.2, 0.4]);
}

#[test]
fn the_search_converges_where_plain_hlrf_diverges() {
    // The parabola passes through (1, 3) with slope −1/3. There βκ is about 11, and HL-RF needs it under 1.
    let (point, shape) = local_search("y > 3 - 1 / 72 + 2 * (x - 13 / 12)^2", &[0.0, 0.0]);
    assert_at(&point.u, &[1.0, 3.0]);
    assert!(matches!(shape, Shape::Minimum));
}

#[test]
fn a_kink_has_both_constraints_active() {
    // (3, 4) = 5/3·(1, 0) + 20/3·(1/5, 3/5), and that second normal has length √(2/5).
    let [corner] = &points("x > 3 and x + 3 * y > 15")[..] else { panic!("not one point") };
    assert_at(&corner.u, &[3.0, 4.0]);
    let mut multipliers: Vec<f64> = corner.active.iter().map(|constraint| constraint.1).collect();
    multipliers.sort_by(f64::total_cmp);
    assert_at(&multipliers, &[5.0 / 3.0, 20.0 / 3.0 * 0.4_f64.sqrt()]);
    assert!(corner.on_kink() && corner.inward[0] > 0.0 && dot(&corner.inward, &[1.0, 3.0]) > 0.0);
}

#[test]
fn a_slack_constraint_makes_no_kink() {
    let [point] = &points("x > 3 and y > -1")[..] else { panic!("not one point") };
    assert_at(&point.u, &[3.0, 0.0]);
    assert!(!point.on_kink());
}

#[test]
fn a_saddle_is_left_for_the_minimum_on_each_side() {
    // On the surface the squared distance is x² + 2(3 − x), which is least at x = 1.
    let condition = "x > 3 - y^2 / 2";
    let (vertex, shape) = local_search(condition, &[0.0, 0.0]);
    assert_at(&vertex.u, &[3.0, 0.0]);
    assert!(matches!(shape, Shape::Saddle(direction) if direction[1].abs() > 0.999));
    let mut points = points(condition);
    points.sort_by(|a, b| a.u[1].total_cmp(&b.u[1]));
    assert_eq!(points.len(), 2);
    assert_at(&points[0].u, &[1.0, -2.0]);
    assert_at(&points[1].u, &[1.0, 2.0]);
}

#[test]
fn a_circle_is_flat() {
    let (point, shape) = local_search("x^2 + y^2 > 25", &[0.6, 0.8]);
    assert_at(&point.u, &[3.0, 4.0]);
    assert!(matches!(shape, Shape::Flat));
}

#[test]
fn a_narrow_peak_is_found_without_a_slope() {
    // It fails within 0.01 of (3, 4).
    let [point] = &points("exp(-1e4 * ((x - 3)^2 + (y - 4)^2)) > exp(-1)")[..] else {
        panic!("not one point")
    };
    assert_close(point.beta, 4.99, 1e-6, "beta");
}

#[test]
fn a_margin_that_never_fails_has_no_point() {
    assert!(points("x^2 + y^2 < -1").is_empty());
}
