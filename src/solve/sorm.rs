//! The second-order reliability method: a paraboloid through the nearest design point.
//!
//! K. Breitung, "Asymptotic approximations for multinormal integrals", Journal of Engineering Mechanics 110
//! (1984), 357–366.
//!
//! M. Hohenbichler and R. Rackwitz, "Improvement of second-order reliability estimates by importance
//! sampling", Journal of Engineering Mechanics 114 (1988), 2195–2199.
//!
//! L. Tvedt, "Two second-order approximations to the failure probability", report RDIV/20-004-83, Det norske
//! Veritas, 1983.

use super::event::Event;
use super::form::{SearchResult, principal_curvatures};
use super::no_answer::{CurvatureFactor, SormRefusal};
use super::{Estimate, Formula, Method, NoAnswer, Warning, Working};
use crate::dist::normal;

/// The formulas have a pole where 1 + βκ is zero. The curvatures are numerical, so this near counts as on it.
const SINGULAR: f64 = 1e-4;

/// Tvedt's result, with Breitung's and Hohenbichler's in its working.
pub fn estimate(event: &Event, found: &SearchResult) -> Result<Estimate, NoAnswer> {
    let point = found.nearest()?;

    if point.on_kink() {
        return Err(NoAnswer::Sorm(SormRefusal::OnKink));
    }
    let curvatures = principal_curvatures(&found.surfaces[point.surface], point)
        .ok_or(NoAnswer::Sorm(SormRefusal::NoCurvatures))?;
    // Where the origin fails, the formulas give the probability of the safe region.
    let (beta, flipped) = (point.beta.abs(), point.beta < 0.0);
    let checked = |result: Formula| match result? {
        p if !(0.0..1.0).contains(&p) => Err(SormRefusal::NotAProbability),
        p => Ok(p),
    };
    let as_pf = |result: Formula| checked(result).map(|p| if flipped { 1.0 - p } else { p });
    let (breitung, hohenbichler) =
        (as_pf(breitung(beta, &curvatures)), as_pf(hohenbichler(beta, &curvatures)));
    let tail = checked(tvedt(beta, &curvatures))
        .map_err(|reason| NoAnswer::Tvedt { reason, breitung: breitung.ok() })?;
    let evaluations = found.evaluations + 2 * curvatures.len() as u64;
    let working = Working::Sorm { points: found.design_points(event), curvatures, breitung, hohenbichler };
    let generalised = if tail > 0.0 { normal::isf(tail) } else { beta };
    let mut estimate =
        Estimate::from_beta(Method::Sorm, if flipped { -generalised } else { generalised }, working);
    estimate.warnings.push(Warning::SormUnchecked);
    estimate.warnings.extend(found.others_warning(Method::Sorm));
    Ok(Estimate { evaluations, ..estimate })
}

/// Π (1 + factor·κ)^−½.
fn correction(factor: CurvatureFactor, beta: f64, curvatures: &[f64]) -> Formula {
    let scale = match factor {
        CurvatureFactor::Beta => beta,
        CurvatureFactor::BetaPlusOne => beta + 1.0,
        CurvatureFactor::Psi => normal::pdf(beta) / normal::sf(beta),
    };
    match curvatures.iter().find(|&&kappa| 1.0 + scale * kappa <= SINGULAR) {
        Some(&curvature) => Err(SormRefusal::TooCurved { curvature, factor }),
        None => Ok(curvatures.iter().map(|kappa| 1.0 / (1.0 + scale * kappa).sqrt()).product()),
    }
}

fn breitung(beta: f64, curvatures: &[f64]) -> Formula {
    Ok(normal::sf(beta) * correction(CurvatureFactor::Beta, beta, curvatures)?)
}

fn hohenbichler(beta: f64, curvatures: &[f64]) -> Formula {
    Ok(normal::sf(beta) * correction(CurvatureFactor::Psi, beta, curvatures)?)
}

fn tvedt(beta: f64, curvatures: &[f64]) -> Formula {
    let (first, second) = (
        correction(CurvatureFactor::Beta, beta, curvatures)?,
        correction(CurvatureFactor::BetaPlusOne, beta, curvatures)?,
    );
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
