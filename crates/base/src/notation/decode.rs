//! Text from bytes, however an editor saved them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::UTF_8;

pub struct Decoded {
    /// The text, with plain line feeds.
    pub text: String,
    /// The name of the encoding, if it is a code page. Any guess of one may be wrong.
    pub code_page: Option<&'static str>,
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    // A table may have no more to go by than one Å, so the hint favours Western Europe.
    let (text, encoding, _) = detector.guess(Some(b"uk"), Utf8Detection::Allow).decode(bytes);
    let mut text = text.into_owned();
    // One at a time, so that a large file is never held more than twice.
    for (found, plain) in [("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n")] {
        if text.contains(found) {
            text = text.replace(found, plain);
        }
    }
    text.retain(|letter| !['\u{feff}', '\u{200b}', '\u{1a}'].contains(&letter));
    Decoded { text, code_page: (encoding.output_encoding() != UTF_8).then(|| encoding.name()) }
}

#[cfg(test)]
mod tests {
    use encoding_rs::WINDOWS_1252;

    use super::*;

    #[test]
    fn the_symbols_of_a_windows_file_are_read() {
        for text in
            ["a0 (Å);Ms (°C)\n3,015;-10", "period = 2 µm", "ΔH;β", "J/cm³", "a/Å", "# Lüthen"]
        {
            let utf16 = "\u{feff}".encode_utf16().chain(text.encode_utf16());
            let utf16: Vec<_> = utf16.flat_map(u16::to_le_bytes).collect();
            for bytes in [text.as_bytes(), &utf16] {
                let decoded = decode(bytes);
                assert_eq!((decoded.text.as_str(), decoded.code_page), (text, None));
            }
            if let (bytes, _, false) = WINDOWS_1252.encode(text) {
                let decoded = decode(&bytes);
                assert_eq!(
                    (decoded.text.as_str(), decoded.code_page),
                    (text, Some("windows-1252"))
                );
            }
        }
    }
}
