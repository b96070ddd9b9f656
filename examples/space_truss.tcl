# A tripod, 4 m high, with a weight and a side load at its head (kN, m). z is up.
model basic -ndm 3 -ndf 3

node 1 3 0 0; node 2 0 3 0; node 3 -3 0 0
node 4 0 0 4

foreach foot {1 2 3} {
    fix $foot 1 1 1
    element truss $foot $foot 4 -E 200e6 -A 5e-4
}

load 4 0 6 -40
analyze
