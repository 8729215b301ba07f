//! Works each printed line again from the printed numbers alone, as a student with a calculator would.

use std::collections::HashMap;

use super::{DESIGNS, TEXTBOOK, algebra, example, worked};
use crate::dist::normal;
use crate::explain::document::{Block, Inline, Solution, Step};
use crate::explain::math::{self, Math, scientific};
use crate::explain::{markdown, solution};
use crate::gallery::EXAMPLES;
use crate::model::Model;
use crate::sheet;
use crate::solve::{self, Method};

/// A value, and how far the rounding of its inputs may have moved it.
#[derive(Clone, Copy, Debug)]
pub struct Rough(pub f64, pub f64);

impl Rough {
    pub fn printed(value: f64, digits: i32) -> Self {
        Self(value, 0.5 * 10f64.powi(value.abs().log10().floor().max(-320.0) as i32 + 1 - digits))
    }

    fn with(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        let value = f(self.0, other.0);
        let corners = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)];
        let moved = corners.map(|(a, b)| (f(self.0 + a * self.1, other.0 + b * other.1) - value).abs());
        Self(value, moved.into_iter().fold(1e-15 * value.abs(), f64::max))
    }

    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        self.with(Self(0.0, 0.0), |x, _| f(x))
    }
}

fn factor_of(unit: &str) -> f64 {
    sheet::unit(&unit.trim().replace("inches", "in")).unwrap_or_else(|| panic!("`{unit}` is no unit")).factor
}

/// The values of the symbols so far, and whether a unit scales its number or is only a label.
#[derive(Clone)]
pub struct Calculator {
    known: HashMap<String, Rough>,
    pub in_si: bool,
    /// A design's unknown, and its unit in SI units.
    pub unknown: Option<(Math, f64)>,
}

impl Calculator {
    pub fn set(&mut self, symbol: &Math, value: Rough) {
        self.known.insert(format!("{symbol:?}"), value);
    }

    pub fn sum(&self, parts: &[Math]) -> Option<Rough> {
        match parts.iter().rposition(|part| matches!(part, Math::Sign('+' | '−'))) {
            Some(at) => {
                let sign = if parts[at] == Math::Sign('+') { 1.0 } else { -1.0 };
                Some(self.sum(&parts[..at])?.with(self.sum(&parts[at + 1..])?, |a, b| a + sign * b))
            }
            None => self.product(parts),
        }
    }

    fn product(&self, parts: &[Math]) -> Option<Rough> {
        let (mut value, mut divides, mut parts) = (Rough(1.0, 0.0), false, parts.iter());
        while let Some(part) = parts.next() {
            let factor = match part {
                Math::Times | Math::Sign('×' | '⋅' | '/') => {
                    divides = *part == Math::Sign('/');
                    continue;
                }
                Math::Function(name) => {
                    let argument = parts.find(|part| **part != Math::Times)?;
                    let functions = [
                        ("Φ", normal::cdf as fn(f64) -> f64),
                        ("sin", f64::sin),
                        ("cos", f64::cos),
                        ("tan", f64::tan),
                        ("ln", f64::ln),
                    ];
                    self.atom(argument)?.map(functions.iter().find(|function| function.0 == *name)?.1)
                }
                other => self.atom(other)?,
            };
            value = value.with(factor, |a, b| if divides { a / b } else { a * b });
        }
        Some(value)
    }

