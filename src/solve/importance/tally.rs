//! Running sums of importance weights.

use super::mixture::Draws;
use crate::solve::TracePoint;
use crate::solve::estimate::log_interval;

/// Φ⁻¹(0.975), for a two-sided 95% interval.
const Z_95: f64 = 1.959_964;

/// Every sum is relative to the heaviest weight, so that none underflows however small pf is.
#[derive(Default)]
pub struct Tally {
    pub samples: u64,
    pub failures: u64,
    ln_heaviest: f64,
    sum: f64,
    squares: f64,
    undefined: f64,
    /// The point with the heaviest weight.
    pub heaviest: Vec<f64>,
    pub undefined_at: Option<Vec<f64>>,
    pub trace: Vec<TracePoint>,
}

impl Tally {
    pub fn add(&mut self, samples: u64, draws: &Draws) {
        let Draws { failures, undefined } = draws;
        self.samples += samples;
        for (index, &ln_weight) in failures.ln_weights.iter().enumerate() {
            if self.failures == 0 || ln_weight > self.ln_heaviest {
                let shrink = libm::exp((self.ln_heaviest - ln_weight).min(0.0));
                (self.sum, self.squares, self.undefined) =
                    (self.sum * shrink, self.squares * shrink * shrink, self.undefined * shrink);
                (self.ln_heaviest, self.heaviest) = (ln_weight, failures.point(index).to_vec());
            }
            let weight = libm::exp(ln_weight - self.ln_heaviest);
            self.failures += 1;
            self.sum += weight;
            self.squares += weight * weight;
        }
        for &index in undefined {
            self.undefined += libm::exp(failures.ln_weights[index] - self.ln_heaviest);
            self.undefined_at.get_or_insert_with(|| failures.point(index).to_vec());
        }
    }

    pub fn ln_pf(&self) -> f64 {
        self.ln_heaviest + libm::log(self.sum / self.samples as f64)
    }

    pub fn cov(&self) -> f64 {
        (self.squares / (self.sum * self.sum) - 1.0 / self.samples as f64).max(0.0).sqrt()
    }

    pub fn heaviest_share(&self) -> f64 {
        1.0 / self.sum
    }

    pub fn undefined_share(&self) -> f64 {
        self.undefined / self.sum
    }

    pub fn point(&self) -> TracePoint {
        let pf = libm::exp(self.ln_pf()).min(1.0);
        TracePoint { evaluations: self.samples, pf, interval: log_interval(pf, self.cov(), Z_95) }
    }
}
