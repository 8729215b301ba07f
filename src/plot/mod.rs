//! Charts, for any plotters back end.
