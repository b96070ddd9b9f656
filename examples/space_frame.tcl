# A sign on an arm from a post. Its weight bends the post, and the wind twists it (kN, m). z is up.
model basic -ndm 3 -ndf 6

node 1 0 0 0; node 2 0 0 6; node 3 4 0 6
fix 1 1 1 1 1 1 1

# Local z is global x for the post, and global z for the arm: see docs/conventions.md.
element frame 1 1 2 -E 200e6 -G 80e6 -A 0.010 -J 2.4e-4 -Iy 1.2e-4 -Iz 1.2e-4
element frame 2 2 3 -E 200e6 -G 80e6 -A 0.005 -J 4.0e-5 -Iy 4.0e-5 -Iz 2.0e-5

load 3 0 3 -2 0 0 0
analyze
