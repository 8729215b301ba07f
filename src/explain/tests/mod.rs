mod recompute;

use super::document::Solution;
use super::{html, latex, markdown, solution, split_name};
use crate::gallery::EXAMPLES;
use crate::model::Model;
use crate::solve::{self, Method, Options};

const TEXTBOOK: [&str; 5] = ["shaft", "lap-joint", "cylinder-cover", "shear-joint", "bell-crank"];

fn worked(text: &str, method: Method) -> Solution {
    let model = Model::of(text);
    let options = Options { method, ..Options::of(&model.problem) };
    solution(&model, &solve::solve(&model, &options, &mut |_| ()).unwrap())
}

fn example(id: &str) -> &'static str {
    EXAMPLES.iter().find(|example| example.id == id).unwrap().text
}

/// Compares with `tests/solutions/{name}.snap`.
fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!(
        { snapshot_path => "../../../tests/solutions", prepend_module_to_snapshot => false, omit_expression => true },
        { insta::assert_snapshot!(name, text) }
    );
}

fn page(solution: &Solution) -> String {
    solution.steps.iter().map(html).collect()
}

#[test]
fn the_textbook_solutions_match_their_snapshots() {
    for id in TEXTBOOK {
        assert_snapshot(&format!("{id}.md"), &markdown(&worked(example(id), Method::Auto)));
    }
    assert_snapshot("shaft.tex", &latex(&worked(example("shaft"), Method::Auto)));
}

#[test]
fn each_method_shows_its_working() {
    let sheet = "samples: 1e5\nF ~ Gumbel(mean=20, sd=3) kN\nA ~ Normal(200, 10) mm^2\nS ~ Weibull(mean=200, sd=20) MPa\nfail when F/A > S";
    for (method, words) in [
        (Method::Fosm, "tangent at the means"),
        (Method::Form, "| Step | $S$ | $F$ | $A$ | $Y$ | Distance |"),
        (Method::Sorm, "Hohenbichler"),
        (Method::Mcs, "N = 100{,}000"),
        (Method::Is, "Importance sampling drew"),
        (Method::Subset, "| Level | Threshold |"),
    ] {
        let solution = worked(sheet, method);
        assert!(latex(&solution).is_ascii(), "{method:?}:\n{}", latex(&solution));
        let text = markdown(&solution);
        assert!(text.contains(words), "{method:?}:\n{text}");
        assert_eq!(text.contains("95% confidence interval"), method.is_sampling(), "{method:?}");
    }
}

#[test]
fn unusual_problems_show_their_working() {
    let mut all = String::new();
    for sheet in [
        "S ~ Weibull(shape=14, scale=330) MPa\nfail when S < 200 MPa or S > 400 MPa",
        "F ~ Gumbel(mean=20, sd=3) kN\nS' ~ Gamma(mean=50, cov=10%) kN\nfail when F > S'",
        "R ~ Lognormal(mean=400, cov=10%) MPa\nF ~ Lognormal(mean=50, cov=20%) kN\nd = 12 mm\n\
         fail when F / (pi * d^2 / 4) > R\nfind min d among 16, 20, 25 for beta >= 4",
        "a ~ N(0, 1)\nb ~ N(0, 1)\nc = 3\nfail when a > c\nfail when b > c\nfail when 1 > 2\nfind min c for system pf <= 1e-5",
        "K ~ Normal(50, 20) MPa*m^0.5\nθ = 30°\nσ = 90 MPa\nfail when σ * cos(θ) * sqrt(pi * 9 mm) > K\nfind max σ for pf <= 1e-4",
    ] {
        all += &markdown(&worked(sheet, Method::Auto));
    }
    assert_snapshot("unusual.md", &all);
}

