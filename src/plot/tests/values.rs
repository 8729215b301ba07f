//! The numbers that the charts draw, against closed forms and tests/reference/gallery.py.

use super::{example, labels, mark};
use crate::model::{ModeId, Model};
use crate::plot::chart::{Chart, Point, Shape};
use crate::plot::convergence::{self, Run};
use crate::plot::density::Densities;
use crate::plot::design::{DesignAnswer, DesignRequest};
use crate::plot::geometry::encloses;
use crate::plot::item::project;
use crate::plot::plane::{Plane, View};
use crate::plot::{Scene, contour, diagram, importance, read, step};
use crate::solve::{self, DensityTable, Method, crude_point, weighted_values};
use crate::testing::assert_close;

fn area(polygon: &[Point]) -> f64 {
    let next = polygon.iter().cycle().skip(1);
    polygon.iter().zip(next).map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>().abs() / 2.0
}

fn densities(model: &Model, log: bool) -> Chart {
    let result = solve::instant(model).modes.swap_remove(0.into());
    Densities::of(&model.problem, 0.into()).unwrap().chart(result.as_ref().map(|mode| &mode.estimate), log)
}

/// The read-out at `x` on the first panel.
fn read_at(chart: &Chart, x: f64) -> Vec<String> {
    let scene = Scene::new(chart, [600.0, 400.0], 12.0);
    let panel = &chart.panels[0];
    read(chart, &scene, project(panel, &scene.areas[0], [x, panel.y.value(0.5)])).unwrap().lines
}

#[test]
fn the_overlap_is_not_pf_but_the_margins_tail_is() {
    let model = example("overlap");
    assert!(Densities::of_formulas(&model.problem, 0.into()).is_some());
    let chart = densities(&model, false);
    assert_eq!(labels(&chart), ["pf = 1.21×10⁻⁶"]);
    let tail = mark(&chart, "Failure");
    assert_eq!(tail.name, "Failure (enlarged to be seen)");
    assert!(chart.summary.contains("about 8.6×10⁻⁴") && chart.summary.ends_with("multiplied by 20,000."));
    assert_close(area(&tail.points), 20_000.0 * 1.214234e-6, 0.03, "the magnified tail");
    assert_close(area(&mark(&densities(&model, true), "Failure").points), 1.214234e-6, 0.03, "the tail");
    // 1/(30·√(2π)) at the mean, and that times exp(−(200/30)²/2) for the strength.
    assert_eq!(
        read_at(&densities(&model, true), 300.0),
        ["Stress and strength: 300 MPa", "Stress S: 0.013 1/MPa", "Strength R: 3×10⁻¹² 1/MPa"]
    );
}

#[test]
fn a_fixed_stress_is_a_vertical_line_and_the_tail_below_it_is_pf() {
    let chart = densities(&example("shear-joint"), false);
    let marks = &chart.panels[0].marks;
    let line = marks.iter().find(|mark| mark.shape == Shape::Line && mark.points.len() == 2).unwrap();
    line.points.iter().for_each(|point| assert_close(point[0], 50.92958, 1e-6, "the stress"));
    assert_eq!(labels(&chart), ["pf", "pf = 3.01×10⁻⁵"]);
}

#[test]
fn sampled_densities_hold_far_into_the_failing_tail() {
    // The difference of two Gumbel variables of one scale is logistic. Here pf is 1.5e-8.
    let model =
        Model::of("S ~ Gumbel(location=2, scale=1)\nR ~ Gumbel(location=20, scale=1)\nfail when S > R");
    let problem = &model.problem;
    assert!(Densities::of_formulas(problem, 0.into()).is_none());
    let points = solve::design_points(problem, 0.into()).unwrap();
    let margin = DensityTable::of_samples(
        weighted_values(problem, &[problem.modes[ModeId::from(0)].margin], &points, 1).swap_remove(0),
        1.0,
    );
    for x in [-3.0, 0.0, 5.0, 12.0, 17.0, 18.0, 20.0, 22.0] {
        assert_close(margin.density(x), 0.25 / f64::cosh((x - 18.0) / 2.0).powi(2), 0.12, "the density");
    }
    assert_close(margin.area(), 1.0, 0.02, "the total");
}

#[test]
fn the_failure_area_shows_where_the_design_point_stands_for_little_of_it() {
    let chart = densities(&example("form"), true);
    // The curve ends where the samples do, so some of the area is beyond it.
    assert_close(area(&mark(&chart, "Failure").points), 4.233096e-4, 0.4, "the tail");
}

#[test]
fn a_value_with_a_probability_of_its_own_is_a_line() {
    let model = Model::of("X ~ Normal(0, 1)\nR ~ Normal(4, 0.5)\nfail when max(X, 0) > R");
    let stress = model.problem.modes[ModeId::from(0)].sides.as_ref().unwrap().stress;
    let table =
        DensityTable::of_samples(weighted_values(&model.problem, &[stress], &[], 1).swap_remove(0), 1.0);
    assert_eq!(table.atoms, [0.0]);
    assert_close(table.density(1.0), 0.2419707, 0.05, "the density");
}

