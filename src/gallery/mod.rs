//! Example sheets and their drawings.
