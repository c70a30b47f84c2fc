//! The results in the tables are those of GT.M V7.0-005.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::value::table::check;

fn spelled(text: &[u8], chset: Chset) -> Vec<u8> {
    let mut out = Vec::new();
    value(&mut out, &text.into(), chset);
    out
}

fn respelled(literal: &str, chset: Chset) -> String {
    String::from_utf8(spelled(&parse_value(literal.as_bytes(), chset).unwrap().text(), chset)).unwrap()
}

#[test]
fn values_in_m_mode() {
    check(
        |row| respelled(row, Chset::M),
        r#"
        "" => ""
        "-1.5" => -1.5
        "1.0" => "1.0"
        $c(34,97,34) => """a"""
        "a"_$char(0,127,159,255)_"b" => "a"_$C(0,127,159,255)_"b"
    "#,
    );
}

#[test]
fn values_in_utf8_mode() {
    check(
        |row| respelled(row, Chset::Utf8),
        r#"
        $C(233,8364) => "é€"
        $C(173,8232,57344) => $C(173,8232,57344)
        $zch(195,169,195)_$C(1) => "é"_$ZCH(195)_$C(1)
        $ZCH(239,191,190,237,160,128,192,128) => $ZCH(239,191,190,237,160,128,192,128)
    "#,
    );
}

#[test]
fn a_long_run_of_codes_is_split() {
    let expected = format!("$C({}0)_$C(0,0)", "0,".repeat(255));
    assert_eq!(spelled(&[0; 258], Chset::M), expected.as_bytes());
}

#[test]
fn a_reference_gives_its_parts() {
    let subscripts = ["1", "2", "a,\"\t"].into_iter().map(Subscript::from).collect();
    let expected = Reference { global: true, environment: Some("e".into()), name: b"%x1", subscripts };
    assert_eq!(parse_reference(br#"^|"e"|%x1(1,"2","a,"""_$C(9))"#, Chset::M), Some(expected));
}

#[test]
fn anything_but_a_canonical_reference_is_refused() {
    for text in r#";^;^(1);1a;a();a(;a(1;a(1,);a(b);a(1+1);a(01);a(1.);a(1) ;@a;a("b)"#.split(';') {
        assert_eq!(parse_reference(text.as_bytes(), Chset::M), None, "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_string_reads_back(bytes: Vec<u8>, middle in "[\"a]{0,4}.{0,4}") {
        let text = [middle.as_bytes(), &bytes, middle.as_bytes()].concat();
        for chset in [Chset::M, Chset::Utf8] {
            prop_assert_eq!(parse_value(&spelled(&text, chset), chset), Some(text[..].into()));
        }
    }
}
