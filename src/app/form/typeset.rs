//! The formula in a field, typeset as HTML.
//!
//! Unlike the worked solution's MathML, this needs no checked model, so it lasts while another line has an
//! error, and it wraps anywhere, even within a fraction, so it fits a narrow field.

use crate::explain::split_name;
use crate::sheet::{ExprId, ExprKind, Function, Operator, Sheet, Span, Statement};

/// A formula with more parts stays plain text. The limit also bounds the recursion here.
const MAX_PARTS: usize = 150;

/// The formula, equation or list of unknowns that takes up `span` of the sheet's `text`, if one does.
pub fn typeset(text: &str, sheet: &Sheet, span: Span) -> Option<String> {
    let statement = &sheet.lines.get(sheet.line_at(span.start))?.statement;
    let parts: Vec<ExprId> =
        statement.formulas().into_iter().flat_map(|formula| sheet.parts(formula)).collect();
    if parts.len() > MAX_PARTS {
        return None;
    }
    let setter = Setter { text, sheet };
    if let Statement::Equation(equation) = statement {
        return Some(format!("{} = {}", setter.set(equation.left), setter.set(equation.right)));
    }
    if let Statement::Unknown(unknown) = statement {
        return Some(unknown.names.iter().map(|word| name(&word.text)).collect::<Vec<_>>().join(", "));
    }
    parts.into_iter().rfind(|&part| sheet[part].span == span).map(|part| setter.set(part))
}

pub fn name(name: &str) -> String {
    let (base, subscript) = split_name(name);
    format!("<var>{}<sub>{}</sub></var>", escape(&base), escape(&subscript))
}

/// Plain text such as "F_A = 2 kN, F_B = 3 kN", with the name before each equals sign typeset.
pub fn results(text: &str) -> String {
    let words: Vec<&str> = text.split(' ').collect();
    let set = |(index, word): (usize, &&str)| {
        if words.get(index + 1) == Some(&"=") { name(word) } else { escape(word) }
    };
    words.iter().enumerate().map(set).collect::<Vec<_>>().join(" ")
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

struct Setter<'a> {
    text: &'a str,
    sheet: &'a Sheet,
}

impl Setter<'_> {
    /// Without brackets around the whole.
    fn bare(&self, id: ExprId) -> String {
        self.set(self.sheet.ungrouped(id))
    }

    fn set(&self, id: ExprId) -> String {
        match &self.sheet[id].kind {
            ExprKind::Name(word) => name(word),
            ExprKind::WithUnit(inner, written) => self.set(*inner) + &escape(&written.unit.suffix()),
            ExprKind::Group(inner) => format!("({})", self.bare(*inner)),
            ExprKind::Negate(inner) => format!("−{}", self.set(*inner)),
            &ExprKind::Binary(operator, a, b) => self.binary(operator, a, b),
            &ExprKind::Compare(how, a, b) => {
                let sign =
                    [["&lt;", "≤"], ["&gt;", "≥"]][usize::from(how.greater)][usize::from(how.or_equal)];
                format!("{} {sign} {}", self.set(a), self.set(b))
            }
            ExprKind::Call(function, arguments) => {
                let inner =
                    arguments.iter().map(|&argument| self.bare(argument)).collect::<Vec<_>>().join(", ");
                match function {
                    Function::Sqrt => format!("<span class=\"root\">{inner}</span>"),
                    Function::Abs => format!("|{inner}|"),
                    _ => format!("{}({inner})", function.name()),
                }
            }
            ExprKind::Number(_) | ExprKind::Invalid => escape(self.sheet[id].span.of(self.text)),
        }
    }

    fn binary(&self, operator: Operator, a: ExprId, b: ExprId) -> String {
        let sign = match operator {
            Operator::Divide => {
                let (above, below) = (self.bare(a), self.bare(b));
                return format!("<span class=\"fraction\"><span>{above}</span><span>{below}</span></span>");
            }
            Operator::Power => return format!("{}<sup>{}</sup>", self.set(a), self.bare(b)),
            Operator::Add => "+",
            Operator::Subtract => "−",
            Operator::Multiply => "·",
            Operator::And => "and",
            Operator::Or => "or",
        };
        format!("{} {sign} {}", self.set(a), self.set(b))
    }
}
