//! *Optimiser only.* The statements that hand-written loops become. The last pass makes them.

use super::{Axis, Block, Expr, VarId};

/// No `Break`, `Continue` or `Return` leaves one of these.
#[derive(Clone, Debug, PartialEq)]
pub enum Nest {
    Kernel(Kernel),
    Pieces(Pieces),
    Lines(Lines),
}

/// Statements that are compiled for each instruction set. They write no variable from outside,
/// but for the elements of matrices.
#[derive(Clone, Debug, PartialEq)]
pub struct Kernel {
    /// Those that threads claim come first.
    pub views: Vec<View>,
    /// Matrices on the stack, with their sizes. An element is assigned before it is read.
    pub scratch: Vec<(VarId, [usize; 2])>,
    pub threads: Option<Threads>,
    pub body: Block,
    /// Scalars that the body binds, each with the variable that holds its last value in `after`.
    pub results: Vec<[VarId; 2]>,
    /// Runs for each run of the body, in order. Without threads, it only assigns each result.
    pub after: Block,
}

/// A variable that stands for a matrix, and is only indexed or asked for its width.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub var: VarId,
    /// A variable or a channel, in a `Mut` if it is written.
    pub matrix: Expr,
    pub claim: Option<Claim>,
}

/// How threads share a matrix that they write.
#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    /// Each round has `each` rows or columns of its own, and the first round's start at `first`.
    /// Any round may also read the half-open ranges in `shared`.
    Along {
        axis: Axis,
        first: Expr,
        each: i64,
        shared: Vec<[Expr; 2]>,
    },
    /// Its elements are only added to, and the order makes no difference.
    Bins,
}

/// A kernel's body runs once for each band of a loop's rounds, in any order.
#[derive(Clone, Debug, PartialEq)]
pub struct Threads {
    /// The half-open bounds of the loop, and the variables that hold those of a band.
    pub bounds: [Expr; 2],
    pub band: [VarId; 2],
    pub step: i64,
    /// A band is best a multiple of this many rounds.
    pub grain: usize,
    /// A rough count of operations in a round, to decide whether threads pay.
    pub cost: usize,
}

/// A loop over consecutive pieces of a half-open range.
#[derive(Clone, Debug, PartialEq)]
pub struct Pieces {
    /// The start and the end of a piece.
    pub vars: [VarId; 2],
    pub bounds: [Expr; 2],
    pub cut: Cut,
    pub backwards: bool,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cut {
    /// Into single rounds, for which the variables hold a lane and the counter. A `Break` or
    /// `Continue` in the body belongs to this loop.
    Lanes,
    Every(usize),
    At(Vec<Expr>),
}

/// Checks once the elements that a loop indexes.
#[derive(Clone, Debug, PartialEq)]
pub struct Lines {
    /// It stands for each value in the half-open `bounds`.
    pub counter: VarId,
    pub bounds: [Expr; 2],
    /// Each is an `Index` of a view. A scalar variable is bound to that element. A matrix variable
    /// stands for the elements as `counter` varies, and is indexed only as `[0, lane]`.
    pub lines: Vec<(VarId, Expr)>,
    pub body: Block,
    /// Runs instead if an element is missing. It is `None` if none can be.
    pub otherwise: Option<Block>,
}

/// Lists the expressions and then the blocks, once for shared and once for mutable references.
macro_rules! parts {
    ($name:ident, $iter:ident $(, $mut:tt)?) => {
        pub fn $name(& $($mut)? self) -> (Vec<& $($mut)? Expr>, Vec<& $($mut)? Block>) {
            let mut exprs = Vec::new();
            let blocks = match self {
                Self::Kernel(Kernel { views, threads, body, after, .. }) => {
                    exprs.extend(threads.$iter().flat_map(|threads| threads.bounds.$iter()));
                    for View { matrix, claim, .. } in views {
                        exprs.push(matrix);
                        if let Some(Claim::Along { first, shared, .. }) = claim {
                            exprs.push(first);
                            exprs.extend(shared.$iter().flatten());
                        }
                    }
                    vec![body, after]
                }
                Self::Pieces(Pieces { bounds, cut, body, .. }) => {
                    exprs.extend(bounds);
                    if let Cut::At(cuts) = cut {
                        exprs.extend(cuts);
                    }
                    vec![body]
                }
                Self::Lines(Lines { bounds, lines, body, otherwise, .. }) => {
                    exprs.extend(bounds);
                    exprs.extend(lines.$iter().map(|(_, element)| element));
                    std::iter::once(body).chain(otherwise).collect()
                }
            };
            (exprs, blocks)
        }
    };
}

impl Nest {
    parts!(parts, iter);
    parts!(parts_mut, iter_mut, mut);

    /// The variables that it binds itself.
    pub fn bound(&self) -> Vec<VarId> {
        match self {
            Self::Kernel(kernel) => (kernel.views.iter().map(|view| view.var))
                .chain(kernel.scratch.iter().map(|(var, _)| *var))
                .chain(kernel.threads.iter().flat_map(|threads| threads.band))
                .chain(kernel.results.iter().map(|[_, last]| *last))
                .collect(),
            Self::Pieces(pieces) => pieces.vars.to_vec(),
            Self::Lines(lines) => (lines.lines.iter().map(|(var, _)| *var))
                .chain([lines.counter])
                .collect(),
        }
    }
}
