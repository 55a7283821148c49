//! Users' text on its way out: to a terminal, or into CSV and back.

use crate::table::{canonical, is_missing, vocabulary};

/// Whether a terminal would obey the character instead of showing it.
fn is_active(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// The text with control and direction characters spelled out, so that a terminal only shows it.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_active(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// A sample's name as a CSV cell that no spreadsheet runs and no terminal obeys.
///
/// Most names stay as they are. The others get an apostrophe in front, and `\u{…}` for each
/// backslash, control character or outer space. Reading `sample,count,states` undoes this.
pub fn escape_name(name: &str) -> String {
    // Reading would give these another spelling.
    let is_unstable = canonical(name) != name;
    let is_plain = !is_unstable
        && !name.starts_with(['=', '+', '-', '@', '\'', '#'])
        && !name.contains(is_active)
        && name.trim() == name
        && !is_missing(name)
        && !vocabulary::is_total(name);
    if is_plain {
        return name.into();
    }
    let inner_end = name.trim_end().len();
    let mut cell = String::from("'");
    for (at, c) in name.char_indices() {
        if is_active(c) || c == '\\' || (is_unstable && !c.is_ascii()) || at >= inner_end {
            cell.extend(c.escape_unicode());
        } else {
            cell.push(c);
        }
    }
    cell
}

/// The name that [`escape_name`] turns into `cell`, or else the cell itself.
pub fn unescape_name(cell: &str) -> String {
    let decode = || {
        let mut parts = cell.strip_prefix('\'')?.split("\\u{");
        let mut name = parts.next()?.to_owned();
        for part in parts {
            let (code, rest) = part.split_once('}')?;
            name.push(char::from_u32(u32::from_str_radix(code, 16).ok()?)?);
            name.push_str(rest);
        }
        (escape_name(&name) == cell).then_some(name)
    };
    decode().unwrap_or_else(|| cell.into())
}

/// The start of a cell, for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// Names for a message, cut short if they are many.
pub fn listed(names: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = names.len().saturating_sub(most);
    let shown = names.take(most).map(|name| excerpt(&name)).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}
