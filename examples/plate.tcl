# A deep cantilever, 4 m by 1 m, in plane stress, with a shear load at its tip (kN, m).
model basic -ndm 2 -ndf 2

set nx 16; set ny 4
nDMaterial ElasticIsotropic 1 30e6 0.2

# Nodes and elements are numbered from 1, along x first.
block2D $nx $ny 1 1 quad "0.2 PlaneStress 1" {
    1 0 0
    2 4 0
    3 4 1
    4 0 1
}
fixX 0 1 1

# 100 kN, spread evenly over the free edge.
for {set row 0} {$row <= $ny} {incr row} {
    set share [expr {$row == 0 || $row == $ny ? 0.5 : 1.0}]
    load [expr {($row + 1) * ($nx + 1)}] 0 [expr {-100 * $share / $ny}]
}
analyze

puts "Deflection of the top corner: [format %.3f [expr {1000 * [nodeDisp [expr {($nx + 1) * ($ny + 1)}] 2]}]] mm"
puts "Stresses xx, yy, xy near the foot of the wall: [lmap s [eleResponse 1 material 1 stress] {format %.0f $s}] kPa"
