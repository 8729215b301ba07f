//! What the fuzz targets call. None of it may panic, hang or take much memory, whatever the bytes.

use crate::model::Model;
use crate::{data, link, sheet, solve};

/// All that the page does with a sheet on its own thread.
pub fn sheet(bytes: &[u8]) {
    let text = data::decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
    let reading = Model::read(&text);
    for (span, _) in &reading.sheet.classes {
        assert!(span.of(&text).len() <= text.len());
    }
    for diagnostic in reading.diagnostics.iter().take(4) {
        assert!(!diagnostic.render(&text).is_empty());
        if let Some(fix) = diagnostic.fixes.first() {
            Model::read(&sheet::apply(&text, &fix.edits));
        }
    }
    assert_eq!(reading.model.is_none(), reading.diagnostics.iter().any(|diagnostic| diagnostic.is_error()));
    let Some(model) = reading.model.filter(|model| !model.problem.modes.is_empty()) else { return };
    if let Some(report) = solve::instant(&model).report {
        assert!((0.0..=1.0).contains(&report.results.system.pf));
        solve::json(&model, &report);
    }
}

/// Any text as a link, and as the sheet of a link.
pub fn link(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    if let Ok(opened) = link::decode(&text) {
        let written = format!("#{}{}", link::encode(&opened.text), opened.view.suffix());
        assert_eq!(link::decode(&written), Ok(opened));
    }
    let written = link::encode(&text);
    assert_eq!(link::decode(&written).map(|opened| opened.text).as_deref(), Ok(&*text));
    let cut = &written[..bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>() % written.len()];
    assert!(
        link::decode(cut).ok().is_none_or(|opened| opened.text == text),
        "a cut link opened another sheet"
    );
}

/// A data file, through to the lines that its fits would write.
pub fn data(bytes: &[u8]) {
    let Ok(columns) = data::read(bytes, [None, Some('.'), Some(',')][bytes.len() % 3]) else { return };
    let column = &columns[data::likeliest(&columns)];
    let Some(ranking) = column.values.as_ref().ok().and_then(|values| data::rank(values).ok()) else {
        return;
    };
    for fit in &ranking.fits {
        let line = fit.line(&column.name, &column.unit);
        assert!(Model::read(&line).model.is_some(), "{line}");
    }
}
