//! Who calls whom.

use crate::ir::{ExprKind, FnId, Program, Tree};

pub struct Calls {
    /// For each function, its callee at each call site.
    pub callees: Vec<Vec<FnId>>,
    /// Groups of functions that call each other, callees before their callers.
    pub groups: Vec<Vec<FnId>>,
    pub recursive: Vec<bool>,
}

pub fn callees_in(tree: &(impl Tree + ?Sized)) -> Vec<FnId> {
    let mut callees = Vec::new();
    tree.each_expr(&mut |expr| {
        if let ExprKind::Call(callee, _) = expr.kind {
            callees.push(callee);
        }
    });
    callees
}

impl Calls {
    pub fn of(program: &Program) -> Self {
        let callees: Vec<_> = program
            .functions
            .iter()
            .map(|function| callees_in(&function.body[..]))
            .collect();
        let mut search = Tarjan {
            callees: &callees,
            depth: vec![None; callees.len()],
            stack: Vec::new(),
            groups: Vec::new(),
        };
        for id in 0..callees.len() {
            search.visit(FnId(id));
        }
        let groups = search.groups;
        let mut recursive = vec![false; callees.len()];
        for group in &groups {
            for id in group {
                recursive[id.0] = group.len() > 1 || callees[id.0].contains(id);
            }
        }
        Self {
            callees,
            groups,
            recursive,
        }
    }

    /// Which functions the roots reach, themselves included.
    pub fn reachable(&self, mut roots: Vec<FnId>) -> Vec<bool> {
        let mut reached = vec![false; self.callees.len()];
        while let Some(id) = roots.pop() {
            if !std::mem::replace(&mut reached[id.0], true) {
                roots.extend(&self.callees[id.0]);
            }
        }
        reached
    }
}

struct Tarjan<'a> {
    callees: &'a [Vec<FnId>],
    /// A visited function's place on the stack, or `usize::MAX` once it is in a group.
    depth: Vec<Option<usize>>,
    stack: Vec<FnId>,
    groups: Vec<Vec<FnId>>,
}

impl Tarjan<'_> {
    /// The lowest place on the stack that `id` reaches.
    fn visit(&mut self, id: FnId) -> usize {
        if let Some(depth) = self.depth[id.0] {
            return depth;
        }
        let depth = self.stack.len();
        self.depth[id.0] = Some(depth);
        self.stack.push(id);
        let lowest = self.callees[id.0]
            .iter()
            .fold(depth, |lowest, &callee| lowest.min(self.visit(callee)));
        if lowest < depth {
            return lowest;
        }
        let group = self.stack.split_off(depth);
        for member in &group {
            self.depth[member.0] = Some(usize::MAX);
        }
        self.groups.push(group);
        usize::MAX
    }
}
