//! The sheet's names: where each is defined, what it uses, and an order to work them out in.

use std::collections::HashMap;

use typed_index_collections::TiVec;

use super::cause::{self, Diagnostic, Log, NameError};
use super::names::Names;
use crate::index::index_type;
use crate::sheet::{ExprId, ExprKind, MAX_DIAGNOSTICS, Sheet, Span, Statement, Word, built_in, excerpt};

const MAX_VARIABLES: usize = 1000;

index_type! {
    /// A name of the sheet, by its place in the text.
    pub struct DefinitionId;
}

#[derive(Debug)]
pub struct Definition {
    pub name: Word,
    /// Index into the sheet's lines.
    pub line: usize,
    /// It is an unknown, or uses one: its value has to wait for the equations.
    pub needs_equations: bool,
    /// The definitions that its formulas name.
    pub uses: Vec<DefinitionId>,
}

#[derive(Debug, Default)]
pub struct Scope {
    /// In the order of the text.
    pub definitions: TiVec<DefinitionId, Definition>,
    /// For each expression that is a defined name, its definition.
    referents: Vec<Option<DefinitionId>>,
    /// Each definition after those it uses. The variables keep the order of the text.
    pub order: Vec<DefinitionId>,
    by_name: HashMap<String, DefinitionId>,
}

impl Scope {
    /// `None` for a sheet that is too large to go on with.
    pub fn new(text: &str, sheet: &Sheet, log: &mut Log) -> Option<Self> {
        let mut scope = Self { referents: vec![None; sheet.exprs.len()], ..Self::default() };
        let is_random = |line: usize| matches!(sheet.lines[line].statement, Statement::Random(_));
        if let Some(line) = (0..sheet.lines.len()).filter(|&line| is_random(line)).nth(MAX_VARIABLES) {
            return log.error(sheet.lines[line].code, NameError::TooManyVariables);
        }
        scope.declare(sheet, log);
        scope.resolve(text, sheet, log);
        let all = || scope.definitions.keys();
        let roots: Vec<DefinitionId> =
            all().filter(|&index| is_random(scope.definitions[index].line)).chain(all()).collect();
        scope.sort(&roots, log);
        Some(scope)
    }

    pub fn find(&self, name: &str) -> Option<DefinitionId> {
        self.by_name.get(name).copied()
    }

    /// The definition of an expression that is a defined name.
    pub fn referent(&self, name: ExprId) -> Option<DefinitionId> {
        self.referents[name.0]
    }

    /// The error for a name that the sheet does not define.
    pub fn undefined(&self, text: &str, sheet: &Sheet, name: &str, span: Span) -> Diagnostic {
        /// A suggestion compares with every name, so a huge sheet gets its suggestions from this many.
        const MOST_CANDIDATES: usize = 2000;
        let line = sheet.line_at(span.start);
        let others =
            self.definitions.iter().take(MOST_CANDIDATES).filter(|definition| definition.line != line);
        let candidates: Vec<&str> = others.map(|definition| definition.name.text.as_str()).collect();
        Names { text, sheet, candidates: &candidates, is_defined: &|name| self.find(name).is_some() }
            .undefined(name, span)
    }

    /// The definitions that a formula names.
    pub fn used_by<'a>(
        &'a self,
        sheet: &Sheet,
        formula: ExprId,
    ) -> impl Iterator<Item = DefinitionId> + use<'a> {
        sheet.parts(formula).filter_map(|part| self.referents[part.0])
    }

    fn declare(&mut self, sheet: &Sheet, log: &mut Log) {
        for (line, statement) in sheet.lines.iter().map(|line| &line.statement).enumerate() {
            for name in statement.names() {
                let Some(first) = self.find(&name.text) else {
                    self.by_name.insert(name.text.clone(), self.definitions.next_key());
                    let needs_equations = matches!(statement, Statement::Unknown(_));
                    self.definitions.push(Definition {
                        name: name.clone(),
                        line,
                        needs_equations,
                        uses: Vec::new(),
                    });
                    continue;
                };
                let first = self.definitions[first].line;
                if [line, first]
                    .iter()
                    .any(|&line| matches!(sheet.lines[line].statement, Statement::Broken(_)))
                {
                    continue;
                }
                let error = cause::at(
                    name.span,
                    NameError::DefinedTwice { name: excerpt(&name.text), line: first + 1 },
                );
                let is_equation = self.definitions[self.by_name[&name.text]].needs_equations
                    && matches!(statement, Statement::Formula(_));
                let start = Span::at(name.span.start);
                log.push(if is_equation {
                    error.with_fix("Make this line an equation", start, "equation: ")
                } else {
                    error
                });
            }
        }
    }

    fn resolve(&mut self, text: &str, sheet: &Sheet, log: &mut Log) {
        let mut unknown = 0;
        for part in
            sheet.lines.iter().flat_map(|line| line.statement.formulas()).flat_map(|id| sheet.parts(id))
        {
            let ExprKind::Name(name) = &sheet[part].kind else { continue };
            self.referents[part.0] = self.find(name);
            if self.referents[part.0].is_none() && built_in(name).is_none() && unknown < MAX_DIAGNOSTICS {
                unknown += 1;
                log.push(self.undefined(text, sheet, name, sheet[part].span));
            }
        }
        for index in self.definitions.keys() {
            let formulas = sheet.lines[self.definitions[index].line].statement.formulas();
            self.definitions[index].uses =
                formulas.into_iter().flat_map(|id| self.used_by(sheet, id)).collect();
        }
    }

    /// Depth first with a stack of its own, since a chain of definitions may be very long.
    fn sort(&mut self, roots: &[DefinitionId], log: &mut Log) {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            New,
            /// At this depth of the stack.
            Open(usize),
            Done,
        }
        let mut states: TiVec<DefinitionId, _> = vec![State::New; self.definitions.len()].into();
        let mut reported: TiVec<DefinitionId, _> = vec![false; self.definitions.len()].into();
        // Each open definition, and how many of its uses have been followed.
        let mut stack: Vec<(DefinitionId, usize)> = Vec::new();
        for &root in roots {
            if states[root] == State::New {
                states[root] = State::Open(0);
                stack.push((root, 0));
            }
            while let Some((index, next)) = stack.last_mut() {
                let (index, uses) = (*index, &self.definitions[*index].uses);
                let Some(&used) = uses.get(*next) else {
                    let needs_equations = uses.iter().any(|&used| self.definitions[used].needs_equations);
                    self.definitions[index].needs_equations |= needs_equations;
                    states[index] = State::Done;
                    self.order.push(index);
                    stack.pop();
                    continue;
                };
                *next += 1;
                match states[used] {
                    State::New => {
                        states[used] = State::Open(stack.len());
                        stack.push((used, 0));
                    }
                    State::Open(depth) if !reported[used] => {
                        reported[used] = true;
                        log.push(self.cycle(&stack[depth..]));
                    }
                    _ => {}
                }
            }
        }
    }

    fn cycle(&self, members: &[(DefinitionId, usize)]) -> Diagnostic {
        const SHOWN: usize = 6;
        let name = |index: DefinitionId| excerpt(&self.definitions[index].name.text);
        let mut path: Vec<String> = members.iter().take(SHOWN).map(|member| name(member.0)).collect();
        path.extend((members.len() > SHOWN).then(|| "…".into()));
        let first = members[0].0;
        cause::at(self.definitions[first].name.span, NameError::Cycle { first: name(first), path })
    }
}
