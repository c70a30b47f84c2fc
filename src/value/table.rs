//! Tests written as tables, with a row for each `question => answer`.

/// Asserts that `answer` gives the right side of every row for its left side.
#[track_caller]
pub fn check(answer: impl Fn(&str) -> String, table: &str) {
    for row in table.trim().lines() {
        let (question, expected) = row.trim().split_once(" => ").expect("a row has an arrow");
        assert_eq!(answer(question), expected, "{question}");
    }
}
