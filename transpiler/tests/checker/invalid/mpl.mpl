int func inc { return #C + 1; }
float func half { return #C / 2; }
int func poke { #N = 1; return 0; } // wrong
int func test { int n = #N; if (n == null) { return 0; } return 1; } // wrong
int n = 1;
float x = n; // wrong
float y = 1 / 2; // wrong
Mat int A = {1 2; 3 4;}
Mat float B = half @ A;
print(A * 0.5); // wrong
inc @ B; // wrong
half @ A; // wrong
print(inc()); // wrong
print(#C); // wrong
print(ink @ A); // wrong
Mat func F = {inc half;} // wrong
Mat func G = {inc inc;}
print(G .@ {1; 2}); // wrong
ppmread("a.ppm", A, A, A); // wrong
