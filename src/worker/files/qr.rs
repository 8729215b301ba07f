//! A link as a QR code.

use qrcodegen::{QrCode, QrCodeEcc};

/// The white border that a reader needs, in modules.
const QUIET_ZONE: i32 = 4;

/// Black on white in any theme. The lowest error correction gives the largest modules, which is what a
/// camera at the back of a hall needs.
pub fn svg(link: &str) -> Result<String, String> {
    let code = QrCode::encode_text(link, QrCodeEcc::Low).map_err(|_| {
        format!(
            "A QR code holds about 2,900 characters, and this link has {}. Shorten the sheet's notes.",
            link.len()
        )
    })?;
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let square = |(x, y)| format!("M{} {}h1v1h-1z", x + QUIET_ZONE, y + QUIET_ZONE);
    let path: String = modules.filter(|&(x, y)| code.get_module(x, y)).map(square).collect();
    let side = code.size() + 2 * QUIET_ZONE;
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {side} {side}" shape-rendering="crispEdges" role="img" aria-label="QR code of the link"><rect width="{side}" height="{side}" fill="#fff"/><path d="{path}"/></svg>"##
    ))
}
