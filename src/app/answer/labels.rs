//! The symbol of pf and the trust badge, which the headline and the table of modes share.

use leptos::prelude::*;

use crate::solve::Trust;

#[component]
pub fn Pf() -> impl IntoView {
    view! { <var>"p" <sub>"f"</sub></var> }
}

#[component]
pub fn Badge(trust: Trust) -> impl IntoView {
    let meaning = match trust {
        Trust::Exact => "From a closed form or a checked integral",
        Trust::Verified => "From enough sampled failures, or two methods that agree",
        Trust::Estimate => "From one method, or methods that disagree",
        Trust::Bound => "No failure was found: this is a 95% upper bound",
    };
    view! { <span class=format!("badge {}", trust.key()) title=meaning>{trust.key()}</span> }
}