#[test]
fn undefined_cases_are_said_to_be_missing_from_the_failure_area() {
    let model = Model::of("X ~ Normal(1, 1)\nY ~ Normal(0, 0.1)\nfail when sqrt(X) + Y < 0");
    let chart = Densities::of(&model.problem, 0.into())
        .unwrap()
        .chart(Some(&solve::crude_estimate(1630, 10_000)), false);
    // Φ(−1) of the cases.
    assert!(chart.summary.contains("undefined in about 0.16 of cases"), "{}", chart.summary);
    assert!(labels(&chart)[0].ends_with("with undefined cases"));
}

#[test]
fn a_general_limit_state_and_a_combined_one_have_only_a_margin() {
    for condition in ["g < 0", "x > 3 or y > 3", "x > 1 and y > 1"] {
        let model =
            Model::of(&format!("x ~ Normal(0, 1)\ny ~ Normal(0, 1)\ng = 3 - x * y\nfail when {condition}"));
        let chart = densities(&model, false);
        assert_eq!(chart.panels.len(), 1);
        assert!(mark(&chart, "Failure").points.iter().all(|point| point[0] <= 0.0));
    }
}

#[test]
fn no_failures_draw_an_upper_bound_and_never_zero() {
    let model = example("lap-joint");
    let exact = solve::instant(&model).modes.swap_remove(1.into()).unwrap().estimate;
    let trace = [100_000, 1_000_000, 10_000_000].map(|samples| crude_point(0, samples));
    let chart = convergence::chart(&Run {
        method: Method::Mcs,
        subject: "",
        trace: &trace,
        planned: 0,
        reference: Some(&exact),
    });
    assert_eq!(labels(&chart), ["No failures: pf < 3×10⁻⁷", "Exact, far below: 4.26×10⁻⁴⁸"]);
    assert_eq!(read_at(&chart, 1e6)[1..], ["95% interval: 0 to 3×10⁻⁶", "Upper bound: 3×10⁻⁶"]);
}

#[test]
fn the_design_curve_meets_the_target_at_the_answer() {
    let model = example("shaft");
    let design = solve::instant(&model).report.unwrap().design.unwrap().unwrap();
    let found = Some(DesignAnswer::of(&model.problem, &design));
    let constant = model.problem.goal.as_ref().unwrap().constant;
    let chart = DesignRequest { constant, method: Method::Auto, found }.chart(&model, &mut |_| {}).unwrap();
    assert_eq!(labels(&chart), ["Answer: d = 1.659 in", "Now: 1.7 in"]);
    assert_eq!(read_at(&chart, 1.6588368)[2..], ["Bending at the second load: 1×10⁻⁴", "Target: 1×10⁻⁴"]);
    assert_eq!(read_at(&chart, 1.557631)[1], "Bending at the first load: 1×10⁻⁴");
}

#[test]
fn importance_bars_are_shares_of_the_variance_largest_first() {
    let model = Model::of("S ~ Normal(300, 30)\nR ~ Normal(500, 40)\nU ~ Normal(1, 1)\nfail when S > R");
    let chart = importance::chart(&model.problem, 0.into(), &solve::sensitivity(&model, 0.into()).unwrap());
    assert_eq!(labels(&chart), ["64%", "36%"]);
    let scene = Scene::new(&chart, [400.0, 200.0], 12.0);
    let press = |from, direction| step(&chart, &scene, from, direction);
    let top = press(press(None, [0.0, -1.0]), [0.0, -1.0]);
    assert_eq!(read(&chart, &scene, top.unwrap()).unwrap().lines, ["R: 64%. Acts as a resistance"]);
    let bottom = press(press(top, [0.0, 1.0]), [0.0, 1.0]);
    assert_eq!(read(&chart, &scene, bottom.unwrap()).unwrap().lines, ["S: 36%. Acts as a load"]);
}

#[test]
fn outlines_keep_holes_and_islands() {
    let ring_and_island = |[x, y]: Point| (1.0..2.0).contains(&x.hypot(y)) || (x - 3.0).hypot(y - 3.0) < 0.5;
    let outlines = contour::outlines([-4.0; 2], [4.0; 2], 80, &ring_and_island);
    assert_eq!(outlines.len(), 3);
    let polygon = contour::polygon(&outlines);
    assert_close(area(&polygon), 3.25 * std::f64::consts::PI, 2e-3, "the area");
    assert_eq!(
        [[0.1, 0.2], [1.5, 0.2], [3.0, 3.1], [2.2, 2.3]].map(|at| encloses(&polygon, at)),
        [false, true, true, false]
    );
}

