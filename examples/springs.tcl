# Three springs between two walls, pulled at the second joint (N, mm).
#
#   1 |-/\/\- 2 -/\/\- 3 -/\/\-| 4
model basic -ndm 1 -ndf 1

node 1 0; node 2 100; node 3 200; node 4 300
fix 1 1; fix 4 1

#              tag i j  k
element spring  1  1 2 200
element spring  2  2 3 300
element spring  3  3 4 480

load 3 1200
analyze
