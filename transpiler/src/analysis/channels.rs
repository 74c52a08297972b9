//! Which images are sure to have just the channels red, green and blue.

use std::collections::BTreeSet;

use super::effects::replaced_whole;
use crate::ir::{Expr, ExprKind, Function, Tree, VarId};
use crate::library::Routine;

pub const RGB: [&str; 3] = ["red", "green", "blue"];

pub struct RgbImages(BTreeSet<VarId>);

impl RgbImages {
    pub fn of(function: &Function) -> Self {
        let replaced = replaced_whole(&function.body[..]);
        let mut known = Self(BTreeSet::new());
        function.body.each_stmt(&mut |stmt| {
            let image = stmt
                .as_binding()
                .filter(|(var, value)| !replaced.contains(var) && known.holds(value));
            known.0.extend(image.map(|(var, _)| var));
        });
        known
    }

    pub fn holds(&self, image: &Expr) -> bool {
        use Routine::{
            FlipImage, ImageFromRgb, LoadImage, ResizeImage, Rgb, RotateImage, Saturation,
        };
        match &image.kind {
            ExprKind::Var(var) => self.0.contains(var),
            ExprKind::Routine(LoadImage | ImageFromRgb | Rgb, _) => true,
            ExprKind::Routine(Saturation | RotateImage | ResizeImage | FlipImage, args) => {
                self.holds(&args[0])
            }
            ExprKind::PerChannel(inputs, _) => self.holds(&inputs[0].source),
            _ => false,
        }
    }

    /// The variable and the index in [`RGB`] of a colour channel that is sure to be there.
    pub fn channel(&self, expr: &Expr) -> Option<(VarId, usize)> {
        let ExprKind::Channel(image, Some(name)) = &expr.kind else {
            return None;
        };
        Some((
            image.as_var().filter(|var| self.0.contains(var))?,
            RGB.iter().position(|known| known == name)?,
        ))
    }
}
