int east() { return #E; }
Mat<int> shifted(Mat<int> m) { return east @ m; }
