//! Axes and layout: nothing clipped, colliding or undefined, whatever the data and the size.

use super::example;
use crate::gallery::EXAMPLES;
use crate::model::Model;
use crate::plot::axis::Axis;
use crate::plot::chart::Chart;
use crate::plot::convergence::{self, Run};
use crate::plot::density::Densities;
use crate::plot::design::{DesignAnswer, DesignRequest};
use crate::plot::geometry::{Rect, dashes};
use crate::plot::item::{Align, Item};
use crate::plot::plane::{Plane, View};
use crate::plot::{Scene, diagram, importance, read, svg, text};
use crate::solve::{self, Method, crude_point};

fn tick_labels(axis: &Axis, length: f64) -> String {
    axis.ticks(length, &|_| 50.0).into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
}

#[test]
fn ticks_are_round_and_thin_out_on_a_short_axis() {
    let axis = Axis::linear("", "", &[-0.13, 0.47], 0.0);
    assert_eq!(tick_labels(&axis, 400.0), "−0.1 0 0.1 0.2 0.3 0.4");
    assert_eq!(tick_labels(&axis, 200.0), "0 0.2 0.4");
    assert_eq!(tick_labels(&Axis::linear("", "", &[1000.001, 1000.003], 0.0), 100.0), "1000.002");
    assert_eq!(tick_labels(&Axis::log("", "", &[1e-7, 1.0], 0.0), 200.0), "10⁻⁶ 10⁻⁴ 10⁻² 1");
    assert_eq!(tick_labels(&Axis::log("", "", &[1e-4, 1e-3], 0.0), 200.0), "10⁻⁴ 2×10⁻⁴ 5×10⁻⁴ 10⁻³");
    assert_eq!(tick_labels(&Axis::log("", "", &[0.965, 0.995], 0.0), 200.0), "0.97 0.98 0.99");
}

#[test]
fn no_values_make_an_empty_or_undefined_range() {
    let awkward =
        [0.0, -3.0, 5e-324, 1e-300, 1.0, 1.0 + f64::EPSILON, 9e299, f64::MAX, f64::INFINITY, f64::NAN];
    for values in awkward.iter().flat_map(|&a| awkward.map(|b| vec![a, b])).chain([Vec::new()]) {
        for axis in [Axis::linear("", "", &values, 0.1), Axis::log("", "", &values, 0.1)] {
            assert!(axis.low < axis.high && (axis.high - axis.low).is_finite(), "{values:?}: {axis:?}");
            assert!((1..=13).contains(&axis.ticks(600.0, &|_| 50.0).len()), "{values:?}: {axis:?}");
        }
    }
}

#[test]
fn dashes_carry_on_around_corners() {
    let expected = [vec![[0.0, 0.0], [2.0, 0.0], [2.0, 1.0]], vec![[2.0, 3.0], [2.0, 6.0]]];
    assert_eq!(dashes(&[[0.0, 0.0], [2.0, 0.0], [2.0, 8.0]], 3.0), expected);
}

/// Every kind of chart that the page can show of a sheet.
fn charts_of(model: &Model) -> Vec<Chart> {
    let problem = &model.problem;
    let instant = solve::instant(model);
    let mut charts = diagram::charts(model);
    for (mode, result) in instant.modes.iter_enumerated() {
        let reference = result.as_ref().map(|result| &result.estimate);
        let densities = Densities::of(problem, mode).unwrap();
        charts.extend([false, true].map(|log| densities.chart(reference, log)));
        let pf = reference.map_or(1e-4, |estimate| estimate.pf);
        let trace = [100, 3000, 200_000, 10_000_000]
            .map(|samples| crude_point((pf * samples as f64) as u64, samples));
        for trace in [&trace[..0], &trace[..1], &trace] {
            charts.push(convergence::chart(&Run {
                method: Method::Mcs,
                subject: "",
                trace,
                planned: 10_000_000,
                reference,
            }));
        }
        charts.extend(solve::sensitivity(model, mode).map(|found| importance::chart(problem, mode, &found)));
        for standard in [false, true] {
            charts.extend(
                Plane::of(problem, View { mode, variables: None, standard })
                    .map(|plane| plane.chart(Some(0))),
            );
        }
    }
    let found = instant.report.and_then(|report| Some(DesignAnswer::of(problem, &report.design?.ok()?)));
    let constant = problem.goal.as_ref().map_or(0.into(), |goal| goal.constant);
    charts.extend(DesignRequest { constant, method: Method::Form, found }.chart(model, &mut |_| {}));
    charts
}

