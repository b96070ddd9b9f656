# A steel portal of fiber sections under its weight, and then in an earthquake that yields it (kN, m, t, s).
source [file join [file dirname [info script]] ground_motion.tcl]
model basic -ndm 2 -ndf 3

node 1 0 0; node 2 0 4; node 3 6 4; node 4 6 0
fix 1 1 1 1; fix 4 1 1 1
mass 2 30 0 0; mass 3 30 0 0

uniaxialMaterial Steel02 1 355e3 210e6 0.01 18 0.925 0.15
section Fiber 1 {
    patch rect 1 2 1  0.111 -0.125    0.125 0.125
    patch rect 1 8 1 -0.111 -0.0045   0.111 0.0045
    patch rect 1 2 1 -0.125 -0.125   -0.111 0.125
}
geomTransf PDelta 1
geomTransf Linear 2
element forceBeamColumn 1 1 2 5 1 1
element forceBeamColumn 2 2 3 5 1 2
element forceBeamColumn 3 4 3 5 1 1

pattern Plain 1 Linear {load 2 0 -294 0; load 3 0 -294 0}
test NormDispIncr 1e-10 30
integrator LoadControl 0.2
analysis Static
analyze 5
loadConst -time 0
wipeAnalysis

# 3% damping in the first mode.
set omega [expr {sqrt([lindex [eigen -fullGenLapack 1] 0])}]
rayleigh 0 0 0 [expr {2*0.03/$omega}]

timeSeries Path 2 -dt 0.02 -values [groundAccelerations 0.02 10 6.0]
pattern UniformExcitation 2 1 -accel 2
recorder Node -file roof.out -time -node 2 -dof 1 disp
test NormDispIncr 1e-10 30
integrator Newmark 0.5 0.25
analysis Transient

set peak 0
for {set step 0} {$step < 600} {incr step} {
    if {[analyze 1 0.02] != 0} {error "the step from [getTime] s failed"}
    set peak [expr {max($peak, abs([nodeDisp 2 1]))}]
}
puts [format "Period %.3f s, peak drift %.2f%%. roof.out has the history." [expr {2*acos(-1)/$omega}] [expr {100*$peak/4}]]
