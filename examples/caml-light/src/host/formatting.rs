//! The conversions of C's `printf`.

/// A text with one conversion, such as `%-8.3f`.
pub struct Format<'t> {
    before: &'t str,
    flags: &'t str,
    width: usize,
    precision: Option<usize>,
    conversion: char,
    after: &'t str,
}

fn leading(text: &str, is_wanted: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !is_wanted(c)).unwrap_or(text.len()))
}

/// A larger number than Rust can format with is none.
fn number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = leading(text, |c| c.is_ascii_digit());
    let number: i16 = if digits.is_empty() { 0 } else { digits.parse().ok()? };
    Some((number.try_into().ok()?, rest))
}

impl<'t> Format<'t> {
    pub fn parse(text: &'t [u8]) -> Option<Self> {
        let (before, rest) = str::from_utf8(text).ok()?.split_once('%')?;
        let (flags, rest) = leading(rest, |c| "-+ #0".contains(c));
        let (width, rest) = number(rest)?;
        let (precision, rest) = match rest.strip_prefix('.') {
            Some(rest) => number(rest).map(|(precision, rest)| (Some(precision), rest))?,
            None => (None, rest),
        };
        let mut rest = rest.chars();
        Some(Self {
            before,
            flags,
            width,
            precision,
            conversion: rest.next()?,
            after: rest.as_str(),
        })
    }

    pub fn string(&self, bytes: &[u8]) -> Vec<u8> {
        self.padded(&bytes[..self.precision.unwrap_or(usize::MAX).min(bytes.len())])
    }

    /// Without a sign, an integer has 63 bits.
    pub fn integer(&self, decimal: &str) -> Option<Vec<u8>> {
        let bits = || decimal.parse::<i64>().ok().map(|n| n & i64::MAX);
        let (sign, mark, digits) = match self.conversion {
            'd' | 'i' => (self.sign(decimal.starts_with('-')), "", decimal.replace('-', "")),
            'u' => ("", "", bits()?.to_string()),
            'x' => ("", "0x", format!("{:x}", bits()?)),
            'X' => ("", "0X", format!("{:X}", bits()?)),
            'o' => ("", "0", format!("{:o}", bits()?)),
            _ => return None,
        };
        let is_marked = self.flags.contains('#') && digits != "0" && !mark.is_empty();
        let digits = format!("{digits:0>0$}", self.precision.unwrap_or(0));
        Some(self.signed(if is_marked { mark } else { sign }, &digits, self.precision.is_none()))
    }

    pub fn float(&self, x: f64) -> Option<Vec<u8>> {
        let (size, precision) = (x.abs(), self.precision.unwrap_or(6));
        let digits = match self.conversion {
            'f' | 'e' | 'E' | 'g' | 'G' if !x.is_finite() => size.to_string().to_lowercase(),
            'f' => format!("{size:.precision$}"),
            'e' | 'E' => with_exponent(scientific(size, precision)?),
            'g' | 'G' => self.general(size, precision.max(1))?,
            _ => return None,
        };
        let digits = if self.conversion.is_uppercase() { digits.to_uppercase() } else { digits };
        Some(self.signed(self.sign(x.is_sign_negative() && !x.is_nan()), &digits, x.is_finite()))
    }

    fn general(&self, size: f64, significant: usize) -> Option<String> {
        let trimmed = |digits: String| {
            if self.flags.contains('#') || !digits.contains('.') {
                return digits;
            }
            digits.trim_end_matches('0').trim_end_matches('.').to_owned()
        };
        let (digits, exponent) = scientific(size, significant - 1)?;
        Some(match (significant - 1).checked_add_signed(-exponent) {
            Some(places) if exponent >= -4 => trimmed(format!("{size:.places$}")),
            _ => with_exponent((trimmed(digits), exponent)),
        })
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        let positive = || ["+", " "].into_iter().find(|it| self.flags.contains(it)).unwrap_or("");
        if is_negative { "-" } else { positive() }
    }

    fn signed(&self, sign: &str, digits: &str, may_fill: bool) -> Vec<u8> {
        let fills = may_fill && self.flags.contains('0') && !self.flags.contains('-');
        let width = if fills { self.width.saturating_sub(sign.len()) } else { 0 };
        self.padded(format!("{sign}{digits:0>width$}").as_bytes())
    }

    fn padded(&self, field: &[u8]) -> Vec<u8> {
        let blanks = &vec![b' '; self.width.saturating_sub(field.len())][..];
        let (left, right) =
            if self.flags.contains('-') { (field, blanks) } else { (blanks, field) };
        [self.before.as_bytes(), left, right, self.after.as_bytes()].concat()
    }
}

fn scientific(size: f64, places: usize) -> Option<(String, isize)> {
    let text = format!("{size:.places$e}");
    let (digits, exponent) = text.split_once('e')?;
    Some((digits.to_owned(), exponent.parse().ok()?))
}

fn with_exponent((digits, exponent): (String, isize)) -> String {
    format!("{digits}e{exponent:+03}")
}
