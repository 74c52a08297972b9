/* Comments /* nest */ here. */
int func up { int temp = #C + 2; return temp; }
int func down { return #C - 7; }
int func silent { }
int func around { return #NW + #N + #NE + #W + #E + #SW + #S + #SE; }
int func edge {
    if (#W == null AND NOT (#E == null)) { return neg 1; }
    elseif (#E == null OR false) { return 1; }
    else { return 0; }
}
float func blur { double v = 0.0; v = #C * 0.5 + (#N + #S + #E + #W) * 0.125; return v; }

Mat int A = {1 2;
             3 4; }
print A[0,1];                     //> 2
Mat func F = { up down; silent around; }
Mat int D = F @ A;
print D;                          //> [
                                  //> 3, -5;
                                  //> 0, 6;
                                  //> ]
printm(edge @ {5 5 5});           //> [
                                  //> -1, 0, 1;
                                  //> ]
Mat blurred = blur @ A;
print blurred;                    //> [1.125000, 1.625000; 2.125000, 2.625000; ]
Mat<int> B = [[1, 0]; [neg 1, 2]];
print (A * B^)[1,1] * 100 + (A .* B)[1,1] * 10 + (A ./ {1 1; 2 2})[1,0];   //> 581
print (up @ A * 2 - A)[0,0];      //> 5
print {1.0 2.0} / {2.0 0.0; 0.0 8.0};   //> [0.500000, 0.250000; ]
Mat boolean flags = {true false;}
print flags[0,0];                 //> 1
int n = 0;
while (n < 3) { n = n + 1; }
print("done");                    //> done
if (n == 3) { return; }
print("unreached");
