float func soften { return #C * 0.5 + #E * 0.25; }
int func invert { return 255 - #C; }
Img image = imgread("alpha.png");
print(image.A[0,1]);              //> 128
Mat softR = soften @ image.R;
Img output = new Img(softR, image.G, image.B);
imgwrite(output, "soft.dat", "png");
Img back = imgread("soft.dat");
printm(back.R);                   //> [
                                  //> 10, 18, 15;
                                  //> 32, 40, 30;
                                  //> ]
invert @ image;
imgwrite(image - back, "difference.png");
back = imgread("difference.png");
print(back.R[0,0] * 1000 + back.A[0,1]);   //> 235128
Img small = imgread("small.ppm");
Img turned = small^;
print(turned.G[2,1]);             //> 64
Img square = small * turned;
print(square.R[0,1]);             //> 3200
print((small * {1; 1; 1}).B[1,0]);   //> 290
