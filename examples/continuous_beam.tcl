# Two spans of 6 m under a uniform load. The middle support settles by 10 mm (kN, m).
model beam ;# nodes take x, and move in uy and rz

node 1 0; node 2 6; node 3 12
foreach support {1 2 3} { fix $support 1 0 }

element beam 1 1 2 -E 200e6 -I 1.8e-4
element beam 2 2 3 -E 200e6 -I 1.8e-4

eleLoad -ele 1 2 -type -beamUniform -20
sp 2 1 -0.010
analyze
