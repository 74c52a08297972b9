//! Reads the segments of a JPEG file, up to the end of its pixels.

use std::ops::Range;

use super::layout::{Layout, Model};
use super::scans;
use super::stuffing::{find_ff, unstuff};
use super::tables::{CodeSpec, PROFILE_TAG, ZIGZAG, marker};
use crate::decode::dpi;
use crate::fault::Fault;

/// Encoders write about ten. Each one costs a pass over the image, however short it is.
const MAX_SCANS: usize = 256;

/// One pass over some components.
pub(super) struct Scan {
    pub parts: Vec<ScanPart>,
    /// The coefficients that it carries, in zigzag order (progressive files only).
    pub band: Range<usize>,
    /// Whether an earlier scan gave their upper bits (progressive files only).
    pub refines: bool,
    /// The lowest bit that it carries (progressive files only).
    pub low_bit: u8,
    /// Units in each restart interval.
    pub interval_units: usize,
    /// The unstuffed data of each restart interval.
    pub intervals: Vec<Range<usize>>,
}

/// A component of a scan, with its codes.
pub(super) struct ScanPart {
    pub component: usize,
    pub dc: CodeSpec,
    pub ac: CodeSpec,
}

/// All that a file says, short of decoding it.
pub(super) struct Contents {
    pub layout: Layout,
    pub progressive: bool,
    /// The row-major quantisation steps of each component.
    pub steps: Vec<[i16; 64]>,
    pub scans: Vec<Scan>,
    pub exif: Option<Vec<u8>>,
    pub profile: Option<Vec<u8>>,
    pub dpi: Option<[f32; 2]>,
    /// Whether the end marker follows the last scan.
    pub ended: bool,
}

struct FrameComponent {
    id: u8,
    sampling: (usize, usize),
    steps_slot: usize,
    /// Fixed by the component's first scan, since a slot may be redefined later.
    steps: Option<[i16; 64]>,
}

#[derive(Default)]
struct Parser {
    size: (usize, usize),
    progressive: bool,
    components: Vec<FrameComponent>,
    steps: [Option<[i16; 64]>; 4],
    dc: [CodeSpec; 4],
    ac: [CodeSpec; 4],
    interval_units: usize,
    scans: Vec<Scan>,
    jfif: bool,
    dpi: Option<[f32; 2]>,
    adobe_transform: Option<u8>,
    exif: Option<Vec<u8>>,
    profile_parts: Vec<(u8, Vec<u8>)>,
}

/// Parses `file` and unstuffs its scans in place. Whatever follows the pixels is ignored.
pub(super) fn parse(file: &mut [u8]) -> Result<Contents, Fault> {
    let mut parser = Parser::default();
    // Frames of motion JPEG leave out their codes and mean the standard ones.
    for kind in 0..2 {
        parser.dc[kind] = CodeSpec::standard_dc(kind);
        parser.ac[kind] = CodeSpec::standard_ac(kind);
    }
    let mut at = 0;
    loop {
        at += find_ff(&file[at..]).ok_or(Fault::Truncated)? + 1;
        let kind = *file.get(at).ok_or(Fault::Truncated)?;
        match kind {
            marker::END => return parser.finish(true),
            0 | 1 | 0xff | marker::FIRST_RESTART..=marker::START => continue,
            _ => {}
        }
        let length = file.get(at + 1..at + 3).ok_or(Fault::Truncated)?;
        let end = at + 1 + number(length[0], length[1]).max(2);
        let body = file.get(at + 3..end).ok_or(Fault::Truncated)?;
        at = end;
        if kind == marker::SCAN {
            let mut scan = parser.scan(body).ok_or_else(|| bad("scan header"))?;
            (scan.intervals, at) = unstuff(file, end);
            parser.scans.push(scan);
            if scans::are_complete(&parser.scans, parser.components.len(), parser.progressive) {
                return parser.finish(file[at..].starts_with(&[0xff, marker::END]));
            } else if parser.scans.len() > MAX_SCANS {
                let what = format!("JPEG with more than {MAX_SCANS} scans");
                return Err(Fault::Unsupported(what));
            }
        } else {
            parser.segment(kind, body)?;
        }
    }
}

