//! A condition that can never hold, as in `gap < 20 and gap > 70`.

use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::template::{Operation, TermId};
use crate::model::units::Typed;
use crate::sheet::{Operator, Span};

/// A quantity, whether it must be above its limit, and that limit.
type Limit = (TermId, bool, f64);

pub fn check(typed: Typed, term: TermId) -> Option<Diagnostic> {
    let Operation::Binary(Operator::And, a, b) = typed.template.terms[term].operation else { return None };
    let ((first, above, limit), (second, other_above, other_limit)) = (limit(typed, a)?, limit(typed, b)?);
    let is_empty = above != other_above && if above { limit > other_limit } else { limit < other_limit };
    if !is_empty || typed.binding.node(first) != typed.binding.node(second) {
        return None;
    }
    let warning = cause::at(typed.span(term), Warning::NeverBoth(typed.quote(first)));
    // A chain such as `20 > gap > 70` has no word to replace.
    let (start, end) = (typed.span(a).end, typed.span(b).start);
    Some(match typed.source.text.get(start..end).map(str::trim) {
        Some("and") => warning.with_fix("Either one fails: write `or`", Span::new(start, end), " or "),
        _ => warning,
    })
}

fn limit(typed: Typed, condition: TermId) -> Option<Limit> {
    let template = typed.template;
    let Operation::Compare(relation, left, right) = template.terms[template.ungrouped(condition)].operation
    else {
        return None;
    };
    let is_above = relation.greater;
    match (typed.binding.value(left), typed.binding.value(right)) {
        (None, Some(limit)) => Some((left, is_above, limit)),
        (Some(limit), None) => Some((right, !is_above, limit)),
        _ => None,
    }
}
