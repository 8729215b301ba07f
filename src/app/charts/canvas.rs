//! Drawing on a canvas, and the list of the charts that are on the page, for export and print.

use std::cell::RefCell;
use std::sync::Once;

use leptos::prelude::*;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::app::state::State;
use crate::plot::{self, Chart, FINENESS, Palette, Scene};

/// Draws a scene with `ratio` of the canvas's pixels to each of the scene's.
pub fn draw(canvas: &HtmlCanvasElement, scene: &Scene, palette: &Palette, ratio: f64) -> Option<()> {
    let [width, height] = scene.size.map(|length| (length * ratio).round() as u32);
    // Setting a size, even the same one, makes the browser allocate the canvas again.
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    let scale = ratio / FINENESS;
    context.set_transform(scale, 0.0, 0.0, scale, 0.0, 0.0).ok()?;
    context.set_line_join("round");
    plot::paint(&mut CanvasBackend::with_canvas_object(canvas.clone())?, scene, palette, 1.0).then_some(())
}

/// A new canvas with the chart in the light palette, whatever the page's theme.
pub fn light_canvas(chart: &Chart, size: [f64; 2], ratio: f64) -> HtmlCanvasElement {
    let canvas: HtmlCanvasElement = document().create_element("canvas").unwrap_throw().unchecked_into();
    draw(&canvas, &Scene::new(chart, size, plot::EXPORT_EM), &Palette::LIGHT, ratio);
    canvas
}

/// A chart that is on the page, with its size there in CSS pixels.
pub struct Shown {
    pub chart: Chart,
    pub size: [f64; 2],
}

type Entry = (Memo<Option<Chart>>, Memo<Option<Scene>>, Signal<bool>);

thread_local! {
    static MOUNTED: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

/// Lists a chart for as long as the current component lives.
pub fn register(chart: Memo<Option<Chart>>, scene: Memo<Option<Scene>>, pending: Signal<bool>) {
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| redraw_when_cleared(State::get()));
    MOUNTED.with_borrow_mut(|mounted| mounted.push((chart, scene, pending)));
    on_cleanup(move || MOUNTED.with_borrow_mut(|mounted| mounted.retain(|entry| entry.0 != chart)));
}

/// A canvas comes back blank after the graphics driver is reset. Safari has no event for that, and a phone may
/// clear the canvases of a hidden tab, so the charts are also drawn again when the tab is shown.
fn redraw_when_cleared(state: State) {
    // Every chart is drawn again when it hears of the theme.
    let redraw = Closure::<dyn Fn()>::new(move || state.dark.notify()).into_js_value();
    for event in ["contextrestored", "visibilitychange"] {
        // A canvas's events do not bubble, so they are caught on their way down.
        document().add_event_listener_with_callback_and_bool(event, redraw.unchecked_ref(), true).ok();
    }
}

/// The charts on the page, in the order that they appeared. Out-of-date charts are left out.
pub fn visible() -> Vec<Shown> {
    let shown = |(chart, scene, pending): Entry| {
        let chart = (!pending.get()).then(|| chart.get_untracked())??;
        Some(Shown { chart, size: scene.read_untracked().as_ref()?.size })
    };
    MOUNTED.with_borrow(Vec::clone).into_iter().filter_map(shown).collect()
}
