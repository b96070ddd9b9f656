# A king post roof truss of 8 m span and 3 m rise (kN, m).
#
#         4
#       / | \
#     1---2---3
model basic -ndm 2 -ndf 2

node 1 0 0; node 2 4 0; node 3 8 0; node 4 4 3
fix 1 1 1 ;# a pin
fix 3 0 1 ;# a roller

foreach {tag i j} {1 1 2   2 2 3   3 1 4   4 4 3   5 2 4} {
    element truss $tag $i $j -E 10e6 -A 0.02
}

load 4 0 -24 ;# the roof
load 2 0 -6  ;# the ceiling, which hangs from the king post
analyze
