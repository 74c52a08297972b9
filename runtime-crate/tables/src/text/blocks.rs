//! Cuts a file into blocks of whole rows. UTF-16 becomes UTF-8; a code page stays as it is, since
//! digits and separators are the same in all of them.

use crate::{Fault, Input};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::{memchr, memchr_iter, memrchr};
use std::io::{Read, SeekFrom};

const BLOCK_BYTES: usize = 1 << 18;
/// A quote that is open for longer than this is a stray one, such as the mark for inches.
const LONGEST_QUOTATION: usize = 4 * BLOCK_BYTES;

pub struct Blocks<'a> {
    input: &'a mut dyn Input,
    decoder: Option<Decoder>,
    /// What follows the last block.
    rest: Vec<u8>,
}

impl<'a> Blocks<'a> {
    pub fn new(input: &'a mut dyn Input) -> Result<Self, Fault> {
        let mut start = Vec::new();
        input.rewind()?;
        (&mut *input).take(256).read_to_end(&mut start)?;
        let zeros = |first| {
            start
                .iter()
                .skip(first)
                .step_by(2)
                .filter(|&&byte| byte == 0)
                .count()
        };
        let (encoding, mark) = Encoding::for_bom(&start).unwrap_or(match (zeros(0), zeros(1)) {
            (0, 0) => (UTF_8, 0),
            (even, odd) if odd > even => (UTF_16LE, 0),
            _ => (UTF_16BE, 0),
        });
        input.seek(SeekFrom::Start(mark as u64))?;
        let decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        Ok(Self {
            input,
            decoder,
            rest: Vec::new(),
        })
    }

    pub fn next_block(&mut self) -> Result<Option<Vec<u8>>, Fault> {
        let mut block = std::mem::take(&mut self.rest);
        loop {
            let before = block.len();
            // Doubling keeps the work on a very long row linear.
            let is_last = !self.read_into(&mut block, before.max(BLOCK_BYTES))?;
            if memchr(0, &block[before..]).is_some() {
                return Err("it is not text in UTF-8, UTF-16 or a code page".into());
            }
            if is_last {
                // DOS ends a file with Ctrl-Z.
                block.pop_if(|last| *last == 0x1a);
                return Ok((!block.is_empty()).then_some(block));
            }
            if let Some(end) = last_row_end(&block) {
                self.rest = block.split_off(end);
                return Ok(Some(block));
            }
        }
    }

    /// Reads `count` bytes of the file, and says whether there were as many.
    fn read_into(&mut self, block: &mut Vec<u8>, count: usize) -> Result<bool, Fault> {
        let mut input = (&mut *self.input).take(count as u64);
        let Some(decoder) = &mut self.decoder else {
            block.reserve(count);
            return Ok(input.read_to_end(block)? == count);
        };
        let (mut raw, mut text) = (Vec::new(), String::with_capacity(2 * count));
        let has_more = input.read_to_end(&mut raw)? == count;
        // There is room for all of it, and what is malformed becomes a character that no number has.
        let _ = decoder.decode_to_string(&raw, &mut text, false);
        block.extend(text.as_bytes());
        Ok(has_more)
    }
}

/// The end of the last whole line, unless that is inside quotes.
fn last_row_end(text: &[u8]) -> Option<usize> {
    let unpaired = || memrchr(b'\r', &text[..text.len().saturating_sub(1)]);
    let end = memrchr(b'\n', text).or_else(unpaired)? + 1;
    let is_quoted = memchr_iter(b'"', &text[..end]).count() % 2 == 1;
    (!is_quoted || text.len() > LONGEST_QUOTATION).then_some(end)
}

pub fn line_ends(text: &[u8]) -> usize {
    let is_alone = |&at: &usize| text.get(at + 1) != Some(&b'\n');
    memchr_iter(b'\n', text).count() + memchr_iter(b'\r', text).filter(is_alone).count()
}
