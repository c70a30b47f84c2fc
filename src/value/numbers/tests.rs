//! InterSystems' numbers, as its manuals describe them. `d` before an operand makes it a double.

use super::*;
use crate::value::table::check;

fn operand(text: &str) -> Value {
    text.strip_prefix('d').map_or(text.into(), |text| Value::double(double::parse(text.as_bytes())))
}

fn calculate(expression: &str) -> String {
    let [left, operator, right] = expression.split(' ').collect::<Vec<_>>()[..] else {
        panic!("{expression}")
    };
    let (left, right) = (operand(left), operand(right));
    let operator = match operator {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "\\" => Operator::IntegerDivide,
        "#" => Operator::Modulo,
        "**" => Operator::Power,
        _ => return format!("{:?}", Numbers::Iris.compare(&left, &right).unwrap()),
    };
    match Numbers::Iris.apply(operator, &left, &right) {
        Ok(value) if value.as_integer().is_some_and(|it| it.abs() >= Decimal::INTEGER_LIMIT) => {
            panic!("{expression}")
        }
        Ok(value) => value.to_string(),
        Err(error) => format!("{error:?}"),
    }
}

#[test]
fn decimals_round_to_what_a_64_bit_mantissa_holds() {
    check(
        calculate,
        r"
        1 / 3 => .3333333333333333333
        2 / 3 => .6666666666666666667
        1 / 15 => .06666666666666666667
        -14 / 15 => -.933333333333333333
        0 / 7 => 0
        1 / 9223372036854775807 => .0000000000000000001084202172485504434
        9223372036854775806 + 1 => 9223372036854775807
        9223372036854775807 + 1 => 9223372036854775810
        -9223372036854775807 - 1 => -9223372036854775808
        0 - -9223372036854775808 => 9223372036854775810
        999999999999999999 + 1 => 1000000000000000000
        1 - 1E-18 => .999999999999999999
        1 + 1E-100 => 1
        .1 + .2 => .3
        1.5e3x + --2 => 1502
        4294967296 * 4294967296 => 18446744073709551620
        12345678901234567895 + 0 => 12345678901234567900
        9E145 / 1E144 => 90
        9E145 * 2 => Overflow
        1E-128 * 1E127 => .1
        1E-128 / 3 => 0
        1E400 + 0 => Overflow
        1 / 0 => DivisionByZero
        -7 \ 2 => -3
        9223372036854775807 \ 2 => 4611686018427387903
        1E-50 \ 3 => 0
        -7 # 2 => 1
        7.5 # -2 => -.5
        9223372036854775807 # 10 => 7
        1E40 # 7 => 4
        3 # 1E40 => 3
        2 ** 62 => 4611686018427387904
        2 ** -2 => .25
        -1 ** 1E30 => 1
        9 ** .5 => 3
        0 ** 0 => 0
        0 ** -1 => Undefined
        -8 ** .5 => NegativeBase
        10 ** -200 => 0
        ",
    );
}

#[test]
fn doubles_spread_and_compare_exactly() {
    check(
        calculate,
        r"
        d.1 + 0 => .10000000000000000555
        d-2.6 * 1 => -2.6000000000000000888
        d1E22 + 0 => 10000000000000000000000
        d1 / 1024 => .0009765625
        d-7 # 2 => 1
        d7 \ 2 => 3
        dinf * -1 => -INF
        dinf - dINF => NAN
        d1E308 * 10 => Overflow
        d1 / 0 => DivisionByZero
        1E200 / 1E200 => 1
        d.1 ? .1 => Some(Greater)
        -.1 ? d-.1 => Some(Greater)
        d.5 ? .5 => Some(Equal)
        9223372036854775807 ? d9223372036854775807 => Some(Less)
        dnan ? 1 => None
        ",
    );
}

#[test]
fn keys_are_numbers_when_their_text_is_canonical() {
    let kind = |text: &str| format!("{:?}", Numbers::Iris.subscript(&operand(text)).value());
    check(
        kind,
        r#"
        9223372036854775807 => 9223372036854775807
        9223372036854775808 => "9223372036854775808"
        -.3333333333333333333 => -.3333333333333333333
        0.3333333333333333333 => "0.3333333333333333333"
        d2.5 => 2.5
        dinf => "INF"
        "#,
    );
}

#[test]
fn an_object_reads_as_its_text_and_its_number() {
    let object = Value::object(3, &[b"3@Sample.Person"]);
    assert_eq!(object, "3@Sample.Person".into());
    assert_eq!(Numbers::Iris.integer(&object), Ok(3));
    assert_eq!(Numbers::Iris.truth(&object), Ok(true));
    assert_eq!(Numbers::Iris.subscript(&object).value().as_object(), None);
}