fn number(high: u8, low: u8) -> usize {
    u16::from_be_bytes([high, low]).into()
}

fn nibbles(byte: u8) -> (usize, usize) {
    ((byte >> 4).into(), (byte & 15).into())
}

fn bad(what: &str) -> Fault {
    Fault::invalid(&format!("JPEG {what}"))
}

impl Parser {
    fn segment(&mut self, kind: u8, body: &[u8]) -> Result<(), Fault> {
        let lacking = |what: &str| Err(Fault::Unsupported(format!("{what} JPEG")));
        match (kind, body) {
            (marker::BASELINE | marker::EXTENDED | marker::PROGRESSIVE, [depth, rest @ ..]) => {
                if *depth != 8 {
                    return lacking(&format!("{depth}-bit"));
                }
                self.progressive = kind == marker::PROGRESSIVE;
                self.frame(rest).ok_or_else(|| bad("frame header"))?;
            }
            (0xc3 | 0xcb | 0xf7, _) => return lacking("lossless"),
            (0xc9 | 0xca, _) => return lacking("arithmetic-coded"),
            (0xc5..=0xc7 | 0xcd..=0xcf, _) => return lacking("hierarchical"),
            (marker::HUFFMAN, _) => self.codes(body).ok_or_else(|| bad("Huffman table"))?,
            (marker::STEPS, _) => self.steps(body).ok_or_else(|| bad("quantisation table"))?,
            (marker::RESTART_INTERVAL, &[high, low]) => self.interval_units = number(high, low),
            (marker::JFIF, _) if body.starts_with(b"JFIF\0") => {
                self.jfif = true;
                if let Some(&[unit @ (1 | 2), x1, x0, y1, y0]) = body.get(7..12) {
                    let inches = if unit == 1 { 1.0 } else { 1.0 / 2.54 };
                    self.dpi = dpi([number(x1, x0) as f64, number(y1, y0) as f64], inches);
                }
            }
            (marker::EXIF, _) if body.starts_with(b"Exif\0") => {
                self.exif.get_or_insert_with(|| body.to_vec());
            }
            (marker::PROFILE, _) => {
                if let Some([order, _count, part @ ..]) = body.strip_prefix(PROFILE_TAG) {
                    self.profile_parts.push((*order, part.to_vec()));
                }
            }
            (marker::ADOBE, _) if body.starts_with(b"Adobe") => {
                self.adobe_transform = body.get(11).copied();
            }
            _ => {}
        }
        Ok(())
    }

    fn frame(&mut self, body: &[u8]) -> Option<()> {
        let ([h1, h0, w1, w0, count], rest) = body.split_first_chunk()?;
        if !self.components.is_empty() {
            return None;
        }
        self.size = (number(*w1, *w0), number(*h1, *h0));
        for &[id, sampling, slot] in rest.as_chunks().0.get(..usize::from(*count))? {
            let (across, down) = nibbles(sampling);
            if !(1..=4).contains(&across) || !(1..=4).contains(&down) {
                return None;
            }
            self.components.push(FrameComponent {
                id,
                // A lone component has one block to a unit, whatever it declares.
                sampling: if *count == 1 { (1, 1) } else { (across, down) },
                steps_slot: slot.into(),
                steps: None,
            });
        }
        (self.size.0 > 0 && self.size.1 > 0).then_some(())
    }

    fn codes(&mut self, mut body: &[u8]) -> Option<()> {
        while let [slot, rest @ ..] = body {
            let (&counts, rest) = rest.split_first_chunk::<16>()?;
            let total = counts.iter().map(|&count| usize::from(count)).sum();
            let (symbols, rest) = rest.split_at_checked(total)?;
            let symbols = symbols.to_vec();
            let spec = CodeSpec { counts, symbols };
            if total > 256 || spec.codes().iter().any(|&(_, code, bits)| code >> bits > 0) {
                return None;
            }
            let (class, slot) = nibbles(*slot);
            let slots = if class == 0 {
                &mut self.dc
            } else {
                &mut self.ac
            };
            *slots.get_mut(slot)? = spec;
            body = rest;
        }
        Some(())
    }

