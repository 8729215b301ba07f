//! Files in and out: opening sheets, fitting test data, exports, the printed report and the QR code.

mod download;
mod export;
mod fit;
mod fitting;
mod open;
mod qr;
mod report;
mod single_file;

pub use export::Export;
pub use open::Open;
pub use qr::QrCode;
pub use report::PrintedReport;
pub use single_file::save_single_file;
