use base::notation::decode::decode;
use figure::Span;
use physics::model::Parameters;
use physics::study::{Study, SweepError};
use proptest::prelude::*;
use test_support::seeded;

use super::*;

fn read(bytes: impl AsRef<[u8]>) -> Result<Settings, InputError> {
    Settings::from_toml(&decode(bytes.as_ref()).text)
}

#[test]
fn untidy_files_read_like_the_clean_one() {
    let clean = "theta = 0.31\nelement = \"triangles\"\ncell_length = 20\n";
    let expected = read(clean).unwrap();
    assert_eq!(expected.parameters.theta, 0.31);
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let variants: [Vec<u8>; 9] = [
        format!("\u{feff}{clean}").into(),
        utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        [b"# L\xfcthen\n", clean.as_bytes()].concat(),
        clean.replace('\n', "\r\n").into(),
        clean.to_uppercase().into(),
        "\n\n  theta\t=  '0,31' # a = b\n[mesh]\nelement=Triangles\n Cell Length = \"20\"".into(),
        "theta = 31%\nelement = “triangles”\ncell-length = 20,0".into(),
        "theta = 31/100\nelement = \" triangles \"\ncell_length = 2e1\ntheta = 31/100".into(),
    ];
    for bytes in variants {
        assert_eq!(read(&bytes).as_ref(), Ok(&expected), "{}", decode(&bytes).text);
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, expected) in [
        ("\ndelat = 0.1", "line 2: “delat” is not a known key; the nearest is “delta”"),
        ("color = stress", "the nearest is “colour”"),
        ("pinned.thta = 1", "the nearest is “pinned.theta”"),
        ("Delta = 5", "line 1: Delta: “5” is out of range; expected a number from 0.01 to 0.3"),
        ("delta = nan", "is undefined (NaN)"),
        ("delta = inf", "is infinite"),
        ("element = quads", "expected cubic or triangles"),
        ("new syntax\nformat_version = 9", "line 2: format_version: format 9 is newer"),
        ("delta 0.1", "line 1: expected a line such as"),
        ("delta = 0.1\ndelta = 0.2", "line 2: delta: line 1 gives another value"),
        ("c44 = 50\nc12 = 300\nlevel = 3", "line 2: c11 = 200, c12 = 300, c44 = 50 GPa is not"),
        ("to = 3\nview = theta", "line 1: to is 3; the theta study expects a number from 0.05"),
        ("x_range = 3 to 1", "does not rise"),
        ("title = \"open", "the quotes do not pair up"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn valid_toml_means_what_toml_means_and_so_it_does_among_untidy_lines() {
    let expected =
        read("pinned.delta = 0.2\ndpi = 1200\ntitle = \"a\\nb\"\nx_range = \"-3 to 12\"").unwrap();
    assert_eq!(
        (
            expected.parameters.delta,
            expected.options.pinned_needles().next().map(|pin| pin.parameters).unwrap().delta
        ),
        (0.1, 0.2)
    );
    assert_eq!(
        (&*expected.page.title, &*expected.options.locks.x),
        ("a\nb", &[Some(Span(-3.0, 12.0))][..])
    );
    for pin in [
        "[pinned]\ndelta = 0.2",
        "pinned = { delta = 0.2 }",
        "[ Pinned ]\n\"δ\" = 2e-1",
        "[pinned.crystal]\ndelta = 0.2",
    ] {
        for start in ["", "theta = 25%\n"] {
            let text =
                format!("{start}dpi = 1_200\ntitle = '''\na\nb'''\nx_range = [\n-3,\n0xc]\n{pin}");
            assert_eq!(read(&text).as_ref(), Ok(&expected), "{text}");
        }
    }
    assert_eq!(read("[mesh]\nlevel = 3"), read("level = 3"));
    for text in ["[pined]\ndelta = 0.2", "[pin]\ndelta = 20%", "pinnned.delta = 0.2"] {
        assert!(
            read(text).unwrap_err().fault.to_string().contains("the nearest is “pinned"),
            "{text}"
        );
    }
}

#[test]
fn printed_symbols_and_units_are_understood() {
    let expected =
        read("delta = 0.2\ntheta = 0.5\nc11 = 210\nc44 = 90\nneedle_length = 4\nsize = 88.9mm");
    assert_eq!(
        read("δ = 0.2\nθ = 0.5\nc₁₁ = 2.1e5 MPa\nC₄₄ = 90 GPa\nLⁿ = 4\nsize = 3,5 in"),
        expected
    );
    assert!(expected.is_ok());
    assert!(read("Δ = 0.2").is_err());
    for text in ["c11 = 200e9", "c11 = 200000"] {
        assert!(
            read(text).unwrap_err().fault.to_string().contains("in GPa (did you mean 200?)"),
            "{text}"
        );
    }
}

#[test]
fn a_value_that_its_key_would_refuse_makes_no_settings() {
    let changes: [(fn(&mut Draft), _); 4] = [
        (|draft| draft.options.alloy.azimuth = 181.0, "azimuth"),
        (|draft| draft.options.needle.own_shape.length = f64::NAN, "shape-length"),
        (|draft| draft.options.locks.x = vec![Some(Span(2.0, 2.0))], "x-range"),
        (|draft| draft.page.title = "a".repeat(501), "title"),
    ];
    for (change, key) in changes {
        assert_eq!(Settings::default().with(change).unwrap_err().keys(), [key]);
    }
}

#[test]
fn an_invalid_point_of_a_study_is_blamed_on_the_flags_of_its_range() {
    let error = Parameters::default().with(|p| p.delta = 5.0).unwrap_err();
    let conflict =
        Conflict::from(SweepError::InvalidPoint { study: Study::Delta, value: 5.0, error });
    let message = FlagError::from(conflict).to_string();
    assert!(message.starts_with("--from, --to: a point is 5;"), "{message}");
}

fn any_value(key: &'static Key) -> BoxedStrategy<String> {
    match (key.limits(), key.words()) {
        (Some(limits), _) => (limits.min..limits.max)
            .prop_map(move |value| if limits.whole { value.round() } else { value }.to_string())
            .boxed(),
        (_, words) if !words.is_empty() => {
            prop::sample::select(words).prop_map(String::from).boxed()
        }
        _ => "true|false|-[0-9],[0-9] to [1-9](; auto)?|\\PC{0,20}|[a \\n]{0,5}|[\"'#\\\\ =]{0,6}"
            .boxed(),
    }
}

fn any_entry() -> impl Strategy<Value = (usize, String)> {
    (0..KEYS.len()).prop_flat_map(|index| (Just(index), any_value(KEYS[index])))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn what_is_written_is_toml_and_reads_back_exactly(entries in prop::collection::vec(any_entry(), 0..30)) {
        let mut settings = Settings::from_toml("pinned.delta = 0.07").unwrap();
        for (index, text) in entries {
            settings = settings.with(|draft| _ = KEYS[index].set(draft, &text)).unwrap_or(settings);
        }
        let text = settings.to_toml();
        prop_assert!(text.parse::<toml::Table>().is_ok(), "{}", text);
        prop_assert_eq!(Settings::from_toml(&text), Ok(settings));
    }

    #[test]
    fn a_damaged_file_is_read_or_refused_at_a_line(damage in prop::collection::vec((0..2000_usize, any::<u8>()), 1..6)) {
        let mut bytes = Settings::default().to_toml().into_bytes();
        for (at, byte) in damage {
            let at = at % bytes.len();
            bytes[at] = byte;
        }
        if let Err(error) = read(&bytes) {
            prop_assert!(error.line.is_some(), "{}", error);
        }
    }
}
