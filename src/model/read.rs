//! Reading a sheet, and varying its constants afterwards.

use std::sync::Arc;

use typed_index_collections::TiVec;

use super::bind::{Binding, Distributions};
use super::cause::{Cause, Diagnostic, Log};
use super::compile::Compiler;
use super::labels::{self, Labels, Plot};
use super::problem::{ConstantId, Problem};
use super::quantity::Quantity;
use super::scope::{DefinitionId, Scope};
use super::source::Source;
use super::template::Template;
use super::{assemble, checks, first_value};
use crate::kernel::NodeId;
use crate::sheet::{self, ExprId, Sheet};

/// All that reading a sheet gives, whether or not it has errors.
#[derive(Clone, Debug)]
pub struct Reading {
    /// There if the sheet has no errors.
    pub model: Option<Model>,
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Each name that could be worked out, in the order of the text.
    pub lines: Vec<Quantity>,
    pub sheet: Arc<Sheet>,
}

/// A sheet without errors. With no `fail` line, its problem has no modes.
#[derive(Clone, Debug)]
pub struct Model {
    pub text: String,
    pub sheet: Arc<Sheet>,
    /// At the values written in the sheet.
    pub problem: Problem,
    pub warnings: Vec<Diagnostic>,
    pub title: Option<String>,
    pub notes: Vec<String>,
    pub plots: Vec<Plot>,
    pub quantities: TiVec<DefinitionId, Quantity>,
    compiled: Arc<Compiled>,
}

/// What varying a constant needs.
#[derive(Debug)]
struct Compiled {
    scope: Scope,
    template: Template,
    labels: Labels,
    distributions: Distributions,
    constants: TiVec<ConstantId, DefinitionId>,
}

/// The text decides all the rest.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Model {
    pub fn read(text: &str) -> Reading {
        let mut reading = Self::read_once(text);
        if reading.model.is_none() {
            first_value::explain(text, &reading.sheet, &mut reading.diagnostics, |text| {
                Self::read_once(text).diagnostics
            });
        }
        reading
    }

    fn read_once(text: &str) -> Reading {
        let (sheet, syntax_errors) = sheet::parse(text);
        let (sheet, mut log) = (Arc::new(sheet), Log::default());
        log.extend(syntax_errors.into_iter().map(|error| error.map(Cause::Syntax)));
        let Some(scope) = Scope::new(text, &sheet, &mut log) else {
            return Reading { model: None, diagnostics: log.into_list(), lines: Vec::new(), sheet };
        };
        let mut compiler = Compiler::run(Source { text, sheet: &sheet, scope: &scope }, &[], log);
        let (quantities, labels) = labels::read(&mut compiler);
        let warnings = checks::run(compiler.typed(), &compiler.arguments);
        let Compiler { template, binding, mut log, .. } = compiler;
        let distributions = binding.distributions(&template, None, &mut log);
        log.extend(warnings);
        // A line with an error may be the one that uses a name.
        if !log.has_errors() {
            log.extend(checks::unused_names(Source { text, sheet: &sheet, scope: &scope }));
        }

        let lines: Vec<Quantity> = quantities.iter().flatten().cloned().collect();
        let quantities: Option<TiVec<_, _>> = quantities.into_iter().collect();
        let sound = quantities.zip(distributions).filter(|_| !log.has_errors());
        let problem = sound.as_ref().and_then(|(quantities, distributions)| {
            assemble::problem(&text.into(), &labels, quantities, &template, binding, distributions)
        });
        let diagnostics = log.into_list();
        let model = sound.zip(problem).map(|((quantities, distributions), problem)| {
            let constants = quantities.keys().filter(|&name| quantities[name].constant.is_some()).collect();
            let Labels { title, notes, plots, .. } = labels.clone();
            let compiled = Arc::new(Compiled { scope, template, labels, distributions, constants });
            let (text, sheet, warnings) = (text.into(), sheet.clone(), diagnostics.clone());
            Self { text, sheet, problem, warnings, title, notes, plots, quantities, compiled }
        });
        Reading { model, diagnostics, lines, sheet }
    }

    /// The problem with one of its constants set to an SI value, or `None` if that makes the sheet invalid.
    pub fn with_constant(&self, constant: ConstantId, value: f64) -> Option<Problem> {
        self.with_constants(&[(constant, value)])
    }

    pub fn with_constants(&self, values: &[(ConstantId, f64)]) -> Option<Problem> {
        Some(self.vary(values, None)?.0)
    }

    /// The problem with a plot's constant at `x`, and the plotted quantity in its graph.
    pub fn plot_at(&self, plot: usize, x: f64) -> Option<(Problem, NodeId)> {
        let (problem, node) = self.vary(&[(self.plots[plot].constant, x)], Some(plot))?;
        Some((problem, node?))
    }

    fn vary(&self, values: &[(ConstantId, f64)], plot: Option<usize>) -> Option<(Problem, Option<NodeId>)> {
        let Compiled { scope, template, labels, distributions, constants } = &*self.compiled;
        let source = Source { text: &self.text, sheet: &self.sheet, scope };
        let values: Vec<_> = values.iter().map(|&(constant, value)| (constants[constant], value)).collect();
        let finish = |template: &Template, binding: Binding, plots: &[Plot], mut log: Log| {
            let plotted = match plot {
                Some(plot) => {
                    Some(binding.terms[plots.get(plot)?.term]).filter(|bound| !bound.is_undefined())
                }
                None => None,
            };
            let distributions = binding
                .distributions(template, Some(distributions), &mut log)
                .filter(|_| !log.has_errors())?;
            let problem = assemble::problem(
                &self.problem.text,
                labels,
                &self.quantities,
                template,
                binding,
                &distributions,
            )?;
            Some((problem, plotted.map(|bound| bound.node)))
        };
        let count = plot.map_or(template.problem_terms, |plot| self.plots[plot].term.index() + 1);
        let binding = Binding::new(source, &values, &distributions.variables).complete(template, count)?;
        if template
            .assumptions
            .iter()
            .all(|&(term, value)| term.index() >= count || binding.value(term) == Some(value))
        {
            return finish(template, binding, &self.plots, Log::default());
        }
        // A dimension may have changed, so the units must be checked again.
        let mut compiler = Compiler::run(source, &values, Log::default());
        let plots = if plot.is_some() { labels::read(&mut compiler).1.plots } else { Vec::new() };
        finish(&compiler.template, compiler.binding, &plots, compiler.log)
    }

    /// The definition that a name in a formula refers to.
    pub fn referent(&self, name: ExprId) -> Option<DefinitionId> {
        self.compiled.scope.referent(name)
    }

    /// Each definition after those that it uses.
    pub fn order(&self) -> &[DefinitionId] {
        &self.compiled.scope.order
    }

    #[cfg(test)]
    pub fn of(text: &str) -> Self {
        let Reading { model, diagnostics, .. } = Self::read(text);
        let rendered = diagnostics.iter().map(|diagnostic| diagnostic.render(text));
        model.unwrap_or_else(|| panic!("{}", rendered.collect::<Vec<_>>().join("\n")))
    }
}
