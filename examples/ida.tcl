# Incremental dynamic analysis of a yielding one-storey frame (kN, m, t, s). Alone it is one run; for the curves:
#   kingpost sweep ida.tcl --set period=0.5,1 --set pga=0.1,0.2,0.4,0.8 --collect drift ductility
source [file join [file dirname [info script]] ground_motion.tcl]
set period 0.5
# The peak ground acceleration, in g.
set pga 0.4

set g 9.81; set mass 100; set height 4
set omega [expr {2*acos(-1)/$period}]
set stiffness [expr {$mass*$omega**2}]
set strength [expr {0.25*$mass*$g}]

model basic -ndm 1 -ndf 1
node 1 0; node 2 0
fix 1 1
mass 2 $mass
uniaxialMaterial Steel01 1 $strength $stiffness 0.02
element zeroLength 1 1 2 -mat 1 -dir 1
rayleigh [expr {2*0.05*$omega}] 0 0 0

timeSeries Path 1 -dt 0.02 -values [groundAccelerations 0.02 10 [expr {$pga*$g}]]
pattern UniformExcitation 1 1 -accel 1
recorder Node -file sway.out -time -node 2 -dof 1 disp
test NormDispIncr 1e-10 30
integrator Newmark 0.5 0.25
analysis Transient

set peak 0
for {set step 0} {$step < 600} {incr step} {
    if {[analyze 1 0.02] != 0} {error "the step from [getTime] s failed"}
    set peak [expr {max($peak, abs([nodeDisp 2 1]))}]
}
set drift [expr {$peak/$height}]
set ductility [expr {$peak*$stiffness/$strength}]
puts [format "Peak drift %.2f%%, ductility %.2f. sway.out has the history." [expr {100*$drift}] $ductility]
