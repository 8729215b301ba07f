//! The design point: the transformation, FORM's iterations, and SORM's corrections.

use super::document::{Inline, Step, words};
use super::margin::Margin;
use super::math::{self, DIGITS, Math, brackets, call, number, relation, row, symbol};
use super::probability::{normal_quantile, tail};
use crate::model::VariableId;
use crate::solve::{DesignPoint, Estimate, Formula, show};

/// The most variables that get a column in the table of iterations, and the most rows that it has.
const MAX_COLUMNS: usize = 4;
const MAX_ITERATIONS: usize = 10;
/// The most curvatures, or further design points, that a sentence lists.
const MAX_LISTED: usize = 6;
/// A margin below this share of the search's largest is what the search left over, and is printed as zero.
const NEGLIGIBLE_MARGIN: f64 = 1e-7;

pub fn form(step: &mut Step, margin: &Margin, points: &[DesignPoint], estimate: &Estimate) {
    design_points(step, margin, points);
    step.tell("FORM replaces the limit state by its tangent plane at the design point:");
    let sides = math::chain(vec![call("Φ", row(vec![Math::Minus, symbol("β")])), tail(estimate.beta)]);
    step.show(math::result(relation(math::pf(), '≈', sides), &show::pf(estimate)));
}

/// `formulas` holds other authors' results, to set beside Tvedt's.
pub fn sorm(
    step: &mut Step,
    margin: &Margin,
    points: &[DesignPoint],
    curvatures: &[f64],
    formulas: &[(&str, Formula)],
    estimate: &Estimate,
) {
    design_points(step, margin, points);
    if !curvatures.is_empty() {
        let mut listed: Vec<Math> =
            curvatures.iter().take(MAX_LISTED).map(|&curvature| fixed(curvature)).collect();
        listed.extend((curvatures.len() > MAX_LISTED).then_some(Math::Sign('⋯')));
        let listed = relation(symbol("κ"), '=', math::joined(listed, ','));
        step.say(
            "SORM corrects FORM for the limit state's principal curvatures there, {}.",
            &[listed.into()],
        );
    }

    step.table(vec![words("Formula"), math::pf().into()], formulas.len(), &|index| {
        let (author, result) = formulas[index];
        vec![
            words(author),
            result.as_ref().map_or_else(|reason| words(&reason.to_string()), |&pf| number(pf).into()),
        ]
    });
    step.tell("Tvedt's formula, which has two more terms than Breitung's, gives");
    step.show(math::result(math::pf(), &show::pf(estimate)));
}

/// A number of the order of 1, to four decimals, so that rounding error prints as 0.
fn fixed(value: f64) -> Math {
    number((value * 1e4).round() / 1e4)
}

fn design_points(step: &mut Step, margin: &Margin, points: &[DesignPoint]) {
    let Some(point) = points.first() else { return };
    let (problem, of_i) =
        (margin.problem, |sign: &'static str| math::subscript(symbol(sign), math::letter("i")));
    step.tell("Each variable is mapped to a standard normal one with the same probability below it:");

    step.show(relation(of_i("z"), '=', normal_quantile(row(vec![of_i("F"), brackets(of_i("x"))]))));
    if !problem.correlations.is_empty() {
        let product = relation(symbol("z"), '=', math::product(symbol("L"), symbol("u")));
        step.say(
            "These are correlated. With the Cholesky factor of their correlations (the Nataf model), {} gives independent \
             ones, among which distances are measured.",
            &[product.into()],
        );
    }
    let mut ranked: Vec<usize> =
        (0..point.alpha.len()).filter(|&variable| point.alpha[variable] != 0.0).collect();
    ranked.sort_by(|&a, &b| point.alpha[b].abs().total_cmp(&point.alpha[a].abs()));
    let surface = relation(margin.symbol.clone(), '=', math::count(0));
    step.say(
        "The design point is the point of the limit state {} nearest to the origin of this space.",
        &[surface.into()],
    );
    iterations(step, margin, point, &ranked[..ranked.len().min(MAX_COLUMNS)]);
    let starred = |sign: &'static str| Inline::from(math::power(symbol(sign), Math::Sign('∗')));
    let head = vec![words("Variable"), starred("x"), starred("z"), math::squared(symbol("α")).into()];
    step.tell("At the design point, with each variable's share of the variance:");
    step.table(head, ranked.len(), &|row| {
        let (index, variable) = (ranked[row], &problem.variables[VariableId::from(ranked[row])]);
        let cells = [
            math::name(&variable.name),
            math::quantity(point.x[index], &variable.unit, DIGITS),
            fixed(point.z[index]),
        ];
        cells.into_iter().chain([fixed(point.alpha[index] * point.alpha[index])]).map(Into::into).collect()
    });
    step.say("Its distance from the origin, {}, is FORM's reliability index.", &[number(point.beta).into()]);
    if points.len() > 1 {
        let others =
            math::joined(points[1..].iter().take(MAX_LISTED).map(|other| number(other.beta)).collect(), ',');
        step.say("The limit state has further design points, at a distance of {}.", &[others.into()]);
    }
}

fn iterations(step: &mut Step, margin: &Margin, point: &DesignPoint, columns: &[usize]) {
    let count = point.iterations.len();
    if count < 2 {
        return;
    }
    step.tell("The search steps towards it along the margin's gradient:");
    let variables =
        || columns.iter().map(|&index| (index, &margin.problem.variables[VariableId::from(index)]));
    let names = variables().map(|(_, variable)| math::name(&variable.name).into());
    let head = [words("Step")]
        .into_iter()
        .chain(names)
        .chain((!margin.is_compound).then(|| margin.symbol.clone().into()))
        .chain([words("Distance")]);
    let noise =
        NEGLIGIBLE_MARGIN * point.iterations.iter().fold(0.0, |largest, one| one.margin.abs().max(largest));
    step.table(head.collect(), count.min(MAX_ITERATIONS), &|row| {
        let index = if row + 1 == MAX_ITERATIONS { count - 1 } else { row };
        let iteration = &point.iterations[index];
        let values =
            variables().map(|(index, variable)| math::quantity(iteration.x[index], &variable.unit, DIGITS));
        let left = math::quantity(
            if iteration.margin.abs() < noise { 0.0 } else { iteration.margin },
            &margin.unit,
            3,
        );
        [math::count(index as u64)]
            .into_iter()
            .chain(values)
            .chain((!margin.is_compound).then_some(left))
            .chain([fixed(iteration.distance)])
            .map(Into::into)
            .collect()
    });
}
