kernel k(image src, image dst) { src[0,0]->Red = 1.0; } // wrong
kernel odd(int n) { } // wrong
fun main() {
    image a; histogram h = a; uint u; float f;
    int n = true; // wrong
    bool b = 1; // wrong
    writeln(f % 2); // wrong
    writeln(~f); // wrong
    writeln(-u); // wrong
    h[0] = 1; // wrong
    a = a + a; // wrong
    a = a ^ [[1.0, 2.0]]; // wrong
    a = a in (red, red); // wrong
    a = a in (red, green) for {sum: red + blue}; // wrong
    a = a in (red) for {width: red}; // odd
    k(a, a); // wrong
    f >> "a.png"; // wrong
}
