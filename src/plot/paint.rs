//! Draws a scene on any plotters back end.

use plotters::backend::{DrawingBackend, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontDesc, FontFamily, FontStyle, FontTransform, RGBAColor};

use super::chart::{Chart, Point};
use super::item::{Align, Item};
use super::palette::{Ink, Palette};
use super::scene::Scene;

/// Back-end units to a pixel. plotters takes whole coordinates, which would make curves wobble, so a
/// scene is drawn this many times too large and the back end scales it down.
pub const FINENESS: f64 = 8.0;

/// The size of the text in an exported chart, in pixels.
pub const EXPORT_EM: f64 = 12.0;

/// The same as `--sans` in style/base.css.
const FONT: FontFamily = FontFamily::Name(
    "-apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, 'Noto Sans', 'Liberation Sans', sans-serif",
);

/// Draws at [`FINENESS`] units to a pixel, with the text `font_scale` times its size. False if the back
/// end refused something.
pub fn paint(backend: &mut impl DrawingBackend, scene: &Scene, palette: &Palette, font_scale: f64) -> bool {
    let fine = |length: f64| (length * FINENESS).round();
    let place = |point: &Point| (fine(point[0]) as i32, fine(point[1]) as i32);
    let colour = |ink: Ink, opacity: f64| {
        let [red, green, blue] = palette.rgb(ink);
        RGBAColor(red, green, blue, opacity)
    };
    let paper = colour(Ink::Paper, 1.0).filled();
    backend.draw_rect((0, 0), place(&scene.size), &paper, true).is_ok()
        && scene.items.iter().all(|(item, ink, opacity)| {
            let colour = colour(*ink, *opacity);
            let drawn = match item {
                Item::Stroke { points, width } => {
                    backend.draw_path(points.iter().map(place), &colour.stroke_width(fine(*width) as u32))
                }
                Item::Polygon(points) => backend.fill_polygon(points.iter().map(place), &colour.filled()),
                Item::Disc { at, radius } => {
                    backend.draw_circle(place(at), fine(*radius) as u32, &colour.filled(), true)
                }
                Item::Text { text, at, align } => {
                    let (along, turn) = match align {
                        Align::Start => (HPos::Left, FontTransform::None),
                        Align::Middle => (HPos::Center, FontTransform::None),
                        Align::End => (HPos::Right, FontTransform::None),
                        Align::Upwards => (HPos::Center, FontTransform::Rotate270),
                    };
                    let font =
                        FontDesc::new(FONT, fine(scene.em) * font_scale, FontStyle::Normal).transform(turn);
                    backend.draw_text(
                        text,
                        &font.color(&colour).pos(Pos::new(along, VPos::Center)),
                        place(at),
                    )
                }
            };
            drawn.is_ok()
        })
}

/// The chart as an SVG document of `size` pixels, in the light palette.
pub fn svg(chart: &Chart, size: [f64; 2]) -> String {
    // This back end divides font sizes by 1.24.
    const FONT_SCALE: f64 = 1.24;
    let scene = Scene::new(chart, size, EXPORT_EM);
    let [width, height] = scene.size;
    let mut drawing = String::new();
    let fine_size = ((width * FINENESS) as u32, (height * FINENESS) as u32);
    paint(&mut SVGBackend::with_string(&mut drawing, fine_size), &scene, &Palette::LIGHT, FONT_SCALE);
    // The back end's own opening tag would show the drawing at its fine size.
    let body = drawing.split_once('>').map_or("", |(_, body)| body);
    let escape = |text: &str| text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let document = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {} {}\" \
         role=\"img\" stroke-linejoin=\"round\">\n<title>{}</title>\n<desc>{}</desc>{body}",
        fine_size.0,
        fine_size.1,
        escape(&chart.title),
        escape(&chart.summary),
    );
    // XML has no way to write these.
    document.replace(|c: char| (c < ' ' && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}
