//! The symbol of pf and the trust badge, which the headline and the table of modes share.

use leptos::prelude::*;

use crate::solve::{Doubt, Trust};

#[component]
pub fn Pf() -> impl IntoView {
    view! { <var>"p" <sub>"f"</sub></var> }
}

/// How far to trust a result. A doubt about the model takes the place of any trust in the arithmetic.
#[component]
pub fn Badge(trust: Trust, #[prop(optional)] is_doubted: bool) -> impl IntoView {
    let (class, word) = if is_doubted { ("doubted", Doubt::BADGE) } else { (trust.key(), trust.key()) };
    let meaning = match trust {
        _ if is_doubted => "The sheet may not mean what you meant: see under the answer",
        Trust::Exact => "From a closed form or a checked integral",
        Trust::Verified => "From enough sampled failures, or two methods that agree",
        Trust::Estimate => "From one method, or methods that disagree",
        Trust::Bound => "No failure was found: this is a 95% upper bound",
    };
    view! { <span class=format!("badge {class}") title=meaning>{word}</span> }
}
