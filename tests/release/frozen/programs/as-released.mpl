//@ status: 3
int steps;
Mat<int>[5][5] board;

int evolve() {
    int sum;
    sum = #NW + #N + #NE + #W + #E + #SW + #S + #SE;
    if (#C == 1)
        if (sum == 2 || sum == 3) return 1; else return 0;
    else if (sum == 3) return 1;
}
int show() { print(#C); return #C; }
float halve() { return #C / 2; }
void step() { evolve @ board; steps = steps + 1; return; }
int fib(int n) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); }

int main() {
    Mat<int>[1][2] pair;
    Mat<float>[1][2] reals;
    Mat<int>[5][5] saved;
    int i;
    // A blinker that lies across the left and right edges.
    board[0][4] = 1; board[0][0] = 1; board[0][1] = 1;
    for (i = 0; i < 3; i = i + 1) step();
    print(matwrite("board.bin", board));      //> 0
    matread("board.bin", saved);
    print(saved[4][0] + saved[0][0] + saved[1][0] - saved[0][1]);   //> 3
    pair = [fib(10), -steps];
    show @ pair;                              //> 55
                                              //> -3
    reals = [1.0, -2.5];
    halve @ reals;
    printm(reals);                            //> [0.500000, -1.250000; ]
    print(!(i != 3) && true);                 //> 1
    pgmwrite("pair.pgm", [7, 200]);
    pgmread("pair.pgm", pair);
    print(pair[0][1]);                        //> 200
    print(pbmread("missing.pbm", pair) < 0);  //> 1
    prints("bye");                            //> bye
    return steps;
}
