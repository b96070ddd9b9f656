# Microseconds for one pass of a loop around `analyze 1`, with other commands in it. OpenSees runs this file too.
# It writes its recorders' files to the working directory.

proc column {} {
    wipe; model basic -ndm 2 -ndf 3
    node 1 0 0; node 2 0 3 -mass 1 1 0; node 3 0 0; fix 1 1 1 1; equalDOF 1 3 1 2
    uniaxialMaterial Steel01 1 15 10000 0.03; element zeroLength 1 1 3 -mat 1 -dir 6
    geomTransf PDelta 1; element elasticBeamColumn 2 3 2 1 1e6 1e-2 1
    constraints Transformation; numberer RCM; system BandGeneral; test NormDispIncr 1e-8 20; algorithm Newton
}

proc pushed {} {
    column; pattern Plain 1 Linear {load 2 1 0 0}
    integrator DisplacementControl 2 1 1e-6; analysis Static
}

proc shaken {} {
    column; timeSeries Trig 1 0 1e9 1.0; pattern UniformExcitation 1 1 -accel 1
    integrator Newmark 0.5 0.25; analysis Transient
}

proc recorded {} {
    shaken
    recorder Node -file loops1.out -time -node 1 -dof 1 2 3 reaction
    recorder Drift -file loops2.out -time -iNode 1 -jNode 2 -dof 1 -perpDirn 2
    recorder Element -file loops3.out -time -ele 1 2 force
    recorder Element -file loops4.out -time -ele 2 localForce
    recorder EnvelopeNode -file loops5.out -node 2 -dof 1 accel
    recorder Element -file loops6.out -ele 1 material 1 stress
    recorder Element -file loops7.out -ele 1 deformation
}

# It prints the best of five loops.
proc measure {name passes setUp body} {
    eval $setUp
    proc loop {} "for {set i 0} {\$i < $passes} {incr i} {$body}"
    set best 1e9
    for {set run 0} {$run < 5} {incr run} {
        set start [clock microseconds]
        loop
        set best [expr {min($best, ([clock microseconds] - $start) / double($passes))}]
    }
    puts [format "%8.1f  %s" $best $name]
}

measure "nothing" 2000 shaken {analyze 1 0.01}
measure "seven recorders" 2000 recorded {analyze 1 0.01}
measure "integrator" 2000 pushed {integrator DisplacementControl 2 1 1e-6; analyze 1}
measure "test and algorithm" 2000 shaken {test NormDispIncr 1e-8 20; algorithm Newton; analyze 1 0.01}
measure "eigen" 100 shaken {analyze 1 0.01; eigen -fullGenLapack 1}
measure "a new pattern" 100 {shaken; pattern Plain 5 Constant {}} {
    remove loadPattern 5; pattern Plain 5 Constant {load 2 [expr {sin($i)}] 0 0}; analyze 1 0.01
}
measure "updateParameter" 100 {shaken; parameter 1 element 2 E} {updateParameter 1 [expr {1e6 + $i}]; analyze 1 0.01}
wipe
