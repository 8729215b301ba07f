//! A chart on a canvas: sharp at any pixel ratio, with a read-out by pointer or keyboard.

use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlCanvasElement, KeyboardEvent, PointerEvent, ResizeObserver};

use super::canvas;
use crate::app::state::State;
use crate::plot::{self, Chart, Palette, Readout, Scene};

/// `chart` is None while there is nothing to draw yet, and `pending` while it is of an earlier sheet.
/// Its size comes from the style sheet, by `class`.
#[component]
pub fn ChartView(chart: Memo<Option<Chart>>, pending: Signal<bool>, class: &'static str) -> impl IntoView {
    let state = State::get();
    let element = NodeRef::<html::Canvas>::new();
    let frame = watch_frame(element);
    let scene = Memo::new(move |_| {
        let Frame { size, em, .. } = frame.get()?;
        Some(Scene::new(chart.read().as_ref()?, size, em))
    });
    canvas::register(chart, scene, pending);
    // Drawing text makes the browser lay the page out, so it waits until the frame's other changes are in.
    let is_due = StoredValue::new(false);
    let draw = move || {
        is_due.try_update_value(|is_due| *is_due = false)?;
        let palette = if state.dark.get_untracked() { &Palette::DARK } else { &Palette::LIGHT };
        let (element, frame) = (element.get_untracked()?, frame.get_untracked()?);
        match &*scene.read_untracked() {
            Some(scene) => canvas::draw(&element, scene, palette, frame.ratio),
            None => {
                element.set_width(0);
                None
            }
        }
    };
    Effect::new(move || {
        state.dark.track();
        // Reading a memo, unlike tracking it, brings it up to date.
        drop((frame.read(), scene.read()));
        if !std::mem::replace(&mut *is_due.write_value(), true) {
            request_animation_frame(move || _ = draw());
        }
    });

    let place = RwSignal::new(None::<[f64; 2]>);
    let by_keyboard = RwSignal::new(false);
    let readout = Memo::new(move |_| {
        let place = place.get()?;
        plot::read(chart.read().as_ref()?, scene.read().as_ref()?, place)
    });
    let point = move |event: PointerEvent| {
        by_keyboard.set(false);
        place.set(Some([event.offset_x(), event.offset_y()].map(f64::from)));
    };
    let on_key = move |event: KeyboardEvent| {
        let direction = match event.key().as_str() {
            "ArrowLeft" => [-1.0, 0.0],
            "ArrowRight" => [1.0, 0.0],
            "ArrowUp" => [0.0, -1.0],
            "ArrowDown" => [0.0, 1.0],
            "Escape" => return place.set(None),
            _ => return,
        };
        event.prevent_default();
        by_keyboard.set(true);
        if let (Some(chart), Some(scene)) = (&*chart.read_untracked(), &*scene.read_untracked()) {
            place.set(plot::step(chart, scene, place.get_untracked(), direction));
        }
    };
    let description = move || {
        chart.read().as_ref().map_or("A chart that is being drawn".into(), |chart| {
            format!("{}. {}", chart.title, chart.summary)
        })
    };
    let spoken = move || Some(readout.get().filter(|_| by_keyboard.get())?.lines.join(". "));

    view! {
        <div
            class=format!("chart {class}")
            class:stale=state.broken
            class:pending=pending
            class:blank=move || chart.read().is_none()
        >
            <canvas
                node_ref=element
                role="img"
                tabindex="0"
                aria-label=description
                on:pointerdown=point
                on:pointermove=point
                // Lifting a finger also fires this event, but the read-out should stay.
                on:pointerleave=move |event| {
                    if event.pointer_type() != "touch" {
                        place.set(None);
                    }
                }
                on:pointercancel=move |_| place.set(None)
                on:blur=move |_| place.set(None)
                on:keydown=on_key
            ></canvas>
            {move || Some(tip(readout.get()?, frame.get()?.size[0]))}
            <span class="visually-hidden" aria-live="polite">{spoken}</span>
        </div>
    }
}

/// The cursor, and the words beside it on the side that has more room.
fn tip(Readout { cursor, lines }: Readout, width: f64) -> impl IntoView {
    let pixels = |length: f64| format!("{}px", length.round() as i32);
    let x = cursor.centre()[0];
    view! {
        <div
            class="chart-cursor"
            style:left=pixels(cursor.left)
            style:top=pixels(cursor.top)
            style:width=pixels(cursor.width())
            style:height=pixels(cursor.height())
        ></div>
        <div class="chart-tip-rail" class:flipped={x > width / 2.0} style:top=pixels(cursor.top) aria-hidden="true">
            <span style:flex-basis=pixels(x.min(width - x) + 10.0)></span>
            <div class="chart-tip">{lines.join("\n")}</div>
        </div>
    }
}

/// A canvas's size and font size in CSS pixels, and the device's pixel ratio.
#[derive(Clone, Copy, PartialEq)]
struct Frame {
    size: [f64; 2],
    em: f64,
    ratio: f64,
}

fn measure(element: &HtmlCanvasElement) -> Option<Frame> {
    let style = window().get_computed_style(element).ok()??;
    let em = js_sys::parse_float(&style.get_property_value("font-size").ok()?);
    let bounds = element.get_bounding_client_rect();
    let size = [bounds.width(), bounds.height()];
    (size[0] > 0.0 && em > 0.0).then(|| Frame { size, em, ratio: window().device_pixel_ratio() })
}

/// Follows a canvas's size, and the pixel ratio as the window is zoomed or moved to another screen.
/// None while it is hidden.
fn watch_frame(element: NodeRef<html::Canvas>) -> Memo<Option<Frame>> {
    let measured = RwSignal::new(None);
    let frame = Memo::new(move |_| measured.get());
    let ratio = Memo::new(move |_| frame.get().map_or(1.0, |frame: Frame| frame.ratio));
    Effect::new(move |_: Option<Option<SizeObserver>>| {
        let element = element.get()?;
        let target = element.clone();
        let changed = Closure::<dyn Fn()>::new(move || {
            measured.try_set(measure(&target));
        });
        let query = format!("(resolution: {}dppx)", crate::units::plain(ratio.get(), 17));
        let screen = window().match_media(&query).ok()??;
        screen.set_onchange(Some(changed.as_ref().unchecked_ref()));
        let observer = ResizeObserver::new(changed.as_ref().unchecked_ref()).ok()?;
        observer.observe(&element);
        Some(SizeObserver { observer, screen, _changed: changed })
    });
    frame
}

/// Dropping this disconnects the observers.
struct SizeObserver {
    observer: ResizeObserver,
    screen: web_sys::MediaQueryList,
    _changed: Closure<dyn Fn()>,
}

impl Drop for SizeObserver {
    fn drop(&mut self) {
        self.observer.disconnect();
        self.screen.set_onchange(None);
    }
}
