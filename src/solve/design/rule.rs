//! Which acceptable stretch answers a `find`.
//!
//! With `between` or `among` it is simply the first. Without them, the written value says which design is
//! meant, since a formula often looks safe again where it no longer holds.
//!
//! Points are numbered towards the safe side, so the edge that is sought is at a run's first point.

/// Neighbouring points of the scan that all meet the target: an acceptable stretch, as far as the scan shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub first: usize,
    pub last: usize,
}

/// From whether each point meets the target.
pub fn runs(meets: impl Iterator<Item = bool>) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (index, _) in meets.enumerate().filter(|&(_, meets)| meets) {
        match runs.last_mut() {
            Some(run) if run.last + 1 == index => run.last = index,
            _ => runs.push(Run { first: index, last: index }),
        }
    }
    runs
}

/// The runs that may hold the answer, best first: the one that holds the point `written`, then those on its safe
/// side. Those on the other side count only if there are none of these. A run with no edge never counts.
pub fn from_written(runs: &[Run], written: usize) -> Vec<Run> {
    let (safe, other): (Vec<Run>, Vec<Run>) =
        runs.iter().filter(|run| run.first > 0).partition(|run| run.last >= written);
    if safe.is_empty() { other.into_iter().rev().collect() } else { safe }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first point of each preferred run. In `scan`, `+` meets the target and `-` misses it; the written
    /// value is `M` if it meets the target, and `x` if not.
    fn edges(scan: &str) -> Vec<usize> {
        let runs = runs(scan.chars().map(|point| matches!(point, '+' | 'M')));
        from_written(&runs, scan.find(['M', 'x']).unwrap()).iter().map(|run| run.first).collect()
    }

    #[test]
    fn runs_are_split_by_each_miss() {
        let found = runs([true, true, false, true, false, false, true].into_iter());
        assert_eq!(found, [(0, 1), (3, 3), (6, 6)].map(|(first, last)| Run { first, last }));
    }

    #[test]
    fn the_stretch_that_holds_the_written_value_comes_first() {
        assert_eq!(edges("-++--+M+-+"), [5, 9]);
        assert_eq!(edges("-+-++M"), [3]);
    }

    #[test]
    fn a_written_value_that_misses_looks_to_the_safe_side_however_far() {
        assert_eq!(edges("-+x------+"), [9]);
    }

    #[test]
    fn with_nothing_on_the_safe_side_the_nearest_stretch_comes_first() {
        assert_eq!(edges("-+-++--x--"), [3, 1]);
    }

    #[test]
    fn a_stretch_with_no_edge_is_passed_over() {
        assert_eq!(edges("++M+--++"), [6]);
        assert!(edges("++M+----").is_empty());
        assert!(edges("++--x---").is_empty());
    }
}
