//! The second-order reliability method: a paraboloid through the nearest design point.

use super::event::Event;
use super::form::{Found, principal_curvatures};
use super::{Estimate, Formula, Method, NoAnswer, Working};
use crate::dist::normal;
use crate::units::number;

/// Tvedt's result, with Breitung's and Hohenbichler's in its working.
pub fn estimate(event: &Event, found: &Found) -> Result<Estimate, NoAnswer> {
    let point = found.nearest()?;
    let refusal = |reason: &str| NoAnswer(format!("SORM does not apply: {reason}."));
    if point.on_kink() {
        return Err(refusal("the design point lies on a kink of the limit state, where it has no curvature"));
    }
    let curvatures = principal_curvatures(&found.surfaces[point.surface], point).ok_or_else(|| {
        refusal("the curvatures could not be found (it needs a smooth limit state and at most 250 variables)")
    })?;
    // Where the origin fails, the formulas give the probability of the safe region.
    let (beta, flipped) = (point.beta.abs(), point.beta < 0.0);
    let checked = |result: Formula| match result? {
        p if !(0.0..1.0).contains(&p) => {
            Err("the formula gives no probability between 0 and 1 at this curvature".to_string())
        }
        p => Ok(p),
    };
    let as_pf = |result: Formula| checked(result).map(|p| if flipped { 1.0 - p } else { p });
    let (breitung, hohenbichler) =
        (as_pf(breitung(beta, &curvatures)), as_pf(hohenbichler(beta, &curvatures)));
    let tail = checked(tvedt(beta, &curvatures)).map_err(|reason| {
        let others = breitung.as_ref().map_or(String::new(), |pf| {
            format!(" Breitung's gives {}, which is doubtful too.", number(*pf, 3))
        });
        NoAnswer(format!("Tvedt's SORM formula does not apply: {reason}.{others}"))
    })?;
    let evaluations = found.evaluations + 2 * curvatures.len() as u64;
    let working = Working::Sorm { points: found.design_points(event), curvatures, breitung, hohenbichler };
    let generalised = if tail > 0.0 { normal::isf(tail) } else { beta };
    let mut estimate =
        Estimate::from_beta(Method::Sorm, if flipped { -generalised } else { generalised }, working);
    estimate.warnings.push(
        "SORM replaces the limit state by a paraboloid, and nothing has checked how far off that is.".into(),
    );
    estimate.warnings.extend(found.others_warning(Method::Sorm));
    Ok(Estimate { evaluations, ..estimate })
}

/// Π (1 + scale·κ)^−½.
fn correction(scale: f64, symbol: &str, curvatures: &[f64]) -> Formula {
    match curvatures.iter().find(|&&kappa| 1.0 + scale * kappa <= 1e-4) {
        Some(&kappa) => Err(format!(
            "the limit state curves towards the origin too sharply (κ = {}, so 1 + {symbol}κ is not positive)",
            number(kappa, 3)
        )),
        None => Ok(curvatures.iter().map(|kappa| 1.0 / (1.0 + scale * kappa).sqrt()).product()),
    }
}

fn breitung(beta: f64, curvatures: &[f64]) -> Formula {
    Ok(normal::sf(beta) * correction(beta, "β", curvatures)?)
}

fn hohenbichler(beta: f64, curvatures: &[f64]) -> Formula {
    Ok(normal::sf(beta) * correction(normal::pdf(beta) / normal::sf(beta), "ψ", curvatures)?)
}

fn tvedt(beta: f64, curvatures: &[f64]) -> Formula {
    let (first, second) =
        (correction(beta, "β", curvatures)?, correction(beta + 1.0, "(β + 1)", curvatures)?);
    // The real part of Π (1 + (β + i)κ)^−½, in polar form.
    let (modulus, angle) = curvatures.iter().fold((1.0, 0.0), |(modulus, angle), &kappa| {
        let real = 1.0 + beta * kappa;
        (modulus / libm::hypot(real, kappa).sqrt(), angle - 0.5 * libm::atan2(kappa, real))
    });
    let gap = beta * normal::sf(beta) - normal::pdf(beta);
    Ok(normal::sf(beta) * first
        + gap * (first - second)
        + (beta + 1.0) * gap * (first - modulus * libm::cos(angle)))
}
