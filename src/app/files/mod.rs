//! Files in and out: opening sheets, fitting test data, exports, the printed report and the QR code.

mod export;
mod fit;
mod fitting;
mod open;
mod qr;
mod report;

pub use export::Export;
pub use open::Open;
pub use qr::QrCode;
pub use report::PrintedReport;
