//! The page: Leptos components over one [`state::State`].

mod address;
mod answer;
mod charts;
mod classroom;
mod diagnostics;
mod diff;
mod editor;
mod effects;
mod files;
mod form;
mod header;
mod help;
mod knob;
mod notices;
mod offline;
mod picker;
mod problem;
mod recent;
mod share;
mod shell;
mod slider;
mod solution;
mod state;
mod tabs;
mod theme;
mod undo;
mod undo_stack;
mod value;
mod widgets;
mod workbench;

pub use shell::start;
