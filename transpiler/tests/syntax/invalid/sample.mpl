int func f { return #X; } // wrong
float func g {
    float v = #C =* 0.5; // wrong
    v = v + 1.0 // wrong
    return v;
}
int func £3 { return 1; } // wrong
Mat<int A; // wrong
Mat int B = {1 2; 3 *;}  // wrong
print B;
Img i = new Mat(1); // wrong
int neg = 1; // wrong
