//! Draws a scene on any plotters back end.

use plotters::backend::{DrawingBackend, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontDesc, FontFamily, FontStyle, FontTransform, RGBAColor};

use super::chart::{Chart, Point};
use super::item::{Align, Item};
use super::palette::{Ink, Palette};
use super::scene::Scene;
use super::text::{self, SUBSCRIPT_SIZE};
use super::typeset::{SUBSCRIPT, runs};

/// Back-end units to a pixel. plotters takes whole coordinates, which would make curves wobble, so a
/// scene is drawn this many times too large and the back end scales it down.
pub const FINENESS: f64 = 8.0;

/// The size of the text in an exported chart, in pixels.
pub const EXPORT_EM: f64 = 12.0;

/// How far the middle of a subscript is below that of its line, in ems.
const SUBSCRIPT_DROP: f64 = 0.3;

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
                    pieces(text, *align, scene.em).into_iter().try_for_each(|piece| {
                        let [along, down] = piece.offset;
                        let (offset, turn) = match align {
                            Align::Upwards => ([down, -along], FontTransform::Rotate270),
                            Align::Start | Align::Middle | Align::End => ([along, down], FontTransform::None),
                        };
                        let font = FontDesc::new(FONT, fine(piece.size) * font_scale, FontStyle::Normal)
                            .transform(turn);
                        let style = font.color(&colour).pos(Pos::new(piece.anchor, VPos::Center));
                        backend.draw_text(piece.text, &style, place(&[at[0] + offset[0], at[1] + offset[1]]))
                    })
                }
            };
            drawn.is_ok()
        })
}

/// A stretch of a text in one size. Its anchor is `offset` from the text's point: along the line, and down from it.
struct Piece<'a> {
    text: &'a str,
    size: f64,
    offset: Point,
    anchor: HPos,
}

/// Widths are only estimated, so a subscript is anchored to the end of the text before it.
fn pieces(whole: &str, align: Align, em: f64) -> Vec<Piece<'_>> {
    let (anchor, before) = match align {
        Align::Start => (HPos::Left, 0.0),
        Align::Middle | Align::Upwards => (HPos::Center, 0.5),
        Align::End => (HPos::Right, 1.0),
    };
    if !whole.contains(SUBSCRIPT) {
        return vec![Piece { text: whole, size: em, offset: [0.0; 2], anchor }];
    }
    let (mut pieces, mut along) = (Vec::new(), -before * text::width(whole, em));
    let mut runs = runs(whole).peekable();
    while let Some((run, is_lowered)) = runs.next() {
        let (size, down) = if is_lowered { (SUBSCRIPT_SIZE * em, SUBSCRIPT_DROP * em) } else { (em, 0.0) };
        // SVG drops a space at the start of a text.
        let (text, end) = (run.trim_start(), along + text::width(run, size));
        let (x, anchor) = if is_lowered || runs.peek().is_none() {
            (end - text::width(text, size), HPos::Left)
        } else {
            (end, HPos::Right)
        };
        pieces.extend((!text.is_empty()).then_some(Piece { text, size, offset: [x, down], anchor }));
        along = end;
    }
    pieces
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
