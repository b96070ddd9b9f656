# A canopy: a beam pinned to a wall, and held up at its tip by a tie rod (kN, m).
#
#   3 |\
#     |  \
#   1 |----2
model basic -ndm 2 -ndf 3

node 1 0 0; node 2 4 0; node 3 0 3
fix 1 1 1 0
fix 3 1 1 1

element frame 1 1 2 -E 200e6 -A 4e-3 -I 3e-5
element truss 2 3 2 -E 200e6 -A 3e-4

eleLoad -ele 1 -type -beamUniform -6
analyze
