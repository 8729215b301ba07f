//! The figures behind the headline, all at the values written in the sheet.

use leptos::prelude::*;

use super::design::Written;
use super::labels::{Badge, Pf};
use crate::dist::normal;
use crate::model::{ModeId, Problem};
use crate::numeric::Interval;
use crate::solve::{Estimate, Results, Trust, show};
use crate::units::number;

/// The estimate that the page reports: that of the chosen `case` among alternatives, or else the system's.
pub fn reported(results: &Results, case: Option<ModeId>) -> &Estimate {
    case.and_then(|case| results.modes.get(case)).map_or(&results.system, |mode| &mode.estimate)
}

pub fn figures(problem: &Problem, results: &Results, case: Option<ModeId>, is_doubted: bool) -> AnyView {
    let estimate = reported(results, case);
    let figure = |name: AnyView, value: String, note: AnyView| {
        view! { <div><dt>{name}</dt><dd><b>{value}</b> " " {note}</dd></div> }
    };
    let plain = |name: &str, value: String| figure(name.to_owned().into_any(), value, ().into_any());
    let mut figures = Vec::new();
    if let Some(written) = Written::of(problem) {
        let whose = if results.modes.len() > 1 && case.is_none() { "System " } else { "" };
        let name = view! { {whose} <Pf /> " at your " {written.view()} };
        let badge = view! { <Badge trust=estimate.trust is_doubted /> };
        figures.push(figure(name.into_any(), show::pf(estimate), badge.into_any()));
    }
    if estimate.trust != Trust::Bound {
        figures.push(plain("Fails", show::odds(estimate.pf)));
    }
    figures.push(plain("Reliability", reliability(estimate)));
    figures.push(figure(view! { "Index " <var>"β"</var> }.into_any(), show::beta(estimate), ().into_any()));
    let mode = results.modes.get(case.unwrap_or_else(|| results.most_likely()));
    if let Some(factor) = mode.and_then(|mode| mode.safety_factor) {
        figures.push(plain("Mean safety factor", number(factor, 3)));
    }
    if let Some(interval) = interval(estimate) {
        figures.push(plain(&format!("{}, 95% interval", estimate.method.title()), interval));
    }
    view! { <dl class="figures">{figures}</dl> }.into_any()
}

/// Rounded down, to two digits after the leading nines: "99.9954%".
pub fn reliability(estimate: &Estimate) -> String {
    /// A longer run of nines is unreadable, and pf says the same.
    const MAX_DIGITS: usize = 10;
    /// The smallest pf that shows in that many digits.
    const MIN_SHOWN_PF: f64 = 1e-10;
    if estimate.trust == Trust::Exact && estimate.beta == f64::INFINITY {
        return "100%".into();
    }
    let wanted = (-libm::log10(estimate.pf)).min(99.0) as usize + 2;
    let digits = wanted.min(MAX_DIGITS);
    let share =
        if estimate.pf > 0.5 { normal::cdf(estimate.beta) } else { 1.0 - estimate.pf.max(MIN_SHOWN_PF) };
    let sign = if estimate.pf < MIN_SHOWN_PF || estimate.trust == Trust::Bound { "> " } else { "" };
    format!("{sign}{}%", number(show::rounded(100.0 * share, digits, f64::floor), digits))
}

fn interval(estimate: &Estimate) -> Option<String> {
    let Interval { low, high } =
        estimate.interval.filter(|_| !matches!(estimate.trust, Trust::Exact | Trust::Bound))?;
    let end = |pf, round| number(show::rounded(pf, 3, round), 3);
    Some(format!("{} to {}", end(low, f64::floor), end(high, f64::ceil)))
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;
    use crate::model::Model;
    use crate::solve;

    #[test]
    fn reliability_is_never_rounded_up() {
        // Φ(3) = 0.998650, Φ(4) = 0.99996833, Φ(−2) = 0.02275, Φ(−7) = 1.280e-12.
        for (limit, shown) in [
            ("3", "99.86%"),
            ("4", "99.9968%"),
            ("-2", "2.2%"),
            ("-7", "1.2×10⁻¹⁰%"),
            ("7", "> 99.99999999%"),
            ("50", "> 99.99999999%"),
        ] {
            let model = Model::of(&format!("X ~ Normal(0, 1)\nfail when X > {limit}"));
            assert_eq!(reliability(&solve::instant(&model).report.unwrap().results.system), shown);
        }
    }
}
