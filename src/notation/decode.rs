//! Text from bytes, however an editor saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The name of the encoding, if it had to be guessed.
pub(crate) fn guessed_encoding(bytes: &[u8]) -> Option<&'static str> {
    let is_certain = Encoding::for_bom(bytes).is_some() || encoding(bytes) == UTF_8;
    (!is_certain).then(|| encoding(bytes).name())
}

fn encoding(bytes: &[u8]) -> &'static Encoding {
    // Mostly-ASCII text in UTF-16 has a zero in every other byte.
    let is_mostly_zero = |first: usize| {
        4 * bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > bytes.len()
    };
    match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if is_mostly_zero(1) => UTF_16LE,
        None if is_mostly_zero(0) => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        // A wrong guess of the code page can garble prose or a symbol, but no number.
        None => WINDOWS_1252,
    }
}

/// The text with plain line feeds.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let (text, _) = encoding(bytes).decode_with_bom_removal(bytes);
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    text.replace(['\u{feff}', '\u{200b}', '\u{1a}'], "")
}
