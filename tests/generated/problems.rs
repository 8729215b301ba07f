//! The kinds of problem. Each takes a pf to aim for, and gives a sheet with its true pf.

use crate::reference::{ball, density, gamma_above, gamma_below, invert, simpson, tail};
use crate::space::{Random, join};

pub struct Problem {
    pub kind: &'static str,
    pub sheet: String,
    pub pf: f64,
}

type Kind = fn(&mut Random, f64) -> (String, f64);

pub const KINDS: [(&str, Kind); 15] = [
    ("plane", plane),
    ("union", union),
    ("series system", series),
    ("intersection", intersection),
    ("wedge", wedge),
    ("slab", slab),
    ("sphere", sphere),
    ("island", island),
    ("island and plane", island_and_plane),
    ("paraboloid", paraboloid),
    ("hyperbola", hyperbola),
    ("misleading slope", misleading),
    ("product of uniforms", product),
    ("mixed marginals", mixed),
    ("correlated lognormals", correlated),
];

pub fn generate(seed: u64) -> Problem {
    let mut random = Random(seed);
    let (kind, make) = KINDS[seed as usize % KINDS.len()];
    let aim = random.log_between(1e-13, 0.3);
    let (sheet, pf) = make(&mut random, aim);
    Problem { kind, sheet: format!("seed: {seed}\n{sheet}\n"), pf }
}

fn beta_of(pf: f64) -> f64 {
    invert(-8.0, 12.0, pf, tail)
}

fn either(parts: &[f64]) -> f64 {
    -parts.iter().map(|pf| (-pf).ln_1p()).sum::<f64>().exp_m1()
}

/// A sheet that fails where `margin`, in terms of `axes` rotated coordinates, is negative.
fn rotated(random: &mut Random, axes: usize, most: usize, margin: &str) -> String {
    let dimension = random.count(axes.max(3), most.max(axes));
    format!("{}fail when {margin} < 0", random.space(dimension, axes))
}

fn plane(random: &mut Random, pf: f64) -> (String, f64) {
    let margin = random.disguise(&format!("{} - z0", beta_of(pf)));
    (rotated(random, 1, 100, &margin), pf)
}

/// Margins of planes at right angles, and the pf of their union.
fn planes(random: &mut Random, pf: f64) -> (Vec<String>, f64) {
    let parts: Vec<f64> = (0..random.count(2, 6)).map(|_| pf * random.log_between(0.05, 1.0)).collect();
    let margins =
        parts.iter().enumerate().map(|(k, &part)| random.disguise(&format!("{} - z{k}", beta_of(part))));
    (margins.collect(), either(&parts))
}

fn union(random: &mut Random, pf: f64) -> (String, f64) {
    let (margins, pf) = planes(random, pf);
    (rotated(random, margins.len(), 30, &format!("min({})", margins.join(", "))), pf)
}

fn series(random: &mut Random, pf: f64) -> (String, f64) {
    let (margins, pf) = planes(random, pf);
    (rotated(random, margins.len(), 10, &margins.join(" < 0\nfail when ")), pf)
}

fn intersection(random: &mut Random, pf: f64) -> (String, f64) {
    let shares: Vec<f64> = (0..random.count(2, 5)).map(|_| random.between(0.2, 1.0)).collect();
    let total: f64 = shares.iter().sum();
    let margins = join(0..shares.len(), " < 0 and ", |k| {
        random.disguise(&format!("{} - z{k}", beta_of(pf.powf(shares[k] / total))))
    });
    (rotated(random, shares.len(), 20, &margins), pf)
}

fn wedge(random: &mut Random, pf: f64) -> (String, f64) {
    let (slope, tip) = (random.log_between(0.003, 0.5), beta_of(pf) - 1.0);
    let pf = simpson(tip, tip + 10.0, |z| density(z) * (1.0 - 2.0 * tail(slope * (z - tip))));
    (
        rotated(
            random,
            2,
            12,
            &format!("z1 - {slope} * (z0 - ({tip})) < 0 and -z1 - {slope} * (z0 - ({tip}))"),
        ),
        pf,
    )
}

fn slab(random: &mut Random, pf: f64) -> (String, f64) {
    let (middle, half) = (beta_of(pf), random.log_between(0.002, 0.3));
    (
        rotated(random, 1, 12, &format!("(z0 - ({middle}))^2 - {half}^2")),
        tail(middle - half) - tail(middle + half),
    )
}

