// Makes a photo look pressed into metal that is lit from the top left.

int func relief {
    // The border has no slope to measure.
    if (#NW == null OR #SE == null) { return 128; }
    return 128 + (#SE - #NW) + (#S + #E - #N - #W) / 2;
}

void main(string photo, string output) {
    Img image = imgread(photo);
    Mat int grey = (image.R + 2 * image.G + image.B) / 4;
    relief @ grey;
    imgwrite(new Img(grey, grey, grey), output);
}
