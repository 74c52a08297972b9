fun f(int a) -> { return a; } // wrong
fun main() {
    image a << ; // wrong
    int Pixel; // wrong
    a = a in (red) for {l 2 * red}; // wrong
    a = a in red; // wrong
    a = a[0 .. 4, 0 .. 4]; // wrong
    image k = [1.0, 2.0]; // wrong
    double d = 1.0; // wrong
    a << "c:\images";
}
