# A portal frame with pinned feet, under a roof load and wind (kN, m).
#
#   --> 2-------3
#       |       |
#       1       4
model basic -ndm 2 -ndf 3

node 1 0 0; node 2 0 4; node 3 6 4; node 4 6 0
fix 1 1 1 0; fix 4 1 1 0

element frame 1 1 2 -E 200e6 -A 0.008 -I 1.2e-4
element frame 2 2 3 -E 200e6 -A 0.010 -I 2.4e-4
element frame 3 4 3 -E 200e6 -A 0.008 -I 1.2e-4

eleLoad -ele 2 -type -beamUniform -15 ;# along local y, which is up for a member drawn left to right
load 2 12 0 0
analyze
