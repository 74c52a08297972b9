/* Comments /* nest */ here. */
float func mean { double sum = #N + #S; if (#W == null OR NOT true) { return neg 1.0; } return sum; }
int east() { return #E; }
void show(Mat<int>[2][2] m, bool twice) { printm(m); }

Mat int A = {1 2;
             3 4;}
Mat func F = {east mean; mean east;}
Mat B = F .@ A^;
print B;
Img photo = new Img(mean @ imgread("in.png").R, A, A);
imgwrite (photo, "out", "jpg");

int main() {
    Mat<float>[1][2] m;
    int i;
    m = [1.5,-2.0];
    for (i = 0; i < 2; i = i + 1) if (m[0][i] > 0.0) prints("up"); elseif (false) print(i);
    return 0;
}
