# A two-storey steel frame, under gravity and then a lateral load, in OpenSees' commands alone.
# It writes roof.out, base.out and column.out in the folder Data.
wipe
model BasicBuilder -ndm 2 -ndf 3
file mkdir Data

# Units: kip and inch
set in 1.0
set kip 1.0
set ft [expr 12*$in]
set ksi [expr $kip/pow($in,2)]

# Geometry and sections
set storeys 2
set height [expr 12*$ft]
set bay [expr 24*$ft]
set E [expr 29000*$ksi]
set columnA [expr 26.5*pow($in,2)]; set columnI [expr 999*pow($in,4)]
set beamA [expr 18.2*pow($in,2)];   set beamI [expr 1550*pow($in,4)]

# The node on a floor (0 is the ground) and a column line (1 or 2)
proc joint {floor line} { return [expr 10*$floor + $line] }

proc member {tag i j A I} {
    global E
    element elasticBeamColumn $tag $i $j $A $E $I 1
}

for {set floor 0} {$floor <= $storeys} {incr floor} {
    node [joint $floor 1] 0.0  [expr $floor*$height]
    node [joint $floor 2] $bay [expr $floor*$height]
}
fixY 0.0 1 1 1

geomTransf Linear 1
for {set floor 1} {$floor <= $storeys} {incr floor} {
    foreach line {1 2} {
        member [joint $floor $line] [joint [expr $floor-1] $line] [joint $floor $line] $columnA $columnI
    }
    member [expr 100+$floor] [joint $floor 1] [joint $floor 2] $beamA $beamI
}

set roof [joint $storeys 1]
recorder Node -file Data/roof.out -time -node $roof -dof 1 2 disp
recorder Node -file Data/base.out -time -node 1 2 -dof 1 2 3 reaction
recorder Element -file Data/column.out -time -ele 11 localForce

# Gravity, in five steps, and then held
pattern Plain 1 Linear {
    eleLoad -range 101 [expr 100+$storeys] -type -beamUniform [expr -2.0*$kip/$ft]
}
constraints Plain
numberer RCM
system BandGeneral
test NormDispIncr 1.0e-8 6
algorithm Newton
integrator LoadControl 0.2
analysis Static
analyze 5
loadConst -time 0.0

# A lateral load that grows with height, in ten steps
pattern Plain 2 Linear {
    for {set floor 1} {$floor <= $storeys} {incr floor} {
        load [joint $floor 1] [expr 10.0*$floor*$kip] 0.0 0.0
    }
}
integrator LoadControl 0.1
analyze 10

reactions
puts "Roof displacement: [format %.4f [nodeDisp $roof 1]] in"
puts "Base shear: [format %.1f [expr -[nodeReaction 1 1] - [nodeReaction 2 1]]] kip"
