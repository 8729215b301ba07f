//! The files worker: reads files, fits data and writes exports, so that none of it is in the first download.

mod call;
mod messages;
#[cfg(feature = "files")]
mod qr;
#[cfg(feature = "files")]
mod serve;

pub use call::{Call, ask};
pub use messages::{Fitted, Format, MOST_BYTES, Reply, Request, Table};
#[cfg(feature = "files")]
pub use serve::serve;
