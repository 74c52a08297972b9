kernel box(image in_image, image out_image) {
    int x; int y;
    float red_out = 0.0; float green_out = 0.0; float blue_out = 0.0;
    for (y = -1; y <= 1; y = y + 1) {
        for (x = -1; x <= 1; x = x + 1) {
            red_out = red_out + in_image[y, x]->Red;
        }
    }
    green_out = in_image[1, 0]->Green;
}
image east = [[0.0, 0.0, 0.0] [0.0, 0.0, 1.0] [0.0, 0.0, 0.0]];
fun main() {
    image src; image dst;
    src << "small.ppm";
    dst = src ^ box;
    writeln(dst[0, 0].red);                   //> 210
    writeln(dst[0, 1].green + dst[0, 1].blue);   //> 128
    dst = src ^ east ^ east;
    writeln(dst[1, 0].red);                   //> 60
    // A kernel with a channel for each of the image's.
    image each = east in (gray) for {red: gray, green: 2 * gray, blue: -gray};
    dst = src ^ each;
    writeln(dst[0, 0].green + dst[1, 1].blue);   //> -50
    dst = src ^ src;                          //! run: 3x3
}
