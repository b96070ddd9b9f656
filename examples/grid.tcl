# A bracket, L-shaped in plan, with a weight at its tip: the first arm bends and twists (kN, m).
model grid ;# nodes take x y, and move in uz, rx and ry

node 1 0 0; node 2 3 0; node 3 3 2
fix 1 1 1 1

element grid 1 1 2 -E 200e6 -G 80e6 -I 5e-5 -J 1e-4
element grid 2 2 3 -E 200e6 -G 80e6 -I 5e-5 -J 1e-4

load 3 -5 0 0
analyze
