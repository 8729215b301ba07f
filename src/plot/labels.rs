//! Finds each label a place near its point, inside the panel, clear of the others and of most lines.

use super::chart::{Panel, Point};
use super::geometry::Rect;
use super::palette::Ink;
use super::scene::{Align, Item, Scene, project};
use super::text;

/// The height of a line of a label, in ems.
const LEADING: f64 = 1.2;

/// Where a label may go from its point, the best first. The screen's y runs downwards.
const DIRECTIONS: [Point; 8] =
    [[1.0, 0.0], [0.0, -1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 0.0], [1.0, 1.0], [-1.0, 1.0], [0.0, 1.0]];

/// Adds a panel's labels to the scene, whose items from `first_mark` on are that panel's marks.
pub fn place(scene: &mut Scene, panel: &Panel, area: &Rect, first_mark: usize) {
    let em = scene.em;
    let mut taken: Vec<Rect> = Vec::new();
    for label in &panel.labels {
        let point = area.nearest(project(panel, area, label.at));
        let lines: Vec<String> =
            label.text.lines().map(|line| text::fit(line, area.width() - em, em)).collect();
        let widest = lines.iter().fold(0.0, |widest, line| text::width(line, em).max(widest));
        let size = [widest + 0.3 * em, lines.len() as f64 * LEADING * em];
        let mut best: Option<(f64, Rect)> = None;
        for gap in [0.5, 1.2, 2.0, 3.0, 4.0, 5.0, 6.5] {
            for (rank, [right, down]) in DIRECTIONS.into_iter().enumerate() {
                let centre = [
                    point[0] + right * (size[0] / 2.0 + gap * em),
                    point[1] + down * (size[1] / 2.0 + gap * em),
                ];
                let allowed =
                    Rect::around(area.centre(), area.width() - size[0] - 4.0, area.height() - size[1] - 2.0);
                let spot = Rect::around(allowed.nearest(centre), size[0], size[1]);
                let cost = gap + 0.05 * rank as f64;
                let free =
                    !spot.grown(0.3 * em).contains(point) && !taken.iter().any(|other| other.overlaps(&spot));
                if free && best.is_none_or(|(least, _)| cost < least) {
                    let cost = cost + clutter(&scene.items[first_mark..], &spot.grown(1.0));
                    if best.is_none_or(|(least, _)| cost < least) {
                        best = Some((cost, spot));
                    }
                }
            }
        }
        let Some((_, spot)) = best else { continue };
        let edge = spot.nearest(point);
        if (edge[0] - point[0]).hypot(edge[1] - point[1]) > em {
            scene.hairline(vec![point, edge], label.ink);
        }
        scene.items.push((Item::Polygon(spot.corners()), Ink::Paper, 0.75));
        for (row, line) in lines.into_iter().enumerate() {
            scene.text(
                line,
                [spot.centre()[0], spot.top + (row as f64 + 0.5) * LEADING * em],
                Align::Middle,
                label.ink,
            );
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
    items.iter().filter(hidden).map(|(.., opacity)| if *opacity < 1.0 { 1.0 } else { 8.0 }).sum()
}
