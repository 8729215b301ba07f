//! Checks a design's algebra from its printed numbers: at the printed limit, each inequality is an equation.

use super::recompute::{Calculator, Rough};
use crate::explain::document::{Block, Inline, Solution};
use crate::explain::latex::display;
use crate::explain::math::{self, Math};

pub const TITLE: &str = "Solving for the limit";

/// How many equalities were checked. Panics at a false one.
pub fn recompute(calculator: &Calculator, solution: &Solution) -> usize {
    let blocks = solution.steps.iter().flat_map(|step| &step.blocks);
    let mut indices = blocks.filter_map(|block| match block {
        Block::Equation { math, .. } if math.parts()[0] == math::letter("β") => Some(math),
        _ => None,
    });
    let (mut lines, mut checked) = (Vec::new(), 0);
    for block in &solution.steps.iter().find(|step| step.title == TITLE).unwrap().blocks {
        match block {
            Block::Equation { math, .. } => lines.push(math),
            Block::Paragraph(parts) => {
                let [Inline::Words(opening), Inline::Math(limit), ..] = &parts[..] else { continue };
                if !opening.starts_with("So ") {
                    continue;
                }
                let mut at_limit = calculator.in_shown_units();
                let value = at_limit.sum(&limit.parts()[2..]).unwrap().0;
                // The limit is rounded to its safe side, so it may be a whole digit off.
                at_limit.set(&limit.parts()[0], Rough(value, 2.0 * Rough::printed(value, 4).1));
                checked +=
                    lines.drain(..).chain(indices.next()).map(|line| check(&at_limit, line)).sum::<usize>();
            }
            _ => {}
        }
    }
    checked
}

fn check(calculator: &Calculator, line: &Math) -> usize {
    let sides: Vec<&[Math]> = line.parts().split(math::is_relation).collect();
    let value = |side: &[Math]| calculator.sum(side);
    let are_equal = |a: Rough, b: Rough| (a.0 - b.0).abs() <= a.1 + b.1;
    if let [power, [Math::Fraction(formula)], roots] = sides[..]
        && let [minus_b @ .., Math::Sign('±'), spread] = formula[0].parts()
    {
        let roots: Vec<Rough> = roots.split(|part| *part == Math::Word("or")).filter_map(value).collect();
        let is_root = |value: Rough| roots.iter().any(|&root| are_equal(root, value));
        for sign in ['+', '−'] {
            let above = math::relation(math::row(minus_b.to_vec()), sign, spread.clone());
            assert!(
                is_root(value(&[math::fraction(above, formula[1].clone())]).unwrap()),
                "{}",
                display(line)
            );
        }
        assert!(is_root(value(power).unwrap()), "the limit is no root of {}", display(line));
        return 3;
    }
    let values: Vec<Rough> = sides.into_iter().filter_map(value).collect();
    assert!(values.len() > 1, "{} could not be worked out", display(line));
    for pair in values.windows(2) {
        assert!(are_equal(pair[0], pair[1]), "{pair:?} at the limit, in {}", display(line));
    }
    values.len() - 1
}
