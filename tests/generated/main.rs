//! The automatic method on seeded new problems whose answers are known.
//!
//! The long run is `cargo test --release --test generated -- --ignored --nocapture`.

mod problems;
mod reference;
mod space;

use serde_json::Value;

#[derive(Default)]
struct Score {
    problems: usize,
    within_a_tenth: usize,
    /// Exact answers are left out of the coverage: their interval is a point.
    sampled: usize,
    covered: usize,
    trusted: usize,
    /// Marked `exact` or `verified`, and more than 20% off.
    confidently_wrong: usize,
    worst: f64,
}

fn score(seeds: std::ops::Range<u64>) -> Score {
    let mut score = Score::default();
    for seed in seeds {
        let problem = problems::generate(seed);
        let answer =
            pfail::solve(&problem.sheet).unwrap_or_else(|error| panic!("{error}\n{}", problem.sheet));
        let system = &serde_json::from_str::<Value>(&answer.json()).unwrap()["system"];
        let (trust, error) = (system["trust"].as_str().unwrap(), (answer.pf() / problem.pf - 1.0).abs());
        let [low, high] = [0, 1].map(|end| system["interval"][end].as_f64().unwrap());
        let trusted = matches!(trust, "exact" | "verified");
        assert!(trust != "exact" || error < 1e-4, "seed {seed}: exact, but {error} off\n{}", problem.sheet);
        score.problems += 1;
        score.within_a_tenth += usize::from(error <= 0.1);
        score.sampled += usize::from(trust != "exact");
        score.covered += usize::from(trust != "exact" && (low..=high).contains(&problem.pf));
        score.trusted += usize::from(trusted);
        score.confidently_wrong += usize::from(trusted && error > 0.2);
        score.worst = score.worst.max(error);
        if error > 0.04 || !trusted {
            println!("seed {seed}, {}: {trust} {:.3e} for {:.3e}", problem.kind, answer.pf(), problem.pf);
        }
    }
    score
}

#[test]
fn quick_run_is_right() {
    let score = score(0..3 * problems::KINDS.len() as u64);
    assert_eq!(score.within_a_tenth, score.problems);
    assert!(
        score.trusted * 10 >= score.problems * 9,
        "only {} of {} are trusted",
        score.trusted,
        score.problems
    );
    assert!(
        score.covered * 100 >= score.sampled * 84,
        "only {} of {} intervals hold",
        score.covered,
        score.sampled
    );
}

#[test]
#[ignore = "takes minutes"]
fn long_run_is_right_and_its_intervals_hold() {
    let first = std::env::var("FIRST_SEED").map_or(1000, |seed| seed.parse().unwrap());
    let count = std::env::var("PROBLEMS").map_or(600, |count| count.parse().unwrap());
    let Score { problems, within_a_tenth, sampled, covered, trusted, confidently_wrong, worst } =
        score(first..first + count);
    println!("{problems} problems: {within_a_tenth} within 10%, the worst {:.1}% off", 100.0 * worst);
    println!("{trusted} exact or verified, {confidently_wrong} of them more than 20% off");
    println!("{covered} of {sampled} sampled intervals cover the truth");
    assert!(within_a_tenth * 100 >= problems * 99);
    assert!((92 * sampled..=98 * sampled).contains(&(100 * covered)));
    assert_eq!(confidently_wrong, 0);
}
