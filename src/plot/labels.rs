//! Finds each label a place near its point, inside the panel, clear of the others and of most lines.

use super::chart::{Panel, Point};
use super::geometry::Rect;
use super::item::{Align, Item, project};
use super::palette::Ink;
use super::text;

/// The height of a line of a label, in ems.
const LEADING: f64 = 1.2;

/// Where a label may go from its point, the best first. The screen's y runs downwards.
const DIRECTIONS: [Point; 8] =
    [[1.0, 0.0], [0.0, -1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 0.0], [1.0, 1.0], [-1.0, 1.0], [0.0, 1.0]];

/// The distances from its point at which a label is tried, in ems. A place costs its distance, plus the
/// costs below.
const GAPS: [f64; 7] = [0.5, 1.2, 2.0, 3.0, 4.0, 5.0, 6.5];
/// For each step down [`DIRECTIONS`]. It is small, so that it only settles ties.
const DIRECTION_COST: f64 = 0.05;
/// For hiding a curve or a dot. It is over the widest gap, so any clear place is better.
const SOLID_COST: f64 = 8.0;
/// For hiding a faint line, which is worth only a short move.
const FAINT_COST: f64 = 1.0;

/// Adds a panel's labels to `items`, which from `first_mark` on are that panel's marks.
pub fn place(items: &mut Vec<(Item, Ink, f64)>, first_mark: usize, panel: &Panel, area: &Rect, em: f64) {
    let mut taken: Vec<Rect> = Vec::new();
    for label in &panel.labels {
        let point = area.nearest(project(panel, area, label.at));
        let lines: Vec<String> =
            label.text.lines().map(|line| text::fit(line, area.width() - em, em)).collect();
        let widest = lines.iter().fold(0.0, |widest, line| text::width(line, em).max(widest));
        let size = [widest + 0.3 * em, lines.len() as f64 * LEADING * em];
        let mut best: Option<(f64, Rect)> = None;
        for gap in GAPS {
            for (rank, [right, down]) in DIRECTIONS.into_iter().enumerate() {
                let centre = [
                    point[0] + right * (size[0] / 2.0 + gap * em),
                    point[1] + down * (size[1] / 2.0 + gap * em),
                ];
                let allowed =
                    Rect::around(area.centre(), area.width() - size[0] - 4.0, area.height() - size[1] - 2.0);
                let spot = Rect::around(allowed.nearest(centre), size[0], size[1]);
                let cost = gap + DIRECTION_COST * rank as f64;
                let free =
                    !spot.grown(0.3 * em).contains(point) && !taken.iter().any(|other| other.overlaps(&spot));
                if free && best.is_none_or(|(least, _)| cost < least) {
                    let cost = cost + clutter(&items[first_mark..], &spot.grown(1.0));
                    if best.is_none_or(|(least, _)| cost < least) {
                        best = Some((cost, spot));
                    }
                }
            }
        }
        let Some((_, spot)) = best else { continue };
        let edge = spot.nearest(point);
        if (edge[0] - point[0]).hypot(edge[1] - point[1]) > em {
            items.push((Item::Stroke { points: vec![point, edge], width: 1.0 }, label.ink, 1.0));
        }
        items.push((Item::Polygon(spot.corners()), Ink::Paper, 0.75));
        for (row, line) in lines.into_iter().enumerate() {
            let at = [spot.centre()[0], spot.top + (row as f64 + 0.5) * LEADING * em];
            items.push((Item::Text { text: line, at, align: Align::Middle }, label.ink, 1.0));
        }
        taken.push(spot);
    }
}

/// The cost of the lines and dots that a label at `spot` would hide, in ems of distance from its point.
fn clutter(items: &[(Item, Ink, f64)], spot: &Rect) -> f64 {
    let hidden = |(item, _, opacity): &&(Item, Ink, f64)| match item {
        Item::Stroke { points, .. } => {
            points.windows(2).any(|pair| spot.clip_segment(pair[0], pair[1]).is_some())
        }
        Item::Disc { at, radius } => *opacity == 1.0 && spot.grown(*radius * 0.7).contains(*at),
        Item::Polygon(_) | Item::Text { .. } => false,
    };
    items
        .iter()
        .filter(hidden)
        .map(|(.., opacity)| if *opacity < 1.0 { FAINT_COST } else { SOLID_COST })
        .sum()
}
