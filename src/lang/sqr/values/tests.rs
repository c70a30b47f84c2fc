use proptest::prelude::*;

use super::*;
use crate::value::display;

fn edited(value: impl Into<Value>, mask: &str) -> String {
    match value.into().edit(mask.as_bytes(), &DateFormats::default()) {
        Ok(text) => display::text(&text).into_owned(),
        Err(fault) => fault.to_string(),
    }
}

fn date(text: &str) -> Date {
    DateFormats::default().read(text.as_bytes()).unwrap()
}

#[test]
fn a_number_is_edited_by_its_mask() {
    for (number, mask, expected) in [
        (0.0, "999", "  0"),
        (2.675, "9.99", "2.68"),
        (0.5, ".99", ".50"),
        (-0.5, "9.99", "-.50"),
        (-0.001, "99.99", " 0.00"),
        (99.996, "999.99", "100.00"),
        (99.996, "99.99", "*****"),
        (-123.0, "999", "***"),
        (-123.0, "9,999", " -123"),
        (-12.0, "09999", "-0012"),
        (12.0, "0,999", "0,012"),
        (12.0, "99099", "  012"),
        (1234.5, "8,888,888.88", "1,234.50"),
        (12.34, "999v99", " 1234"),
        (0.0, "b99.99", "      "),
        (7.0, "b99", "  7"),
        (45.6, "$9,999.99", "$   45.60"),
        (-45.6, "$9,999.99", "$  -45.60"),
        (-45.6, "$$,$$9.99", "  -$45.60"),
        (456.0, "$$,$$$", "  $456"),
        (456.0, "$$$", "***"),
        (86.0, "999mi", " 86 "),
        (-86.0, "9999pr", "<  86>"),
        (-86.0, "9999ps", "(  86)"),
        (-86.0, "9999pf", "  (86)"),
        (86.0, "9999pf", "   86 "),
        (-86.0, "$$$$9pf", "  ($86)"),
        (1234.5, "9,999.99c", "1.234,50"),
        (123456.0, "9.99e", "1.23e+05"),
        (0.0009996, "9.99E", "1.00E-03"),
        (5551234.0, "xxx-xxxx", "555-1234"),
        (5.0, "9 apples", "'9 apples' is not an edit mask for a number"),
    ] {
        assert_eq!(edited(number, mask), expected, "{number} under {mask}");
    }
}

#[test]
fn a_null_column_is_zero_unless_the_mask_says_otherwise() {
    assert_eq!(["9999", "9999NA", "9999nu"].map(|mask| edited(Value::Null, mask)), ["   0", " N/A", "    "]);
}

#[test]
fn the_mask_tells_how_text_is_edited() {
    assert_eq!(edited("1234.500000", "9,999.99"), "1,234.50");
    assert_eq!(edited("27-FEB-31", "YYYY/MM"), "2031/02");
    assert_eq!(edited("größe", "(xxx)b~x"), "(grö) e");
}

#[test]
fn a_date_is_edited_by_its_mask() {
    for (mask, expected) in [
        ("Day, DD Month YYYY", "Sunday, 02 March 2031"),
        ("DY dy MON mon", "SUN sun MAR mar"),
        ("HH:MI:SS.NNN", "16:05:09.250"),
        ("HH:MI pm", "04:05 pm"),
        ("\\Da\\y DDD, \\QQ", "Day 061, Q1"),
        ("D|D J", "11 2462928"),
    ] {
        assert_eq!(edited(date("20310302160509250000"), mask), expected);
    }
}

#[test]
fn text_is_read_as_a_date_in_the_known_forms() {
    for text in ["02-MAR-31", "2-mar-2031", "2031-03-02", "20310302", "2031030200"] {
        assert_eq!(date(text).to_string(), "2031-03-02", "{text}");
    }
    assert_eq!(date("02-MAR-75").to_string(), "1975-03-02");
    assert_eq!(
        Date::read(b"3/2/31 12:30 am", b"MM/DD/YY HH:MI AM").unwrap().to_string(),
        "2031-03-02 00:30:00"
    );
    for text in ["", "2031", "20310230", "02-MAR", "20310302 and more"] {
        assert!(DateFormats::default().read(text.as_bytes()).is_err(), "{text}");
    }
}

#[test]
fn a_month_later_stays_within_the_month() {
    assert_eq!(date("20310131").plus(Unit::Months(1), 1.0).unwrap(), date("20310228"));
    assert_eq!(date("20320115").minus(date("20310715"), Unit::Months(12)), 0.5);
    assert!(date("20310131").plus(Unit::Seconds(86_400), 1e300).is_err());
}

#[test]
fn text_is_shown_as_the_expression_that_gives_it() {
    assert_eq!(quoted(b"it's!\tx\xff"), "'it''s!!'||chr(9)||'x'||chr(255)");
    assert_eq!(quoted(b""), "''");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(8), ..Default::default() })]

    #[test]
    fn an_edited_number_is_as_wide_as_its_mask(number in -1e7..1e7, mask in "[$]{0,4}[,90]{0,6}9(\\.9{0,3})?") {
        prop_assert_eq!(edited(number, &mask).len(), mask.len());
    }

    #[test]
    fn a_number_reads_back_from_its_digits(number in proptest::num::f64::NORMAL) {
        prop_assert_eq!(Number::Float(number).to_string().parse::<f64>().unwrap(), number);
    }
}
