# One portal frame, four ways: first-order, second-order, elastic buckling and plastic collapse. Units: kN, m.
set height 4.0
set span 8.0
set section {-E 200e6 -A 0.01 -I 1e-4 -Mp 200}

# PDelta feels only the sway between an element's ends, so each column is made of several.
proc portal {transformation} {
    global height span section
    wipe
    model basic -ndm 2 -ndf 3
    geomTransf $transformation 1
    foreach {base x} [list 10 0.0 20 $span] {
        node $base $x 0.0
        fix $base 1 1 1
        for {set n 1} {$n <= 4} {incr n} {
            set top [expr {$base + $n}]
            node $top $x [expr {$height * $n / 4}]
            element frame $top [expr {$top - 1}] $top {*}$section -transf 1
        }
    }
    element frame 1 14 24 {*}$section -transf 1

    load 14 50.0 -600.0 0.0
    load 24 0.0 -600.0 0.0
    eleLoad -ele 1 -type -beamUniform -20.0
}

# The mean of the two knees, which the beam's own load moves equally and oppositely.
proc sway {} {
    expr {([nodeDisp 14 1] + [nodeDisp 24 1]) / 2}
}

portal Linear
analyze
set first [sway]
puts [format "First-order sway:  %.3f mm" [expr {1000 * $first}]]

portal PDelta
analyze
set second [sway]
puts [format "Second-order sway: %.3f mm, or %.3f times as much" [expr {1000 * $second}] [expr {$second / $first}]]

set critical [buckling 1]
puts [format "Buckling factor:   %.3f, which predicts %.3f times" $critical [expr {1 / (1 - 1 / $critical)}]]

set plastic [collapse]
puts [format "Collapse factor:   %.3f" $plastic]
puts [format "Merchant-Rankine:  %.3f\n" [expr {1 / (1 / $critical + 1 / $plastic)}]]
show hinges
