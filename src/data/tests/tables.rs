use crate::data::grid::Grid;
use crate::data::heading::Heading;
use crate::data::{Column, choose, column, layout, read};

const SY: [f64; 4] = [1352.1, 1338.75, 961.4, 1347.0];

fn column(text: &str) -> Column {
    let columns = read(text.as_bytes(), None).unwrap_or_else(|message| panic!("{text}: {message}"));
    columns[choose(&columns, None).unwrap_or_else(|message| panic!("{text}: {message}"))].clone()
}

fn refusal(text: &str) -> String {
    read(text.as_bytes(), None)
        .map_or_else(|message| message, |_| column(text).values.expect_err(text).message)
}

#[test]
fn every_form_of_a_table_gives_the_same_column() {
    for text in [
        "Sy (MPa)\n1352.1\n1338.75\n961.4\n1347",
        "id,Sy (MPa)\r\n1,1352.1\r\n2,1338.75\r\n3,961.4\r\n4,1347\r\n",
        "Coupon\tSy [MPa]\t\nA\t1352.1\t\n\nB\t1338.75\t\n\t\t\nC\t961.4\nD\t1347",
        "Heat 7, March 2024\n\nCoupon,Sy (MPa)\nA,1352.1\nB,1338.75\nC,961.4\nD,1347",
        "Nr;Sy / MPa\n1;1352,1\n2;1338,75\n3;961,4\n4;1347",
        "sep=;\nNr;Sy in MPa\n1;1.352,1\n2;1.338,75\n3;961,4\n4;1.347",
        "Nr;Sy MPa\n1;1\u{a0}352,1\n2;1 338,75\n3;961,4\n4;1\u{202f}347",
        "\"Coupon\", \"Sy\n(MPa)\"\n\"A, top\", \"1,352.1\"\n\"B \"\"2\"\"\", \"1,338.75\"\nC, 961.4\nD, \"1,347\"",
        "Coupon,Sy\n,MPa\nA,1.3521E+03\nB,+1338.75\nC,9614e-1\nD,1'347",
        "Sy\n(MPA)\n 1352.1 \n'1338.75\n=\"961.4\"\n1347.",
        "Sy\n1352.1 MPa\n1338.75 MPa\n961.4MPa\n1347 MPa",
        "Coupon   Sy (MPa)\n------   --------\nA 1      1352.1\nA 2      1338.75\nB 1      961.4\nB 2      1347",
        "id Sy (MPa)\n1 1352.1\n2 1338.75\n3 961.4\n4 1347",
        "| id | Sy_MPa |\n|---|---:|\n| 1 | 1352.1 |\n| 2 | 1338.75 |\n| 3 | 961.4 |\n| 4 | 1347 |",
        "```\nSy （MPa）\n１３５２．１\n1338.75\n961.4\n1347\n```",
        "Sy (MPa),\n1352.1,\n1338.75,\n961.4,\n1347,",
        "# from the press\n# Sy (MPa)\n1352.1\n1338.75\n961.4\n1347",
    ] {
        let column = column(text);
        assert_eq!((column.name.as_str(), column.unit.as_str()), ("Sy", "MPa"), "{text}");
        assert_eq!(column.values, Ok(SY.to_vec()), "{text}");
        assert_eq!(column.warnings, [""; 0], "{text}");
    }
}