    fn atom(&self, part: &Math) -> Option<Rough> {
        Some(match part {
            Math::Number(text) => {
                let (digits, power) = scientific(text);
                let value =
                    format!("{}e{}", digits.replace(',', ""), power.unwrap_or("0".into())).parse().ok()?;
                if text.len() == 1 { Rough(value, 0.0) } else { Rough::printed(value, 4) }
            }
            Math::Minus => Rough(-1.0, 0.0),
            Math::Unit(unit) => Rough(if self.in_si { factor_of(unit) } else { 1.0 }, 0.0),
            Math::Letter(name) if name == "π" => Rough(std::f64::consts::PI, 0.0),
            Math::Letter(_) | Math::Subscript(_) => *self.known.get(&format!("{part:?}"))?,
            Math::Fraction(pair) => self.sum(pair[0].parts())?.with(self.sum(pair[1].parts())?, |a, b| a / b),
            Math::Power(pair) => {
                let exponent = self.sum(pair[1].parts())?.0;
                self.sum(pair[0].parts())?.map(|base| base.powf(exponent))
            }
            Math::Root(2, inner) => self.sum(inner.parts())?.map(f64::sqrt),
            Math::Fenced(['(', _], inner) => self.sum(inner.parts())?,
            _ => return None,
        })
    }

    /// Each variable gets some value off its mean, so that coefficients can be checked.
    fn read_table(&mut self, rows: &[Vec<Inline>]) {
        let math = |cell: &Inline| if let Inline::Math(math) = cell { Some(math.clone()) } else { None };
        let head: Vec<Math> = rows[0].iter().filter_map(math).collect();
        for (index, row) in rows[1..].iter().enumerate() {
            let cells: Vec<Math> = row.iter().filter_map(math).collect();
            let value = |cell: &Math, in_si: bool| {
                let calculator = if in_si { Self { in_si, ..self.clone() } } else { self.in_shown_units() };
                calculator.sum(cell.parts()).unwrap()
            };
            let mut found = Vec::new();
            if rows[0][0] == Inline::Words("Constant".into()) {
                found.extend(cells.get(1).map(|cell| (cells[0].clone(), value(cell, true))));
            } else if head.len() == 2 && [math::letter("μ"), math::letter("λ")].contains(&head[0]) {
                found.extend([1, 2].map(|at| {
                    (math::subscript(head[at - 1].clone(), cells[0].clone()), value(&cells[at], false))
                }));
                let trial = value(&cells[1], true).0 + value(&cells[2], true).0 * (0.5 + 0.3 * index as f64);
                found.extend((head[0] == math::letter("μ")).then(|| (cells[0].clone(), Rough(trial, 0.0))));
            }
            found.into_iter().for_each(|(symbol, value)| self.set(&symbol, value));
        }
    }

    /// The side that a remark such as "(S in ksi; P in lb)" is about, in SI units.
    fn in_units(&self, lead: &Math, side: &[Math], remark: &[Inline]) -> Option<Rough> {
        let (mut scaled, mut result) = (self.clone(), 1.0);
        for pair in remark.windows(2) {
            let [Inline::Math(symbols), Inline::Words(unit)] = pair else { continue };
            let factor = factor_of(unit.strip_prefix(" in ")?);
            for symbol in symbols.parts() {
                result = if symbol == lead { factor } else { result };
                self.atom(symbol).into_iter().for_each(|value| scaled.set(symbol, value.map(|x| x / factor)));
            }
        }
        Some(scaled.sum(side)?.map(|x| x * result))
    }

    pub fn in_shown_units(&self) -> Self {
        let mut shown = Self { in_si: false, ..self.clone() };
        if let Some((name, factor)) = &self.unknown {
            shown.set(name, self.atom(name).unwrap().map(|si| si / factor));
        }
        shown
    }

    /// The sides of a line such as `μ(d) = …`, which are all in the units shown.
    fn function_sides(&mut self, function: &Math, line: &[Math]) -> Vec<Rough> {
        let equalities = line.split(|part| *part == Math::Sign('≥')).next().unwrap();
        let shown = self.in_shown_units();
        let sides = equalities.split(math::is_relation).skip(1);
        let mut values: Vec<Rough> = sides.map(|side| shown.sum(side).unwrap()).collect();
        let variance = self.known.remove(&format!("{:?}", math::squared(function.clone())));
        values.splice(..0, variance.map(|variance| variance.map(f64::sqrt)));
        self.set(function, values[values.len() - 1]);
        values
    }

