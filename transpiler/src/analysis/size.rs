//! Whether a program is large enough for its compile time to matter.

use crate::ir::{ExprKind, Program, Tree};

/// Each map takes LLVM about a tenth of a second to vectorise for every instruction set.
const MANY_MAPS: usize = 40;

/// Whether it has so many maps that those on small matrices should get one plain loop.
pub fn has_many_maps(program: &Program) -> bool {
    let mut maps = 0;
    for function in &program.functions {
        function
            .body
            .each_expr(&mut |expr| maps += usize::from(matches!(expr.kind, ExprKind::Map(_))));
    }
    maps > MANY_MAPS
}
