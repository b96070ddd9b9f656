# A roof beam of 8 m span under three load cases, and the worst of their combinations (kN, m).
model beam

node 1 0; node 2 8
fix 1 1 0; fix 2 1 0
element beam 1 1 2 -E 200e6 -I 2e-4

loadCase dead { eleLoad -ele 1 -type -beamUniform -4 }
loadCase live { eleLoad -ele 1 -type -beamPoint -20 0.5 }
loadCase wind { eleLoad -ele 1 -type -beamUniform 6 }

combination gravity {dead 1.2 live 1.6}
combination uplift  {dead 0.9 wind 1.0}

# In a beam, memberForce gives V and M.
proc midspanMoment {} { lindex [memberForce 1 0.5] 1 }

foreach name {dead live wind gravity uplift} {
    analyze -case $name
    puts [format "%-8s M = %6.1f kN m" $name [midspanMoment]]
}
puts [format "Design for M from %.1f to %.1f kN m" {*}[envelope midspanMoment]]
