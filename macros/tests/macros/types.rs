//! Lists and the numbers of other widths have natural signatures.

use vsc_runtime::{Array2, ArrayRef2, array};

vsc_macros::vscode! {
    func halved(float matrix m) -> float matrix { return m * 0.5; }
    func lighten(byte matrix b, int by) { b += by; }
    func total(ushort matrix u) -> long { return sum(u); }
    func doublings(double matrix m, int count) -> double matrix[] {
        double matrix[] all = {m};
        while (length(all) < count) { push(all, all[-1] * 2.0); }
        return all;
    }
    func joined(string[] words) -> string {
        var text = "";
        for (var word : words) { text += word; }
        return text;
    }
    func negate(long[] xs) { for (int i = 0; i < length(xs); i++) { xs[i] = -xs[i]; } }
    func shorten(float[] xs) -> float { return pop(xs); }
}

#[test]
fn a_caller_passes_the_arrays_that_it_has() {
    let _: fn(&ArrayRef2<f32>) -> Array2<f32> = halved;
    let _: fn(&mut ArrayRef2<u8>, i32) = lighten;
    assert_eq!(halved(&array![[1.0, 3.0]].t()), array![[0.5], [1.5]]);
    let mut bytes = array![[1, 200], [2, 100]];
    lighten(&mut bytes.view_mut().reversed_axes(), 100);
    assert_eq!(bytes, array![[101, 255], [102, 200]]);
    let bright = Array2::from_elem((200, 200), u16::MAX);
    assert_eq!(total(&bright), 2_621_400_000_i64);
}

#[test]
fn lists_are_vectors_and_slices() {
    let levels: Vec<Array2<f64>> = doublings(&array![[1.5]], 3);
    assert_eq!(levels, [array![[1.5]], array![[3.0]], array![[6.0]]]);
    assert_eq!(joined(&["a".to_owned(), "b".to_owned()]), "ab");
    let mut longs = [1_i64, 2, 3];
    negate(&mut longs[1..]);
    assert_eq!(longs, [1, -2, -3]);
    let mut floats = vec![1.0_f32, 2.0];
    assert_eq!((shorten(&mut floats), floats), (2.0, vec![1.0]));
}
