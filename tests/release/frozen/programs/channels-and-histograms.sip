fun darken(image target) { target[0, 0].red = 1; }
fun main() {
    image photo << "small.ppm";
    uint width = photo.width;
    writeln(width * 100 + photo->Height * 10 + photo.channelCount);   //> 323
    image blue = photo.blue;
    writeln(blue[1, 2] + blue.channelCount);      //> 251
    image hsv = photo in (hue, saturation, value);
    writeln(hsv[0, 1].value + hsv[0, 1]->Saturation);   //> 355
    image back = hsv in (red, green, blue);
    writeln(back[1, 1].green);                    //> 128
    image mixed = photo in (red, green, blue) for {l: 3*red + 2*green + blue, dark: (green < 100) ? 1 : 0};
    writeln(mixed[1, 0].l + mixed[1, 2].dark);    //> 646
    histogram one = mixed in (dark);
    writeln(one[0] * 10 + one[1]);                //> 42
    histogram all = photo;
    writeln(all.channelCount * 10 + all.green[255]);   //> 31
    darken(photo);
    image part = photo[0 .. 2; 0 .. 1];
    writeln(part.width * 100 + part[0, 0].red + part[0, 1].red);   //> 221
    photo in (green);
    photo >> "green.png";
    photo << "green.png";
    writeln(photo[0, 2].red);                     //> 200
    mixed = mixed in (red);                       //! run:
}
