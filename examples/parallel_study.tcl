# A study of six yielding frames in one earthquake, shared among the ranks of MPI (kN, m, t, s).
#   mpiexec -n 3 kingpost parallel_study.tcl
# Without mpiexec, one process does all six and prints the same table.
source [file join [file dirname [info script]] ground_motion.tcl]
set g 9.81
set accelerations [groundAccelerations 0.02 10 [expr {0.4*$g}]]
set periods {0.25 0.5 0.75 1.0 1.5 2.0}

# The peak sway of a frame with this period, and its ductility.
proc shake {period} {
    global g accelerations
    set mass 100
    set omega [expr {2*acos(-1)/$period}]
    set stiffness [expr {$mass*$omega**2}]
    set strength [expr {0.25*$mass*$g}]

    wipe
    model basic -ndm 1 -ndf 1
    node 1 0; node 2 0
    fix 1 1
    mass 2 $mass
    uniaxialMaterial Steel01 1 $strength $stiffness 0.02
    element zeroLength 1 1 2 -mat 1 -dir 1
    rayleigh [expr {2*0.05*$omega}] 0 0 0
    timeSeries Path 1 -dt 0.02 -values $accelerations
    pattern UniformExcitation 1 1 -accel 1
    test NormDispIncr 1e-10 30
    integrator Newmark 0.5 0.25
    analysis Transient

    set peak 0
    for {set step 0} {$step < 600} {incr step} {
        if {[analyze 1 0.02] != 0} {error "the step from [getTime] s failed, for a period of $period s"}
        set peak [expr {max($peak, abs([nodeDisp 2 1]))}]
    }
    return [list $peak [expr {$peak*$stiffness/$strength}]]
}

# Each rank takes its turn at the periods.
set rows {}
for {set n [getPID]} {$n < [llength $periods]} {incr n [getNP]} {
    set period [lindex $periods $n]
    lappend rows [list $period {*}[shake $period]]
}

# Rank 0 collects the rows of the others, and prints them all.
if {[getPID] > 0} {
    send -pid 0 $rows
} else {
    for {set n 1} {$n < [getNP]} {incr n} {
        recv -pid ANY more
        lappend rows {*}$more
    }
    puts "Period (s)  Peak sway (m)  Ductility"
    foreach row [lsort -real -index 0 $rows] {puts [format "%10.2f %14.4f %10.2f" {*}$row]}
}
