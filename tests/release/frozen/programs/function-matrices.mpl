int calls = 0;
int func corner { if (#SE == null) { return 100; } return #SE; }
int west() { return #W; }
int counted() { calls = calls + 1; return calls; }
int plus(int n) { return #C + n; }
Mat int A = {1 2; 3 4;}
Mat func F = {corner counted; west corner;}
printm(F .@ A);                   //> [
                                  //> 4, 1;
                                  //> 4, 100;
                                  //> ]
F = F^;
F @ A;
plus(10) @ A;
printm(A);                        //> [
                                  //> 14, 11;
                                  //> 12, 110;
                                  //> ]
Img flat = new Img(A, A, A);
flat.G = west @ flat.G;
flat = plus(1) @ flat / 2;
flat.B[0, 0] = 3;
print(flat.G[0, 0] * 100 + flat.B[0, 0]);   //> 603
Mat later;
later = A;
print(later[0, 0]);               //> 14
