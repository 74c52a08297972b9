//! One conversion of C's `printf`.

/// A conversion such as `%-8.3f`, taken apart.
pub struct Conversion<'a> {
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    letter: char,
}

/// What [`formatted`] takes: an integer, a floating-point number or text.
pub trait Formattable {
    fn formatted(&self, conversion: &Conversion) -> String;
}

/// `value` as C's `printf` writes it for one conversion, such as `"%5.2f"`. Width and precision
/// count characters, and a letter that does not suit the value is read as `d`, `g` or `s`.
///
/// ```
/// use vsc_runtime::formatted;
/// assert_eq!(formatted("%+08.2f", 2.5) + &formatted("%#4x", 10), "+0002.50 0xa");
/// ```
pub fn formatted(conversion: &str, value: impl Formattable) -> String {
    value.formatted(&Conversion::parse(conversion))
}

impl<'a> Conversion<'a> {
    fn parse(text: &'a str) -> Self {
        let text = text.trim_start_matches('%');
        let rest = text.trim_start_matches(['-', '+', ' ', '#', '0']);
        let numbers = rest.trim_end_matches(char::is_alphabetic);
        let mut numbers = numbers
            .split('.')
            .map(|n| n.parse::<u16>().unwrap_or(0).into());
        Self {
            flags: &text[..text.len() - rest.len()],
            width: numbers.next().unwrap_or(0),
            precision: numbers.next(),
            letter: rest.chars().last().unwrap_or('s'),
        }
    }

    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match is_negative {
            true => "-",
            false if self.has('+') => "+",
            false if self.has(' ') => " ",
            false => "",
        }
    }

    fn padded(&self, prefix: &str, body: &str, may_add_zeros: bool) -> String {
        let room = (self.width).saturating_sub(prefix.len() + body.chars().count());
        let text = if self.has('-') {
            [prefix, body, &" ".repeat(room)].concat()
        } else if self.has('0') && may_add_zeros {
            [prefix, &"0".repeat(room), body].concat()
        } else {
            [&" ".repeat(room), prefix, body].concat()
        };
        match self.letter {
            'X' | 'E' | 'F' | 'G' => text.to_uppercase(),
            _ => text,
        }
    }

    /// `bits` is the value as an unsigned number of its own width.
    fn integer(&self, value: i64, bits: u64) -> String {
        let is_marked = self.has('#') && value != 0;
        let (prefix, digits) = match self.letter {
            'x' | 'X' => (if is_marked { "0x" } else { "" }, format!("{bits:x}")),
            _ => (self.sign(value < 0), value.unsigned_abs().to_string()),
        };
        let digits = match self.precision {
            Some(0) if value == 0 => String::new(),
            least => format!("{digits:0>0$}", least.unwrap_or(0)),
        };
        self.padded(prefix, &digits, self.precision.is_none())
    }

    fn number(&self, value: f64) -> String {
        if !value.is_finite() {
            let word = if value.is_nan() { "nan" } else { "inf" };
            return self.padded(self.sign(value < 0.0), word, false);
        }
        let (size, precision) = (value.abs(), self.precision.unwrap_or(6));
        let (mut digits, exponent) = match self.letter {
            'f' | 'F' => (format!("{size:.precision$}"), None),
            'e' | 'E' => scientific(size, precision),
            _ => general(size, precision.max(1), self.has('#')),
        };
        if self.has('#') && !digits.contains('.') {
            digits.push('.');
        }
        digits.extend(exponent.map(|exponent| format!("e{exponent:+03}")));
        self.padded(self.sign(value.is_sign_negative()), &digits, true)
    }
}

fn scientific(size: f64, decimals: usize) -> (String, Option<i64>) {
    let text = format!("{size:.decimals$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (digits.to_owned(), exponent.parse().ok())
}

/// With an exponent only if the number is tiny, or has more whole digits than are significant.
fn general(size: f64, significant: usize, keeps_zeros: bool) -> (String, Option<i64>) {
    let (mut digits, mut exponent) = scientific(size, significant - 1);
    if let Some(power) = exponent.take_if(|power| (-4..significant as i64).contains(power)) {
        digits = format!("{size:.*}", (significant as i64 - 1 - power) as usize);
    }
    if digits.contains('.') && !keeps_zeros {
        digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
    }
    (digits, exponent)
}

macro_rules! formattable {
    ($($t:ty: |$value:ident, $conversion:ident| $text:expr;)*) => {$(
        impl Formattable for $t {
            fn formatted(&self, $conversion: &Conversion) -> String {
                let $value = self;
                $text
            }
        }
    )*};
}
formattable! {
    i32: |value, conversion| conversion.integer((*value).into(), (*value as u32).into());
    i64: |value, conversion| conversion.integer(*value, *value as u64);
    f64: |value, conversion| conversion.number(*value);
    String: |text, conversion| text.as_str().formatted(conversion);
    str: |text, conversion| {
        let kept = text.chars().take(conversion.precision.unwrap_or(usize::MAX));
        conversion.padded("", &kept.collect::<String>(), false)
    };
}

impl<T: Formattable + ?Sized> Formattable for &T {
    fn formatted(&self, conversion: &Conversion) -> String {
        T::formatted(self, conversion)
    }
}
