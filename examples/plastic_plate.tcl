# A steel plate as a cantilever, 1 m by 0.1 m, pushed until a plastic hinge forms (kN, m).
model basic -ndm 2 -ndf 2

set L 1.0; set h 0.1; set t 0.02; set fy 250e3
set nx 60; set ny 8
#                           K     G    sig0 sigInf delta H
nDMaterial J2Plasticity 1 167e6 77e6 $fy  $fy    0     0
block2D $nx $ny 1 1 quad "$t PlaneStress 1" "1 0 0  2 $L 0  3 $L $h  4 0 $h"
fixX 0 1 1

set tip [expr {($nx + 1) * ($ny/2 + 1)}]
pattern Plain 1 Linear { load $tip 0 -1 }

constraints Plain; numberer RCM; system BandGeneral
test NormDispIncr 1e-8 30; algorithm Newton
integrator DisplacementControl $tip 2 -0.001
analysis Static
analyze 30

puts "Load at a deflection of 30 mm: [format %.2f [getTime]] kN"
puts "The plastic moment of beam theory is reached at [format %.2f [expr {$fy * $t * $h * $h / 4 / $L}]] kN"
