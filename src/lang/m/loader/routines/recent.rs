//! A bounded cache of what some texts have been read as. Those that were used last stay longest.

use std::cell::RefCell;

use crate::value::Value;

/// How many texts with the same hash bits can be held at once.
const WAYS: usize = 4;

/// It holds `SETS * WAYS` texts, and takes no memory until it has one.
pub struct Recent<T, const SETS: usize> {
    sets: RefCell<Vec<Set<T>>>,
}

struct Set<T> {
    ways: [Option<Cached<T>>; WAYS],
    /// From the hashes of the last texts that were offered and not taken, the latest first.
    declined: [u32; WAYS],
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self { ways: Default::default(), declined: [0; WAYS] }
    }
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
        let set = &mut sets.get_mut(hash as usize % SETS)?.ways;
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

    /// As [`Self::insert`], but it gives up no other text for one that it has not been offered lately. Much is read only
    /// once, and is freed at less cost while it is still in the processor's cache.
    pub fn offer(&self, text: &Value, reading: T) {
        let hash = text.quick_hash();
        if let Some(set) = self.sets.borrow_mut().get_mut(hash as usize % SETS)
            && set.ways[WAYS - 1].is_some()
            && !set.declined.contains(&((hash >> 32) as u32))
        {
            set.declined.rotate_right(1);
            set.declined[0] = (hash >> 32) as u32;
            return;
        }
        self.insert(text, reading);
    }

    pub fn insert(&self, text: &Value, reading: T) {
        let (hash, mut sets) = (text.quick_hash(), self.sets.borrow_mut());
        sets.resize_with(SETS, Default::default);
        let set = &mut sets[hash as usize % SETS].ways;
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

    #[test]
    fn a_full_cache_takes_a_text_when_it_is_offered_again() {
        let cache = Recent::<i32, 1>::default();
        let offer = |number: i32| {
            cache.offer(&number.into(), number);
            cache.find(&number.into(), |it| Some(*it)).is_some()
        };
        assert_eq!([1, 2, 3, 4, 5, 6, 5, 6].map(offer), [true, true, true, true, false, false, true, true]);
    }
}
