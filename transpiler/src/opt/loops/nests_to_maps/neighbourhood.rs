//! Indices inside loops that walk a neighbourhood, such as `m[min(i + y, n - 1), j + x]`. One is
//! safe if it is so in every round, at an offset that follows the loops' variables.

use crate::ir::{Border, Expr, ExprKind, Stmt, StmtKind, Tree, Type, VarId};
use crate::opt::loops::{nest::shifted, separate};

/// Each round is examined apart, so there must be few, of little code.
const MOST_ROUNDS: usize = 65 * 65;
const FARTHEST: i64 = 64;
const LARGEST_LOOP: usize = 300;

/// Constant offsets from the current element, and the border that they need.
pub type Found = Option<([i64; 2], Option<Border>)>;
/// A value for each loop's variable.
pub type Round = Vec<(VarId, i64)>;

/// An offset along one axis: a constant, perhaps added to a loop's variable.
#[derive(Clone, Copy, PartialEq)]
pub struct Offset(pub i64, pub Option<VarId>);

impl Offset {
    pub fn to_expr(self, like: &Expr) -> Expr {
        match self.1 {
            Some(var) => shifted(&Expr::new(ExprKind::Var(var), Type::I32, like.span), self.0),
            None => Expr::int(self.0 as i32, like.span),
        }
    }
}

/// Every round of a loop and those inside it, if their bounds are constants.
pub fn rounds(repeated: &Stmt) -> Option<Vec<Round>> {
    let is_short = matches!(repeated.kind, StmtKind::Count(_)) && repeated.weight() <= LARGEST_LOOP;
    let mut all = is_short.then(|| vec![Round::new()]);
    repeated.each_stmt(&mut |stmt| {
        let StmtKind::Count(count) = &stmt.kind else {
            return;
        };
        all = all.take().and_then(|outer| {
            let (start, total) = (count.start.as_int()?, separate::rounds(count)?);
            let fits = (1..=MOST_ROUNDS / outer.len()).contains(&usize::try_from(total).ok()?);
            (fits
                && start.abs().max(count.end.as_int()?.abs()) <= FARTHEST
                && count.start.ty == Type::I32)
                .then_some(())?;
            let values = || (0..total).map(|at| (count.var, start + at * count.step));
            Some(
                outer
                    .iter()
                    .flat_map(|round| values().map(move |value| [&round[..], &[value]].concat()))
                    .collect(),
            )
        });
    });
    all
}

/// The offsets and the border that give what was found for one index in each round.
pub fn followed(rounds: &[Round], found: &[Found]) -> Option<([Offset; 2], Option<Border>)> {
    let found: Vec<_> = found.iter().copied().collect::<Option<_>>()?;
    let border = found.iter().find_map(|(_, border)| *border);
    let along = |axis: usize| {
        let mut loops = [None].into_iter().chain((0..rounds[0].len()).map(Some));
        loops.find_map(|at| {
            let rest = |round: usize| found[round].0[axis] - at.map_or(0, |at| rounds[round][at].1);
            let is_constant = (0..rounds.len()).all(|round| rest(round) == rest(0));
            is_constant.then(|| Offset(rest(0), at.map(|at| rounds[0][at].0)))
        })
    };
    let agrees = found
        .iter()
        .all(|(_, needed)| needed.is_none() || *needed == border);
    agrees.then_some(([along(0)?, along(1)?], border))
}
