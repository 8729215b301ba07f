//! The densities without their axes, small enough to stay in view on a phone.

use leptos::prelude::*;

use super::densities::ModeDensities;
use crate::app::state::State;
use crate::plot::{Chart, Palette};

#[component]
pub fn SmallDensities() -> impl IntoView {
    let (state, densities) = (State::get(), ModeDensities::shared());
    let curves = move || {
        let palette = if state.dark.get() { &Palette::DARK } else { &Palette::LIGHT };
        densities.chart(false).map(|chart| markup(&chart, palette)).unwrap_or_default()
    };
    let caption = move || {
        let model = state.model.get()?;
        let mode = model.problem.modes.get(state.mode.get())?;
        let legend = if mode.sides.as_ref().is_some_and(|sides| !sides.general) {
            view! { <span class="c0">"stress"</span> <span class="c1">"strength"</span> }.into_any()
        } else {
            view! { <span class="c2">"margin"</span> }.into_any()
        };
        Some(
            view! { {legend} {(model.problem.modes.len() > 1).then(|| view! { <span>{mode.name.clone()}</span> })} },
        )
    };
    view! {
        <div class="small-densities" class:stale=state.broken hidden=move || state.modes.read().is_empty()>
            <div class:pending=densities.sampled.pending aria-hidden="true" inner_html=curves />
            <p>{caption}</p>
        </div>
    }
}

/// The chart's first panel as SVG, which stretches to any size. It holds numbers only, and no text of the sheet.
fn markup(chart: &Chart, palette: &Palette) -> String {
    /// The side of the SVG's square, in whole steps finer than a phone's pixels.
    const STEPS: f64 = 2000.0;
    let Some(panel) = chart.panels.first() else { return String::new() };
    let step = |value: f64, from: f64, to: f64| (STEPS * (value - from) / (to - from)) as i32;
    let mut svg = format!(r#"<svg viewBox="0 0 {0} {0}" preserveAspectRatio="none">"#, STEPS as i32);
    for mark in &panel.marks {
        let points = mark.points.iter().filter(|[x, y]| (x + y).is_finite()).map(|&[x, y]| {
            format!("{},{} ", step(x, panel.x.low, panel.x.high), step(y, panel.y.high, panel.y.low))
        });
        let (points, [red, green, blue]) = (points.collect::<String>(), palette.rgb(mark.ink));
        svg += &format!(r#"<polyline color="rgb({red} {green} {blue})" points="{points}"/>"#);
    }
    svg + "</svg>"
}
