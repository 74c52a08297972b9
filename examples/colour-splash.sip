// Keeps the strong reds of a photo, and turns everything else grey.

// How much of its colour a pixel keeps, from 0 to 1. Red is at both ends of the hues.
fun redness(float hue) -> float {
    float distance = (hue < 128) ? hue : 255 - hue;
    if (distance < 8) then return 1;
    if (distance > 12) then return 0;
    return (12 - distance) / 4;
}

fun main(string photo, string output) {
    image src << photo;
    image dst = src in (hue, saturation, value) for {
        hue: hue,
        saturation: saturation * redness(hue),
        value: value
    };
    dst >> output;
}
