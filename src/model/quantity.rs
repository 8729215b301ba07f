//! A name as it was read: what the editor's margin, the form and the worked solution show.

use super::ConstantId;
use crate::dist::{Distribution, Family, Kind, Parameter};
use crate::kernel::NodeId;
use crate::units::{Unit, number};

#[derive(Clone, Debug)]
pub struct Quantity {
    pub name: String,
    pub description: String,
    /// Index into the sheet's lines. Unknowns may share one.
    pub line: usize,
    pub role: Role,
    /// The unit to show it in.
    pub unit: Unit,
    /// The unit that it was written in, which a `->` does not change.
    pub written: Unit,
    /// In SI units, with every variable at its mean.
    pub value: f64,
    pub is_random: bool,
    /// In the problem's graph.
    pub node: NodeId,
    /// Its index among the problem's constants, if it is one.
    pub constant: Option<ConstantId>,
}

#[derive(Clone, Debug)]
pub enum Role {
    /// A constant whose definition holds no other name.
    Given,
    Derived,
    Unknown,
    /// With its parameters in SI units, in the order written. A variance has become a standard deviation.
    Variable(Box<Distribution>, Vec<(Parameter, f64)>),
}

const DIGITS: usize = 4;

impl Quantity {
    pub fn distribution(&self) -> Option<&Distribution> {
        if let Role::Variable(distribution, _) = &self.role { Some(distribution) } else { None }
    }

    /// For a narrow margin: "39.58 kip", or "350 ± 30 psi" with the mean and the standard deviation.
    pub fn short(&self) -> String {
        match self.distribution() {
            Some(distribution) => {
                format!(
                    "{} ± {}",
                    number(self.value / self.unit.factor, DIGITS),
                    self.unit.show(distribution.sd(), DIGITS)
                )
            }
            None => self.unit.show(self.value, DIGITS),
        }
    }

    /// In full: "Normal: mean 350 psi, sd 30 psi", or "39.58 kip at the means".
    pub fn reading(&self) -> String {
        let Role::Variable(distribution, parameters) = &self.role else {
            return self.short() + if self.is_random { " at the means" } else { "" };
        };
        let family = distribution.family();
        let name = if family == Family::Tolerance { "Normal, from a tolerance" } else { family.name() };
        let show = |value: f64| self.unit.show(value, DIGITS);
        let mut words = format!("{name}: mean {}, sd {}", show(distribution.mean()), show(distribution.sd()));
        let is_moment =
            |parameter: Parameter| matches!(parameter, Parameter::Mean | Parameter::Sd | Parameter::Cov);
        let others = parameters.iter().filter(|entry| distribution.is_truncated() || !is_moment(entry.0));
        let others: Vec<String> = others
            .map(|&(one, value)| format!("{} {}", one.name(), self.parameter(one, value, DIGITS)))
            .collect();
        if !others.is_empty() {
            words += &format!(
                " ({}{})",
                if distribution.is_truncated() { "truncated: " } else { "" },
                others.join(", ")
            );
        }
        words
    }

    /// The SI value of one of its parameters, as it would be written.
    pub fn parameter(&self, parameter: Parameter, value: f64, digits: usize) -> String {
        match parameter.kind() {
            Kind::Unit => self.unit.show(value, digits),
            Kind::Inverse if self.unit.symbol.is_empty() => number(value, digits),
            Kind::Inverse => {
                format!("{} per {}", number(value * self.unit.factor, digits), self.unit.pretty())
            }
            Kind::Number if parameter == Parameter::Cov => format!("{}%", number(100.0 * value, digits)),
            Kind::Number if parameter == Parameter::LogMean => {
                number(value - libm::log(self.written.factor), digits)
            }
            Kind::Number => number(value, digits),
        }
    }
}