fn assert_tidy(chart: &Chart, size: [f64; 2]) {
    let scene = Scene::new(chart, size, 12.0);
    let canvas = Rect { left: 0.0, top: 0.0, right: size[0], bottom: size[1] }.grown(0.01);
    let mut texts: Vec<(&str, Rect)> = Vec::new();
    for (item, ..) in &scene.items {
        let points = match item {
            Item::Stroke { points, .. } | Item::Polygon(points) => points.clone(),
            Item::Disc { at, .. } => vec![*at],
            Item::Text { text, at: [x, y], align } => {
                let width = text::width(text, scene.em);
                let place = match align {
                    Align::Start => Rect::around([x + width / 2.0, *y], width, scene.em),
                    Align::Middle => Rect::around([*x, *y], width, scene.em),
                    Align::End => Rect::around([x - width / 2.0, *y], width, scene.em),
                    Align::Upwards => Rect::around([*x, *y], scene.em, width),
                };
                let hit = texts.iter().find(|other| other.1.overlaps(&place));
                assert!(hit.is_none(), "{} at {size:?}: {text} collides with {hit:?}", chart.title);
                // That is how a NaN prints, but one label says the word on purpose.
                assert!(
                    !text.contains("undefined") || text.ends_with("undefined cases"),
                    "{}: {text}",
                    chart.title
                );
                texts.push((text, place));
                place.corners()
            }
        };
        assert!(
            points.iter().all(|point| canvas.contains(*point)),
            "{} at {size:?}: {item:?} is clipped",
            chart.title
        );
    }
    for area in &scene.areas {
        assert!(area.height() > 60.0 && area.width() > 100.0, "{} at {size:?}: {area:?}", chart.title);
        assert!(!read(chart, &scene, area.centre()).unwrap().lines.is_empty());
    }
}

fn assert_all_tidy(model: &Model) -> Vec<Chart> {
    let charts = charts_of(model);
    for chart in &charts {
        assert!(!chart.summary.is_empty());
        [[310.0, 360.0], [420.0, 360.0], [900.0, 500.0]]
            .into_iter()
            .for_each(|size| assert_tidy(chart, size));
    }
    charts
}

#[test]
fn every_chart_of_every_example_is_tidy_on_a_phone_and_a_desktop() {
    for example in EXAMPLES {
        for chart in assert_all_tidy(&Model::of(example.text)) {
            for (item, ..) in Scene::new(&chart, [310.0, 360.0], 12.0).items {
                assert!(
                    !matches!(&item, Item::Text { text, .. } if text.contains('…')),
                    "{}: {item:?} is cut short",
                    example.id
                );
            }
        }
    }
}

#[test]
fn awkward_sheets_are_drawn_tidily_too() {
    let long = "a_name_that_goes_on_and_on_and_on_and_on_and_on_and_on_and_on";
    for sheet in [
        "a = 1\nfail when a > 2",
        "a = 0\nx ~ Normal(0, 1)\nfail when a * x > 0",
        "x ~ Normal(0, 1)\ny ~ Normal(0, 1)\nc = 1\nfail when c + x^2 + y^2 < 0",
        "x ~ Normal(0, 1)\ny ~ Normal(0, 1)\nc = 1\nfail when c + x^2 + y^2 > 0",
        "x ~ Normal(0, 1)\ny ~ Normal(0, 1)\nfail when sqrt(-1 - x^2) > y",
        "S ~ Normal(1, 1e-9)\nR ~ Normal(1e9, 1)\nfail when S > R",
        "S ~ Normal(1e-90, 1e-91)\nR ~ Normal(2e-90, 1e-91)\nfail when S > R",
        "S ~ Frechet(shape=0.7, scale=1)\nR ~ Gamma(shape=0.2, scale=1e6)\nfail when S > R",
        "S ~ Uniform(0, 1)\nR ~ Uniform(2, 3)\nk = 1\nfail when k * S > R",
        "S ~ Normal(3, 1)\nR ~ Normal(7, 1)\nfail when floor(S) > floor(R)",
        "S ~ Normal(3, 1)\nx = 1\ny = S / x + ln(x + 0.5)\nplot y over x between -1 and 1\nfail when y > 9",
        &format!("{long} ~ Normal(3, 1) kN\nR ~ Normal(7, 1) kN\nfail \"{long}\" when {long} > R"),
    ] {
        assert_all_tidy(&Model::of(sheet));
    }
}

#[test]
fn an_svg_has_its_size_and_keeps_the_sheets_words_as_text() {
    let mut chart = diagram::charts(&example("shaft")).swap_remove(0);
    chart.title = "<script>&\u{1}".into();
    chart.panels[0].x.quantity = "</text><a>".into();
    let document = svg(&chart, [640.0, 300.0]);
    assert!(document.starts_with(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"640\" height=\"300\" viewBox=\"0 0 5120 2400\""
    ));
    assert!(
        document.contains("<title>&lt;script&gt;&amp; </title>")
            && document.contains("&lt;/text&gt;&lt;a&gt; (in)")
    );
    assert!(document.contains("<polyline") && document.trim_end().ends_with("</svg>"));
}
