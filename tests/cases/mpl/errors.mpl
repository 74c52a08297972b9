int func inc { return #C + 1; }
float func half { return #C / 2; }
int func poke { #N = 1; return 0; }       //! check: cannot assign to a neighbour
int func vague { return temp; }           //! check: unknown variable `temp`
int func wrong { return 0.5; }            //! check: this is a float
int n = 1.5;                              //! check: must be an int, but this is a float
float x = n;                              //! check: no casts
boolean b = 1;                            //! check: must be a boolean
print(n + 0.5);                           //! check: cannot mix an int and a float
while (n) { }                             //! check: must be a boolean
if (true) { int inner = 1; } print inner; //! check: unknown variable
Mat int A = {1 2; 3 4;}
Mat float B = half @ A;
Mat int C = {1.5;}                        //! check: this is a Mat float
Mat mixed = {1 true;}                     //! check: cannot mix an int and a boolean
Mat ragged = {1 2; 3;}                    //! check: first row has 2
Mat<int>[1][2] fixed = A;                 //! check: 2x2
print A + B;                              //! check: a Mat int and a Mat float
print A * {1 2};                          //! check: cannot multiply 2x2 by 1x2
print A / A;                              //! check: `./`
print inc @ B;                            //! check: must be a Mat int
half @ A;                                 //! check: must be a Mat int
print inc @ 3;                            //! check: this is an int
print A @ A;                              //! check: applies a function
print inc();                              //! check: cannot be called
print #C;                                 //! check: only exist inside a function
print n == null;                          //! check: only a neighbour
Mat func F = {inc half;}                  //! check: one type
Mat func G = {inc inc;}
print G .@ {1; 2};                        //! check: 2x1
Img image = imgread(3);                   //! check: must be a string
print image.red;                          //! check: an Img has no `red`
print blur @ R;                           //! check: unknown variable `R`
