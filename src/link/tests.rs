use std::cell::Cell;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::gallery::EXAMPLES;
use crate::testing::seeded;

fn text_of(link: &str) -> Result<String, LinkError> {
    decode(link).map(|link| link.text)
}

fn text_from(pieces: &[&'static str]) -> impl Strategy<Value = String> + use<> {
    vec(select(pieces.to_vec()), 1..=60).prop_map(|pieces| pieces.concat())
}

#[test]
fn the_checksum_is_the_standard_crc_32() {
    assert_eq!(crc32(b"123456789"), 0xCBF4_3926);
}

#[test]
fn any_text_survives_both_forms_in_every_view() {
    let exercise = Exercise { ask: Some(Question::Beta), tolerance: 0.5 };
    let views = [
        View::Full,
        View::Present,
        View::Embed,
        View::Exercise(exercise),
        View::Exercise(Exercise::default()),
    ];
    let pieces =
        ["x", " ", "\n", "\r\n", "#", "&", "&view=embed", "%", "%20", "+", "σ", "😀", "\0", "v1.", "."];
    let starts = select(vec!["", "#", "https://example.org/a/?b=c&d=e#"]);
    proptest!(seeded(500), |(text in text_from(&pieces), view in select(views.to_vec()), start in starts)| {
        for fragment in [encode(&text), format!("text={}", utf8_percent_encode(&text, NON_ALPHANUMERIC))] {
            let link = format!("{start}{fragment}{}", view.suffix());
            prop_assert_eq!(decode(&link), Ok(Link { text: text.clone(), view }), "{}", link);
        }
    });
}

#[test]
fn the_textbook_links_are_under_a_thousand_characters() {
    for example in &EXAMPLES[..5] {
        let link = format!("https://engineering.example.edu/courses/me-360/pfail/#{}", encode(example.text));
        assert!(link.len() < 1000, "{} takes {}", example.id, link.len());
    }
}

#[test]
fn every_cut_and_every_changed_character_is_refused() {
    let link = encode(EXAMPLES[0].text);
    for length in 1..link.len() {
        assert_eq!(decode(&link[..length]), Err(LinkError::Damaged), "cut to {length}");
    }
    for place in 3..link.len() {
        for other in ["", "A", "z", "7", "_", "AA", "é"] {
            let changed = format!("{}{other}{}", &link[..place], &link[place + 1..]);
            assert!(changed == link || decode(&changed) == Err(LinkError::Damaged), "{changed}");
        }
    }
}

#[test]
fn a_link_survives_mail_and_prose() {
    let link = encode("x = 1");
    let (head, tail) = link.split_at(8);
    for mangled in [
        format!(" {link}\n"),
        format!("{link})."),
        format!("{head}\r\n {tail}"),
        format!("{head}%20{tail}"),
        format!("{link}&utm_source=a%20b"),
        format!("{link}&vi"),
    ] {
        assert_eq!(text_of(&mangled).as_deref(), Ok("x = 1"), "{mangled}");
    }
    assert_eq!(decode(&format!("{link}&view=present).")).map(|link| link.view), Ok(View::Present));
}

#[test]
fn a_text_link_keeps_what_a_script_left_unescaped() {
    assert_eq!(text_of("#text=note:%20Ang&Tang%0Ax=1+2#sum").as_deref(), Ok("note: Ang&Tang\nx=1+2#sum"));
    assert_eq!(text_of("#text=note:R&d=3%0Ax=1").as_deref(), Ok("note:R&d=3\nx=1"));
    for cut in ["#text=", "#text=x%3", "#text=x%", "#text=%CF"] {
        assert_eq!(decode(cut), Err(LinkError::Damaged), "{cut}");
    }
}

#[test]
fn unknown_settings_are_passed_over() {
    let view = |settings: &str| decode(&format!("text=x{settings}")).map(|link| link.view);
    assert_eq!(view("&later=1&view=embed&more=2"), Ok(View::Embed));
    assert_eq!(view("&view=hologram"), Ok(View::Full));
    assert_eq!(view("&view=exercise&ask=why&tolerance=NaN"), Ok(View::Exercise(Exercise::default())));
}

#[test]
fn the_size_limit_holds_after_decompression() {
    assert_eq!(text_of(&encode(&"a".repeat(MAX_BYTES))).map(|text| text.len()), Ok(MAX_BYTES));
    for size in [MAX_BYTES + 1, 20 * MAX_BYTES] {
        assert_eq!(decode(&encode(&"a".repeat(size))), Err(LinkError::TooLarge));
        assert_eq!(decode(&format!("text={}", "a".repeat(size))), Err(LinkError::TooLarge));
    }
}

#[test]
fn other_fragments_say_what_they_are() {
    assert_eq!(decode("#v2.AAAA"), Err(LinkError::NewerVersion));
    for other in ["", "#", "#help", "https://example.org/pfail/"] {
        assert_eq!(decode(other), Err(LinkError::NoSheet), "{other}");
    }
}

#[test]
fn no_link_panics_even_with_a_true_checksum() {
    let pieces =
        ["v1.", "text=", "v", "#", "&", "=", "%", "%F", "%FF", "A", "-", "é", " ", "view=exercise", "."];
    let refused = Cell::new(0);
    proptest!(seeded(5000), |(text in text_from(&pieces), mut bytes in vec(any::<u8>(), 0..40))| {
        bytes.extend(crc32(&bytes).to_le_bytes());
        for link in [text, format!("v1.{}", URL_SAFE_NO_PAD.encode(bytes))] {
            refused.set(refused.get() + usize::from(decode(&link).is_err()));
        }
    });
    assert!(refused.get() > 9000, "only {} of 10,000 were refused", refused.get());
}
