mod algebra;
mod recompute;

use super::document::Solution;
use super::{html, latex, markdown, solution, split_name};
use crate::gallery::EXAMPLES;
use crate::model::Model;
use crate::solve::{self, Method, Options};

const TEXTBOOK: [&str; 5] = ["shaft", "lap-joint", "cylinder-cover", "shear-joint", "bell-crank"];

/// One design for each way in which the algebra can go.
const DESIGNS: [&str; 8] = [
    // A first guess that is far off, and a quadratic in h².
    "M ~ N(2, 0.25^2) kN*m\nS ~ N(300, 20^2) MPa\nb = 40 mm\nh = 1 mm\nsigma_b = 6 * M / (b * h^2) -> MPa\nfail when sigma_b > S\nfind min h for pf <= 1e-4",
    // A greatest value, whose other root is the larger.
    "F ~ N(3, 0.4^2) kN\nM ~ N(900, 60^2) N*m\nL = 100 mm\nfail when F * L > M\nfind max L step 10 mm for beta >= 3",
    // Correlated loads.
    "a ~ N(9, 1) kN\nb ~ Normal(4, 0.25) kN\nS ~ Normal(200, 20) MPa\ncorrelation(a, b) = -0.4\nA = 90 mm^2\nfail when (a + b) / A > S\nfind min A for beta >= 3",
    // The unknown sets a distribution.
    "m = 9 kN\nR ~ Normal(m, 0.1 * m)\nP ~ Normal(5, 1) kN\nfail when P > R\nfind min m for beta >= 3",
    // Equations whose coefficients hold the unknown.
    "P ~ Normal(8, 1) kN\nR ~ Normal(5, 0.4) kN\nL = 4 m\na = 1 m\nunknown A, B -> kN\nequation A + B = P\nequation B * L = P * a\nfail when B > R\nfind min L for beta >= 3",
    // A limit below zero.
    "x ~ Normal(-9, 2)\nc = -1\nfail when x > c\nfind min c for beta >= 3",
    // First-order moments of a product.
    "F ~ Normal(10, 1) kN\nL ~ Normal(2, 0.1) m\nS = 200 MPa\nd = 90 mm\nfail when 32 * F * L / (pi * d^3) > S\nfind min d step 5 mm for beta >= 3",
    // Lognormal, with a power in the load.
    "R ~ Lognormal(mean=40, cov=10%) kN*m\nw ~ Lognormal(mean=5, cov=20%) kN/m\nL = 3 m\nfail when w * L^2 / 8 > R\nfind max L for beta >= 3",
];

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
        assert!(!text.contains("operatorname"), "GitHub refuses it");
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
fn harder_designs_match_their_snapshot() {
    let no_algebra = "F ~ Normal(20, 2) kN\nS ~ Normal(250, 20) MPa\nw = 30 mm\n\
                      fail when F / ((w - 10 mm) * 5 mm) > S\nfind min w for pf <= 1e-4";
    let sheets = [DESIGNS[0], DESIGNS[3], DESIGNS[6], no_algebra];
    assert_snapshot("designs.md", &sheets.map(|sheet| markdown(&worked(sheet, Method::Auto))).concat());
}

#[test]
fn a_design_does_not_depend_on_its_first_guess() {
    for (id, written, other) in [
        ("shaft", "d = 1.7 in", "d = 0.2 in"),
        ("cylinder-cover", "= 11", "= 3"),
        ("shear-joint", "4000 N", "7 N"),
    ] {
        assert!(example(id).contains(written));
        let steps = |text: &str| worked(text, Method::Auto).steps;
        assert_eq!(steps(example(id)), steps(&example(id).replace(written, other)), "{id}");
    }
}

#[test]
fn the_solutions_symbols_give_way_to_the_sheets() {
    let sheet = "samples: 1e4\nN ~ Normal(4, 1)\nsigma_y ~ Weibull(mean=6, sd=1)\nbeta = 0.1\nfail when N * cos(beta) > sigma_y";
    let text = markdown(&worked(sheet, Method::Mcs));
    for wanted in
        ["drew $M = 10{,}000$", "that is $G < 0$", "index is ${\\beta}' =", "has a ${\\beta}$ of its own"]
    {
        assert!(text.contains(wanted), "{wanted} in {text}");
    }
}

#[test]
fn alternatives_are_compared_and_not_combined() {
    let sheet = "modes: alternatives\na ~ N(0, 1)\nb ~ N(0, 1)\nfail \"A\" when a > 3\nfail \"B\" when b > 2";
    let solution = worked(sheet, Method::Auto);
    let titles: Vec<&str> = solution.steps.iter().map(|step| step.title.as_str()).collect();
    assert_eq!(titles, ["Given", "Case 1: A", "Case 2: B", "The cases compared", "Answer"]);
    assert!(
        markdown(&solution)
            .ends_with("**The probability of failure is 0.00135 for “A” and 0.0228 for “B”.**\n")
    );
}

#[test]
fn a_doubt_stands_directly_under_the_answer_in_every_form() {
    let solution = worked("twist ~ Normal(0.8, 0.1) deg\nfail when twist > 1", Method::Auto);
    let after_answer = |text: String, end: &str| {
        text.rsplit_once("The probability of failure").unwrap().1.split_once(end).unwrap().1.to_owned()
    };
    assert!(after_answer(markdown(&solution), "**").starts_with("\n\n> **Check the model.** Line 2: "));
    assert!(after_answer(latex(&solution), "\n\n").starts_with("\\textbf{Check the model.} Line 2: "));
    assert!(
        after_answer(page(&solution), "</p>").starts_with("<p class=\"doubted\"><strong>Check the model.")
    );
}

#[test]
fn no_line_gives_a_value_that_the_margin_does_not_have() {
    let load = "L ~ Lognormal(mean=2, sd=1)\n";
    for (lines, wanted) in [
        ("fail when L < 0", "\nY = L\n"),
        ("c = 2\nfail when c >= 2", "\nY = 2 - c = 2 - 2 = 0\n"),
        // A negative constant has no logarithm to print.
        ("c = -2\nfail when -c * L > 9\nfind min c for beta >= 3", "A numerical search"),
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
