# The response spectrum of a ground motion at 5% damping (m, s): one oscillator for each period, all shaken at once.
source [file join [file dirname [info script]] ground_motion.tcl]
model basic -ndm 1 -ndf 1

set periods {0.1 0.2 0.3 0.5 0.75 1 1.5 2 3}
set omegas [lmap T $periods {expr {2*acos(-1)/$T}}]
node 0 0
fix 0 1
set n 0
foreach omega $omegas {
    node [incr n] 0 -mass 1
    #                           stiffness            dashpot
    uniaxialMaterial Elastic $n [expr {$omega**2}] [expr {2*0.05*$omega}]
    element zeroLength $n 0 $n -mat $n -dir 1
}

timeSeries Path 1 -dt 0.02 -values [groundAccelerations 0.02 10 3.0]
pattern UniformExcitation 1 1 -accel 1
integrator Newmark 0.5 0.25
algorithm Linear
analysis Transient

set peaks [lrepeat $n 0]
while {[getTime] < 10} {
    if {[analyze 1 0.004] != 0} {error "the step from [getTime] s failed"}
    set n 0
    set peaks [lmap peak $peaks {expr {max($peak, abs([nodeDisp [incr n] 1]))}}]
}

puts "T (s)   Sd (m)   Sa (m/s2)"
foreach T $periods omega $omegas Sd $peaks {
    puts [format "%5.2f %8.5f %8.3f" $T $Sd [expr {$omega**2*$Sd}]]
}
