//! Reads the directories of tagged values that TIFF files and EXIF blocks are made of.

use std::collections::BTreeSet;

use crate::fault::Fault;

/// The bytes in each number of a type of value, and the numbers in each value.
pub(super) fn layout_of(kind: u16) -> Option<(usize, usize)> {
    Some(match kind {
        1 | 2 | 6 | 7 | 129 => (1, 1),
        3 | 8 => (2, 1),
        4 | 9 | 11 | 13 => (4, 1),
        5 | 10 => (4, 2),
        12 | 16..=18 => (8, 1),
        _ => return None,
    })
}

#[derive(Clone, Copy)]
pub(crate) struct File<'a> {
    pub bytes: &'a [u8],
    pub big_endian: bool,
    /// The bytes in an offset: 4, or 8 in BigTIFF.
    word: usize,
}

pub(super) struct Entry<'a> {
    pub tag: u16,
    pub kind: u16,
    /// None if it lies past the end of the file.
    pub data: Option<&'a [u8]>,
}

pub(crate) struct Directory<'a> {
    pub(super) file: File<'a>,
    pub(super) entries: Vec<Entry<'a>>,
}

impl<'a> File<'a> {
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let (big_endian, word) = match bytes {
            [b'I', b'I', 43, 0, ..] => (false, 8),
            [b'M', b'M', 0, 43, ..] => (true, 8),
            [b'I', b'I', ..] => (false, 4),
            [b'M', b'M', ..] => (true, 4),
            _ => return None,
        };
        Some(Self {
            bytes,
            big_endian,
            word,
        })
    }

    fn decode(self, bytes: &[u8]) -> u64 {
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        match self.big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rfold(0, append),
        }
    }

    fn number(self, at: usize, len: usize) -> Option<usize> {
        self.decode(self.bytes.get(at..)?.get(..len)?)
            .try_into()
            .ok()
    }

    /// The entries of the directory at `at`, and the place after them.
    fn table(self, at: usize) -> Option<(&'a [u8], usize)> {
        let count_len = if self.word == 8 { 8 } else { 2 };
        let len = self.number(at, count_len)?.checked_mul(4 + 2 * self.word)?;
        Some((
            self.bytes.get(at + count_len..)?.get(..len)?,
            at + count_len + len,
        ))
    }

    /// Where each page's directory lies. The list ends at one that is missing or was met before.
    pub fn pages(self) -> impl Iterator<Item = usize> {
        let mut seen = BTreeSet::new();
        let next = move |&at: &usize| self.number(self.table(at)?.1, self.word);
        std::iter::successors(self.number(self.word, self.word), next).take_while(move |&at| {
            at != 0 && self.table(at).is_some_and(|table| !table.0.is_empty()) && seen.insert(at)
        })
    }

    pub fn directory(self, at: usize) -> Option<Directory<'a>> {
        let entry = |bytes: &'a [u8]| {
            let [tag, kind] = [0, 2].map(|at| self.decode(&bytes[at..at + 2]) as u16);
            let (count, value) = bytes[4..].split_at(self.word);
            let (number_len, numbers) = layout_of(kind)?;
            let len = self
                .decode(count)
                .saturating_mul((number_len * numbers) as u64);
            let data = usize::try_from(len).ok().and_then(|len| {
                let at = usize::try_from(self.decode(value)).ok();
                value
                    .get(..len)
                    .or_else(|| self.bytes.get(at?..)?.get(..len))
            });
            Some(Entry { tag, kind, data })
        };
        let entries = self.table(at)?.0.chunks(4 + 2 * self.word);
        Some(Directory {
            file: self,
            entries: entries.filter_map(entry).collect(),
        })
    }
}

impl<'a> Directory<'a> {
    fn find(&self, tag: u16) -> Option<(u16, &'a [u8])> {
        let entry = self.entries.iter().find(|entry| entry.tag == tag)?;
        Some((entry.kind, entry.data?))
    }

    pub(super) fn bytes(&self, tag: u16) -> Option<&'a [u8]> {
        Some(self.find(tag)?.1)
    }

    /// The whole numbers under `tag`, whichever type holds them.
    pub(super) fn numbers(&self, tag: u16) -> impl Iterator<Item = usize> {
        let (kind, data) = self.find(tag).unwrap_or((1, &[]));
        let numbers = data.chunks(layout_of(kind).map_or(1, |layout| layout.0));
        numbers.map(|bytes| self.file.decode(bytes).try_into().unwrap_or(usize::MAX))
    }

    pub(super) fn number(&self, tag: u16) -> Option<usize> {
        self.numbers(tag).next()
    }

    pub(super) fn required(&self, tag: u16, name: &str) -> Result<usize, Fault> {
        let missing = || Fault::Damaged(format!("the TIFF does not give its {name}"));
        self.number(tag).ok_or_else(missing)
    }

    /// The first `N` values under `tag`, which may be fractions.
    pub(super) fn reals<const N: usize>(&self, tag: u16) -> Option<[f64; N]> {
        let (kind, mut numbers, mut reals) = (self.find(tag)?.0, self.numbers(tag), [0.0; N]);
        for real in &mut reals {
            let number = numbers.next()?;
            *real = match kind {
                5 | 10 => number as f64 / numbers.next()? as f64,
                11 => f32::from_bits(number as u32).into(),
                12 => f64::from_bits(number as u64),
                _ => number as f64,
            };
        }
        reals.iter().all(|real| real.is_finite()).then_some(reals)
    }
}
