//! A chart laid out at one size: a list of things to draw, in pixels.

use super::axis::{Scale, Tick};
use super::chart::{Chart, Mark, Panel, Point, Shape};
use super::geometry::{Rect, dashes};
use super::item::{Align, Item, project};
use super::palette::Ink;
use super::{labels, text};

/// The most rows that a legend may take from its panel.
const LEGEND_ROWS: usize = 7;
/// The height of a row of the legend, in ems.
const LEGEND_LEADING: f64 = 1.45;
/// Under a panel, in ems: a line of tick labels and a line for the axis's title.
const X_AXIS_HEIGHT: f64 = 3.3;
/// The y axis's labels are cut short at this share of the width, so that long names leave room for the bars.
const WIDEST_Y_LABEL: f64 = 0.3;
/// Lines and dots have their sizes in pixels at this font size, and scale with it.
const BASE_EM: f64 = 12.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub size: [f64; 2],
    /// The font's size, which every other length follows.
    pub em: f64,
    /// Each with its colour and opacity, from back to front.
    pub items: Vec<(Item, Ink, f64)>,
    /// Each panel's plotting area.
    pub areas: Vec<Rect>,
}

/// The middle of a pixel, where a thin line is sharp.
fn snap(position: f64) -> f64 {
    position.floor() + 0.5
}

impl Scene {
    /// Lays a chart out on `size` pixels, with text `em` pixels high.
    pub fn new(chart: &Chart, size: [f64; 2], em: f64) -> Self {
        let em = em.clamp(6.0, 64.0);
        let [width, height] = [size[0].max(12.0 * em), size[1].max(6.0 * em)];
        let mut scene = Self { size: [width, height], em, items: Vec::new(), areas: Vec::new() };
        let legends: Vec<_> = chart.panels.iter().map(|panel| legend(panel, width - em, em)).collect();
        let above = |rows: usize| (rows as f64 * LEGEND_LEADING + 0.8) * em;
        let below = X_AXIS_HEIGHT * em;
        let fixed: f64 = legends.iter().map(|rows| above(rows.len()) + below).sum();
        let tall = ((height - fixed) / chart.panels.len() as f64).max(em);
        let y_ticks: Vec<_> = chart.panels.iter().map(|panel| panel.y.ticks(tall, &|_| 2.0 * em)).collect();
        // The panels share their left edge.
        let widest = y_ticks.iter().flatten().map(|tick| text::width(&tick.label, em)).fold(0.0, f64::max);
        let titled = chart.panels.iter().any(|panel| !panel.y.quantity.is_empty());
        let left = widest.min(WIDEST_Y_LABEL * width) + if titled { 2.4 * em } else { em };

        let mut top = 0.0;
        for ((panel, rows), y_ticks) in chart.panels.iter().zip(&legends).zip(y_ticks) {
            scene.legend(rows, top);
            top += above(rows.len());
            let mut area = Rect { left, top, right: width - em, bottom: top + tall };
            let mut y_ticks = y_ticks;
            if panel.square {
                let side = tall.min(area.width());
                area = Rect::around([area.centre()[0], top + side / 2.0], side, side);
                y_ticks = panel.y.ticks(side, &|label| text::width(label, em).max(1.5 * em) + 1.5 * em);
            }
            area = Rect {
                left: snap(area.left),
                top: snap(top),
                right: snap(area.right),
                bottom: snap(area.bottom),
            };
            scene.axes(panel, &area, &y_ticks, left);
            let first_mark = scene.items.len();
            for mark in &panel.marks {
                let points = mark.points.iter().map(|&point| project(panel, &area, point)).collect();
                scene.mark(mark, points, &area);
            }
            labels::place(&mut scene.items, first_mark, panel, &area, em);
            scene.areas.push(area);
            top += tall + below;
        }
        scene
    }

    fn text(&mut self, text: String, at: Point, align: Align, ink: Ink) {
        self.items.push((Item::Text { text, at, align }, ink, 1.0));
    }

    fn hairline(&mut self, points: Vec<Point>, ink: Ink) {
        self.items.push((Item::Stroke { points, width: 1.0 }, ink, 1.0));
    }

