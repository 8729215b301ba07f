//! Files as people save them: text in any common encoding, tables of test data, and fits to that data.

mod text;

pub use text::decode;
