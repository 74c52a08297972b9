//! Decompresses one strip or tile. Whatever follows the bytes that are wanted is ignored.

use std::io::Read;

use weezl::{BitOrder, LzwStatus, decode::Configuration};

use super::directory::Directory;
use super::{fax, tag};
use crate::fault::Fault;

pub(super) const DEFLATE: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    None,
    Fax(fax::Coding),
    Lzw,
    Jpeg,
    /// One JPEG stream for the whole page, as scanners wrote before 1995's revision.
    OldJpeg,
    Deflate,
    PackBits,
    Zstd,
}

impl Compression {
    pub fn of(directory: &Directory<'_>) -> Result<Self, Fault> {
        let name = match directory.number(tag::COMPRESSION).unwrap_or(1) {
            0 | 1 => return Ok(Self::None),
            2 => return Ok(Self::Fax(fax::Coding::Runs { alignment: 8 })),
            32_771 => return Ok(Self::Fax(fax::Coding::Runs { alignment: 16 })),
            3 => {
                let mixed = directory.number(tag::GROUP_3_OPTIONS).unwrap_or(0) & 1 == 1;
                return Ok(Self::Fax(fax::Coding::Group3 { mixed }));
            }
            4 => return Ok(Self::Fax(fax::Coding::Group4)),
            5 => return Ok(Self::Lzw),
            6 => return Ok(Self::OldJpeg),
            7 => return Ok(Self::Jpeg),
            DEFLATE | 32_946 => return Ok(Self::Deflate),
            32_773 => return Ok(Self::PackBits),
            50_000 | 34_926 => return Ok(Self::Zstd),
            9 | 10 | 34_661 => "JBIG",
            32_766 => "NeXT",
            32_809 => "ThunderScan",
            32_909 => "PixarLog",
            33_003..=33_005 | 34_712 => "JPEG 2000",
            34_676 | 34_677 => "LogLuv",
            34_887 => "LERC",
            34_925 => "LZMA",
            34_933 => "PNG",
            34_927 | 50_001 => "WebP",
            50_002 | 52_546 => "JPEG XL",
            other => &format!("number {other}"),
        };
        Err(Fault::Unsupported(format!("TIFF with {name} compression")))
    }

    /// Whether it may follow a predictor.
    pub fn predicts(self) -> bool {
        matches!(
            self,
            Self::Lzw | Self::Deflate | Self::Zstd | Self::PackBits
        )
    }

    /// Fills `out`, which holds rows `cols` pixels wide. JPEG has a way of its own.
    pub fn expand(self, data: &[u8], cols: usize, out: &mut [u8]) -> Result<(), Fault> {
        match self {
            Self::Fax(coding) => fax::decode(coding, data, cols, out),
            Self::Lzw => lzw(data, out),
            Self::Deflate => inflate(data, out),
            Self::PackBits => unpack_runs(data, out).ok_or(Fault::Truncated),
            Self::Zstd => zstd(data, out).ok_or_else(|| Fault::invalid("zstd data in the TIFF")),
            Self::None | Self::Jpeg | Self::OldJpeg => {
                out.copy_from_slice(data.get(..out.len()).ok_or(Fault::Truncated)?);
                Ok(())
            }
        }
    }
}

fn lzw(mut data: &[u8], mut out: &mut [u8]) -> Result<(), Fault> {
    // Both styles start with the code 256. The old one packs its bits from the low end.
    let style = match data {
        [0, second, ..] if second & 1 == 1 => Configuration::new(BitOrder::Lsb, 8),
        _ => Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let mut decoder = style.with_yield_on_full_buffer(true).build();
    loop {
        let step = decoder.decode_bytes(data, out);
        (data, out) = (&data[step.consumed_in..], &mut out[step.consumed_out..]);
        match step.status {
            _ if out.is_empty() => return Ok(()),
            Err(_) => return Err(Fault::invalid("LZW data in the TIFF")),
            Ok(LzwStatus::Ok) => {}
            Ok(LzwStatus::NoProgress) if step.consumed_in + step.consumed_out > 0 => {}
            Ok(_) => return Err(Fault::Truncated),
        }
    }
}

fn inflate(data: &[u8], out: &mut [u8]) -> Result<(), Fault> {
    let mut inflater = zlib_rs::Inflate::new(true, 15);
    match inflater.decompress(data, out, zlib_rs::InflateFlush::NoFlush) {
        Err(_) => Err(Fault::invalid("deflate data in the TIFF")),
        Ok(_) if inflater.total_out() < out.len() as u64 => Err(Fault::Truncated),
        Ok(_) => Ok(()),
    }
}

fn zstd(data: &[u8], out: &mut [u8]) -> Option<()> {
    let mut decoder = ruzstd::decoding::StreamingDecoder::new(data).ok()?;
    decoder.read_exact(out).ok()
}

fn unpack_runs(mut data: &[u8], mut out: &mut [u8]) -> Option<()> {
    while !out.is_empty() {
        let code = usize::from(*data.split_off_first()?);
        let count = if code < 128 { code + 1 } else { 257 - code }.min(out.len());
        match code {
            ..128 => out
                .split_off_mut(..count)?
                .copy_from_slice(data.split_off(..count)?),
            128 => {}
            _ => out.split_off_mut(..count)?.fill(*data.split_off_first()?),
        }
    }
    Some(())
}
