//! Text to a [`Sheet`], a line at a time. A syntax error spoils only its own line.

mod formula;
mod formula_errors;
mod line_errors;
mod quantity;
mod statement;

use std::collections::HashSet;

pub use statement::MAX_SAMPLES;

use super::diagnostic::{self, Expected, SyntaxError};
use super::lexer::{self, Kind, Token};
use super::{Class, Expr, ExprId, ExprKind, Line, MAX_DIAGNOSTICS, Sheet, Span, Statement, Word, line_spans};
use crate::units::Unit;

pub const MAX_BYTES: usize = 256 * 1024;

type Diagnostic = diagnostic::Diagnostic<SyntaxError>;
type Parsed<T> = Result<T, Diagnostic>;

pub fn parse(text: &str) -> (Sheet, Vec<Diagnostic>) {
    if text.len() > MAX_BYTES {
        let cause = SyntaxError::SheetTooLarge { bytes: text.len(), limit: MAX_BYTES };
        return (Sheet::default(), vec![Diagnostic::new(Span::at(0), cause)]);
    }
    let lines: Vec<_> = line_spans(text).into_iter().map(|span| (span, lexer::tokens(text, span))).collect();
    // Whether `2*m` or `6/h` holds a unit depends on names that may be defined further down.
    let defined = lines.iter().flat_map(|(_, (tokens, _))| defined_by(text, tokens));
    let mut parser = Parser {
        text,
        names: defined.map(|name| name.text).collect(),
        tokens: Vec::new(),
        at: 0,
        brackets: 0,
        powers: 0,
        broken_lines: 0,
        sheet: Sheet::default(),
        diagnostics: Vec::new(),
    };
    for (span, (tokens, comment)) in lines {
        parser.line(span, tokens, comment);
    }
    (parser.sheet, parser.diagnostics)
}

/// The unit that `symbol` names between square brackets.
pub fn unit(symbol: &str) -> Option<Unit> {
    match parse(&format!("_=1[{symbol}]")).0.exprs.as_slice() {
        [_, Expr { kind: ExprKind::WithUnit(_, written), .. }] => Some(written.unit.clone()),
        _ => symbol.is_empty().then(Unit::default),
    }
}

fn word(text: &str, token: &Token) -> Word {
    Word { text: lexer::spelling(token.span.of(text)), span: token.span }
}

/// The names that a line defines, or would if it had no error.
fn defined_by(text: &str, tokens: &[Token]) -> Vec<Word> {
    match tokens {
        [name, sign, ..] if name.kind == Kind::Word && matches!(sign.kind, Kind::Equals | Kind::Tilde) => {
            vec![word(text, name)]
        }
        [first, rest @ ..] if first.span.of(text).to_lowercase().trim_end_matches('s') == "unknown" => {
            let listed =
                rest.iter().take_while(|token| !matches!(token.kind, Kind::Arrow | Kind::OpenSquare));
            listed.filter(|token| token.kind == Kind::Word).map(|token| word(text, token)).collect()
        }
        _ => Vec::new(),
    }
}

struct Parser<'a> {
    text: &'a str,
    names: HashSet<String>,
    /// The current line's.
    tokens: Vec<Token>,
    at: usize,
    /// How many brackets, and how many exponents, are open.
    brackets: usize,
    powers: usize,
    broken_lines: usize,
    sheet: Sheet,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn line(&mut self, span: Span, tokens: Vec<Token>, mut comment: Option<Span>) {
        (self.tokens, self.at, self.brackets, self.powers) = (tokens, 0, 0, 0);
        let statement = if let Some(prose) = self.prose(span) {
            comment = None;
            prose
        } else if self.broken_lines > MAX_DIAGNOSTICS {
            // No later error would be shown, and looking for its fix takes time.
            Statement::Broken(defined_by(self.text, &self.tokens))
        } else {
            self.statement().unwrap_or_else(|error| {
                self.broken_lines += 1;
                self.diagnostics.push(error);
                Statement::Broken(self.names_meant())
            })
        };
        let code = self.tokens[0].span.to(self.tokens[self.tokens.len() - 1].span);
        let coloured = self.tokens.iter().filter(|token| !token.span.is_empty());
        self.sheet.classes.extend(coloured.map(|token| (token.span, token.class)));
        self.sheet.classes.extend(comment.map(|comment| (comment, Class::Comment)));
        self.sheet.lines.push(Line { span, code, comment, statement });
    }

    /// The names that a broken line was most likely meant to define.
    fn names_meant(&self) -> Vec<Word> {
        let defined = defined_by(self.text, &self.tokens);
        let first = &self.tokens[0];
        if defined.is_empty() && first.kind == Kind::Word && first.class != Class::Keyword {
            let name = word(self.text, first);
            return if self.names.contains(&name.text) { defined } else { vec![name] };
        }
        defined
    }

    /// The token `ahead` of the current one, or the line's end.
    fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn kind(&self) -> Kind {
        self.peek(0).kind
    }

    fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)]
    }

    fn source(&self, token: Token) -> &'a str {
        token.span.of(self.text)
    }

    /// Whether no space comes before the token `ahead`.
    fn tight(&self, ahead: usize) -> bool {
        let before = if ahead == 0 { self.previous() } else { self.peek(ahead - 1) };
        before.span.end == self.peek(ahead).span.start
    }

    fn is_defined(&self, token: Token) -> bool {
        token.kind == Kind::Word && self.names.contains(&lexer::spelling(self.source(token)))
    }

    fn advance(&mut self) -> Token {
        let token = self.peek(0);
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        token
    }

    fn advance_as(&mut self, class: Class) -> Word {
        self.tokens[self.at].class = class;
        let token = self.advance();
        word(self.text, &token)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.kind() == kind;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, kind: Kind, wanted: Expected) -> Parsed<Token> {
        if self.kind() == kind { Ok(self.advance()) } else { Err(self.unexpected(wanted)) }
    }

    fn is_keyword(&self, ahead: usize, keyword: &str) -> bool {
        self.source(self.peek(ahead)).eq_ignore_ascii_case(keyword)
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        let found = self.is_keyword(0, keyword);
        if found {
            self.advance_as(Class::Keyword);
        }
        found
    }

    fn name(&mut self, class: Class, wanted: Expected) -> Parsed<Word> {
        if self.kind() == Kind::Word { Ok(self.advance_as(class)) } else { Err(self.unexpected(wanted)) }
    }

    /// Adds an expression whose earliest operand is `first`.
    fn push(&mut self, kind: ExprKind, span: Span, first: Option<ExprId>) -> ExprId {
        let id = ExprId(self.sheet.exprs.len());
        self.sheet.exprs.push(Expr { kind, span, first: first.map_or(id, |first| self.sheet[first].first) });
        id
    }
}
