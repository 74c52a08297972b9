fun main() {
    int Pixel;                            //! check: reserves
    int kernel;                           //! check: reserves
    fun inner() { }                       //! check: inside a block
    image b = a in (red) for red;         //! check: for {name: value}
    (true) ? break;                       //! check: expected `:`
}
