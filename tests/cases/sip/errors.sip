kernel poke(image src, image dst) { src[0, 0]->Red = 1.0; }   //! check: cannot change
fun nothing() { return 1; }               //! check: void
fun main() {
    image a; histogram h = a; uint u; float f; int n;
    n = 1 == 1;                           //! check: this is a bool
    bool b = n;                           //! check: must be a bool
    while (f) { }                         //! check: this is a float
    writeln(!n);                          //! check: logical not
    writeln(n && b);                      //! check: logical and
    writeln(~f);                          //! check: a float
    writeln(f % 2);                       //! check: a float
    writeln(f & 1);                       //! check: a float
    writeln(-u);                          //! check: a uint
    writeln(b + 1);                       //! check: a bool
    writeln(n[0]);                        //! check: cannot be indexed
    writeln(a[0]);                        //! check: two indices
    writeln(h[0, 1]);                     //! check: one index
    h[0] = 1;                             //! check: read-only
    a.width = 3;                          //! check: not assigned
    a = a * 2;                            //! check: an image
    a = a ^ [[1.0, 2.0] [3.0, 4.0]];      //! check: 3x3
    a = a ^ 2;                            //! check: filtering
    a = a in (red, red);                  //! check: listed twice
    a = a in (red) for {sum: red + blue}; //! check: the channels here are: red
    a = a in (red) for {width: red};      //! warning: property
    a << 3;                               //! check: must be a string
    f >> "a.png";                         //! check: must be an image
    poke(a, a);                           //! check: is a kernel
    break;                                //! check: outside any loop
}
