//! A bounded cache of what some texts have been read as. Those that were used last stay longest.

use std::cell::RefCell;

use crate::value::Value;

/// How many texts with the same hash bits can be held at once.
const WAYS: usize = 4;

/// It holds `SETS * WAYS` texts, and takes no memory until it has one.
pub struct Recent<T, const SETS: usize> {
    sets: RefCell<Vec<[Option<Cached<T>>; WAYS]>>,
}

struct Cached<T> {
    hash: u64,
    text: Value,
    reading: T,
}

impl<T, const SETS: usize> Default for Recent<T, SETS> {
    fn default() -> Self {
        Self { sets: RefCell::default() }
    }
}

impl<T, const SETS: usize> Recent<T, SETS> {
    /// What `take` makes of the first reading of `text` that it accepts.
    #[inline]
    pub fn find<R>(&self, text: &Value, take: impl Fn(&T) -> Option<R>) -> Option<R> {
        let (hash, mut sets) = (text.quick_hash(), self.sets.borrow_mut());
        let set = sets.get_mut(hash as usize % SETS)?;
        let (way, found) = set.iter().enumerate().find_map(|(way, entry)| {
            let entry =
                entry.as_ref().filter(|it| it.hash == hash && (it.text.is_same(text) || it.text == *text))?;
            Some((way, take(&entry.reading)?))
        })?;
        if way > 1 {
            set.swap(way, 1);
            set.swap(1, 0);
        }
        Some(found)
    }

    pub fn insert(&self, text: &Value, reading: T) {
        let (hash, mut sets) = (text.quick_hash(), self.sets.borrow_mut());
        sets.resize_with(SETS, Default::default);
        let set = &mut sets[hash as usize % SETS];
        // A newcomer starts halfway down, so that a stream of them does not push out what is in use.
        set.swap(WAYS - 1, WAYS / 2);
        set[WAYS / 2] = Some(Cached { hash, text: text.clone(), reading });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_in_use_outlasts_any_number_that_are_not() {
        let (recent, text) = (Recent::<i32, 1>::default(), Value::from("in use"));
        recent.insert(&text, -1);
        for other in 0..100 {
            assert_eq!(recent.find(&text, |it| Some(*it)), Some(-1));
            recent.insert(&other.into(), other);
        }
        assert_eq!([0, 99].map(|other| recent.find(&other.into(), |it| Some(*it))), [None, Some(99)]);
    }
}