#[test]
fn pasted_numbers_need_no_header() {
    for text in [
        "1352.1\n1338.75\n961.4\n1347\n",
        "1352,1\n1338,75\n961,4\n1347",
        "1,352.1\n1,338.75\n961.4\n1,347",
        "1352.1, 1338.75, 961.4, 1347",
        "1352.1,1338.75,961.4,1347",
        "1352,1 1338,75 961,4 1347",
        "1352.1\t1338.75\t961.4\t1347",
        "1352.1,\n1338.75,\n961.4,\n1347",
        "1,1352.1\n2,1338.75\n3,961.4\n4,1347",
    ] {
        assert_eq!(column(text).values, Ok(SY.to_vec()), "{text}");
    }
    assert_eq!(column("1,350\n2,362\n3,341").values, Ok(vec![350.0, 362.0, 341.0]));
    assert_eq!(column("id,Sy\n7,350\n8,362\n11,341").values, Ok(vec![350.0, 362.0, 341.0]));
    assert_eq!(column("Sy, MPa\n350,5\n362,1\n341,0").values, Ok(vec![350.5, 362.1, 341.0]));
    assert_eq!(column("−1.5\n-.25\n1.250").values, Ok(vec![-1.5, -0.25, 1.25]));
}

#[test]
fn no_row_is_left_out_in_silence() {
    for (text, words) in [
        (
            "Sy\n1352.1\nn/a\n1338.75\n\nbroke\n961.4\n1347",
            "2 rows have no number and are left out: row 3 (`n/a`), row 6 (`broke`).",
        ),
        ("id,Sy\nA,\nB,1352.1\nC,1338.75\nD,961.4\nE,1347", "row 2 (empty)"),
        ("id,Sy\nA,1352.1\nB,broke\nC,1338.75\nD,961.4\nE,1347", "row 3 (`broke`)"),
        ("id,Sy\nA,#DIV/0!\nB,1352.1\nC,1338.75\nD,961.4\nE,1347", "row 2 (`#DIV/0!`)"),
        ("Sy\nabout 900\n1352.1\n1338.75\n961.4\n1347", "row 2 (`about 900`)"),
        ("Sy (MPa)\nbroke\n1352.1\n1338.75\n961.4\n1347", "row 2 (`broke`)"),
        ("Sy\nbroke\n1352.1\n1338.75\n961.4\n1347", "Row 2 (`broke`) is read as the header"),
        ("13O0\n1352.1\n1338.75\n961.4\n1347", "Row 1 (`13O0`) is read as the header"),
        (">2000\n1352.1\n1338.75\n961.4\n1347", "row 1 (`>2000`)"),
        ("Sy,id\n1352.1,A\n1338.75,B\n961.4,C\n1347,D\n1249.8,Average", "comment: row 6"),
        ("Sy\n1352.1\n>2000\n1338.75\n961.4\n1347", "biases the fit"),
        (
            "id,Sy\nA,1352.1\nB,1338.75\nC,961.4\nD,1347\nMean:,1249.8\nStd. dev.,192",
            "row 6 (`Mean:`), row 7 (`Std. dev.`)",
        ),
        (
            "id,Sy\nA,1352.1\nB,1338.75\nC,961.4\nD,1347\nMean of 4,1249.8\nSD (n-1),192\nCV %,15.4",
            "row 6 (`Mean of 4`), row 7 (`SD (n-1)`), row 8 (`CV %`)",
        ),
        ("id,Sy\nA,1352.1\n#X,3\nB,1338.75\nC,961.4\nD,1347", "comment: row 3"),
        ("id,Sy\nA,1352.1\nB,1338.75\nid,Sy\nC,961.4\nD,1347", "row 4 (`Sy`)"),
        ("Steel;S355\nSpeed;2\n\nid;Sy\nA;1352,1\nB;1338,75\nC;961,4\nD;1347", "above the header in row 4"),
        ("Sy (MPa)\n1352.1\n1338.75\n961.4\n1347\n\nSu (MPa)\n1520\n1530", "Row 7 starts another table"),
        (
            "id,Sy (MPa)\nA,1352.1\nB,1338.75\nC,961.4\nD,1347\nid,Sy (ksi)\nE,190",
            "Row 6 starts another table",
        ),
        ("id,Sy (MPa)\nA,1352.1\nB,1338.75\nlot 2,Sy [MPa]\nC,961.4\nD,1347", "row 4 (`Sy [MPa]`)"),
        ("2024\nSy (MPa)\n1352.1\n1338.75\n961.4\n1347", "above the header in row 2"),
        (
            "id,Sy\nA,1352.1\nB,1338.75\nC,961.4\nD,1347\n\nbolt,torque\nE,12\nF,14",
            "Row 7 starts another table",
        ),
    ] {
        let column = column(text);
        assert_eq!(column.values, Ok(SY.to_vec()), "{text}");
        assert!(column.warnings.join(" ").contains(words), "{text}: {:?}", column.warnings);
    }
    assert!(column("350\n352\n-999\n347\n355\n349").warnings[0].contains("but kept: row 3 (`-999`)"));
}

