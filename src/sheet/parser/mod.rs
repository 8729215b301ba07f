//! Text to a [`Sheet`], a line at a time. A syntax error affects only its own line.
//!
//! # Grammar
//!
//! In EBNF: `[ ]` is optional, `{ }` repeats, and quoted words match in any case. The lexer also accepts
//! other spellings of the signs, such as `×`, `**`, `≤`, `→`, `:=`, `&&` and `||`.
//!
//! ```text
//! sheet       = line { line_end line } ;
//! line        = ( "title" | "note" ) ":" text | [ statement ] [ "#" text ] ;
//! statement   = definition | random | correlation | unknown | equation | fail | find | plot
//!             | figure | setting | choice ;
//!
//! definition  = name "=" formula [ display ] ;
//! random      = name "~" name "(" [ argument { "," argument } ] ")" [ unit ] [ display ] ;
//! argument    = [ name ( "=" | ":" ) ] formula ;
//! display     = "->" unit ;
//! correlation = "correlation" "(" name "," name ")" "=" formula ;
//! unknown     = ( "unknown" | "unknowns" ) [ ":" ] name { "," name } [ "[" units "]" | display ] ;
//! equation    = "equation" label formula "=" formula ;
//! fail        = "fail" label ( "when" | "if" ) formula ;
//! label       = [ quoted_text ] [ ":" ] ;
//! find        = "find" direction [ "integer" ] name [ range [ choices ] | choices [ range ] ]
//!               "for" [ "system" ] target ;
//! direction   = "min" | "minimum" | "smallest" | "max" | "maximum" | "largest" ;
//! choices     = "step" sum | "among" sum { "," sum } ;
//! range       = "between" sum "and" sum ;
//! target      = ( "pf" | "p_f" ) ( "<" | "<=" ) sum
//!             | ( "reliability" | "beta" | "β" ) ( ">" | ">=" ) sum ;
//! plot        = "plot" sum "over" name range ;
//! figure      = "figure" ":" name { token } ;
//! setting     = ( "samples" | "seed" ) ":" sum ;      (* a whole number, or a power such as 10^7 *)
//! choice      = ( "method" | "modes" ) ":" name ;
//!
//! formula     = conjunction { "or" conjunction } ;
//! conjunction = comparison { "and" comparison } ;
//! comparison  = sum { ( "<" | "<=" | ">" | ">=" ) sum } ;
//! sum         = product { ( "+" | "-" ) product } ;
//! product     = signed { ( "*" | "/" ) signed } ;
//! signed      = { "+" | "-" } power ;
//! power       = primary [ superscript | "^" signed ] [ unit ] ;
//! primary     = quantity | call | name | "(" formula ")" | "√" primary ;
//! call        = name "(" [ formula { "," formula } ] ")" ;
//! quantity    = ( number | [ digits ] digits "/" digits ) [ unit ] ;
//!
//! unit        = units | "[" units "]" ;
//! units       = [ [ "1" ] "/" ] unit_chain ;
//! unit_chain  = unit_factor { [ "*" | "/" | "-" ] unit_factor } ;
//! unit_factor = ( [ "√" ] unit_symbol | [ "√" | "sqrt" ] "(" unit_chain ")" ) [ unit_power ] ;
//! unit_power  = superscript | "^" [ "-" ] number | "^" "(" [ "-" ] number [ "/" number ] ")" ;
//!
//! name        = ( letter | "_" ) { letter | digit | subscript_digit | accent | "_" | "'" } ;
//! number      = ( digits [ "." [ digits ] ] | "." digits ) [ "e" [ "+" | "-" ] digits ]
//!             | [ digits ] ( "½" | "¼" | "¾" | "⅛" | "⅜" | "⅝" | "⅞" ) ;
//! ```
//!
//! These rules settle what the grammar leaves open:
//!
//! - No word is reserved. A line that starts with `name =` or `name ~` defines that name, even a keyword.
//! - A unit is the longest that matches. Outside square brackets it holds no spaces, and only a factor that
//!   starts with `√` may go without a sign before it. A `%` after a number is a whole unit.
//! - A name that the sheet defines, on any line, is not read as a unit, except in square brackets, after
//!   `->`, or where the symbol is reserved (`units::NamedUnit::reserved`). `6/h` divides by a defined `h`
//!   even though `h` is reserved.
//! - The unit that ends a `power` needs square brackets, unless all before it is plain numbers: `10^3 mm`.
//! - An exponent, or a number after `√`, takes no unit but `%`, and is never read as a fraction.
//! - `5/16` is one number only before inches, and not as a divisor. A mixed number such as `1 1/2` is one
//!   number before any unit or none. Neither has spaces around its `/`.
//!
//! `formula_errors`, `line_errors` and `scatter_errors` accept nothing. They only explain text that the grammar refuses, or that
//! would mislead, such as `250 +-20`.

mod formula;
mod formula_errors;
mod line_errors;
mod quantity;
mod scatter_errors;
mod statement;

use std::collections::HashSet;

pub use statement::MAX_SAMPLES;

use super::diagnostic::{self, Expected, SyntaxError};
use super::lexer::{self, Kind, Token};
use super::{Class, Expr, ExprId, ExprKind, Line, MAX_DIAGNOSTICS, Sheet, Span, Statement, Word, line_spans};
use crate::units::Unit;

/// The largest sheet. The page reads it on every keystroke, and a link must not unpack without bound.
pub const MAX_BYTES: usize = 256 * 1024;

type Diagnostic = diagnostic::Diagnostic<SyntaxError>;
type Parsed<T> = Result<T, Diagnostic>;

/// The syntax tree, in which a line with an error is [`Statement::Broken`], and the errors and warnings.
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
    /// Every name that the sheet defines.
    names: HashSet<String>,
    /// The tokens of the current line.
    tokens: Vec<Token>,
    /// The index of the current token.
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
        let statement = if let Some(prose) = self.title_or_note(span) {
            comment = None;
            prose
        } else if self.broken_lines > MAX_DIAGNOSTICS {
            // No later error would be shown, and looking for its fix takes time.
            Statement::Broken(defined_by(self.text, &self.tokens))
        } else {
            self.check_tolerances();
            self.statement().unwrap_or_else(|error| {
                self.broken_lines += 1;
                self.diagnostics.push(error);
                Statement::Broken(self.intended_names())
            })
        };
        let code = self.tokens[0].span.to(self.tokens[self.tokens.len() - 1].span);
        let coloured = self.tokens.iter().filter(|token| !token.span.is_empty());
        self.sheet.classes.extend(coloured.map(|token| (token.span, token.class)));
        self.sheet.classes.extend(comment.map(|comment| (comment, Class::Comment)));
        self.sheet.lines.push(Line { span, code, comment, statement });
    }

    /// The names that a broken line was most likely meant to define.
    fn intended_names(&self) -> Vec<Word> {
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
    fn is_adjacent(&self, ahead: usize) -> bool {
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

    /// Adds a node. `first` is its leftmost operand, if it has any.
    fn push(&mut self, kind: ExprKind, span: Span, first: Option<ExprId>) -> ExprId {
        let id = ExprId(self.sheet.exprs.len());
        self.sheet.exprs.push(Expr { kind, span, first: first.map_or(id, |first| self.sheet[first].first) });
        id
    }
}
