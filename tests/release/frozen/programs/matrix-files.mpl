Mat<int> r = {1, 2; 3, 4};
Mat<int> g = {5, 6; 7, 8};
Mat<int> b = {1, 0; 0, 1};
ppmwrite("planes.bin", r, g, b);
ppmread("planes.bin", g, r, b);
print(r[1,0] * 10 + g[1,0]);      //> 73
pbmwrite("bits.bin", b);
pbmread("bits.bin", r);
print(r[0,0] * 10 + r[0,1]);      //> 10
if (r[0,0] == 0) { print_board(b, 1); }
