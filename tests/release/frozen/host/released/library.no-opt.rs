use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn scalars(n: i32, x: f64, b: bool, c: char, s: &str) -> String {
    format!("{n}{x:?}{b}{c}{s}")
}

pub fn cross_fade(a: &ArrayRef2<f64>, b: &ArrayRef2<f64>, t: f64) -> Array2<f64> {
    let value = 1.0 - t;
    rt::map((a, b), move |(a, b)| value * a + t * b)
}

pub fn set_corner(m: &mut ArrayRef2<i32>, value: i32) {
    m.set(0, 0, value);
}

pub fn own_copy(m: &ArrayRef2<i32>) -> i32 {
    let m = rt::map(m, |m| m + 1);
    rt::sum(&m)
}

#[allow(clippy::type_complexity)]
pub fn parts(m: &ArrayRef2<i32>) -> (i32, Array2<bool>, Array2<char>, Array2<String>) {
    let n = m.height();
    let k = m.width();
    (
        n * k,
        rt::map(m, |m| m > 1),
        Array2::<char>::from(vec![['a']]),
        Array2::<String>::from(vec![["b".to_owned()]]),
    )
}

pub fn slope(m: &ArrayRef2<i32>, scale: i32) -> Array2<i32> {
    rt::map(
        rt::window::<0, 1, _>(m, rt::Border::Wrap),
        move |m| (m.at(0, 1) - m.at(0, -1)) * scale,
    )
}

pub fn brighter(img: &rt::Image) -> rt::Image {
    img.map_channels(|img| rt::map(img, |img| img + 1.0))
}

pub fn blacken(img: &mut rt::Image) {
    img.channel_mut("red").set(0, 0, 0.0);
}

pub fn red_sum(path: &str) -> rt::Result<i32> {
    let (r, _, _) = rt::load::<i32>(path)?;
    Ok(rt::sum(&r))
}

pub fn twice_red_sum(path: &str) -> rt::Result<i32> {
    Ok(2 * red_sum(path)?)
}

pub fn store(m: &ArrayRef2<f64>, path: &str) -> rt::Result<()> {
    rt::save_grey(m, path, 95)
}

pub fn caption(img: &mut rt::Image) {
    rt::draw_text(img, "A", 0, 0, 255.0, 0.0, 0.0);
}
