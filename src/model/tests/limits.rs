//! The largest sheets are read within a browser's stack, and larger ones are refused.

use super::{errors, quantity};
use crate::model::Model;

/// Half of what WebAssembly has.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(512 * 1024).spawn(test).unwrap().join().unwrap();
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let errors = errors(text);
    assert!(errors.len() == 1 && errors[0].contains(words), "{:?}", &errors[..errors.len().min(3)]);
}

#[test]
fn long_chains_and_sums_are_read() {
    on_a_small_stack(|| {
        let chain = lines(16_000, |index| format!("a{index}=a{}+1", index + 1)) + "a16000~N(0,1)";
        assert_eq!(quantity(&Model::of(&chain), "a0").value, 16_000.0);
        assert_eq!(quantity(&Model::of(&format!("x=0{}", "+1".repeat(120_000))), "x").value, 120_000.0);
        assert_eq!(quantity(&Model::of(&format!("x={}1", "-".repeat(100_001))), "x").value, -1.0);
        assert_refused(&(lines(16_000, |index| format!("a{index}=a{}", index + 1)) + "a16000=a0"), "cycle");
    });
}

#[test]
fn nesting_stops_at_200() {
    on_a_small_stack(|| {
        for (open, close) in [("(", ")"), ("abs(", ")"), ("1^", ""), ("-(1^", ")"), ("√", "")] {
            let nested = |depth: usize| format!("x = {}1{}", open.repeat(depth), close.repeat(depth));
            assert_eq!(quantity(&Model::of(&nested(200)), "x").value.abs(), 1.0);
            assert_refused(&nested(201), "200");
            assert_refused(&nested(40_000), "200");
        }
    });
}

#[test]
fn counts_stop_at_their_limits() {
    let variables = |count: usize| lines(count, |index| format!("x{index} ~ Normal(0, 1)"));
    assert_eq!(Model::of(&variables(1000)).problem.variables.len(), 1000);
    assert_refused(&variables(1001), "1,000");
    assert_eq!(Model::of("samples: 1e11").problem.settings.samples, 100_000_000_000);
    assert!(Model::read(&"#".repeat(256 * 1024)).model.is_some());
    assert_refused(&"#".repeat(256 * 1024 + 1), "256 kB");
    assert_refused(&format!("x = 1 m{}", "*s/s".repeat(20)), "too long");
    let system =
        |count: usize| lines(count, |index| format!("unknown u{index}\nequation: u{index} = {index}"));
    assert_eq!(quantity(&Model::of(&system(200)), "u199").value, 199.0);
    assert_refused(&system(201), "200");
}

#[test]
fn a_flood_of_faults_gives_a_bounded_list() {
    for line in ["a# = b#", "a# = 1 m + 1", "a# = #,000", "a# = sin(45)", "? #", "a# = 2 kn", "fail when q#"]
    {
        let text = lines(12_000, |index| line.replace('#', &index.to_string()));
        assert_eq!(Model::read(&text).diagnostics.len(), 100, "{line}");
    }
    for part in ["+sqrt(1,2)", "+1/2 mm", "+max(1,5, 2)", "+nope(1)", "+(1 m+1)", "+(1)[m]"] {
        let text = format!("x = 1{}", part.repeat(20_000));
        assert!((1..=200).contains(&Model::read(&text).diagnostics.len()), "{part}");
    }
}
