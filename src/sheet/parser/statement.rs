//! The kinds of line.

use super::quantity::UnitContext;
use super::{Diagnostic, Parsed, Parser};
use crate::dist::Family;
use crate::sheet::commas::{comma_in_number, tight_comma};
use crate::sheet::diagnostic::{Expected, Keyword, Setting, SyntaxError};
use crate::sheet::lexer::{Kind, Token, is_space};
use crate::sheet::{
    Argument, Class, Correlation, Equation, ExprId, ExprKind, Fail, Find, Formula, Measure, Operator, Plot,
    Random, Span, Statement, Unknown, Word, WrittenUnit, excerpt,
};

/// More would keep a computer busy for hours, so it is taken for a typing error.
pub const MAX_SAMPLES: f64 = 1e11;
/// Every whole number below this fits a `u64`.
const SEED_LIMIT: f64 = 1e19;

impl Parser<'_> {
    /// A title or a note, in which `#` and quotes are plain text.
    pub(super) fn title_or_note(&mut self, line: Span) -> Option<Statement> {
        let is_title = self.is_keyword(0, "title");
        if !(is_title || self.is_keyword(0, "note")) || !self.source(self.peek(1)).starts_with(':') {
            return None;
        }
        let colon = Span::new(self.peek(1).span.start, self.peek(1).span.start + 1);
        let rest = self.text[colon.end..line.end].trim_start_matches(is_space);
        let (start, words) = (line.end - rest.len(), rest.trim_end_matches(is_space));
        let span = Span::new(start, start + words.len());
        let keyword = Token { kind: Kind::Word, span: self.peek(0).span.to(colon), class: Class::Keyword };
        self.tokens = vec![keyword, Token { kind: Kind::Quoted, span, class: Class::Text }];
        let words = Word { text: words.into(), span };
        Some(if is_title { Statement::Title(words) } else { Statement::Note(words) })
    }

    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        // A definition comes first, so that a keyword is also free to be a name.
        let statement = if self.kind() == Kind::End {
            Statement::Blank
        } else if self.kind() == Kind::Word && matches!(self.peek(1).kind, Kind::Equals | Kind::Tilde) {
            self.definition()?
        } else if self.eat_keyword("fail") {
            Statement::Fail(self.fail()?)
        } else if self.eat_keyword("find") {
            Statement::Find(self.find()?)
        } else if self.eat_keyword("unknown") || self.eat_keyword("unknowns") {
            Statement::Unknown(self.unknown()?)
        } else if self.eat_keyword("equation") {
            Statement::Equation(self.equation()?)
        } else if self.eat_keyword("plot") {
            Statement::Plot(self.plot()?)
        } else if self.eat_keyword("correlation") {
            Statement::Correlation(self.correlation()?)
        } else if self.eat_keyword("figure") {
            Statement::Figure(self.figure()?)
        } else if self.eat_keyword("samples") {
            self.samples()?
        } else if self.eat_keyword("seed") {
            self.seed()?
        } else if self.eat_keyword("method") {
            Statement::Method(self.choice(Setting::Method)?)
        } else if self.eat_keyword("modes") {
            Statement::Modes(self.choice(Setting::Modes)?)
        } else {
            return Err(self.unknown_line());
        };
        self.expect(Kind::End, Expected::EndOfLine)?;
        Ok(statement)
    }

    fn definition(&mut self) -> Parsed<Statement> {
        let name = self.advance_as(Class::Definition);
        let sign = self.advance();
        if let Some(error) = self
            .plus_minus_at(self.at, sign)
            .or_else(|| self.size_with_limits())
            .or_else(|| self.unit_variate())
        {
            return Err(error);
        }
        let next = self.peek(0);
        let is_family = Family::from_name(self.source(next)).is_some();
        if sign.kind == Kind::Equals && is_family && !self.is_defined(next) && self.peek(1).kind == Kind::Open
        {
            let cause = SyntaxError::DistributionAfterEquals { name: excerpt(&name.text) };
            self.diagnostics.push(Diagnostic::new(sign.span, cause).offering(sign.span, "~"));
        } else if sign.kind == Kind::Equals {
            return Ok(Statement::Formula(Formula {
                name,
                formula: self.formula()?,
                display: self.display()?,
            }));
        } else if next.kind != Kind::Word || self.peek(1).kind != Kind::Open {
            let cause = SyntaxError::MissingDistribution;
            let error = Diagnostic::new(next.span, cause);
            return Err(if is_family || next.kind == Kind::End {
                error
            } else {
                error.offering(sign.span, "=")
            });
        }
        let family = self.advance_as(Class::Family);
        let open = self.advance();
        let mut arguments = Vec::new();
        while self.kind() != Kind::Close && (arguments.is_empty() || self.separator(open)?) {
            let named = self.kind() == Kind::Word && matches!(self.peek(1).kind, Kind::Equals | Kind::Colon);
            let name = named.then(|| (self.advance_as(Class::Parameter), self.advance()).0);
            arguments.push(Argument { name, value: self.formula()? });
        }
        let call = family.span.to(self.close(open)?);
        let unit = self.unit(UnitContext::Distribution)?;
        if unit.is_none() && self.kind() == Kind::Word && !self.is_defined(self.peek(0)) {
            return Err(self.unknown_unit());
        }
        if matches!(
            self.kind(),
            Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash | Kind::Caret | Kind::Word
        ) {
            return Err(self.after_distribution());
        }
        Ok(Statement::Random(Random { name, family, arguments, call, unit, display: self.display()? }))
    }

    fn display(&mut self) -> Parsed<Option<WrittenUnit>> {
        if !self.eat(Kind::Arrow) {
            return Ok(None);
        }
        self.unit(UnitContext::Arrow)?.map(Some).ok_or_else(|| self.unknown_unit())
    }

    fn label(&mut self) -> Option<Word> {
        let token = (self.kind() == Kind::Quoted).then(|| self.advance());
        self.eat(Kind::Colon);
        let mut inside = self.source(token?).chars();
        inside.next().and(inside.next_back());
        Some(Word { text: inside.as_str().trim().into(), span: token?.span })
    }

    fn fail(&mut self) -> Parsed<Fail> {
        let label = self.label();
        if !self.eat_keyword("when") && !self.eat_keyword("if") {
            return Err(self.missing_when(label.is_some()));
        }
        Ok(Fail { label, condition: self.formula()? })
    }

    fn unknown(&mut self) -> Parsed<Unknown> {
        self.eat(Kind::Colon);
        let mut names = Vec::new();
        while names.is_empty() || self.eat(Kind::Comma) {
            names.push(self.name(Class::Definition, Expected::NameOfUnknown)?);
        }
        if self.kind() == Kind::Word {
            let gap = self.previous().span.gap(self.peek(0).span);
            let error = Diagnostic::new(self.peek(0).span, SyntaxError::UnknownsWithoutComma);
            let is_unit = crate::units::lookup(self.source(self.peek(0))).is_some();
            return Err(error.offering(gap, if is_unit { " -> " } else { ", " }));
        }
        let unit =
            if self.kind() == Kind::OpenSquare { self.unit(UnitContext::Arrow)? } else { self.display()? };
        Ok(Unknown { names, unit })
    }

    fn equation(&mut self) -> Parsed<Equation> {
        let label = self.label();
        let left = self.formula()?;
        if self.kind() == Kind::End {
            let end = self.peek(0).span;
            return Err(Diagnostic::new(end, SyntaxError::EquationWithoutRightSide).offering(end, " = 0"));
        }
        self.expect(Kind::Equals, Expected::Equals)?;
        Ok(Equation { label, left, right: self.formula()? })
    }

    fn keyword(&mut self, keyword: Keyword) -> Parsed<()> {
        if self.eat_keyword(keyword.word()) { Ok(()) } else { Err(self.missing_keyword(keyword)) }
    }

    fn range(&mut self) -> Parsed<(ExprId, ExprId)> {
        let low = self.sum()?;
        self.keyword(Keyword::And)?;
        Ok((low, self.sum()?))
    }

    fn plot(&mut self) -> Parsed<Plot> {
        let quantity = self.sum()?;
        self.keyword(Keyword::Over)?;
        let over = self.name(Class::Name, Expected::NameToPlotOver)?;
        self.keyword(Keyword::Between)?;
        Ok(Plot { quantity, over, between: self.range()? })
    }

    fn correlation(&mut self) -> Parsed<Correlation> {
        self.expect(Kind::Open, Expected::CorrelationPart)?;
        let first = self.name(Class::Name, Expected::CorrelationPart)?;
        self.expect(Kind::Comma, Expected::CorrelationPart)?;
        let second = self.name(Class::Name, Expected::CorrelationPart)?;
        self.expect(Kind::Close, Expected::CorrelationPart)?;
        self.expect(Kind::Equals, Expected::CorrelationPart)?;
        Ok(Correlation { names: [first, second], value: self.formula()? })
    }

    fn figure(&mut self) -> Parsed<Word> {
        self.expect(Kind::Colon, Expected::FigureColon)?;
        let mut span = self.name(Class::Text, Expected::FigureName)?.span;
        while self.kind() != Kind::End {
            span = span.to(self.advance_as(Class::Text).span);
        }
        Ok(Word { text: span.of(self.text).to_lowercase(), span })
    }

    /// The word after `method:` or `modes:`.
    fn choice(&mut self, setting: Setting) -> Parsed<Word> {
        self.expect(Kind::Colon, Expected::SettingColon(setting))?;
        let mut span = self.name(Class::Text, Expected::Choice(setting))?.span;
        // A name such as "Monte Carlo" gets its error as a whole.
        while self.kind() == Kind::Word {
            span = span.to(self.advance_as(Class::Text).span);
        }
        Ok(Word { text: span.of(self.text).to_lowercase(), span })
    }

    /// The number after `samples:` or `seed:`.
    fn setting(&mut self, setting: Setting) -> Parsed<(f64, Span)> {
        self.expect(Kind::Colon, Expected::SettingColon(setting))?;
        let formula = self.sum()?;
        let span = self.sheet[formula].span;
        let power = match self.sheet[formula].kind {
            ExprKind::Binary(Operator::Power, base, exponent) => (base, Some(exponent)),
            _ => (formula, None),
        };
        let bare = |id| self.sheet.literal(id).filter(|literal| literal.1.is_none()).map(|literal| literal.0);
        let value =
            bare(power.0).zip(power.1.map_or(Some(1.0), bare)).map(|(base, power)| libm::pow(base, power));
        let cause = SyntaxError::SettingNotWhole(setting);
        let whole = value.filter(|value| *value >= 0.0 && value.floor() == *value);
        Ok((whole.ok_or_else(|| Diagnostic::new(span, cause))?, span))
    }

    fn samples(&mut self) -> Parsed<Statement> {
        let (count, span) = self.setting(Setting::Samples)?;
        if !(1.0..=MAX_SAMPLES).contains(&count) {
            let error = Diagnostic::new(span, SyntaxError::SampleCountOutOfRange { limit: MAX_SAMPLES });
            return Err(error.offering(span, if count < 1.0 { "1e7" } else { "1e11" }));
        }
        Ok(Statement::Samples(count as u64, span))
    }

    fn seed(&mut self) -> Parsed<Statement> {
        let (value, span) = self.setting(Setting::Seed)?;
        // Plain digits are parsed as an integer, since a double would round a long seed.
        let seed = span.of(self.text).parse().ok().or((value < SEED_LIMIT).then_some(value as u64));
        let too_large = || Diagnostic::new(span, SyntaxError::SeedTooLarge);
        Ok(Statement::Seed(seed.ok_or_else(too_large)?, span))
    }

    fn find(&mut self) -> Parsed<Find> {
        let mut any = |keywords: [&str; 3]| keywords.iter().any(|keyword| self.eat_keyword(keyword));
        let greatest = any(["max", "maximum", "largest"]);
        if !greatest && !any(["min", "minimum", "smallest"]) {
            let (next, cause) = (self.peek(0).span, SyntaxError::MissingMinOrMax);
            let here = Span::at(self.previous().span.end);
            return Err(Diagnostic::new(next, cause).offering(here, " min").offering(here, " max"));
        }
        // `integer` may itself be the constant's name.
        let is_name = self.is_defined(self.peek(0)) && !self.is_defined(self.peek(1));
        let integer = !is_name && self.eat_keyword("integer");
        let name = self.name(Class::Name, Expected::NameToFind)?;
        let (mut step, mut among, mut between) = (None, Vec::new(), None);
        loop {
            let stepped = step.is_some() || !among.is_empty();
            if stepped && (self.is_keyword(0, "step") || self.is_keyword(0, "among")) {
                return Err(Diagnostic::new(self.peek(0).span, SyntaxError::StepAndAmong));
            } else if self.eat_keyword("step") {
                step = Some(self.sum()?);
                if self.kind() == Kind::Comma {
                    return Err(self.unexpected(Expected::Keyword(Keyword::For)));
                }
            } else if self.eat_keyword("among") {
                let open = self.previous();
                while among.is_empty() || self.separator(open)? {
                    among.push(self.sum()?);
                }
                self.check_commas(&among)?;
            } else if between.is_none() && self.eat_keyword("between") {
                between = Some(self.range()?);
            } else {
                break;
            }
        }
        self.keyword(Keyword::For)?;
        let system = self.eat_keyword("system");
        let measure = self.measure()?;
        Ok(Find { greatest, integer, name, step, among, between, system, measure, target: self.sum()? })
    }

    /// The part of a target before its value: `pf <=`.
    fn measure(&mut self) -> Parsed<Measure> {
        let word = self.peek(0);
        let measure = match self.source(word).to_lowercase().as_str() {
            "pf" | "p_f" => Measure::Pf,
            "reliability" => Measure::Reliability,
            "beta" | "β" => Measure::Beta,
            other => {
                let cause = SyntaxError::UnknownMeasure;
                let error = Diagnostic::new(word.span, cause);
                return Err(if other.starts_with('r') {
                    error.offering(word.span, "reliability")
                } else {
                    error
                });
            }
        };
        self.advance_as(Class::Keyword);
        let greater = measure != Measure::Pf;
        let sign = if greater { ">=" } else { "<=" };
        match self.advance() {
            Token { kind: Kind::Compare(comparison), .. } if comparison.greater == greater => Ok(measure),
            Token { kind: Kind::Compare(_) | Kind::Equals, span, .. } => {
                let cause = SyntaxError::WrongTargetComparison { measure, written: self.source(word).into() };
                Err(Diagnostic::new(span, cause).offering(span, sign))
            }
            Token { span, .. } => Err(Diagnostic::new(span, SyntaxError::MissingTargetComparison(measure))),
        }
    }

    /// Consumes the comma between two values of the list that begins at `open`, if there is one.
    pub(super) fn separator(&mut self, open: Token) -> Parsed<bool> {
        let comma = self.peek(0);
        if tight_comma(self.text, comma.span.start).is_some_and(|comma| comma.padded)
            && let Some(error) = comma_in_number(self.text, open.span.to(self.list_end()))
        {
            return Err(error);
        }
        Ok(self.eat(Kind::Comma))
    }

    /// The next closing bracket, or the end of the line.
    fn list_end(&self) -> Span {
        let end = self.tokens[self.at..].iter().find(|token| matches!(token.kind, Kind::Close | Kind::End));
        end.map_or(self.peek(0).span, |token| token.span)
    }
}