fn sphere(random: &mut Random, pf: f64) -> (String, f64) {
    let dimension = random.count(3, 100);
    let square = invert(0.0, 500.0, pf, |square| gamma_above(0.5 * dimension as f64, 0.5 * square));
    let squares = join(0..dimension, " + ", |i| format!("u{i}^2"));
    let margin = random.disguise(&format!("{square}^0.5 - sqrt({squares})"));
    (format!("{}fail when {margin} < 0", random.space(dimension, 0)), pf)
}

/// The squared distance from a point on the first axis.
fn distance_from(centre: f64, dimension: usize) -> String {
    format!("(z0 - {centre})^2 + {}", join(1..dimension, " + ", |k| format!("z{k}^2")))
}

fn island(random: &mut Random, _: f64) -> (String, f64) {
    let (dimension, centre, radius) =
        (random.count(3, 8), random.between(2.0, 6.0), random.log_between(0.1, 1.5));
    let margin = format!("{} - {radius}^2", distance_from(centre, dimension));
    (rotated(random, dimension, dimension, &margin), ball(dimension, centre, radius))
}

/// An island, and a half-space of about the same pf on the other side of the origin.
fn island_and_plane(random: &mut Random, _: f64) -> (String, f64) {
    let (dimension, centre, radius) =
        (random.count(3, 6), random.between(2.5, 5.0), random.log_between(0.15, 1.2));
    let island = ball(dimension, centre, radius);
    let plane = island * random.log_between(0.2, 5.0);
    let (near, far) =
        (format!("{} - {radius}^2", distance_from(centre, dimension)), format!("{} + z0", beta_of(plane)));
    let margin =
        if random.pick(2) == 0 { format!("min({near}, {far})") } else { format!("({near}) * ({far})") };
    (rotated(random, dimension, dimension, &margin), island + plane)
}

fn paraboloid(random: &mut Random, pf: f64) -> (String, f64) {
    let across = random.count(2, 30);
    let curvature = random.log_between(0.03, 0.6) * if random.pick(2) == 0 { 1.0 } else { -1.0 };
    let shape = 0.5 * across as f64;
    // Over the distance past the vertex, as a square so that the integrand is smooth there.
    let pf_at = |vertex: f64| match curvature > 0.0 {
        true => simpson(0.0, 7.0, |t| {
            2.0 * t * density(vertex + t * t) * gamma_below(shape, 0.5 * t * t / curvature)
        }),
        false => {
            tail(vertex)
                + simpson(0.0, 12.0, |t| {
                    2.0 * t * density(vertex - t * t) * gamma_above(shape, -0.5 * t * t / curvature)
                })
        }
    };
    let vertex = invert(-25.0, 110.0, pf, pf_at);
    let margin =
        format!("{vertex} - z0 + ({curvature}) * ({})", join(1..across + 1, " + ", |k| format!("z{k}^2")));
    (rotated(random, across + 1, across + 1, &margin), pf_at(vertex))
}

fn hyperbola(random: &mut Random, pf: f64) -> (String, f64) {
    let (lobes, product) = if random.pick(2) == 0 { (2.0, "z0 * z1") } else { (4.0, "abs(z0 * z1)") };
    let pf_at = |level: f64| lobes * simpson(1e-9, 14.0, |z| density(z) * tail(level / z));
    let level = invert(0.1, 40.0, pf, pf_at);
    (rotated(random, 2, 10, &format!("{level} - {product}")), pf_at(level))
}

/// The margin falls gently towards the likelier region, and steeply towards one that hardly matters.
fn misleading(random: &mut Random, pf: f64) -> (String, f64) {
    let (near, far) = (beta_of(pf), beta_of(pf * random.log_between(1e-3, 0.3)));
    let margin = match random.pick(3) {
        0 => format!("min(if(z0 < {near} - 0.3, 20, {near} - z0), {far} - z1)"),
        1 => format!("min(20 * tanh(3 * ({near} - z0)), {far} - z1)"),
        _ => format!("1 - 2 / (1 + exp(8 * ({near} - z0))) - 2 / (1 + exp(0.7 * ({far} - z1)))"),
    };
    // The smooth form fails where one logistic term is over a half less the other.
    let smooth = |z1: f64| {
        let needed = 0.5 - 1.0 / (1.0 + (0.7 * (far - z1)).exp());
        density(z1) * if needed > 0.0 { tail(near - (1.0 / needed - 1.0).ln() / 8.0) } else { 1.0 }
    };
    let pf = if margin.starts_with('1') {
        tail(far) + simpson(0.0, 5.0, |t| 2.0 * t * smooth(far - t * t))
    } else {
        either(&[pf, tail(far)])
    };
    (rotated(random, 2, 10, &margin), pf)
}

