//! Writing numbers for people, with a true minus sign and real exponents.

const UNKNOWN: &str = "–";

/// `value` to so many significant digits, with a power of ten if it is very small or large.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    if !value.is_finite() {
        return UNKNOWN.to_owned();
    }
    let (mantissa, exponent) = mantissa_and_exponent(value, digits);
    if (-2..5).contains(&exponent) {
        fixed(value, (digits as i32 - 1 - exponent).max(0) as usize)
    } else {
        format!("{mantissa}×{}", power_of_ten(exponent))
    }
}

/// `value` to three significant digits, with its unit. Only degrees follow without a space.
pub fn quantity(value: f64, unit: &str) -> String {
    format!("{}{}{unit}", significant(value, 3), if unit == "°" { "" } else { " " })
}

/// `value` with so many decimals, and never a negative zero.
pub fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let is_negative = value < 0.0 && digits.contains(|c| ('1'..='9').contains(&c));
    if is_negative { format!("−{digits}") } else { digits }
}

/// A setting as it would be typed: at most six significant digits, with no trailing zeros.
pub fn short(value: f64) -> String {
    rounded(value, 6).to_string().replace('-', "−")
}

/// `value` rounded to so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A fraction as a percentage with two significant digits.
pub fn percent(fraction: f64) -> String {
    format!("{} %", short(rounded(100.0 * fraction, 2)))
}

pub fn degrees(radians: f64, decimals: usize) -> String {
    format!("{}°", fixed(radians.to_degrees(), decimals))
}

/// A time in milliseconds or seconds, or a dash if it is NaN.
pub fn duration(seconds: f64) -> String {
    if seconds.is_nan() {
        UNKNOWN.to_owned()
    } else if seconds < 0.9995 {
        format!("{} ms", short(rounded(1e3 * seconds, 2)))
    } else {
        format!("{seconds:.1} s")
    }
}

/// A count with its thousands set apart.
pub fn count(n: usize) -> String {
    if n < 1000 { n.to_string() } else { format!("{},{:03}", count(n / 1000), n % 1000) }
}

/// `text` as it starts a sentence.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let Some(first) = letters.next() else { return String::new() };
    first.to_uppercase().chain(letters).collect()
}

pub fn power_of_ten(exponent: i32) -> String {
    power(10, exponent)
}

pub fn power(base: u32, exponent: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    format!("{base}{}", exponent.to_string().chars().map(raise).collect::<String>())
}

/// The rounded mantissa and its exponent.
pub fn mantissa_and_exponent(value: f64, digits: usize) -> (String, i32) {
    let text = format!("{value:.*e}", digits - 1);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.replace('-', "−"), exponent.parse().unwrap_or(0))
}

/// An error as a sentence of its own.
pub fn sentence(error: impl std::fmt::Display) -> String {
    capitalised(&format!("{error}."))
}

/// Sentences one after the other, or `None` if there are none.
pub fn paragraph(sentences: impl IntoIterator<Item = String>) -> Option<String> {
    sentences.into_iter().reduce(|first, next| first + " " + &next)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_in_print() {
        assert_eq!(significant(6.712074, 4), "6.712");
        assert_eq!(significant(-2.697506e-3, 3), "−2.70×10⁻³");
        assert_eq!(significant(0.099996, 3), "0.100");
        assert_eq!(fixed(-0.001, 2), "0.00");
        assert_eq!(short(0.1 + 0.2), "0.3");
        assert_eq!(count(1_015_000), "1,015,000");
        assert_eq!(percent(0.000_123), "0.012 %");
    }
}
