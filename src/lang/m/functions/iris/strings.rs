//! $REPLACE, $ZSTRIP, $ZNAME, the text of a status and the functions of width.

use super::case::lower;
use super::{Arguments, Context, count};
use crate::lang::m::error::Fault;
use crate::lang::m::error::iris::FUNCTION;
use crate::value::{Value, character, status, utf16};

/// The result starts at the start position, if one is given.
pub(super) fn replace(arguments: Arguments, context: Context) -> Result<Value, Fault> {
    let (text, old, new) = (arguments.text(0), arguments.text(1), arguments.text(2));
    let text = &text[context.walk(&text, count(arguments.whole_or(3, 1)?).saturating_sub(1))?.bytes..];
    let limit = usize::try_from(arguments.whole_or(4, -1)?).unwrap_or(usize::MAX);
    if old.is_empty() {
        return Ok(text.into());
    }
    let places: Vec<_> = if arguments.whole(5)? == 0 {
        memchr::memmem::find_iter(text, &*old).take(limit).map(|start| start..start + old.len()).collect()
    } else {
        let fold = |text| utf16::from_units(utf16::units(text).map(lower));
        let (folded, old) = (fold(text), fold(&old));
        // A letter's cases may differ in bytes, so each offset is carried over in characters.
        let mut reached = (0, 0);
        let mut unfolded = |offset: usize| {
            let (rest, characters) = (&text[reached.1..], utf16::length(&folded[reached.0..offset]));
            reached = (offset, reached.1 + utf16::offset(rest, characters).unwrap_or(rest.len()));
            reached.1
        };
        let starts = memchr::memmem::find_iter(&folded, &old).take(limit);
        starts.map(|start| unfolded(start)..unfolded(start + old.len())).collect()
    };
    context.check_length(&[(&new, places.len())])?;
    let (mut out, mut from) = (Vec::with_capacity(text.len()), 0);
    for place in places {
        out.extend_from_slice(&text[from..place.start]);
        out.extend_from_slice(&new);
        from = place.end;
    }
    out.extend_from_slice(&text[from..]);
    context.checked(out)
}

/// The test for one mask code of $ZSTRIP.
fn mask(code: u8) -> Option<fn(char) -> bool> {
    Some(match code.to_ascii_uppercase() {
        b'A' => char::is_alphabetic,
        b'C' => char::is_control,
        b'E' => |_| true,
        b'L' => char::is_lowercase,
        b'N' => |it| it.is_ascii_digit(),
        b'P' => |it| !it.is_alphabetic() && !it.is_ascii_digit() && !it.is_control(),
        b'U' => char::is_uppercase,
        b'W' => |it| matches!(it, '\t' | ' ' | '\u{A0}'),
        _ => return None,
    })
}

pub(super) fn zstrip(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let action = arguments.text(1);
    let (places, codes) = action.split_at(action.iter().take_while(|byte| b"*<=>".contains(byte)).count());
    let (removed, spared) = codes.split_at(codes.iter().take_while(|&&code| code != b'\'').count());
    let removed: Option<Vec<_>> = removed.iter().map(|&code| mask(code)).collect();
    let spared: Option<Vec<_>> =
        spared.iter().filter(|&&code| code != b'\'').map(|&code| mask(code)).collect();
    let (Some(removed), Some(spared), [_, ..]) = (removed, spared, places) else {
        let advice = "Give * or some of <, = and >, then some of A, C, E, L, N, P, U and W.";
        return Err(FUNCTION.because(format!("$ZSTRIP has no action \"{}\". {advice}", arguments.value(1))));
    };
    let (also_removed, also_spared) = (arguments.text(2), arguments.text(3));
    let goes = |unit: u16| {
        let masked = |masks: &[fn(char) -> bool]| {
            masks.iter().any(|mask| mask(char::from_u32(unit.into()).unwrap_or(char::REPLACEMENT_CHARACTER)))
        };
        let listed = |list: &[u8]| utf16::units(list).any(|other| other == unit);
        !listed(&also_spared) && (listed(&also_removed) || (masked(&removed) && !masked(&spared)))
    };
    let mut units: Vec<_> = utf16::units(&arguments.text(0)).collect();
    for place in places {
        match place {
            b'*' => units.retain(|&unit| !goes(unit)),
            b'=' => units.dedup_by(|unit, previous| unit == previous && goes(*unit)),
            b'<' => drop(units.drain(..units.iter().take_while(|&&unit| goes(unit)).count())),
            _ => units.truncate(units.iter().rposition(|&unit| !goes(unit)).map_or(0, |last| last + 1)),
        }
    }
    Ok(utf16::from_units(units).into())
}

/// Whether a string can name a local (0), routine (1), label (2), global (3), class (4), method (5)
/// or property (6).
pub(super) fn zname(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    fn is_plain(name: &str) -> bool {
        name.strip_prefix(|first: char| first == '%' || first.is_alphabetic())
            .is_some_and(|rest| rest.chars().all(char::is_alphanumeric))
    }
    fn is_dotted(name: &str) -> bool {
        !name.starts_with('.') && !name.ends_with('.') && is_plain(&name.replace('.', ""))
    }
    let text = arguments.text(0);
    let name = &*utf16::to_str(&text);
    let valid = match arguments.whole(1)? {
        0 | 5 | 6 => is_plain(name),
        1 => is_dotted(name),
        2 => is_plain(name) || (!name.is_empty() && name.chars().all(char::is_alphanumeric)),
        3 => name.strip_prefix("^||").or(name.strip_prefix('^')).is_some_and(is_dotted),
        4 => is_dotted(name) && name.contains('.') && name.split('.').all(is_plain),
        _ => return Err(FUNCTION.because("The kind of name for $ZNAME is a number from 0 to 6.")),
    };
    Ok(valid.into())
}

pub(super) fn ziswide(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    Ok(utf16::is_wide(&arguments.text(0)).into())
}

/// A full-width character counts as the pitch, and any other as 1.
pub(super) fn zwidth(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let text = arguments.text(0);
    let text = utf16::to_str(&text);
    let full = text.chars().filter(|&it| character::width(it) == 2).count() as i64;
    let pitch = arguments.option(1).map_or(Ok(2.into()), Value::number)?;
    Ok(pitch.times(full.into())?.plus((text.chars().count() as i64 - full).into())?.into())
}

/// zstep's own function, which lets %SYSTEM.Status word an error as ZWRITE does.
pub(super) fn status_text(arguments: Arguments, _: Context) -> Result<Value, Fault> {
    let message = status::message(&arguments.text(0))
        .ok_or_else(|| FUNCTION.because("An error in a status is a list of a code and its parameters."))?;
    Ok(Value::concat(&[&message]))
}