fn product(random: &mut Random, pf: f64) -> (String, f64) {
    let count = random.count(3, 20);
    let level = invert(0.0, 200.0, pf, |level| gamma_above(count as f64, level));
    let variables = join(0..count, "\n", |i| format!("x{i} ~ Uniform(0, 1)"));
    (
        format!(
            "{variables}\nfail when {} < {:e}",
            join(0..count, " * ", |i| format!("x{i}")),
            (-level).exp()
        ),
        pf,
    )
}

/// Each variable is turned into a gamma variable of unit scale, so that their sum is one too.
fn mixed(random: &mut Random, pf: f64) -> (String, f64) {
    let (count, mut shape) = (random.count(3, 25), 0.0);
    let lines = join(0..count, "\n", |i| {
        let (s, k) = (random.log_between(1e-6, 1e8), random.between(0.8, 6.0));
        let (family, unit_gamma, adds) = match random.pick(8) {
            0 => (format!("Weibull(shape={k}, scale={s:e})"), format!("(x{i} / {s:e})^{k}"), 1.0),
            1 => (
                format!("Gumbel(location={:e}, scale={s:e})", k * s),
                format!("exp({k} - x{i} / {s:e})"),
                1.0,
            ),
            2 => (
                format!("GumbelMin(location={:e}, scale={s:e})", k * s),
                format!("exp(x{i} / {s:e} - {k})"),
                1.0,
            ),
            3 => (format!("Frechet(shape={k}, scale={s:e})"), format!("({s:e} / x{i})^{k}"), 1.0),
            4 => (format!("Gamma(shape={k}, scale={s:e})"), format!("x{i} / {s:e}"), k),
            5 => (format!("Rayleigh(scale={s:e})"), format!("(x{i} / {s:e})^2 / 2"), 1.0),
            6 => (
                format!("Beta(alpha={k}, beta=1, min=0, max={s:e})"),
                format!("-{k} * ln(x{i} / {s:e})"),
                1.0,
            ),
            _ => (format!("Exponential(mean={s:e})"), format!("x{i} / {s:e}"), 1.0),
        };
        shape += adds;
        format!("x{i} ~ {family}\ny{i} = {unit_gamma}")
    });
    let (relation, probability): (_, fn(f64, f64) -> f64) =
        if random.pick(2) == 0 { (">", gamma_above) } else { ("<", gamma_below) };
    let level = invert(0.0, 300.0, pf, |level| probability(shape, level));
    (
        format!("{lines}\nfail when {} {relation} {level:e}", join(0..count, " + ", |i| format!("y{i}"))),
        probability(shape, level),
    )
}

/// The logarithms' correlation is known, and the sheet states that of the variables.
fn correlated(random: &mut Random, pf: f64) -> (String, f64) {
    let scatters: Vec<f64> = (0..random.count(3, 8)).map(|_| random.between(0.1, 0.7)).collect();
    let (count, rho) = (scatters.len(), random.between(-0.1, 0.8));
    let mut sheet = join(0..count, "", |i| format!("x{i} ~ Lognormal(log_mean=0, log_sd={})\n", scatters[i]));
    let mut variance: f64 = scatters.iter().map(|s| s * s).sum();
    for (i, j) in (0..count).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let (a, b) = (scatters[i], scatters[j]);
        sheet += &format!(
            "correlation(x{i}, x{j}) = {}\n",
            (rho * a * b).exp_m1() / ((a * a).exp_m1() * (b * b).exp_m1()).sqrt()
        );
        variance += 2.0 * rho * a * b;
    }
    let limit = (beta_of(pf) * variance.sqrt()).exp();
    (
        format!(
            "{sheet}fail when hypot(1, {}) > hypot(1, {limit})",
            join(0..count, " * ", |i| format!("x{i}"))
        ),
        pf,
    )
}
