uint calls;
float scale = 2.5e-1;
fun twice(float v) -> float { calls = calls + 1; return v * 2; }
fun sign(int n) int { (n < 0) ? return -1 : (n == 0) ? return 0 : return 1; }
fun greet() { writeln("hello"); return; }
fun main()
{
    greet();                              //> hello
    int n = twice(1.9);
    uint u = -1;
    writeln(n);                           //> 3
    writeln(u);                           //> 4294967295
    writeln(~u | 12 & 6);                 //> 4
    writeln(calls - 3);                   //> -2
    writeln(calls * scale);               //> 0.25
    writeln(-7 / 2 * 10 + 7 % 4);         //> -27
    writeln(1.0 / 3);                     //> 0.333333
    // One level, so this is (true || false) && false.
    writeln(true || false && false);      //> 0
    writeln(!(n >= 4) == (n =< 3));       //> 1
    if (n == 3) then writeln("then"); else writeln("else");   //> then
    If (n != 3) then writeln("then"); else writeln("else");   //> else
    (n > 0) ? n = 10 : n = 20;
    writeln(n > 15 ? 1.5 : n);            //> 10
    while (n < 100) n = n * 3;
    for (u = 0; u < 10; u = u + 1) (u == 4) ? break : n = n + 1;
    (u == 4) ? { writeln(n); } : { writeln(0); }   //> 274
    writeln(sign(-5) * 100 + sign(0) * 10 + sign(5));   //> -99
}
