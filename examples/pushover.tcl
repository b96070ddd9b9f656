# A steel portal frame under gravity, and then pushed sideways to 4% drift. Units: kN, m.
set height 3.6
set span 6.0

model basic -ndm 2 -ndf 3
node 1 0.0 0.0
node 2 $span 0.0
node 3 0.0 $height
node 4 $span $height
fix 1 1 1 1
fix 2 1 1 1

uniaxialMaterial Steel02 1 355e3 200e6 0.01 18.0 0.925 0.15
# Depth, web thickness, flange width and thickness, and the fibers in the web and in a flange.
section WFSection2d 1 1 0.26 0.010 0.26 0.0175 12 3
section WFSection2d 2 1 0.40 0.0086 0.18 0.0135 12 3

geomTransf PDelta 1
geomTransf Linear 2
beamIntegration Lobatto 1 1 5
beamIntegration Lobatto 2 2 5
element forceBeamColumn 1 1 3 1 1
element forceBeamColumn 2 2 4 1 1
element forceBeamColumn 3 3 4 2 2

pattern Plain 1 Linear {
    load 3 0.0 -700.0 0.0
    load 4 0.0 -700.0 0.0
    eleLoad -ele 3 -type -beamUniform -30.0
}
test NormDispIncr 1e-10 25
algorithm Newton
integrator LoadControl 0.2
analysis Static
analyze 5
loadConst -time 0.0

# With a unit load, the load factor is the base shear.
pattern Plain 2 Linear { load 3 1.0 0.0 0.0 }
integrator DisplacementControl 3 1 [expr {0.0005 * $height}]

puts "drift (%)   base shear (kN)   plastic rotation at the left foot"
for {set stage 1} {$stage <= 8} {incr stage} {
    if {[analyze 10 -adaptive] != 0} { break }
    set drift [expr {100 * [nodeDisp 3 1] / $height}]
    set rotation [lindex [eleResponse 1 plasticDeformation] 1]
    puts [format "%9.1f %17.1f %35.4f" $drift [getTime] $rotation]
}
