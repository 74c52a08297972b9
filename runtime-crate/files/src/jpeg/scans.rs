//! What the scans of a file add up to, before any is decoded.

use super::layout::Layout;
use super::parse::Scan;
use crate::fault::Fault;

/// Encoders make five to ten passes over the blocks. More are allowed in a small picture, or in a
/// file long enough to have a use for them.
const PASSES: usize = 16;
const FREE_BLOCKS: usize = 1 << 22;

/// Whether `scans` give every bit of every coefficient of `components` components.
pub(super) fn are_complete(scans: &[Scan], components: usize, progressive: bool) -> bool {
    let mut finished = vec![0u64; components];
    for scan in scans {
        let band = match (progressive, scan.low_bit) {
            (false, _) => u64::MAX,
            (true, 0) => u64::MAX << scan.band.start & u64::MAX >> (64 - scan.band.end),
            _ => 0,
        };
        scan.parts
            .iter()
            .for_each(|part| finished[part.component] |= band);
    }
    finished.iter().all(|&band| band == u64::MAX)
}

/// Refuses a file whose decoding would cost out of all proportion to its data. A scan visits each
/// of its blocks, even if a few bytes say that they are all empty.
pub(super) fn check_cost(scans: &[Scan], layout: &Layout, progressive: bool) -> Result<(), Fault> {
    let blocks_of = |component: usize| {
        let component = &layout.components[component];
        component.width.div_ceil(8) * component.height.div_ceil(8)
    };
    let mut begun = vec![false; layout.components.len()];
    let mut allowed = FREE_BLOCKS + PASSES * (0..begun.len()).map(blocks_of).sum::<usize>();
    let mut visited = 0;
    for scan in scans {
        let blocks: usize = scan
            .parts
            .iter()
            .map(|part| blocks_of(part.component))
            .sum();
        let bytes: usize = scan.intervals.iter().map(ExactSizeIterator::len).sum();
        if !progressive || scan.band.start == 0 {
            // The mean of every block takes a bit at least.
            if blocks.div_ceil(8) > bytes {
                return Err(Fault::Truncated);
            }
            scan.parts
                .iter()
                .for_each(|part| begun[part.component] = true);
        }
        allowed = allowed.saturating_add(bytes.saturating_mul(PASSES));
        visited = blocks.saturating_add(visited);
    }
    if begun.contains(&false) {
        Err(Fault::Truncated)
    } else if visited > allowed {
        Err(Fault::Unsupported(format!(
            "JPEG with {} nearly empty scans",
            scans.len()
        )))
    } else {
        Ok(())
    }
}
