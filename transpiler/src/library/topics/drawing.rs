//! The topic "Drawing".

use super::prelude::*;

pub const FULL: Preset = Preset::Double(255.0);
pub const NONE: Preset = Preset::Double(0.0);

#[rustfmt::skip]
pub const DRAW_RECT: Signature = Signature::kernel("drawRect", params![img: Image, x: Int, y: Int, w: Int, h: Int, r: Double = FULL, g: Double = NONE, b: Double = NONE], Gives::Image, &runtime("draw_rect"), "Outlines a rectangle whose top left corner is at column `x`, row `y`.").draws().together();
#[rustfmt::skip]
pub const DRAW_TEXT: Signature = Signature::kernel("drawText", params![img: Image, text: Str, x: Int, y: Int, r: Double = FULL, g: Double = NONE, b: Double = NONE], Gives::Image, &runtime("draw_text").feature("text"), "Writes text whose top left corner is at column `x`, row `y`.").draws().together();
#[rustfmt::skip]
pub const PIXELIZE: Signature = Signature::kernel("pixelize", params![img: Image, x: Int, y: Int, w: Int, h: Int], Gives::Image, &runtime("pixelize"), "Replaces a rectangle with coarse blocks.").draws();

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Drawing",
    about: "Shapes and text on an image.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        DRAW_RECT,
        Signature::kernel("drawLine", params![img: Image, x0: Int, y0: Int, x1: Int, y1: Int, r: Double = FULL, g: Double = NONE, b: Double = NONE], Gives::Image, &runtime("draw_line"), "Draws a line from column `x0`, row `y0` to column `x1`, row `y1`.").draws().together(),
        Signature::kernel("drawCircle", params![img: Image, x: Int, y: Int, radius: Int, r: Double = FULL, g: Double = NONE, b: Double = NONE], Gives::Image, &runtime("draw_circle"), "Outlines a circle round column `x`, row `y`.").draws().together(),
        DRAW_TEXT,
        PIXELIZE,
    ],
};
