//! Reads one cell as a number.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    pub fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    pub fn mark(self) -> u8 {
        match self {
            Self::Point => b'.',
            Self::Comma => b',',
        }
    }

    /// The nearest double. Thousands may be set apart, by the other mark, a space or an apostrophe.
    #[inline]
    pub fn read(self, cell: &[u8]) -> Option<f64> {
        if self == Self::Point
            && let Ok(value) = fast_float2::parse(cell)
        {
            return Some(value);
        }
        self.read_respelt(cell)
    }

    fn read_respelt(self, mut cell: &[u8]) -> Option<f64> {
        const GAP: u8 = b' ';
        let (mut plain, mut length) = ([0; 128], 0);
        // The digits since the start or the last gap, while they are those of the whole part.
        let (mut digits, mut is_grouped) = (Some(0), false);
        while !cell.is_empty() {
            let byte;
            (byte, cell) = match cell {
                // A minus sign, a no-break space, a narrow or a thin one, and a curly apostrophe.
                [0xe2, 0x88, 0x92, rest @ ..] => (b'-', rest),
                [0xc2, 0xa0, rest @ ..] | [0xa0 | b'\'', rest @ ..] => (GAP, rest),
                [0xe2, 0x80, 0xaf | 0x89 | 0x99, rest @ ..] => (GAP, rest),
                // Fortran's exponent.
                [b'D' | b'd', rest @ ..] if matches!(rest, [b'+' | b'-', ..]) => (b'e', rest),
                [mark, rest @ ..] if *mark == self.other().mark() => (GAP, rest),
                [b',', rest @ ..] if !rest.is_empty() => (b'.', rest),
                _ => (cell[0], &cell[1..]),
            };
            match (byte, digits) {
                (GAP, Some(count @ 1..=3)) if count == 3 || !is_grouped => {
                    if plain[length - count] == b'0' && !is_grouped {
                        return None;
                    }
                    (digits, is_grouped) = (Some(0), true);
                    continue;
                }
                (b'0'..=b'9', Some(count)) => digits = Some(count + 1),
                (b'+' | b'-', _) if length == 0 => {}
                (_, Some(count)) if is_grouped && count != 3 => return None,
                _ => digits = None,
            }
            *plain.get_mut(length)? = byte;
            length += 1;
        }
        if is_grouped && digits.is_some_and(|count| count != 3) {
            return None;
        }
        fast_float2::parse(&plain[..length]).ok()
    }
}

/// Whether it is a number with either decimal mark.
pub fn is_number(cell: &[u8]) -> bool {
    Decimal::Point.read(cell).is_some() || Decimal::Comma.read(cell).is_some()
}
