//! The sheet's earlier and later texts, for undo and redo in either view.

/// Edits from one source that follow each other within this many milliseconds are one step.
const MERGE_WINDOW_MS: f64 = 1000.0;
/// Each step holds a whole copy of the sheet, so this bounds the memory.
const MAX_STEPS: usize = 200;

#[derive(Default)]
pub struct UndoStack {
    earlier: Vec<String>,
    later: Vec<String>,
    last_edit: Option<(String, f64)>,
    dragging: bool,
}

impl UndoStack {
    pub fn record(&mut self, before: String, source: Option<&str>, now: f64) {
        let last = std::mem::replace(&mut self.last_edit, source.map(|source| (source.into(), now)));
        if !last.is_some_and(|(last, time)| {
            Some(last.as_str()) == source && (self.dragging || now - time < MERGE_WINDOW_MS)
        }) {
            if self.earlier.len() == MAX_STEPS {
                self.earlier.remove(0);
            }
            self.earlier.push(before);
        }
        self.later.clear();
    }

    /// A drag is a step of its own, however long it pauses.
    pub fn set_dragging(&mut self, dragging: bool) {
        self.dragging = dragging;
        self.last_edit.take_if(|_| dragging);
    }

    pub fn can_step(&self, back: bool) -> bool {
        !if back { &self.earlier } else { &self.later }.is_empty()
    }

    /// The text before `current`, or the one after it.
    pub fn step(&mut self, current: String, back: bool) -> Option<String> {
        let (from, to) =
            if back { (&mut self.earlier, &mut self.later) } else { (&mut self.later, &mut self.earlier) };
        let text = from.pop()?;
        to.push(current);
        self.last_edit = None;
        Some(text)
    }
}
