//! A random variable: its family, its parameters with their sliders, and a picture of its density.

use leptos::prelude::*;

use super::field::{RowHandle, with_current};
use super::layout::{description, line};
use super::number::number;
use super::row::{FormRow, Role};
use crate::app::slider::Slider;
use crate::app::value;
use crate::app::widgets::Select;
use crate::dist::Parameter::{self, *};
use crate::dist::{self, Distribution, Family};
use crate::sheet::edit::unit_text;
use crate::units::{Unit, plain};

/// The probability in each tail beyond the thumbnail's main range. Less would squash a skewed density.
const THUMBNAIL_TAIL: f64 = 0.002;
/// The mean and sd of a new variable. They stand in where the old distribution has none.
const DEFAULT_MOMENTS: (f64, f64) = (100.0, 10.0);

pub fn fields(row: RowHandle) -> Vec<AnyView> {
    let parameters = Memo::new(move |_| row.row.read().parameters.clone());
    let argument = move |(index, parameter): (usize, Option<Parameter>)| {
        let name = parameter.map_or("parameter", Parameter::name);
        let unit = move || {
            let unit =
                Unit { symbol: row.get(Role::Unit).trim_matches(['[', ']']).into(), ..Unit::default() };
            parameter.filter(|parameter| parameter.kind() == dist::Kind::Unit).map(|_| unit.pretty())
        };
        line(vec![
            view! { <span class="word">{if parameter == Some(PlusMinus) { "±" } else { name }}</span> }
                .into_any(),
            number(row, Role::Argument(index)),
            if index == 0 {
                row.unit("no unit")
            } else {
                view! { <span class="unit">{unit}</span> }.into_any()
            },
            view! { <Slider line=row.line.into() index /> }.into_any(),
        ])
    };
    let arguments = move || parameters.get().into_iter().enumerate().map(argument).collect_view();
    vec![
        line(vec![row.name(), description(row), family(row), row.remove()]),
        view! { <div class="distribution"><div>{arguments}</div> {density(row)}</div> }.into_any(),
    ]
}

/// Every family with its usual parameters, and then with its others.
fn forms() -> Vec<(Family, &'static [Parameter])> {
    let usual = Family::ALL.map(|family| (family, family.forms()[0]));
    let by_cov = [Family::Normal, Family::Lognormal].map(|family| (family, &[Mean, Cov][..]));
    let others = Family::ALL
        .into_iter()
        .flat_map(|family| family.forms()[1..].iter().map(move |form| (family, *form)));
    usual.into_iter().chain(by_cov).chain(others).collect()
}

fn form_name((family, form): (Family, &[Parameter])) -> String {
    let names: Vec<_> = form.iter().map(|parameter| parameter.name()).collect();
    if form == family.forms()[0] {
        family.name().into()
    } else {
        format!("{} ({})", family.name(), names.join(", "))
    }
}

fn family_of(row: &FormRow) -> Option<Family> {
    Family::from_name(row.get(Role::Family))
}

fn family(row: RowHandle) -> AnyView {
    let value = Memo::new(move |_| {
        let row = row.row.read();
        let Some(family) = family_of(&row) else { return row.get(Role::Family).into() };
        let is_given =
            |form: &[Parameter]| form.iter().all(|&parameter| row.parameters.contains(&Some(parameter)));
        forms()
            .into_iter()
            .find(|form| form.0 == family && is_given(form.1))
            .map_or(family.name().into(), form_name)
    });
    let options = Signal::derive(move || {
        let mut options: Vec<_> =
            forms().into_iter().map(|form| (form_name(form), form_name(form))).collect();
        options.insert(Family::ALL.len(), ("By other parameters".into(), String::new()));
        with_current(options, &value.read())
    });
    let pick = move |name: String| {
        let Some((family, form)) = forms().into_iter().find(|&form| form_name(form) == name) else { return };
        let (reading, index, mut parts) =
            (row.state.reading.get_untracked(), row.line.get_untracked(), row.row.get_untracked());
        let mut moments = None;
        if let Some((distribution, unit)) = value::distribution(&reading, index) {
            // The parameters that carried the unit may be about to go.
            if parts.get(Role::Unit).is_empty() && !unit.symbol.is_empty() {
                parts.set(Role::Unit, unit_text(&reading.sheet, &unit.symbol).trim_start());
            }
            moments = Some((distribution.mean() / unit.factor, distribution.sd() / unit.factor));
        }
        row.write(&parts.with_call(&call(&parts, family, form, moments)), None);
    };
    view! { <span class="family"><Select label=row.label("Family") options value=value.into() pick=Callback::new(pick) /></span> }
        .into_any()
}