#[test]
fn no_line_gives_a_value_that_the_margin_does_not_have() {
    let load = "L ~ Lognormal(mean=2, sd=1)\n";
    for (lines, wanted) in [
        ("fail when L < 0", "\nY = L\n"),
        ("c = 2\nfail when c >= 2", "\nY = 2 - c = 2 - 2 = 0\n"),
        // A negative constant has no logarithm to print.
        ("c = -2\nfail when -c * L > 9\nfind min c for beta >= 3", "(solved numerically)"),
    ] {
        let text = markdown(&worked(&format!("{load}{lines}"), Method::Auto));
        assert!(text.contains(wanted), "{text}");
    }
}

#[test]
fn text_from_the_sheet_stays_text() {
    let text = r"<img src=x> & $x$ \input{a} [b](c) *d* | 5% #1 ~^_";
    let sheet = format!(
        "title: {text}\nnote: - {text}\nS ~ N(0, 1) # {text}\nc = 2 # {text}\nd = 2*c # {text}\n\
                         fail \"{text}\" when S > d\nfail \"{{}}\" when S < -d\nfind min c for pf <= 1e-3"
    );
    let solution = worked(&sheet, Method::Auto);
    let (page, markdown, latex) = (page(&solution), markdown(&solution), latex(&solution));
    assert!(page.contains("&lt;img src=x&gt; &amp; $x$") && !page.contains("<img"));
    assert!(
        markdown.contains(r"\- &lt;img src=x&gt; &amp; \$x\$ \\input\{a\} \[b\](c) \*d\* \| 5% \#1 \~^\_")
    );
    assert!(!["<img", "$x$", "[b]", "*d*"].iter().any(|markup| markdown.contains(markup)));
    assert!(latex.contains(
        r"\& \$x\$ \textbackslash{}input\{a\} [b](c) *d* | 5\% \#1 \textasciitilde{}\textasciicircum{}\_"
    ));
    assert!(!["\\input", "$x$", "5%", " #1"].iter().any(|markup| latex.contains(markup)));
}

#[test]
fn latex_has_a_stand_in_for_each_character_beyond_latin() {
    let sheet = "title: Жук 梁 é\nЖ ~ Normal(50, 8) \u{b5}m\nfail when Ж > 80 \u{b5}m";
    let text = latex(&worked(sheet, Method::Auto));
    let codes = text.lines().filter_map(|line| line.strip_prefix("\\standin"));
    assert_eq!(codes.collect::<String>(), "{Ж}{0416}{к}{043A}{у}{0443}{梁}{6881}");
    assert!(text.contains(r"\mathrm{{\mu}m}"), "{text}");
}

#[test]
fn a_huge_sheet_has_a_solution_of_bounded_size() {
    let lines = |count: usize, line: &dyn Fn(usize) -> String| {
        (0..count).map(|index| line(index) + "\n").collect::<String>()
    };
    let sheet = lines(300, &|i| format!("x{i} ~ Normal(0, 1)"))
        + &lines(5000, &|i| format!("a{} = (a{i} + a{i}) / 2", i + 1))
        + &format!("a0 = 0{}\n", lines(300, &|i| format!("+x{i}")).replace('\n', "").repeat(20))
        + &lines(60, &|i| format!("fail when a5000 > {}", 1000 + i));
    let solution = worked(&sheet, Method::Fosm);
    assert!(markdown(&solution).len() < 60_000 && page(&solution).len() < 600_000);
}

#[test]
#[rustfmt::skip]
fn names_are_set_as_in_a_textbook() {
    for (name, base, index) in [
        ("tau_ab", "τ", "ab"), ("τ_ab", "τ", "ab"), ("S_a1", "S", "a1"), ("P1", "P", "1"), ("Sut", "S", "ut"),
        ("dB", "d", "B"), ("sigma2", "σ", "2"), ("Se'", "S′", "e"), ("Mmax", "M", "max"), ("mu", "μ", ""),
        ("hoop", "hoop", ""), ("EI", "EI", ""), ("ΔT", "ΔT", ""), ("_x", "_x", ""), ("k_theta_1", "k", "θ,1"),
    ] {
        assert_eq!(split_name(name), (base.into(), index.into()));
    }
}