    fn steps(&mut self, mut body: &[u8]) -> Option<()> {
        while let [slot, rest @ ..] = body {
            let (wide, slot) = nibbles(*slot);
            let size = if wide == 0 { 1 } else { 2 };
            let (values, rest) = rest.split_at_checked(64 * size)?;
            let mut steps = [0; 64];
            for (place, value) in ZIGZAG.into_iter().zip(values.chunks(size)) {
                steps[usize::from(place)] = value.iter().fold(0, |n, &b| n << 8 | i16::from(b));
            }
            *self.steps.get_mut(slot)? = Some(steps);
            body = rest;
        }
        Some(())
    }

    fn scan(&mut self, body: &[u8]) -> Option<Scan> {
        let (&count, rest) = body.split_first()?;
        let (list, rest) = rest.split_at_checked(2 * usize::from(count))?;
        let &[first, last, bits] = rest.first_chunk()?;
        let mut parts: Vec<ScanPart> = Vec::new();
        for &[id, slots] in list.as_chunks().0 {
            // Some writers give every component the same id.
            let component = (0..self.components.len()).find(|&c| {
                self.components[c].id == id && parts.iter().all(|part| part.component != c)
            })?;
            let declared = &mut self.components[component];
            if declared.steps.is_none() {
                declared.steps = Some((*self.steps.get(declared.steps_slot)?)?);
            }
            let (dc, ac) = nibbles(slots);
            let (dc, ac) = (self.dc.get(dc)?.clone(), self.ac.get(ac)?.clone());
            parts.push(ScanPart { component, dc, ac });
        }
        let band_is_valid = match first {
            0 => last == 0,
            _ => first <= last && last < 64 && count == 1,
        };
        if !(1..=4).contains(&count) || self.progressive && (!band_is_valid || bits & 15 > 13) {
            return None;
        }
        Some(Scan {
            parts,
            band: usize::from(first)..usize::from(last) + 1,
            refines: bits >> 4 != 0,
            low_bit: bits & 15,
            interval_units: match self.interval_units {
                0 => usize::MAX,
                units => units,
            },
            intervals: Vec::new(),
        })
    }

    /// Guesses the colour model as libjpeg does, since the standard does not record it.
    fn model(&self) -> Result<Model, Fault> {
        let ids: Vec<u8> = self.components.iter().map(|c| c.id).collect();
        Ok(match (ids.len(), self.adobe_transform) {
            (0, _) => return Err(Fault::Damaged("the JPEG has no image data".into())),
            // Only TIFF has a second component, which is alpha.
            (1 | 2, _) => Model::Grey,
            (3, _) if self.jfif => Model::YCbCr,
            (3, Some(0)) => Model::Rgb,
            (3, None) if ids == b"RGB" => Model::Rgb,
            (3, _) => Model::YCbCr,
            (4, None | Some(0)) => Model::Cmyk,
            (4, _) => Model::Ycck,
            (n, _) => return Err(Fault::Unsupported(format!("JPEG with {n} components"))),
        })
    }

    fn finish(mut self, ended: bool) -> Result<Contents, Fault> {
        let sampling: Vec<_> = self.components.iter().map(|c| c.sampling).collect();
        let layout = Layout::new(self.size, self.model()?, &sampling);
        let steps: Option<_> = self.components.iter().map(|c| c.steps).collect();
        self.profile_parts.sort_by_key(|part| part.0);
        let profile: Vec<u8> = self.profile_parts.into_iter().flat_map(|p| p.1).collect();
        Ok(Contents {
            layout: layout.ok_or_else(|| bad("sampling factors"))?,
            progressive: self.progressive,
            // A component has no steps when no scan carries it.
            steps: steps.ok_or(Fault::Truncated)?,
            scans: self.scans,
            exif: self.exif,
            dpi: self.dpi,
            ended,
            profile: (!profile.is_empty()).then_some(profile),
        })
    }
}
