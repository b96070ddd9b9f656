# A synthetic earthquake, for the examples to share: sine waves with random phases, which build up, hold and die away.
# It is the same on every run. Returns accelerations at steps of dt, scaled to a peak.
proc groundAccelerations {dt duration peak} {
    set pi [expr {acos(-1)}]
    set seed 2024
    set waves {}
    for {set f 0.3} {$f < 12} {set f [expr {1.12*$f}]} {
        set seed [expr {(16807*$seed) % 2147483647}]
        # Firm ground: strongest near 2.5 Hz.
        set size [expr {$f/(1 + ($f/2.5)**2)}]
        lappend waves $size [expr {2*$pi*$f}] [expr {2*$pi*$seed/2147483647}]
    }
    set values {}
    set largest 0
    for {set n 0} {$n <= round($duration/$dt)} {incr n} {
        set t [expr {$n*$dt}]
        set sum 0
        foreach {size omega phase} $waves {set sum [expr {$sum + $size*sin($omega*$t + $phase)}]}
        set share [expr {$t/$duration}]
        set a [expr {$sum*min(($share/0.15)**2, 1, exp(6*(0.5 - $share)))}]
        set largest [expr {max($largest, abs($a))}]
        lappend values $a
    }
    return [lmap a $values {expr {$a*$peak/$largest}}]
}
