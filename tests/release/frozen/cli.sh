# The released commands and flags. Run it in an empty folder: sh cli.sh PATH_OF_VSC2RS
set -eu
vsc2rs=$1

fail() { echo "$*" >&2; cat out err >&2; exit 1; }
exits() {
    wanted=$1; shift; last=$*; status=0
    "$@" >out 2>err || status=$?
    [ "$status" = "$wanted" ] || fail "$last: status $status, not $wanted"
}
prints() { [ "$(cat out)" = "$1" ] || fail "$last: does not print $1"; }
holds() { grep -qF -e "$2" "$1" || fail "$last: $1 lacks $2"; }
exists() { for path; do [ -e "$path" ] || fail "$last: no $path"; done; }
files() { [ "$(find "$@" -name '*.p??' | wc -l)" -eq "$count" ] || fail "$last: not $count files"; }

cat >add.vsc <<'END'
// Adds to red.
func main(string input, string output, int amount, double scale, bool loud) -> int {
    int matrix r, g, b = load(input);
    save(r + amount, g, b, output);
    if (loud) { print((double) sum(r + amount) * scale); }
    return amount == 7 ? 7 : 0;
}
END
echo 'func next(int n) -> int { return n + 1; }' >next.vsc
echo 'print(missing);' >wrong.vsc
mkdir -p in/below
for name in a b below/c; do echo 'P3 1 1 255 10 20 30' >in/$name.ppm; done

exits 0 "$vsc2rs" --version; holds out vsc2rs
exits 0 "$vsc2rs" -V
exits 0 "$vsc2rs" -h
exits 0 "$vsc2rs" --help
for command in run check emit new build clean completions; do
    exits 0 "$vsc2rs" $command --help
    exits 0 "$vsc2rs" help $command
done
exits 2 "$vsc2rs" check --no-such-flag add.vsc
for shell in bash zsh fish elvish powershell; do
    exits 0 "$vsc2rs" completions $shell; holds out vsc2rs
done

exits 0 "$vsc2rs" check add.vsc next.vsc
exits 1 "$vsc2rs" check --message-format human wrong.vsc; holds err wrong.vsc:1:7
exits 1 "$vsc2rs" check --message-format json wrong.vsc
for part in '"file":"wrong.vsc"' '"severity":"error"' '"line":1' '"column":7' '"end_line":1' \
    '"end_column":14' '"message":' '"help":' '"labels":' '"rendered":'; do
    holds out "$part"
done
language() {
    echo "$3" >"twice.$2"; echo "$3" >twice.txt
    exits 0 "$vsc2rs" check "twice.$2"
    exits 0 "$vsc2rs" check --lang "$1" twice.txt
    exits 0 "$vsc2rs" emit twice.txt --lang "$1"; holds out 'pub fn twice('
}
language vscode vsc 'func twice(int n) -> int { return 2 * n; }'
language facelab fb 'func twice(int n) { return 2 * n; }'
language matcv mcv 'function twice(n) { return 2 * n; }'
language sip sip 'fun twice(int n) -> int { return 2 * n; }'
language mpl mpl 'int twice(int n) { return 2 * n; }'

exits 0 "$vsc2rs" emit next.vsc; holds out 'pub fn next(n: i32) -> i32'
exits 0 "$vsc2rs" emit --explain add.vsc; holds out 'fn main()'
exits 0 "$vsc2rs" emit --entry next --no-opt --checked next.vsc; holds out 'fn main()'

exits 0 "$vsc2rs" new add.vsc -o made
exists made/Cargo.toml made/Cargo.lock made/src/main.rs made/vsc-runtime/Cargo.toml
exits 0 "$vsc2rs" new --lang vscode --entry main --no-opt --checked add.vsc --output made
exits 0 "$vsc2rs" new next.vsc -o library; exists library/src/lib.rs

exits 0 "$vsc2rs" run add.vsc in/a.ppm one.png -4 0.5 true; prints 3.0; exists one.png
exits 7 "$vsc2rs" run add.vsc -- in/a.ppm one.png 7 1 false; prints ''
exits 1 "$vsc2rs" run add.vsc gone.ppm one.png 1 1 false; holds err gone.ppm
exits 2 "$vsc2rs" run add.vsc in/a.ppm
exits 0 "$vsc2rs" run add.vsc -- --help; holds out 'Adds to red.'
exits 0 "$vsc2rs" run --entry next next.vsc 2147483647; prints -2147483648
exits 1 "$vsc2rs" run --lang vscode --entry next --no-opt --checked next.vsc 2147483647
holds err next.vsc:1
exits 0 "$vsc2rs" build --lang vscode --entry next --no-opt --checked next.vsc --output next
exits 0 ./next -- -3; prints -2

"$vsc2rs" run --watch --entry next next.vsc 41 >watched 2>err &
watcher=$!
tries=0
until grep -qs 42 watched || [ $((tries += 1)) -gt 900 ]; do sleep 1; done
kill $watcher || fail 'run --watch ended by itself'
last='run --watch'; holds watched 42

exits 0 "$vsc2rs" build add.vsc -o add
exits 0 ./add -h
exits 0 ./add --each in --out-dir all 1 1 false; exists all/a.ppm all/b.ppm all/below/c.ppm
exits 0 ./add --each 'in/**/c.ppm' --out-dir some --format png --jobs 1 1 2 true
prints 22.0; exists some/below/c.png; count=1; files some
rm all/b.ppm
exits 0 ./add --each in --out-dir all --skip-existing 1 1 true; prints 11.0; exists all/b.ppm
mkdir share0 share1
exits 0 ./add --each in --out-dir share0 --shard 0/2 1 1 false
exits 0 "$vsc2rs" run add.vsc -- --each in --out-dir share1 --shard 1/2 1 1 false
count=3; files share0 share1
exits 1 ./add --each in --out-dir failed 7 1 false
exits 2 ./add --each in --out-dir in 1 1 false

exits 0 env VSC2RS_CACHE="$PWD/own-cache" "$vsc2rs" clean
echo 'all hold'