    /// The value of each side of a line that can be worked out.
    fn sides(&mut self, line: &Math, remark: &[Inline]) -> Vec<Rough> {
        let sides: Vec<&[Math]> = line.parts().split(math::is_relation).collect();
        let lead = math::row(sides[0].to_vec());
        if let [function, Math::Fenced(..)] = sides[0] {
            return self.function_sides(function, line.parts());
        }
        let is_pf = lead == math::subscript(math::letter("p"), math::letter("f"));
        let base = if let Math::Power(pair) = &lead { &pair[0] } else { &lead };
        let is_moment = matches!(base, Math::Subscript(pair) if [math::letter("μ"), math::letter("σ")].contains(&pair[0]));
        let is_threshold = line
            .parts()
            .iter()
            .any(|part| matches!(part, Math::Subscript(pair) if pair[0] == math::letter("F")));
        if (is_pf && is_threshold)
            || sides[0].len() > 1
            || (!is_pf && line.parts().contains(&Math::Sign('≤')))
        {
            return Vec::new();
        }
        let has_fraction = sides[1].iter().any(|part| matches!(part, Math::Fraction(_)));
        let in_shown_units = is_moment
            && (sides.len() > 2 || matches!(sides[1], [Math::Number(_), Math::Unit(_)]))
            && remark.is_empty()
            && !has_fraction;
        self.in_si = !is_pf && !in_shown_units;
        let (last, earlier) = sides[1..].split_last().unwrap();
        let mut values: Vec<Rough> = earlier.iter().filter_map(|side| self.sum(side)).collect();
        let result = self.in_units(&lead, last, remark).or_else(|| self.sum(last));
        values.extend(result.map(|result| if is_pf { Rough::printed(result.0, 3) } else { result }));
        result.into_iter().for_each(|result| self.set(&lead, result));
        values
    }
}

/// How many equalities were checked closely enough to catch a wrong digit. Panics at a false one.
fn recompute(model: &Model, solution: &Solution) -> usize {
    let (mut calculator, mut checked) = (Calculator { known: HashMap::new(), in_si: true, unknown: None }, 0);
    if let Some(goal) = &model.problem.goal {
        // Formulas of the unknown must hold at any value of it.
        let constant = &model.problem.constants[goal.constant];
        calculator.set(&math::name(&constant.name), Rough(1.37 * constant.value, 0.0));
        calculator.unknown = Some((math::name(&constant.name), constant.unit.factor));
        checked += algebra::recompute(&calculator, solution);
    }
    for step in solution.steps.iter().filter(|step| step.title != algebra::TITLE) {
        let mut equations = Vec::new();
        for block in &step.blocks {
            match block {
                Block::Table(rows) => calculator.read_table(rows),
                // The check is at the answer, and so are the variables that depend on it.
                Block::Paragraph(parts) if parts[0] == Inline::Words("Put ".into()) => {
                    let Inline::Math(answer) = &parts[1] else { panic!("no value is put in") };
                    calculator.in_si = true;
                    calculator.set(&answer.parts()[0], calculator.sum(&answer.parts()[2..]).unwrap());
                    let Block::Table(variables) = &solution.steps[0].blocks[0] else {
                        panic!("no variables are given")
                    };
                    calculator.read_table(variables);
                }
                Block::Equation { math, .. } if step.title == "Equilibrium" && !is_solution(step, block) => {
                    equations.extend(math.parts().split(|part| *part == Math::Sign('⇒')));
                }
                Block::Equation { math, remark, .. } => {
                    for pair in calculator.sides(math, remark).windows(2) {
                        let (gap, allowed) = ((pair[0].0 - pair[1].0).abs(), pair[0].1 + pair[1].1);
                        assert!(
                            gap <= allowed,
                            "{}: {pair:?} in {}",
                            solution.title,
                            crate::explain::latex::display(math)
                        );
                        checked += usize::from(allowed < 0.05 * pair[0].0.abs());
                    }
                }
                _ => {}
            }
        }
        // The unknowns' printed values must satisfy the printed equations.
        for equation in equations {
            calculator.in_si = true;
            let sides: Vec<Rough> =
                equation.split(math::is_relation).map(|side| calculator.sum(side).unwrap()).collect();
            assert!(
                (sides[0].0 - sides[1].0).abs() <= sides[0].1 + sides[1].1,
                "{}: {sides:?}",
                solution.title
            );
            checked += 1;
        }
    }
    checked
}

