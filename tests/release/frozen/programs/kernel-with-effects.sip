int visits = 0;
kernel numbered(image src, image dst) {
    visits = visits + 1;
    int red_out = visits;
    green_out = src[0, 1]->Red;
    if (visits > 1) return;
    blue_out = src.width;
}
fun main() {
    image flat = [[1.0, 2.0, 3.0] [4.0, 5.0, 6.0] [7.0, 8.0, 9.0]];
    image a = (flat in (gray) for {red: gray, green: 0, blue: 0}) ^ numbered;
    writeln(visits);              //> 9
    writeln(a[2, 1].red);         //> 8
    writeln(a[1, 0].green);       //> 5
    writeln(a[0, 0].blue);        //> 3
    writeln(a[0, 1].blue);        //> 0
    writeln((flat ^ flat)[1, 1]); //> 285
    image part = flat[1 .. 2; 0 .. 1];
    part[0, 1] = part[0, 1] + 0.5;
    writeln(part[0, 1]);          //> 3.5
}
