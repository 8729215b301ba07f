//! Syntax highlighting: the lexer gives each token a class, and the parser refines it.

/// How a stretch of the text is coloured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Comment,
    Keyword,
    /// A title, note or label.
    Text,
    Number,
    Unit,
    Name,
    /// A name where it is defined.
    Definition,
    Function,
    Family,
    Parameter,
    Operator,
}
