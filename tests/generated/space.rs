//! Writing a problem that is simple in standard normal space as a sheet in which it is not.

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + (high - low) * ((z ^ z >> 31) >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn log_between(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    /// From `low` to `high`, both included, small numbers the more often.
    pub fn count(&mut self, low: usize, high: usize) -> usize {
        self.log_between(low as f64, high as f64 + 1.0) as usize
    }

    pub fn pick(&mut self, choices: usize) -> usize {
        self.between(0.0, choices as f64) as usize
    }

    /// Lines that define `z0` to `z{axes - 1}`: independent standard normals, each a rotation of
    /// `dimension` normal and lognormal variables of any size.
    pub fn space(&mut self, dimension: usize, axes: usize) -> String {
        let mut lines = String::new();
        for i in 0..dimension {
            let (size, scatter) = (self.log_between(1e-6, 1e8), self.between(0.03, 0.5));
            lines += &if self.pick(2) == 0 {
                format!("x{i} ~ Normal({size:e}, {0:e})\nu{i} = (x{i} - {size:e}) / {0:e}\n", size * scatter)
            } else {
                format!(
                    "x{i} ~ Lognormal(log_mean={0}, log_sd={scatter})\nu{i} = (ln(x{i}) - ({0})) / {scatter}\n",
                    size.ln()
                )
            };
        }
        let mut basis: Vec<Vec<f64>> = Vec::new();
        for axis in 0..axes {
            let mut vector: Vec<f64> = (0..dimension).map(|_| self.between(-1.0, 1.0)).collect();
            for other in &basis {
                let along: f64 = vector.iter().zip(other).map(|(a, b)| a * b).sum();
                vector.iter_mut().zip(other).for_each(|(a, b)| *a -= along * b);
            }
            let length = vector.iter().map(|a| a * a).sum::<f64>().sqrt();
            vector.iter_mut().for_each(|a| *a /= length);
            lines += &format!(
                "z{axis} = {}\n",
                join(0..dimension, " + ", |i| format!("({:e}) * u{i}", vector[i]))
            );
            basis.push(vector);
        }
        lines
    }

    /// A formula with the same sign as `margin`, but another shape and size.
    pub fn disguise(&mut self, margin: &str) -> String {
        let size = self.log_between(1e-8, 1e8);
        match self.pick(5) {
            0 => format!("{size:e} * (exp(0.5 * ({margin})) - 1)"),
            1 => format!("{size:e} * (({margin})^3 + ({margin}))"),
            2 => format!("{size:e} * atan({margin})"),
            3 => format!("{size:e} * ({margin}) * (2 + sin(u0))"),
            _ => format!("{size:e} * sinh(0.3 * ({margin}))"),
        }
    }
}

pub fn join(indices: std::ops::Range<usize>, separator: &str, term: impl FnMut(usize) -> String) -> String {
    indices.map(term).collect::<Vec<_>>().join(separator)
}