#[test]
fn what_is_assumed_is_said() {
    for (text, words) in [
        ("P\n161\n154 s\n139\n150", "taken to be in s, as `154 s` in row 3 is"),
        ("350 352 348\n351 349 360", "`350 352 348` is read as one number"),
        ("Sy Su\n350 520\n352 530", "`350 520` is read as one number"),
        ("Sy\n350,5\n352,1", "`350,5` is read as one number"),
        ("Stress x1000 (psi)\n51\n52", "`x1000` in the header is not applied"),
        ("Life, 10³ (cycles)\n51\n52", "`10³` in the header is not applied"),
        ("id,P\n1,12.1\n2,12.3\n3,12.2\n4,11.9\n,12.125", "`12.125` in row 6 is the mean"),
        ("id,P\nA,350\nB,352\nC,347\nPromedio,349.67", "`349.67` in row 5 is the mean"),
        ("Sy in 1000 psi\n51\n52", "`1000 psi` in the header is not a known unit"),
    ] {
        let warnings = column(text).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(words), "{text}: {warnings:?}");
    }
    assert_eq!(column("P (kN)\n161\n154 kN\n139").warnings, [""; 0]);
    assert_eq!(column("P at 100 mm (kN)\n12.1\n12.3\n12.5\n12.3").warnings, [""; 0]);
}

