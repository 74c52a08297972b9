//! Gives a variable a new identity where it is assigned afresh and the new value stays inside
//! the block. Each identity can then have its own storage, or belong to one round of a loop.
//!
//! ```text
//! r = convolute(r, k); save(r)      let r2 = convolute(r, k); save(r2)
//! ```

use std::collections::{HashMap, HashSet};

use crate::analysis::liveness::{self, Live, Visitor};
use crate::ir::edit::rename_uses;
use crate::ir::{Block, Function, StmtKind, VarId, Vars};

pub fn run(function: &mut Function) {
    let mut vars = function.vars.clone();
    liveness::walk(function, &mut Split { vars: &mut vars });
    function.vars = vars;
}

struct Split<'a> {
    vars: &'a mut Vars,
}

impl Visitor for Split<'_> {
    fn block(&mut self, block: &mut Block, at_exits: &Live) {
        let mut renames: HashMap<VarId, VarId> = HashMap::new();
        let mut own = HashSet::new();
        for stmt in block {
            let assigned = match &stmt.kind {
                StmtKind::Assign(place, _) => place.as_var(),
                StmtKind::Let(vars, _) => {
                    own.extend(vars.iter().copied());
                    None
                }
                _ => None,
            };
            if !renames.is_empty() {
                rename_uses(stmt, &renames);
            }
            if let Some(var) = assigned.filter(|var| own.contains(var) || !at_exits.contains(*var))
            {
                let fresh = self.vars.twin(var);
                if let StmtKind::Assign(_, value) = &mut stmt.kind {
                    stmt.kind = StmtKind::Let(vec![fresh], value.take());
                }
                renames.insert(var, fresh);
            }
        }
    }
}
