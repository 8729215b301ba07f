//! Text to a syntax tree with spans, diagnostics, and edits that keep the user's layout.