/// The distribution in another form, with the same mean and sd where it can have them. What the user
/// wrote for a parameter that keeps its meaning is kept, and so is a truncation.
fn call(row: &FormRow, family: Family, form: &[Parameter], moments: Option<(f64, f64)>) -> String {
    let written = |parameter: Parameter| {
        let index = row.parameters.iter().position(|given| *given == Some(parameter))?;
        Some(row.get(Role::Argument(index)).to_string()).filter(|text| !text.trim().is_empty())
    };
    let truncates = |family: Family| family.optional().contains(&Min);
    let same_limits = family_of(row).is_some_and(|old| truncates(old) == truncates(family));
    let (mean, sd) = moments.filter(|(mean, sd)| (mean + sd).is_finite()).unwrap_or(DEFAULT_MOMENTS);
    // The half-width that gives a uniform or symmetric triangular variable this sd. A beta one gets 4 sd.
    let half_width = sd
        * match family {
            Family::Uniform => 3f64.sqrt(),
            Family::Triangular => 6f64.sqrt(),
            _ => 4.0,
        };
    let plain_value = |parameter| match parameter {
        Mean | Nominal | Mode => Some(mean),
        Sd => Some(sd),
        PlusMinus => Some(3.0 * sd),
        Min => Some(mean - half_width),
        Max => Some(mean + half_width),
        Rate => Some(1.0 / mean),
        Cov | LogMean | LogSd | Location | Scale | Shape | Alpha | Beta => None,
    };
    // The first form that the moments give directly. The other forms' values are read from that distribution.
    let from_moments = |form: &&[Parameter]| {
        form.iter().map(|&parameter| Some((parameter, plain_value(parameter)?))).collect::<Option<Vec<_>>>()
    };
    let usual = family.forms().iter().find_map(from_moments).unwrap_or_default();
    let (shape, location, scale) =
        Distribution::new(family, &usual).map_or((dist::Shape::Normal, 0.0, 1.0), |new| new.standard());
    // Enough digits to tell the ends of a narrow distribution apart.
    let digits = 4 + libm::log10(mean.abs() / sd).clamp(0.0, 10.0) as usize;
    let value = |parameter: Parameter| {
        let kept = matches!(parameter, Mean | Sd | Cov) || matches!(parameter, Min | Max) && same_limits;
        written(parameter).filter(|_| kept).unwrap_or_else(|| {
            let value = match (parameter, shape) {
                (Cov, _) => {
                    return plain(100.0 * sd / if mean == 0.0 { 10.0 * sd } else { mean.abs() }, 4) + "%";
                }
                (LogSd, dist::Shape::Lognormal { sd }) => sd,
                (LogMean, _) => libm::log(scale),
                (Location, _) => location,
                (Scale, dist::Shape::Weibull { .. }) if family == Family::Rayleigh => scale / 2f64.sqrt(),
                (Scale, _) => scale,
                (
                    Shape,
                    dist::Shape::Weibull { k } | dist::Shape::Frechet { k } | dist::Shape::Gamma { k },
                ) => k,
                (Alpha, dist::Shape::Beta { a, .. }) => a,
                (Beta, dist::Shape::Beta { b, .. }) => b,
                _ => plain_value(parameter).unwrap_or(1.0),
            };
            plain(value, if matches!(parameter, Sd | PlusMinus) { 4 } else { digits })
        })
    };
    let named = family.unnamed() != Some(form);
    let argument = |&parameter: &Parameter| match named {
        true => format!("{}={}", parameter.name(), value(parameter)),
        false => value(parameter),
    };
    let limits = [Min, Max].into_iter().filter(|_| same_limits && truncates(family));
    let limits = limits.filter_map(|limit| Some(format!("{}={}", limit.name(), written(limit)?)));
    format!("{}({})", family.name(), form.iter().map(argument).chain(limits).collect::<Vec<_>>().join(", "))
}

fn density(row: RowHandle) -> AnyView {
    let reading = Memo::new(move |_| value::in_full(&row.state.reading.read(), row.line.get()));
    let path = move || {
        reading.track();
        value::distribution(&row.state.reading.read_untracked(), row.line.get_untracked())
            .map(|found| outline(found.0))
    };
    view! {
        <svg class="density" viewBox="-1 -1 62 42" role="img" aria-label=move || reading.get().unwrap_or_else(|| "No density".into())>
            <path d=path />
        </svg>
    }
    .into_any()
}

/// The density as a closed path, 60 wide and 40 high.
fn outline(distribution: &Distribution) -> String {
    let (low, high) = (distribution.quantile(THUMBNAIL_TAIL), distribution.isf(THUMBNAIL_TAIL));
    let at = |step: i32| low + (high - low) * f64::from(step - 5) / 50.0;
    let heights: Vec<f64> = (0..=60).map(|step| distribution.pdf(at(step))).collect();
    let peak = heights.iter().copied().filter(|height| height.is_finite()).fold(f64::MIN_POSITIVE, f64::max);
    let point =
        |(step, height): (usize, &f64)| format!("L{step} {:.1}", 40.0 * (1.0 - (height / peak).min(1.0)));
    format!("M0 40{}L60 40", heights.iter().enumerate().map(point).collect::<String>())
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;
    use crate::model::Model;

    fn restated(line: &str, family: Family, form: &[Parameter]) -> String {
        let sheet = crate::sheet::parse(line).0;
        let row = FormRow::read(line, &sheet, &sheet.lines[0], 0);
        row.with_call(&call(&row, family, form, Some((300.0, 30.0))))
    }

    #[test]
    fn every_form_keeps_the_mean_and_if_it_can_the_sd() {
        for (family, form) in forms() {
            let line = restated("S ~ N(300, 30^2)", family, form);
            let model = Model::of(&line);
            let read = &model.problem.joint.marginals[0];
            assert!((read.mean() / 300.0 - 1.0).abs() < 1e-3, "{line}");
            assert!(form.len() == 1 || (read.sd() / 30.0 - 1.0).abs() < 1e-3, "{line}");
        }
    }

    #[test]
    fn formulas_limits_and_comments_are_kept() {
        assert_eq!(
            restated("S ~ Normal(2*a, 30, min=0) MPa  # stress", Family::Gumbel, &[Mean, Sd]),
            "S ~ Gumbel(mean=2*a, sd=30, min=0) MPa  # stress"
        );
    }
}
