uint mask = ~0 & 255;
image sharpen = [[0.0, -1.0, 0.0] [-1.0, 5.0, -1.0] [0.0, -1.0, 0.0]];

kernel shift(image src, image dst) {
    float red_out;
    red_out = src[0,-1]->Red;
}
fun twice(int a) int { return a * 2; }
fun half(float a) -> float { return (a > 0.0) ? a / 2.0e0 : 0.0; }

fun main() {
    image src << "c:\\photos\\in.jpg";
    histogram counts = src in (red);
    image luma = src in (red, green) for {l: 2*red + green, m: 0};
    src in (hue, saturation, value);
    src << "other.jpg";
    if (counts[0] > 1 || src->Width == 0) then luma = src[0..10; 5..20] ^ shift; else return;
    for (mask = 0; mask < 3; mask = mask + 1) while (true) break;
    src ^ sharpen >> "out.bmp";
}
