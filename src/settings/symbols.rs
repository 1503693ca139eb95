//! The symbols that the program prints, as names for keys.

use base::notation::fold;

/// Case matters here: Δ is the tip's offset, and not δ.
#[rustfmt::skip]
pub(crate) const SYMBOLS: [(&str, &str); 14] = [
    ("δ", "delta"), ("θ", "theta"), ("ϑ", "theta"), ("Θ", "theta"),
    ("c₁₁", "c11"), ("c₁₂", "c12"), ("c₄₄", "c44"),
    ("L", "cell-length"), ("Lˡ", "left-length"), ("Lⁿ", "needle-length"), ("Lᶠ", "fork-length"),
    ("H", "period"), ("σ", "twin-energy"), ("𝛿", "delta"),
];

/// A typed name in the spelling of the table of keys.
pub(crate) fn spelled_out(typed: &str) -> String {
    let typed = typed.trim().replace("C₁", "c₁").replace("C₄", "c₄");
    let known = SYMBOLS.iter().find(|(symbol, _)| *symbol == typed);
    known.map_or_else(|| fold(&typed), |(_, name)| (*name).to_owned())
}
