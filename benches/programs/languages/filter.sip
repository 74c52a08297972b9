kernel soften(image src, image dst) {
    float red_out = 0.05 * src[-1,-1]->Red + 0.1 * src[-1,0]->Red + 0.05 * src[-1,1]->Red
        + 0.1 * src[0,-1]->Red + 0.4 * src[0,0]->Red + 0.1 * src[0,1]->Red
        + 0.05 * src[1,-1]->Red + 0.1 * src[1,0]->Red + 0.05 * src[1,1]->Red;
    float green_out = 0.05 * src[-1,-1]->Green + 0.1 * src[-1,0]->Green + 0.05 * src[-1,1]->Green
        + 0.1 * src[0,-1]->Green + 0.4 * src[0,0]->Green + 0.1 * src[0,1]->Green
        + 0.05 * src[1,-1]->Green + 0.1 * src[1,0]->Green + 0.05 * src[1,1]->Green;
    float blue_out = 0.05 * src[-1,-1]->Blue + 0.1 * src[-1,0]->Blue + 0.05 * src[-1,1]->Blue
        + 0.1 * src[0,-1]->Blue + 0.4 * src[0,0]->Blue + 0.1 * src[0,1]->Blue
        + 0.05 * src[1,-1]->Blue + 0.1 * src[1,0]->Blue + 0.05 * src[1,1]->Blue;
}

fun main() {
    image picture << "photo.ppm";
    int i;
    for (i = 0; i < 10; i = i + 1) {
        picture = picture ^ soften;
    }
    picture >> "out.ppm";
}
