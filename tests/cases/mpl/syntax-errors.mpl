int neg = 1;                              //! check: reserves
int func far { return #NN; }              //! check: not a neighbour
int func open {
    int temp = #C                         //! check: expected `;`
    return temp;
}
Mat int A = new Mat(1);                   //! check: expected `Img`
