//! The messages of a failed %Status: `"0 "`, then a list of errors, each a code and its parameters.

use super::{Numbers, Value, list};

/// What a failed status starts with.
pub const FAILED: &[u8] = b"0 ";
const MAX_PARAMETERS: usize = 8;

/// `%1` stands for the first parameter.
const TEMPLATES: &[(i64, &str)] = &[(83, "Error code = %1"), (5001, "%1"), (5002, "ObjectScript error: %1")];

/// `ERROR #5001: text` for each error, if `status` is a failed one.
pub fn messages(status: &[u8]) -> Option<Vec<Vec<u8>>> {
    let errors = list::values(status.strip_prefix(FAILED)?).ok()?;
    errors.iter().map(|error| message(&list::values(&error.text()).ok()?)).collect()
}

fn message(error: &[Value]) -> Option<Vec<u8>> {
    let (code, parameters) = error.split_first()?;
    let parameters = parameters.get(..MAX_PARAMETERS).unwrap_or(parameters);
    let number = Numbers::Iris.integer(code).ok()?;
    let mut text = [b"ERROR #", &*code.text(), b": "].concat();
    let Some((_, template)) = TEMPLATES.iter().find(|(known, _)| *known == number) else {
        let given: Vec<_> =
            parameters.iter().filter(|it| !it.is_empty()).map(|it| it.text().to_vec()).collect();
        text.extend([b"Unknown status code: ", &*code.text(), b" (", &given.join(&b','), b")"].concat());
        return Some(text);
    };
    let mut rest = template.as_bytes();
    loop {
        rest = match rest {
            [] => return Some(text),
            [b'%', digit @ b'1'..=b'8', rest @ ..] => {
                text.extend_from_slice(
                    &parameters.get(usize::from(digit - b'1')).unwrap_or(&Value::EMPTY).text(),
                );
                rest
            }
            [byte, rest @ ..] => {
                text.push(*byte);
                rest
            }
        };
    }
}