    /// The grid, the ticks and the titles. The y axis has `margin` pixels to its left.
    fn axes(&mut self, panel: &Panel, area: &Rect, y_ticks: &[Tick], margin: f64) {
        let (em, width) = (self.em, self.size[0]);
        // A label at either end moves in rather than being cut off.
        let inside = |text: &str, x: f64| {
            let half = text::width(text, em) / 2.0;
            x.max(half).min(width - half)
        };
        for tick in
            panel.x.ticks(area.width(), &|label| text::width(label, em).max(1.5 * em) * 1.25 + 1.2 * em)
        {
            let x = snap(area.left + panel.x.share(tick.value) * area.width());
            self.hairline(vec![[x, area.top], [x, area.bottom]], Ink::Grid);
            self.hairline(vec![[x, area.bottom], [x, area.bottom + 0.3 * em]], Ink::Muted);
            let at = [inside(&tick.label, x), area.bottom + 1.05 * em];
            self.text(tick.label, at, Align::Middle, Ink::Muted);
        }
        for tick in y_ticks {
            let y = snap(area.bottom - panel.y.share(tick.value) * area.height());
            let named = matches!(panel.y.scale, Scale::Rows(_));
            if !named {
                self.hairline(vec![[area.left, y], [area.right, y]], Ink::Grid);
            }
            let (label, ink) = (
                text::fit(&tick.label, WIDEST_Y_LABEL * width, em),
                if named { Ink::Text } else { Ink::Muted },
            );
            // The lowest label stays clear of the x axis's first.
            self.text(label, [area.left - 0.5 * em, y.min(area.bottom - 0.1 * em)], Align::End, ink);
        }
        self.hairline(
            vec![[area.left, area.top], [area.left, area.bottom], [area.right, area.bottom]],
            Ink::Muted,
        );
        let [x, y] = area.centre();
        let title = text::fit(&panel.x.title(), width - em, em);
        let at = [inside(&title, x), area.bottom + 2.4 * em];
        self.text(title, at, Align::Middle, Ink::Text);
        if !panel.y.quantity.is_empty() {
            // The title may run past the panel, beside the legend above it and the x axis's labels below.
            let room = area.height() + 2.0 * area.top.min(2.0 * em);
            let title = text::fit(&panel.y.title(), room, em);
            self.text(title, [area.left - margin + 0.8 * em, y], Align::Upwards, Ink::Text);
        }
    }

    fn mark(&mut self, mark: &Mark, mut points: Vec<Point>, area: &Rect) {
        let unit = self.em / BASE_EM;
        let mut add = |item: Item, ink: Ink, opacity: f64| self.items.push((item, ink, opacity));
        match mark.shape {
            Shape::Line | Shape::Hairline | Shape::Dashed => {
                let mut strokes = area.grown(0.01).clip_line(&points);
                if mark.shape == Shape::Dashed {
                    strokes = strokes.iter().flat_map(|stroke| dashes(stroke, 6.0 * unit)).collect();
                }
                let (width, opacity) = match mark.shape {
                    Shape::Line => (2.0, 1.0),
                    Shape::Dashed => (1.5, 1.0),
                    _ => (1.0, 0.7),
                };
                for points in strokes {
                    add(Item::Stroke { points, width: width * unit }, mark.ink, opacity);
                }
            }
            Shape::Tint | Shape::Band | Shape::Solid => {
                let opacity = match mark.shape {
                    Shape::Tint => 0.12,
                    Shape::Band => 0.22,
                    _ => 0.7,
                };
                add(Item::Polygon(area.clip_polygon(points)), mark.ink, opacity);
            }
            Shape::Specks | Shape::Dots | Shape::Rings => {
                points.retain(|&point| area.grown(0.5).contains(point));
                for at in points {
                    let disc = |radius: f64| Item::Disc { at, radius: radius * unit };
                    if mark.shape == Shape::Specks {
                        add(disc(1.5), mark.ink, 0.55);
                        continue;
                    }
                    add(disc(5.5), Ink::Paper, 1.0);
                    add(disc(4.5), mark.ink, 1.0);
                    if mark.shape == Shape::Rings {
                        add(disc(2.7), Ink::Paper, 1.0);
                    }
                }
            }
        }
    }

    fn legend(&mut self, rows: &[Vec<(&Mark, String)>], top: f64) {
        let em = self.em;
        for (row, entries) in rows.iter().enumerate() {
            let y = top + (row as f64 * LEGEND_LEADING + 0.85) * em;
            let mut x = (self.size[0] - entries.iter().map(|entry| entry_width(&entry.1, em)).sum::<f64>()
                + em)
                / 2.0;
            for (mark, name) in entries {
                let key = Rect::around([x + 0.7 * em, y], 1.4 * em, 0.8 * em);
                let points = match mark.shape {
                    Shape::Line | Shape::Dashed | Shape::Hairline => vec![[key.left, y], [key.right, y]],
                    Shape::Tint | Shape::Band | Shape::Solid => key.corners(),
                    Shape::Specks => vec![
                        [x + 0.4 * em, y + 0.2 * em],
                        [x + 0.7 * em, y - 0.2 * em],
                        [x + em, y + 0.1 * em],
                    ],
                    Shape::Dots | Shape::Rings => vec![key.centre()],
                };
                self.mark(mark, points, &key);
                self.text(name.clone(), [x + 1.8 * em, y], Align::Start, Ink::Text);
                x += entry_width(name, em);
            }
        }
    }
}

/// A legend entry's key, name and the gap after it.
fn entry_width(name: &str, em: f64) -> f64 {
    text::width(name, em) + 2.8 * em
}

/// The named marks with their names as shown, wrapped into rows of `width` pixels.
fn legend(panel: &Panel, width: f64, em: f64) -> Vec<Vec<(&Mark, String)>> {
    let mut rows: Vec<Vec<(&Mark, String)>> = Vec::new();
    let mut used = 0.0;
    for mark in panel.marks.iter().filter(|mark| !mark.name.is_empty()) {
        let name = text::fit(&mark.name, width - 1.8 * em, em);
        let needs = entry_width(&name, em);
        match rows.last_mut() {
            Some(row) if used + needs - em <= width => row.push((mark, name)),
            _ => {
                rows.push(vec![(mark, name)]);
                used = 0.0;
            }
        }
        used += needs;
    }
    rows.truncate(LEGEND_ROWS);
    rows
}
