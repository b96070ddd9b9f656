# A shallow two-bar truss, loaded through a soft spring, snaps through and snaps back. Units: kN, m.
# Both the load and the loaded point turn round, so neither LoadControl nor DisplacementControl there can follow it.
set half 2.0
set rise 0.2

model basic -ndm 2 -ndf 2
node 1 -$half 0.0
node 2 $half 0.0
node 3 0.0 $rise
node 4 0.0 $rise
fix 1 1 1
fix 2 1 1
fix 4 1 0

uniaxialMaterial Elastic 1 200e6
uniaxialMaterial Elastic 2 300.0
element corotTruss 1 1 3 0.0005 1
element corotTruss 2 2 3 0.0005 1
element zeroLength 3 3 4 -mat 2 -dir 2
pattern Plain 1 Linear { load 4 0.0 -1.0 }

test NormUnbalance 1e-8 20
algorithm Newton
integrator ArcLength 0.005 0.0
analysis Static

puts "load (kN)   crown down (mm)   loaded point down (mm)"
set least 0.0
set peak 0.0
for {set step 1} {[nodeDisp 3 2] > -2.2 * $rise} {incr step} {
    if {[analyze 1] != 0} { error "the path was lost" }
    set crown [expr {-[nodeDisp 3 2]}]
    if {$crown < $rise} { set peak [expr {max($peak, [getTime])}] }
    set least [expr {min($least, [getTime])}]
    if {$step % 12 == 0} {
        puts [format "%9.2f %17.1f %24.1f" [getTime] [expr {1000 * $crown}] [expr {-1000 * [nodeDisp 4 2]}]]
    }
}
puts [format "\nThe limit loads are %.2f and %.2f kN." $peak $least]
