//! What two versions of a list share, so that only the rest is drawn again.

/// How many items match at the start, and how many more at the end. `same` takes an index into each list.
pub fn common_ends(old: usize, new: usize, same: &dyn Fn(usize, usize) -> bool) -> (usize, usize) {
    let shorter = old.min(new);
    let start = (0..shorter).take_while(|&index| same(index, index)).count();
    (start, (1..=shorter - start).take_while(|&back| same(old - back, new - back)).count())
}