/// Whether a line comes after the words that introduce the unknowns' values.
fn is_solution(step: &Step, block: &Block) -> bool {
    step.blocks
        .iter()
        .skip_while(|block| !matches!(block, Block::Paragraph(_)))
        .any(|later| std::ptr::eq(later, block))
}

#[test]
fn each_printed_step_follows_from_the_printed_numbers() {
    for id in TEXTBOOK {
        let checked = recompute(&Model::of(example(id)), &worked(example(id), Method::Auto));
        assert!(checked >= 12, "only {checked} steps of {id} were checked");
    }
    for model in EXAMPLES.iter().map(|example| Model::of(example.text)) {
        if let Some(report) = solve::instant(&model).report {
            recompute(&model, &solution(&model, &report));
        }
    }
    for (sheet, method) in [
        (
            "R ~ Lognormal(mean=400, cov=10%) MPa\nF ~ Lognormal(mean=50, cov=20%) kN\nd = 18 mm\nfail when F / (pi * d^2 / 4) > R\nfind min d for beta >= 4",
            Method::Auto,
        ),
        (
            "a ~ N(9, 1) kN\nb ~ N(400, 90^2) lb\nc ~ N(3, 1) kN\ncorrelation(a, b) = 0.4\ncorrelation(b, c) = -0.2\nfail when b + c/2 > a",
            Method::Auto,
        ),
        (
            "R ~ Lognormal(mean=5, sd=1)\nS ~ Lognormal(mean=2, sd=1)\ncorrelation(R, S) = 0.5\nfail when R < S",
            Method::Auto,
        ),
        ("X ~ Normal(40, 5) ksi\nZ ~ Normal(50, 2.5) in^3\nfail when X * Z < 100 kip*ft", Method::Fosm),
    ] {
        assert!(recompute(&Model::of(sheet), &worked(sheet, method)) >= 5, "{sheet}");
    }
}

#[test]
fn designs_of_each_kind_follow_from_their_printed_numbers() {
    for sheet in DESIGNS {
        let solution = worked(sheet, Method::Auto);
        let model = Model::of(sheet);
        assert!(markdown(&solution).contains("Multiply "), "no algebra for {sheet}");
        assert!(recompute(&model, &solution) >= 8, "{sheet}");
    }
}

#[test]
#[should_panic(expected = "at the limit")]
fn a_wrong_digit_in_the_algebra_is_caught() {
    let mut solution = worked(example("cylinder-cover"), Method::Auto);
    let step = solution.steps.iter_mut().find(|step| step.title == algebra::TITLE).unwrap();
    for block in &mut step.blocks {
        if let Block::Equation { math: Math::Row(parts), .. } = block {
            parts
                .iter_mut()
                .filter(|part| **part == math::count(78_750))
                .for_each(|part| *part = math::count(79_750));
        }
    }
    recompute(&Model::of(example("cylinder-cover")), &solution);
}

#[test]
#[should_panic(expected = "20.45")]
fn a_wrong_digit_is_caught() {
    let mut solution = worked(example("cylinder-cover"), Method::Auto);
    for block in solution.steps.iter_mut().flat_map(|step| &mut step.blocks) {
        if let Block::Equation { math: Math::Row(parts), .. } = block {
            parts
                .iter_mut()
                .filter(|part| **part == math::count(7841))
                .for_each(|part| *part = math::count(7871));
        }
    }
    recompute(&Model::of(example("cylinder-cover")), &solution);
}
