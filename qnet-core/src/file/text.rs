//! From a file's bytes to text that a JSON parser accepts.

use alloc::borrow::Cow;
use alloc::string::String;

/// Whatever is not Unicode can only be in a name, so it is replaced and not refused.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let unit = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes),
    };
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units)
        .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// Takes off a byte-order mark, and the zeros that end a C string or an interrupted write.
pub fn trim(text: &str) -> &str {
    text.trim_start_matches('\u{FEFF}')
        .trim_end_matches(['\0', ' ', '\t', '\r', '\n'])
}

/// Turns the words that Python and C print for non-finite numbers into `null`, as JavaScript
/// prints them. They are then reported as what they are, or ignored under an unknown key.
pub fn with_nulls(json: &str) -> Cow<'_, str> {
    const WORDS: [&str; 3] = ["nan", "infinity", "inf"];
    let (mut rewritten, mut copied) = (String::new(), 0);
    let (bytes, mut in_string, mut index) = (json.as_bytes(), false, 0);
    while let Some(&byte) = bytes.get(index) {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' if in_string => index += 1,
            b'n' | b'N' | b'i' | b'I' if !in_string => {
                let starts_here = |word: &&str| {
                    json.get(index..index + word.len())
                        .is_some_and(|text| text.eq_ignore_ascii_case(word))
                };
                if let Some(word) = WORDS.into_iter().find(starts_here) {
                    let before = &json[copied..index];
                    rewritten.extend([before.strip_suffix('-').unwrap_or(before), "null"]);
                    copied = index + word.len();
                    index = copied - 1;
                }
            }
            _ => {}
        }
        index += 1;
    }
    if copied == 0 {
        json.into()
    } else {
        (rewritten + &json[copied..]).into()
    }
}
