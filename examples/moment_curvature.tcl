# Moment against curvature for a reinforced-concrete beam section. Units: N, mm.
set width 300.0
set height 550.0
set depth 500.0
set bars 4
set barArea 314.0

model basic -ndm 2 -ndf 3
# Compression is negative: peak stress and its strain, then the residual stress and its strain.
uniaxialMaterial Concrete01 1 -30.0 -0.002 -25.5 -0.0035
uniaxialMaterial Steel01 2 500.0 200e3 0.0

# y runs up from mid-height.
set top [expr {$height / 2}]
set steel [expr {$top - $depth}]
set side [expr {$width / 2}]
section Fiber 1 {
    patch rect 1 110 1 -$top -$side $top $side
    layer straight 2 $bars $barArea $steel -100.0 $steel 100.0
}

# The rotation of node 2 is the section's curvature, and the load factor is its moment in kN m.
node 1 0.0 0.0
node 2 0.0 0.0
fix 1 1 1 1
fix 2 0 1 0
element zeroLengthSection 1 1 2 1
pattern Plain 1 Linear { load 2 0.0 0.0 1e6 }

test NormUnbalance 1e-3 25
algorithm Newton
integrator DisplacementControl 2 3 2e-7
analysis Static

puts "curvature (1/m)   moment (kN m)   concrete strain   steel stress (MPa)"
set strain 0.0
for {set step 1} {$strain > -0.0035} {incr step} {
    if {[analyze 1] != 0} { error "the section failed before its concrete crushed" }
    set strain [eleResponse 1 section fiber $top 0.0 1 strain]
    if {$step % 15 == 0 || $strain <= -0.0035} {
        set stress [eleResponse 1 section fiber $steel 0.0 2 stress]
        puts [format "%15.4f %15.1f %17.5f %20.0f" [expr {1000 * [nodeDisp 2 3]}] [getTime] $strain $stress]
    }
}

set tension [expr {$bars * $barArea * 500.0}]
set block [expr {$tension / (0.85 * 30.0 * $width)}]
puts [format "\nA rectangular stress block gives %.1f kN m." [expr {$tension * ($depth - $block / 2) / 1e6}]]
