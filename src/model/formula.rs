//! A formula to nodes of the graph, with its dimensions checked.

use super::lowering::Lowering;
use super::value::{Marks, Value};
use crate::kernel::{Binary, Unary};
use crate::sheet::{Comparison, ExprId, ExprKind, Function, Operator, WrittenUnit, built_in};
use crate::units::Dimension;

impl Lowering<'_> {
    /// A formula that must be a value.
    pub fn number(&mut self, id: ExprId) -> Option<Value> {
        self.lower(id)?;
        self.operand(id)
    }

    /// A formula that must be a condition.
    pub fn condition(&mut self, id: ExprId) -> Option<Value> {
        self.lower(id)?;
        self.test(id)
    }

    fn lower(&mut self, id: ExprId) -> Option<()> {
        for part in self.sheet.parts(id) {
            self.values[part.0] = self.part(part).map(|mut value| {
                let is_finite = self.graph.as_constant(value.node).is_none_or(f64::is_finite);
                value.undefined = value.undefined.or((!is_finite).then_some(part));
                value
            });
        }
        self.values[id.0]?.undefined.map_or(Some(()), |part| self.undefined(part))
    }

    /// A part that is already lowered, and must be a value.
    fn operand(&mut self, id: ExprId) -> Option<Value> {
        let value = self.values[id.0]?;
        if value.is_condition {
            let message = format!(
                "`{}` is a condition, not a value. It belongs after `fail when`, or first in `if(condition, a, b)`.",
                self.quote(id)
            );
            return self.error(self.span(id), message);
        }
        Some(value)
    }

    fn operands(&mut self, a: ExprId, b: ExprId) -> Option<(Value, Value)> {
        self.operand(a).zip(self.operand(b))
    }

    /// A part that is already lowered, and must be a condition.
    fn test(&mut self, id: ExprId) -> Option<Value> {
        let value = self.values[id.0]?;
        if value.is_condition { Some(value) } else { self.not_a_condition(id) }
    }

    fn part(&mut self, id: ExprId) -> Option<Value> {
        match &self.sheet[id].kind {
            ExprKind::Number(number) => {
                let marks = Marks { degrees: i8::from(*number == 180.0), ..Marks::default() };
                Some(Value { is_zero: *number == 0.0, marks, ..Value::plain(self.graph.constant(*number)) })
            }
            ExprKind::Name(name) => match self.scope.referents[id.0] {
                Some(definition) => self.defined[definition],
                None => {
                    let marks = Marks { pi: name != "e", cycles: -i8::from(name != "e"), ..Marks::default() };
                    Some(Value { marks, ..Value::plain(self.graph.constant(built_in(name)?)) })
                }
            },
            ExprKind::WithUnit(inner, written) => self.with_unit(*inner, written),
            ExprKind::Group(inner) => self.values[inner.0],
            ExprKind::Negate(inner) => {
                let value = self.operand(*inner)?;
                Some(Value { node: self.graph.unary(Unary::Neg, value.node), ..value })
            }
            &ExprKind::Binary(operator, a, b) => match operator {
                Operator::Add => self.sum(Binary::Add, a, b, "add"),
                Operator::Subtract => self.sum(Binary::Sub, a, b, "subtract"),
                Operator::Multiply => self.product(id, Binary::Mul, a, b),
                Operator::Divide => self.product(id, Binary::Div, a, b),
                Operator::Power => self.power(id, a, b),
                Operator::And | Operator::Or => {
                    let (a, b) = self.test(a).zip(self.test(b))?;
                    Some(self.join(if operator == Operator::And { Binary::Max } else { Binary::Min }, a, b))
                }
            },
            &ExprKind::Compare(comparison, a, b) => self.compare(id, comparison, a, b),
            ExprKind::Call(function, arguments) => self.call(id, *function, arguments),
            ExprKind::Invalid => None,
        }
    }

    fn with_unit(&mut self, inner: ExprId, written: &WrittenUnit) -> Option<Value> {
        let value = self.operand(inner)?;
        if !value.dimension.is_none() {
            return self.second_unit(inner, value, written);
        }
        let factor = self.graph.constant(written.unit.factor);
        let node = self.graph.binary(Binary::Mul, value.node, factor);
        Some(Value {
            dimension: written.unit.dimension,
            marks: Marks::of(written),
            ..Value::from(node, &[value])
        })
    }

    /// Checks that values can be added, compared or chosen between, and gives what they have in common.
    pub fn alike(&mut self, ids: &[ExprId], verb: &str) -> Option<Value> {
        let values: Vec<Option<Value>> = ids.iter().map(|&id| self.operand(id)).collect();
        let values: Vec<Value> = values.into_iter().collect::<Option<_>>()?;
        let first = values.iter().position(|value| !value.is_zero).unwrap_or(0);
        let dimension = values[first].dimension;
        if let Some(other) = values.iter().position(|value| !value.fits(dimension)) {
            return self.unlike(verb, ids[first], ids[other]);
        }
        Some(Value {
            dimension,
            is_zero: values[first].is_zero,
            marks: values.iter().fold(Marks::default(), |marks, value| marks.either(value.marks)),
            ..Value::from(values[0].node, &values)
        })
    }

    fn sum(&mut self, op: Binary, a: ExprId, b: ExprId, verb: &str) -> Option<Value> {
        let common = self.alike(&[a, b], verb)?;
        Some(Value { node: self.graph.binary(op, common.node, self.values[b.0]?.node), ..common })
    }

    fn product(&mut self, id: ExprId, op: Binary, left: ExprId, right: ExprId) -> Option<Value> {
        let (mut a, mut b) = self.operands(left, right)?;
        let power = if op == Binary::Div { -1 } else { 1 };
        let dimension = a.dimension * b.dimension.pow(f64::from(power));
        // In `10% * x` the percentage is only a factor.
        a.marks.percent &= self.sheet.literal(left).is_none();
        b.marks.percent &= self.sheet.literal(right).is_none();
        // A ratio of speeds, or of powers, is no count of turns and no angle.
        a.marks.turns &= power > 0 || b.dimension.is_none();
        if power < 0 && dimension.is_none() && a.dimension.engineering_powers()[3] < 0.0 {
            (a.marks.angle, b.marks.angle) = (0, 0);
        }
        let node = self.graph.binary(op, a.node, b.node);
        let mut value = Value {
            dimension,
            marks: a.marks.times(b.marks, power, dimension),
            ..Value::from(node, &[a, b])
        };
        if op == Binary::Div {
            self.origins.push((node, id));
            self.divisors.push(b.node);
            value.undefined = value.undefined.or((self.graph.as_constant(b.node) == Some(0.0)).then_some(id));
        }
        Some(value)
    }

    fn power(&mut self, id: ExprId, base: ExprId, exponent: ExprId) -> Option<Value> {
        let (a, b) = self.operands(base, exponent)?;
        self.check_plain(exponent, "An exponent")?;
        let fixed = self.graph.as_constant(b.node);
        let dimension = match fixed.filter(|_| !b.is_random) {
            _ if a.dimension.is_none() || b.undefined.is_some() => Dimension::NONE,
            Some(power) if power.abs() <= 1000.0 => a.dimension.pow(power),
            _ => return self.unfixed_power(base, exponent),
        };
        let node = self.graph.binary(Binary::Pow, a.node, b.node);
        self.origins.push((node, id));
        // The list must keep its length when a named exponent changes sign.
        if self.sheet.literal(exponent).is_none_or(|literal| literal.0 < 0.0) {
            let divisor =
                if fixed.is_some_and(|power| power < 0.0) { a.node } else { self.graph.constant(1.0) };
            self.divisors.push(divisor);
        }
        Some(Value { dimension, marks: a.raised_marks(dimension), ..Value::from(node, &[a, b]) })
    }

    fn join(&mut self, op: Binary, a: Value, b: Value) -> Value {
        Value { is_condition: true, ..Value::from(self.graph.binary(op, a.node, b.node), &[a, b]) }
    }

    fn compare(&mut self, id: ExprId, comparison: Comparison, left: ExprId, right: ExprId) -> Option<Value> {
        // `a < x < b` is `a < x and x < b`.
        let (earlier, left) = match self.sheet[left].kind {
            ExprKind::Compare(first, _, middle) if first.greater == comparison.greater => {
                (Some(self.values[left.0]?), middle)
            }
            ExprKind::Compare(..) => {
                let message = "These comparisons point both ways. Write them apart, joined by `and` or `or`.";
                return self.error(self.span(id), message);
            }
            _ => (None, left),
        };
        let common = self.alike(&[left, right], "compare")?;
        let (a, b) = (common.node, self.values[right.0]?.node);
        let (low, high) = if comparison.greater { (b, a) } else { (a, b) };
        let margin = self.graph.less(low, high, comparison.or_equal);
        let value = Value { is_condition: true, ..Value::from(margin, &[common]) };
        Some(earlier.map_or(value, |earlier| self.join(Binary::Max, earlier, value)))
    }

    fn call(&mut self, id: ExprId, function: Function, arguments: &[ExprId]) -> Option<Value> {
        let op = match function {
            Function::If => return self.choose(arguments),
            Function::Min => return self.fold(Binary::Min, arguments),
            Function::Max => return self.fold(Binary::Max, arguments),
            Function::Hypot => {
                let value = self.fold(Binary::Hypot, arguments)?;
                let node =
                    if arguments.len() == 1 { self.graph.unary(Unary::Abs, value.node) } else { value.node };
                return Some(Value { node, ..value });
            }
            Function::Atan2 => {
                let value = self.fold(Binary::Atan2, arguments)?;
                return Some(Value {
                    marks: Marks { angle: 1, ..Marks::default() },
                    ..Value::from(value.node, &[value])
                });
            }
            Function::Sqrt => Unary::Sqrt,
            Function::Cbrt => Unary::Cbrt,
            Function::Exp => Unary::Exp,
            Function::Ln => Unary::Ln,
            Function::Log10 => Unary::Log10,
            Function::Sin => Unary::Sin,
            Function::Cos => Unary::Cos,
            Function::Tan => Unary::Tan,
            Function::Asin => Unary::Asin,
            Function::Acos => Unary::Acos,
            Function::Atan => Unary::Atan,
            Function::Sinh => Unary::Sinh,
            Function::Cosh => Unary::Cosh,
            Function::Tanh => Unary::Tanh,
            Function::Abs => Unary::Abs,
            Function::Floor => Unary::Floor,
            Function::Ceil => Unary::Ceil,
        };
        self.apply(id, op, function, arguments[0])
    }

    fn apply(&mut self, id: ExprId, op: Unary, function: Function, argument: ExprId) -> Option<Value> {
        let a = self.operand(argument)?;
        let mut node = self.graph.unary(op, a.node);
        if let Some(exact) = self.graph.as_constant(a.node).and_then(|x| without_rounding(op, x)) {
            node = self.graph.constant(exact);
        }
        if matches!(op, Unary::Sqrt | Unary::Ln | Unary::Log10 | Unary::Asin | Unary::Acos) {
            self.origins.push((node, id));
        }
        if op == Unary::Tan {
            self.divisors.push(self.graph.unary(Unary::Cos, a.node));
        }
        let value = Value::from(node, &[a]);
        match op {
            Unary::Abs => Some(Value { node, ..a }),
            Unary::Sqrt | Unary::Cbrt => {
                let dimension = a.dimension.pow(if op == Unary::Sqrt { 0.5 } else { 1.0 / 3.0 });
                Some(Value { dimension, marks: a.raised_marks(dimension), ..value })
            }
            _ => {
                if !a.dimension.is_none() {
                    self.check_plain(argument, &format!("The argument of `{}`", function.name()))?;
                }
                let angle = i8::from(matches!(op, Unary::Asin | Unary::Acos | Unary::Atan));
                Some(Value { marks: Marks { angle, ..Marks::default() }, ..value })
            }
        }
    }

    fn fold(&mut self, op: Binary, arguments: &[ExprId]) -> Option<Value> {
        let mut value = self.alike(arguments, "combine")?;
        for argument in &arguments[1..] {
            value.node = self.graph.binary(op, value.node, self.values[argument.0]?.node);
        }
        Some(value)
    }

    fn choose(&mut self, arguments: &[ExprId]) -> Option<Value> {
        let (test, common) = self.test(arguments[0]).zip(self.alike(&arguments[1..], "choose between"))?;
        let (a, b) = (self.values[arguments[1].0]?, self.values[arguments[2].0]?);
        // A branch that is not taken, or not always, may be undefined.
        let taken = self.graph.as_constant(test.node).map(|margin| if margin < 0.0 { a } else { b });
        Some(Value {
            node: self.graph.select(test.node, a.node, b.node),
            is_random: test.is_random || common.is_random,
            undefined: test.undefined.or(taken.and_then(|taken| taken.undefined)),
            ..common
        })
    }
}

/// The value that `op` has on paper, where rounding in the constant `x` would visibly change it:
/// `cos(90 deg)` is 0, and `floor(1 ft / 1 in)` is 12.
fn without_rounding(op: Unary, x: f64) -> Option<f64> {
    let noise = 4.0 * f64::EPSILON * x.abs();
    match op {
        Unary::Sin | Unary::Cos | Unary::Tan => (op.apply(x).abs() < noise && x.abs() < 1e3).then_some(0.0),
        Unary::Floor | Unary::Ceil => ((x - x.round()).abs() < noise && x.abs() < 1e12).then(|| x.round()),
        _ => None,
    }
}
