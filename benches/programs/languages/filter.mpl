float func soften {
    return 0.05 * #NW + 0.1 * #N + 0.05 * #NE
        + 0.1 * #W + 0.4 * #C + 0.1 * #E
        + 0.05 * #SW + 0.1 * #S + 0.05 * #SE;
}

Img picture = imgread("photo.ppm");
int i = 0;
while (i < 10) {
    picture = soften @ picture;
    i = i + 1;
}
imgwrite(picture, "out.ppm");