#[test]
fn the_plane_parts_safe_from_failed_samples_and_ends_its_search_at_the_design_point() {
    let model = Model::of(
        "S ~ Gumbel(mean=30, sd=4) kN\nR ~ Lognormal(mean=60, sd=6) kN\ncorrelation(S, R) = -0.4\nfail when S > R",
    );
    for standard in [false, true] {
        let plane = Plane::of(&model.problem, View { mode: 0.into(), variables: None, standard }).unwrap();
        let chart = plane.chart(None);
        let panel = &chart.panels[0];
        let in_view = |at: &&Point| {
            [panel.x.share(at[0]), panel.y.share(at[1])].iter().all(|share| (0.0..1.0).contains(share))
        };
        let inside = |chart: &Chart, name| {
            let region = &mark(chart, "Failure region").points;
            mark(chart, name).points.iter().filter(in_view).filter(|at| encloses(region, **at)).count()
        };
        assert_eq!(inside(&chart, "Safe"), 0);
        assert!(inside(&chart, "Extra samples") > 50);
        let weaker = Model::of(&model.text.replace("mean=60", "mean=38"));
        let common = Plane::of(&weaker.problem, View { mode: 0.into(), variables: None, standard })
            .unwrap()
            .chart(None);
        let failed = mark(&common, "Failed")
            .points
            .iter()
            .filter(|at| encloses(&mark(&common, "Failure region").points, **at));
        assert!(failed.count() > 50 && inside(&common, "Safe") == 0);
        let [x, y] = mark(&chart, "Design point").points[0];
        let (end, beta) = *plane.search.last().unwrap();
        assert_close(end[0], x, 1e-3, "the search's end");
        if standard {
            assert_close(x.hypot(y), beta, 1e-4, "beta")
        } else {
            assert_close(x, y, 1e-4, "S = R")
        }
    }
}

#[test]
fn shear_jumps_upright_and_the_moment_peaks_under_the_second_load() {
    let charts = diagram::charts(&example("shaft"));
    let shear = &mark(&charts[0], "Mean").points;
    let jumps: Vec<_> = shear.windows(2).filter(|pair| (pair[0][1] - pair[1][1]).abs() > 1.0).collect();
    assert_eq!(jumps.len(), 2);
    for (jump, (place, load)) in jumps.iter().zip([(20.0, 450.0), (40.0, 700.0)]) {
        jump.iter().for_each(|end| assert_close(end[0], place, 1e-4, "the jump's place"));
        assert_close(jump[0][1] - jump[1][1], load, 1e-9, "the jump's height");
    }
    // F_A = (45·P1 + 25·P2)/65 = 580.8 lb, with an sd of 39.6 lb.
    assert_eq!(read_at(&charts[0], 10.0), ["x: 10 in", "Mean: 581 lb", "95% of cases: 503 to 658 lb"]);
    assert!(charts[1].summary.contains("at 40 in: 14,200 lb"), "{}", charts[1].summary);
}

#[test]
fn a_diagram_with_no_formula_for_its_scatter_is_sampled() {
    let chart = diagram::charts(&example("beam-deflection")).swap_remove(0);
    let sag = mark(&chart, "Mean").points.iter().fold(0.0, |lowest, point| point[1].min(lowest));
    // For a lognormal E, the mean of 1/E is (1 + cov²)/mean.
    assert_close(
        sag,
        -5.0 * 1.5 * 4000_f64.powi(4) * 1.0225 / (384.0 * 11e3 * 75.0 * 225_f64.powi(3) / 12.0),
        0.01,
        "the sag",
    );
}

#[test]
fn a_deflection_is_not_called_a_stress() {
    let chart = Densities::of(&example("beam-deflection").problem, 0.into()).unwrap().chart(None, false);
    assert_eq!(chart.panels[0].x.title(), "δ and L/300 (mm)");
    assert!(!format!("{} {}", chart.title, chart.summary).to_lowercase().contains("stress"));
}

#[test]
fn the_design_axis_reaches_a_mode_that_is_far_safer_than_another() {
    let model = example("bell-crank");
    for constant in model.problem.constants.keys() {
        let request = DesignRequest { constant, method: Method::Auto, found: None };
        let chart = request.chart(&model, &mut |_| {}).unwrap();
        // The pf of the rod as the sheet is written, from tests/reference/gallery.py.
        assert!(chart.panels[0].y.low < 0.001992);
    }
}

#[test]
fn the_planes_extra_samples_are_not_drawn_as_failures() {
    let view = View { mode: 0.into(), variables: None, standard: false };
    let plane = Plane::of(&example("overlap").problem, view).unwrap();
    assert!(plane.caption.starts_with("Of 1000 samples, 0 failed."));
    let count = |name| mark(&plane.chart(None), name).points.len();
    assert_eq!([count("Safe"), count("Failed"), count("Extra samples")], [1000, 0, 300]);
}