#[test]
fn a_workbooks_percentages_may_be_fractions() {
    for (values, doubted) in [(["0.215", "0.198"], true), (["21.5", "0.9"], false)] {
        let mut grid = Grid::default();
        grid.push(1, 0, "Elongation (%)", false).unwrap();
        (2..).zip(values).for_each(|(row, value)| grid.push(row, 0, value, true).unwrap());
        let columns = column::read(&grid, &layout::find(&grid).unwrap().unwrap(), None);
        assert_eq!(columns[0].warnings.concat().contains("holds 21% as 0.21"), doubted);
    }
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused_with_its_cause() {
    for (text, words) in [
        (
            "Sa\n15,000\n14,250\n16,125",
            "`15,000` in row 2 is 15000 with a decimal point, and 15 with a decimal comma",
        ),
        ("id;d\nA;1.250\nB;1.375\nC;1.125", "`1.250` in row 2"),
        ("987\n1.012\n995", "`1.012` in row 2"),
        ("x\n1.5\n2,5\n3.5", "mixes decimal marks: `2,5` in row 3 has a comma, and `1.5` in row 2 a point"),
        ("id,Sy\nA,350.1\nB,351,2\nC,349.0", "Row 3 has 3 cells, and the header has 2"),
        ("a b c\n1 2.5 3\n2 4.5\n3 1.5 2", "Row 3 has 2 cells"),
        ("id,Sy\nA,350\n\"B,351\nC,349\nD,340\n", "Row 3 opens a quotation mark"),
        ("Sy (MPa)\n350 MPa\n51 ksi\n348 MPa", "`51 ksi` in row 3 is not in MPa"),
        ("", "no column of numbers"),
        ("a,b\nc,d", "no column of numbers"),
        ("PK\u{3}\u{4}cut short", "not an xlsx workbook"),
    ] {
        assert!(refusal(text).contains(words), "{text}: {}", refusal(text));
    }
}

#[test]
fn a_stated_or_evident_decimal_mark_settles_it() {
    let values = |text: &str, decimal| read(text.as_bytes(), decimal).unwrap().remove(0).values.unwrap();
    assert_eq!(values("15,000\n14,250", Some('.')), [15000.0, 14250.0]);
    assert_eq!(values("15,000\n14,250", Some(',')), [15.0, 14.25]);
    assert_eq!(values("P;t\n1.250;0,5\n1.375;0,6", None), [1250.0, 1375.0]);
}

#[test]
fn a_column_is_chosen_by_header_name_or_number() {
    let columns = read(include_bytes!("../../../tests/data/coupons.csv"), None).unwrap();
    for wanted in ["Sy (MPa)", "Sy", "sy", "2"] {
        assert_eq!(choose(&columns, Some(wanted)), Ok(0));
    }
    assert!(choose(&columns, None).unwrap_err().ends_with("The columns are `Sy (MPa)`, `Elongation (%)`."));
    assert!(choose(&columns, Some("Su")).unwrap_err().starts_with("No column of numbers is called `Su`"));
}

#[test]
fn headers_give_names_and_units() {
    for (header, name, unit) in [
        ("Yield strength (N/mm2)", "Yield_strength", Some("N/mm^2")),
        ("σ_y [N/mm²]", "σ_y", Some("N/mm²")),
        ("T (kN m)", "T", Some("kN*m")),
        ("Rm N/mm2", "Rm", Some("N/mm^2")),
        ("0.2% proof stress (ksi)", "X", Some("ksi")),
        ("Hardness (HRC)", "Hardness_HRC", None),
        ("Rp0.2 MPa", "Rp0_2", Some("MPa")),
        ("Batch 2, MPa", "Batch_2", Some("MPa")),
        ("Sy at 20 °C", "Sy_at_20", None),
        ("Sy x10^3 psi", "Sy_x10_3", None),
        ("Torque kN mm", "Torque_kN_mm", None),
        ("Sy_N_mm2", "Sy_N_mm2", None),
        ("S_m", "S_m", None),
        ("sigma_min", "sigma_min", None),
        ("d/h", "d_h", None),
        ("x (1] + [2)", "x_1_2", None),
    ] {
        let heading = Heading::read(header);
        assert_eq!((heading.name().as_str(), heading.unit.as_deref()), (name, unit), "{header}");
    }
}

#[test]
fn a_workbook_gives_the_columns_of_all_its_sheets() {
    let columns = read(include_bytes!("../../../tests/data/coupons.xlsx"), None).unwrap();
    let titles: Vec<&str> = columns.iter().map(|column| column.title.as_str()).collect();
    assert_eq!(
        titles,
        ["Coupons: Specimen", "Coupons: Sy (MPa)", "Coupons: Elongation (%)", "Loads: P [kN]"]
    );
    assert_eq!(columns[1].values, Ok(vec![352.1, 338.7, 361.4, 347.9, 355.125]));
    let warnings = columns[1].warnings.join(" ");
    assert!(warnings.contains("row 11 (`Average`)") && warnings.contains("row 7 (`slipped`)"), "{warnings}");
    assert_eq!(columns[3].values, Ok(vec![12.5, 14.25, 11.125]));
}

#[test]
fn limits_are_stated() {
    assert_eq!(column(&"2.5\n".repeat(1_000_000)).values.unwrap().len(), 1_000_000);
    assert!(refusal(&"2.5\n".repeat(1_000_001)).contains("the limit is a million"));
    assert!(refusal(&"2.5;".repeat(1001)).contains("more than 1,000 columns"));

    let mut bomb = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_level(Some(1));
    bomb.start_file("xl/sharedStrings.xml", options).unwrap();
    std::io::copy(&mut std::io::Read::take(std::io::repeat(b' '), 257 << 20), &mut bomb).unwrap();
    assert!(read(&bomb.finish().unwrap().into_inner(), None).unwrap_err().contains("256 MB unpacked"));
}
