//! Solving the equations: a linear system whose right sides are formulas of the variables.

use super::elimination::{Elimination, eliminate};
use super::{Binding, Bound, Varies};
use crate::kernel::{Binary, Linearity, NodeId};
use crate::model::cause::{self, Diagnostic, EquationError};
use crate::model::template::{EquationTerms, Operation, System, Template};
use crate::sheet::excerpt;

/// A redundant equation is tested at this many points, which are spread over two standard deviations.
const TEST_POINTS: usize = 4;
/// It holds where its terms cancel to this share of their size.
const CANCELLED: f64 = 1e-9;
/// The most lines or names that an error lists.
const MOST_LISTED: usize = 8;

#[derive(Clone)]
pub struct Solved {
    unknowns: Vec<NodeId>,
    /// There when the system is square. Where it changes, the solution has passed through a pole.
    pub determinant_sign: Option<f64>,
}

impl Binding<'_> {
    pub(super) fn solution(&mut self, template: &Template, place: usize) -> Result<Bound, Vec<Diagnostic>> {
        let node = match (&self.solved, &template.system) {
            (Some(solved), _) => solved.unknowns[place],
            (None, Some(system)) => {
                let solved = self.solve(template, system)?;
                self.solved.insert(solved).unknowns[place]
            }
            (None, None) => unreachable!("a solution comes after its system"),
        };
        Ok(Bound::of(
            node,
            if self.graph.as_constant(node).is_some() { Varies::Never } else { Varies::WithVariables },
        ))
    }

    fn solve(&mut self, template: &Template, system: &System) -> Result<Solved, Vec<Diagnostic>> {
        let elimination = eliminate(self.coefficients(template, system)?, system.unknowns.len());
        // The unknowns are bound to zero, so each residual is minus the right side of the linear system.
        let residuals = self.residuals(system);
        self.check_consistent(&elimination, &system.equations, &residuals).map_err(|error| vec![error])?;
        self.check_determined(&elimination, system).map_err(|error| vec![error])?;
        let mut unknown = |weights: &Option<Vec<f64>>| {
            let mut sum = self.graph.constant(0.0);
            for (&weight, &residual) in weights.iter().flatten().zip(&residuals).filter(|term| *term.0 != 0.0)
            {
                let weight = self.graph.constant(-weight);
                let term = self.graph.binary(Binary::Mul, weight, residual);
                sum = self.graph.binary(Binary::Add, sum, term);
            }
            sum
        };
        Ok(Solved {
            unknowns: elimination.solutions.iter().map(&mut unknown).collect(),
            determinant_sign: (system.equations.len() == system.unknowns.len()).then_some(elimination.sign),
        })
    }

    fn residuals(&mut self, system: &System) -> Vec<NodeId> {
        let residual = |equation: &EquationTerms| {
            self.graph.binary(Binary::Sub, self.node(equation.left), self.node(equation.right))
        };
        system.equations.iter().map(residual).collect()
    }

    /// Each equation's coefficients of the unknowns, or an error for each that is not linear in them.
    pub fn coefficients(
        &self,
        template: &Template,
        system: &System,
    ) -> Result<Vec<Vec<f64>>, Vec<Diagnostic>> {
        // The same terms are bound again, with each unknown as a variable that comes after the real ones.
        let (first, count) = (self.variables.len(), system.unknowns.len());
        let mut open = self.clone();
        open.terms.truncate(system.terms.start.index());
        while open.terms.next_key() < system.terms.end {
            match template.terms[open.terms.next_key()].operation {
                Operation::Unknown(place) => {
                    open.terms.push(Bound::of(open.graph.var(first + place), Varies::WithUnknowns));
                }
                _ => open.bind_next(template)?,
            }
        }
        let residuals = open.residuals(system);
        let linearity = open.graph.linearity(|variable| variable >= first);
        let values = open.graph.values(&vec![1.0; first + count]);
        let (mut rows, mut errors) = (Vec::new(), Vec::new());
        for (equation, residual) in system.equations.iter().zip(residuals) {
            match linearity[residual.index()] {
                Linearity::Constant | Linearity::Coefficient => rows.push(vec![0.0; count]),
                Linearity::Linear => {
                    rows.push(open.graph.gradient(residual, &values, first + count).split_off(first))
                }
                Linearity::RandomCoefficient => {
                    errors.push(cause::at(equation.span, EquationError::RandomCoefficient))
                }
                Linearity::NonLinear => errors.push(cause::at(equation.span, EquationError::NonLinear)),
            }
        }
        if errors.is_empty() { Ok(rows) } else { Err(errors) }
    }

    /// An equation that adds nothing to the others must agree with them, whatever the variables are.
    fn check_consistent(
        &self,
        elimination: &Elimination,
        equations: &[EquationTerms],
        residuals: &[NodeId],
    ) -> Result<(), Diagnostic> {
        for trial in (0..TEST_POINTS).take_while(|_| !elimination.redundancies.is_empty()) {
            // Irregular values, so that no two variables or trials move together.
            let z = |variable: usize| 2.0 * libm::sin((7 * variable + 3 * trial + 1) as f64);
            let variables = self.variables.iter().enumerate();
            let point: Vec<f64> =
                variables.map(|(index, variable)| variable.distribution.at_normal(z(index))).collect();
            let values = self.graph.values(&point);
            for weights in &elimination.redundancies {
                let terms = || {
                    weights.iter().zip(residuals).map(|(weight, residual)| weight * values[residual.index()])
                };
                let involved: Vec<&EquationTerms> =
                    equations.iter().zip(weights).filter(|term| *term.1 != 0.0).map(|term| term.0).collect();
                if terms().sum::<f64>().abs() > CANCELLED * terms().map(f64::abs).sum::<f64>()
                    && let Some((last, others)) = involved.split_last()
                {
                    let lines =
                        others.iter().take(MOST_LISTED).map(|other| self.source.line_number(other.span));
                    let error = if others.is_empty() {
                        EquationError::SidesDiffer
                    } else {
                        EquationError::Contradicts(lines.collect())
                    };
                    return Err(cause::at(last.span, error));
                }
            }
        }
        Ok(())
    }

    fn check_determined(&self, elimination: &Elimination, system: &System) -> Result<(), Diagnostic> {
        let free = system.unknowns.iter().zip(&elimination.solutions).filter(|entry| entry.1.is_none());
        let free: Vec<_> = free.map(|entry| self.source.name(*entry.0)).take(MOST_LISTED).collect();
        let Some(first) = free.first() else { return Ok(()) };
        let error = EquationError::TooFew {
            free: free.iter().map(|name| excerpt(&name.text)).collect(),
            unknowns: system.unknowns.len(),
            equations: system.equations.len(),
            rank: system.equations.len() - elimination.redundancies.len(),
        };
        Err(cause::at(first.span, error))
    }
}
