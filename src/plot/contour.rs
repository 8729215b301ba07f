//! The outline of a region of the plane, by marching squares.

use std::collections::BTreeMap;

use super::chart::{BREAK, Point};
use super::geometry::between;

/// Each crossing is found to 1/256 of a cell, which is well under a pixel.
const BISECTIONS: u32 = 8;

/// The closed outlines of where `inside` holds in the box from `low` to `high`, found on a grid of
/// `cells` by `cells`. Each has the region on its left. Where the region reaches the box's edge, its
/// outline runs just outside the box.
pub fn outlines(low: Point, high: Point, cells: usize, inside: &dyn Fn(Point) -> bool) -> Vec<Vec<Point>> {
    type Node = [usize; 2];
    // Two rings of nodes lie outside the box, and the outer one counts as outside the region.
    let last = cells + 4;
    let place =
        |node: Node| [0, 1].map(|k| low[k] + (high[k] - low[k]) * (node[k] as f64 - 2.0) / cells as f64);
    let on_rim = |node: Node| node.iter().any(|&index| index == 0 || index == last);
    let nodes = (0..=last).flat_map(|i| (0..=last).map(move |j| [i, j]));
    let grid: Vec<bool> = nodes.map(|node| !on_rim(node) && inside(place(node))).collect();
    let holds = |[i, j]: Node| grid[i * (last + 1) + j];

    // An edge that the outline crosses is named by its inner node, then its outer one.
    let mut next: BTreeMap<[Node; 2], [Node; 2]> = BTreeMap::new();
    for (i, j) in (0..last).flat_map(|i| (0..last).map(move |j| (i, j))) {
        let corner = |k: usize| [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]][k % 4];
        for leaves in (0..4).filter(|&k| holds(corner(k)) && !holds(corner(k + 1))) {
            if let Some(returns) = (leaves + 2..=leaves + 4).find(|&k| holds(corner(k))) {
                next.insert([corner(leaves), corner(leaves + 1)], [corner(returns), corner(returns - 1)]);
            }
        }
    }

    // Bisection, unlike interpolation, is as good at a kink or a jump as on a smooth slope.
    let crossing = |[inner, outer]: [Node; 2]| {
        let mut ends = [place(inner), place(outer)];
        for _ in 0..if on_rim(outer) { 0 } else { BISECTIONS } {
            let middle = between(ends[0], ends[1], 0.5);
            ends[usize::from(!inside(middle))] = middle;
        }
        between(ends[0], ends[1], 0.5)
    };
    let mut outlines = Vec::new();
    while let Some((first, mut edge)) = next.pop_first() {
        let mut outline = vec![crossing(first)];
        while let Some(following) = next.remove(&edge) {
            outline.push(crossing(edge));
            edge = following;
        }
        outline.push(outline[0]);
        outlines.push(outline);
    }
    outlines
}

/// The outlines as one line, with a break after each.
pub fn line(outlines: &[Vec<Point>]) -> Vec<Point> {
    outlines.iter().flat_map(|outline| outline.iter().copied().chain([BREAK])).collect()
}

/// The outlines as one polygon: each is reached from the first and left again along the same path, which
/// adds no area.
pub fn polygon(outlines: &[Vec<Point>]) -> Vec<Point> {
    outlines.iter().flat_map(|outline| outline.iter().copied().chain([outlines[0][0]])).collect()
}
