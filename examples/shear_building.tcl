# Five equal storeys: their modes, and their peak response to a design spectrum (kN, m, t, s).
model basic -ndm 1 -ndf 1

set storeys 5
uniaxialMaterial Elastic 1 60000
node 0 0
fix 0 1
for {set n 1} {$n <= $storeys} {incr n} {
    node $n 0 -mass 50
    element zeroLength $n [expr {$n - 1}] $n -mat 1 -dir 1
}

set eigenvalues [eigen $storeys]
show modes

timeSeries Path 1 -time {0 0.15 0.5 1 2 4} -values {3 7.5 7.5 3.75 1.88 0.94}
lassign [responseSpectrumAnalysis 1 1 -combine CQC -query {
    list [nodeDisp 5 1] [expr {[nodeDisp 5 1] - [nodeDisp 4 1]}] [nodeReaction 0 1]
}] roof drift shear
puts [format "Roof %.4f m, top storey's drift %.5f m, base shear %.0f kN" $roof $drift $shear]
