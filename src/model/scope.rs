//! The sheet's names: where each is defined, what it uses, and an order to work them out in.

use std::collections::HashMap;

use super::{MAX_DIAGNOSTICS, names};
use crate::sheet::{Diagnostic, ExprId, ExprKind, Sheet, Span, Statement, Word, built_in, excerpt};

const MAX_VARIABLES: usize = 1000;

#[derive(Debug)]
pub struct Definition {
    pub name: Word,
    /// Index into the sheet's lines.
    pub line: usize,
    /// It is an unknown, or uses one: its value has to wait for the equations.
    pub waits: bool,
    /// The definitions that its formulas name.
    pub uses: Vec<usize>,
}

#[derive(Debug, Default)]
pub struct Scope {
    /// In the order of the text.
    pub definitions: Vec<Definition>,
    /// For each expression that is a defined name, its definition.
    pub referents: Vec<Option<usize>>,
    /// Each definition after those it uses. The variables keep the order of the text.
    pub order: Vec<usize>,
    by_name: HashMap<String, usize>,
}

impl Scope {
    pub fn new(text: &str, sheet: &Sheet, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut scope = Self { referents: vec![None; sheet.exprs.len()], ..Self::default() };
        let is_random = |line: usize| matches!(sheet.lines[line].statement, Statement::Random(_));
        if let Some(line) = (0..sheet.lines.len()).filter(|&line| is_random(line)).nth(MAX_VARIABLES) {
            let message = "This sheet has too many random variables: the limit is 1,000.";
            diagnostics.push(Diagnostic::error(sheet.lines[line].code, message));
            return scope;
        }
        scope.declare(sheet, diagnostics);
        scope.resolve(text, sheet, diagnostics);
        let all = || 0..scope.definitions.len();
        let roots: Vec<usize> =
            all().filter(|&index| is_random(scope.definitions[index].line)).chain(all()).collect();
        scope.sort(&roots, diagnostics);
        scope
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    /// The definitions that a formula names.
    pub fn used_by<'a>(&'a self, sheet: &Sheet, formula: ExprId) -> impl Iterator<Item = usize> + use<'a> {
        sheet.parts(formula).filter_map(|part| self.referents[part.0])
    }

    fn declare(&mut self, sheet: &Sheet, diagnostics: &mut Vec<Diagnostic>) {
        for (line, statement) in sheet.lines.iter().map(|line| &line.statement).enumerate() {
            for name in statement.names() {
                let Some(first) = self.find(&name.text) else {
                    self.by_name.insert(name.text.clone(), self.definitions.len());
                    let waits = matches!(statement, Statement::Unknown(_));
                    self.definitions.push(Definition { name: name.clone(), line, waits, uses: Vec::new() });
                    continue;
                };
                let first = self.definitions[first].line;
                if [line, first]
                    .iter()
                    .any(|&line| matches!(sheet.lines[line].statement, Statement::Broken(_)))
                {
                    continue;
                }
                let message = format!(
                    "`{}` is defined twice: it already has a definition on line {}. Give one of them another name.",
                    excerpt(&name.text),
                    first + 1
                );
                let error = Diagnostic::error(name.span, message);
                let is_equation = self.definitions[self.by_name[&name.text]].waits
                    && matches!(statement, Statement::Formula(_));
                let start = Span::at(name.span.start);
                diagnostics.push(if is_equation {
                    error.with_fix("Make this line an equation", start, "equation: ")
                } else {
                    error
                });
            }
        }
    }

    fn resolve(&mut self, text: &str, sheet: &Sheet, diagnostics: &mut Vec<Diagnostic>) {
        let mut unknown = 0;
        for part in
            sheet.lines.iter().flat_map(|line| line.statement.formulas()).flat_map(|id| sheet.parts(id))
        {
            let ExprKind::Name(name) = &sheet[part].kind else { continue };
            self.referents[part.0] = self.find(name);
            if self.referents[part.0].is_none() && built_in(name).is_none() && unknown < MAX_DIAGNOSTICS {
                unknown += 1;
                diagnostics.push(names::undefined(text, sheet, self, name, sheet[part].span));
            }
        }
        for index in 0..self.definitions.len() {
            let formulas = sheet.lines[self.definitions[index].line].statement.formulas();
            self.definitions[index].uses =
                formulas.into_iter().flat_map(|id| self.used_by(sheet, id)).collect();
        }
    }

    /// Depth first with a stack of its own, since a chain of definitions may be very long.
    fn sort(&mut self, roots: &[usize], diagnostics: &mut Vec<Diagnostic>) {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            New,
            /// At this depth of the stack.
            Open(usize),
            Done,
        }
        let mut states = vec![State::New; self.definitions.len()];
        let mut blamed = vec![false; self.definitions.len()];
        let mut stack: Vec<(usize, usize)> = Vec::new();
        for &root in roots {
            if states[root] == State::New {
                states[root] = State::Open(0);
                stack.push((root, 0));
            }
            while let Some((index, next)) = stack.last_mut() {
                let (index, uses) = (*index, &self.definitions[*index].uses);
                let Some(&used) = uses.get(*next) else {
                    let waits = uses.iter().any(|&used| self.definitions[used].waits);
                    self.definitions[index].waits |= waits;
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
                    State::Open(depth) if !blamed[used] => {
                        blamed[used] = true;
                        diagnostics.push(self.cycle(&stack[depth..]));
                    }
                    _ => {}
                }
            }
        }
    }

    fn cycle(&self, members: &[(usize, usize)]) -> Diagnostic {
        const SHOWN: usize = 6;
        let name = |index: usize| excerpt(&self.definitions[index].name.text);
        let mut path: Vec<String> = members.iter().take(SHOWN).map(|member| name(member.0)).collect();
        path.extend((members.len() > SHOWN).then(|| "…".into()));
        let first = name(members[0].0);
        let message = format!(
            "`{first}` is defined in terms of itself, in a cycle: {} → {first}. To solve for a name, list it as \
             `unknown` and write an `equation`.",
            path.join(" → ")
        );
        Diagnostic::error(self.definitions[members[0].0].name.span, message)
    }
}
