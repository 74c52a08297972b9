//! Draws a picture with coloured half blocks, two pixels to a character.

use super::thumbnail::Thumbnail;

/// The rows and columns of pixels that fit the terminal, leaving a line for the prompt.
pub(super) fn bounds() -> (usize, usize) {
    let (lines, columns) = vsc_system::output::terminal_size().unwrap_or((24, 80));
    (2 * (lines - 1), columns)
}

/// The text and escape codes that show `picture`.
pub(super) fn draw(picture: &Thumbnail) -> String {
    let mut text = String::new();
    for pair in picture.pixels.chunks(2 * picture.cols) {
        let (upper, lower) = pair.split_at(picture.cols);
        for (col, [r, g, b]) in upper.iter().enumerate() {
            text += &format!("\x1b[38;2;{r};{g};{b}m");
            if let Some([r, g, b]) = lower.get(col) {
                text += &format!("\x1b[48;2;{r};{g};{b}m");
            }
            text.push('▀');
        }
        text += "\x1b[0m\n";
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use vsc_core::Lazy;
    use vsc_core::rows::recipe::MakeLazy;
    use vsc_imaging::bytes::Picture;
    use vsc_runtime::array;

    #[test]
    fn a_shrunk_picture_is_drawn_two_rows_to_a_line() {
        let greys = array![[0u8, 10], [20, 30], [7, 7], [7, 7], [255, 255], [255, 251]];
        let picture = Picture::of(vec![Lazy::boxed(&greys)]);
        assert_eq!(
            draw(&Thumbnail::fitted(&picture, (3, 80)).unwrap()),
            "\x1b[38;2;15;15;15m\x1b[48;2;7;7;7m▀\x1b[0m\n\x1b[38;2;254;254;254m▀\x1b[0m\n"
        );
    }
}
