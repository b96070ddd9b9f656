# Calls of tcllib's packages for test_tcllib.py: one paragraph a package, and one call a line.

package require math::statistics
namespace path math::statistics
set a {0.31 1.2 2.5 0.9 4.75 3.3 2.2 1.9 5.6 0.45 3.1 2.8}
set b {1.1 2.0 3.7 1.4 5.2 4.9 2.6 3.15 7.0 0.8 3.9 4.4}
set c {2.3 4.1 3.5 6.2 5.5 7.3 4.6 6.8 8.1 3.0 5.0 5.9}
lmap f {mean min max number stdev var pstdev pvar median basic-stats autocorr lillieforsFit} {$f $a}
lmap f {empirical-distribution estimate-exponential estimate-laplace estimate-pareto} {$f $a}
lmap f {corr crosscorr linear-model linear-residuals spearman-rank spearman-rank-extended test-Wilcoxon} {$f $a $b}
list [mean {1 2 {} 4}] [median {1 2 3 4}] [catch {mean {}} m] $m [catch {pdf-normal 0 -1 0} m] $m
list [histogram {1 2 4} $a] [histogram-alt {1 2 4} $a] [histogram {1 2 4} $a $b]
list [quantiles $a {0.16 0.5 0.84}] [quantiles {1 2 4} {3 2 5 2} 0.5] [interval-mean-stdev $a 0.9]
list [mean-histogram-limits 2 1 6] [minmax-histogram-limits 0 5 4] [t-test-mean $a 2 1.5 0.05] [test-normal $a 0.05]
list [filter v $a {$v > 2}] [map v $a {2*$v}] [samplescount v $a {$v < 1}]
list [test-2x2 10 20 15 5] [print-2x2 10 20 15 5] [test-Duckworth $a $c 0.05]
list [test-anova-F 0.05 $a $b $c] [test-Tukey-range 0.05 $a $b $c] [test-Dunnett 0.05 $a $b $c]
list [test-Kruskal-Wallis 0.95 $a $b $c] [analyse-Kruskal-Wallis $a $b $c] [group-rank $a $b]
list [test-Levene [list $a $b $c]] [test-Brown-Forsythe [list $a $b $c]]
set long [concat $a $b $c $a $b $c $a]; list [test-xbar [control-xbar $long] $c] [test-Rchart [control-Rchart $long] $c]
list [mv-ols [lmap y $c u $a v $b {list $y $u $v}]] [tstat 10]
mv-wls [concat {*}[lmap y $c u $a v $b {list $u [list $y $u $v]}]]
lmap d {normal lognormal uniform triangular symmetric-triangular gamma beta weibull gumbel pareto} {list [pdf-$d 0.5 2 0.7] [cdf-$d 0.5 2 0.7] [random-$d 0.5 2 3]}
lmap d {cauchy laplace kumaraswamy} {list [pdf-$d 0.5 2 0.7] [cdf-$d 0.5 2 0.7] [random-$d 0.5 2 3]}
lmap d {exponential poisson chisquare students-t} {list [pdf-$d 4 2] [cdf-$d 4 2] [random-$d 4 3]}
list [pdf-negative-binomial 3 0.4 2] [cdf-negative-binomial 3 0.4 2] [random-negative-binomial 3 0.4 3] [cdf-F 3 8 2.5]
list [incompleteGamma 1.5 2.5] [incompleteBeta 2 3 0.4] [pnorm 1.3] [pnorm_quicker -0.4] [estimate-negative-binomial 3 {1 4 2}]
lmap k {gaussian uniform triangular epanechnikov biweight cosine logistic} {kernel-density $a -kernel $k -number 5}
list [bootstrap $a 4 2] [wasserstein-distance {0.2 0.5 0.3} {0.1 0.3 0.6}] [kl-divergence {0.2 0.5 0.3} {0.1 0.3 0.6}]
logistic-probability [logistic-model {1 2 3 4 5 6} {0 0 1 0 1 1}] 3.5

package require math::linearalgebra
namespace path [linsert [namespace path] 0 math::linearalgebra]
set K {{4.0 -2 1} {-2 5 -1.5} {1 -1.5 3}}; set A {{1 2.5 3} {0.5 -1 4} {7 2 0}}; set u {1 2.0 -3}; set v {0.5 4 1}
lmap f {mkIdentity mkHilbert mkDingdong mkOnes mkMoler mkFrank mkBorder mkWilkinsonW+ mkWilkinsonW- mkRandom mkTriangular} {$f 3}
list [mkVector 3 1.5] [mkUnitVector 3 1] [mkMatrix 2 3 0] [mkDiagonal $u] [conforming matmul $K $A]
lmap f {dim shape symmetric transpose det choleski normMatrix normalizeStat show determineSVD eigenvectorsSVD} {$f $K}
lmap f {orthonormalizeColumns orthonormalizeRows to_LA} {$f $A}
lmap f {norm norm_one norm_two norm_max unitLengthVector transpose show} {$f $u}
lmap f {add sub add_vect sub_vect dotproduct crossproduct angle matmul} {$f $u $v}
lmap f {add sub add_mat sub_mat matmul solveGauss solvePGauss} {$f $K $A}
lmap f {matmul solveGauss solvePGauss solveTriangular leastSquaresSVD} {$f $K $u}
list [axpy 2 $u $v] [axpy 2 $K $A] [scale 3 $u] [scale 3 $K] [rotate 0.6 0.8 $u $v] [from_LA [to_LA $A]]
list [getrow $A 1] [getcol $A 2] [getelem $A 2 0] [setelem A 0 0 9] [setrow A 1 $u] [setcol A 2 $v] [swaprows A 0 2] [swapcols A 0 1] $A
list [dgetrf A] $A [dger A 2 $u $v] $A [largesteigen $K 1e-8 200]
list [solveGaussBand {{0 2.0 -1} {-1 2.0 -1} {-1 2.0 0}} $u] [solveTriangularBand {{0 2.0 -1} {0 2.0 -1} {0 2.0 0}} $u]
list [catch {matmul $K {1 2}} m] $m [catch {solveGauss {{0 0} {0 0}} {1 1}} m] $m

package require struct::list
set l {a b {c {d e}} f}
list [struct::list flatten $l] [struct::list flatten -full $l] [struct::list reverse $l] [struct::list equal $l $l]
list [struct::list iota 4] [struct::list repeat 2 a b] [struct::list repeatn 0 2 3] [struct::list shuffle $l]
list [struct::list map $l llength] [struct::list mapfor x $l {llength $x}] [struct::list fold {1 2 3} 0 tcl::mathop::+]
list [struct::list filter {1 a 2} {string is digit}] [struct::list filterfor x {1 2 3} {$x > 1}]
list [struct::list split {1 a 2} {string is digit}] [struct::list assign $l p q] $p $q
list [struct::list shift l] [struct::list swap l 0 2] [struct::list delete l b] $l
list [struct::list permutations {1 2 3}] [struct::list firstperm {3 1 2}] [struct::list nextperm {1 3 2}]
struct::list foreachperm p {1 2 3} {lappend all $p}; set all
set common [struct::list longestCommonSubsequence {a b c d e} {b x d e}]
list [struct::list lcsInvert $common 5 4] [struct::list lcsInvertMerge $common 5 4] [struct::list longestCommonSubsequence2 {a b c} {b c} 2]
lmap how {-inner -left -right -full} {struct::list dbJoin $how 0 {{1 a} {2 b}} 0 {{2 x} {3 y}}}
struct::list dbJoinKeyed -full -keys keys {{1 {1 a}} {2 {2 b}}} {{2 {2 x}}}
list [catch {struct::list nothing} m] $m [catch {struct::list iota} m] $m

package require csv
package require struct::matrix; package require struct::queue
list [csv::split {1,"a,b","say ""no""",,5}] [csv::split {1;2;3} {;}] [csv::split -alternate {"",a}] [csv::iscomplete {1,"a}]
list [csv::join {1 a,b {say "no"} {}}] [csv::join {1 2} {;} ' always] [csv::joinlist {{1 2} {a {b c}}}]
struct::matrix m; m add columns 3; csv::split2matrix m 1,2,3; csv::split2matrix m 4,5,6,7 , auto; csv::joinmatrix m
set f [open m.csv w]; csv::writematrix m $f; csv::report printmatrix2channel m $f; close $f
struct::matrix n; set f [open m.csv]; csv::read2matrix $f n , auto; close $f; n serialize
struct::queue q; set f [open m.csv]; csv::read2queue $f q; close $f; csv::split2queue q a,b; q peek [q size]
set f [open q.csv w+]; csv::writequeue q $f; seek $f 0; list [read $f] [close $f]

package require json
set d [json::json2dict {{"E": 2.1e11, "nodes": [[0, 0], [-1.5, 3]], "name": "a \"b\"\n\u00e9\/", "ok": true, "no": null, "e": {}}}]
json::many-json2dict {{"a": 1} [2, 3] "x"}
list [json::validate {[1, 2]}] [json::validate {[1, x]}] [json::dict2json {a 1 b 2}] [json::list2json {1 2}] [json::string2json a]
list [catch {json::json2dict {{"a" 1}}} m] $m
package require json::write
json::write object name [json::write string "a\t\"b\""] at [json::write array 1 2.5] inner [json::write object k 1]
json::write indented 0; json::write object a [json::write array-strings x y] b [json::write object-strings k v]

package require math
list [math::max 1 5.5 3] [math::min 4 2] [math::sum 1 2 3] [math::mean 1 2 4] [math::sigma 1 2 4] [math::stats 1 2 4] [math::cov 1 2 4]
list [math::product 2 3] [math::fibonacci 20] [math::factorial 12] [math::choose 10 4] [math::ln_Gamma 3.5] [math::Beta 2 3] [math::random 1 9]
math::integrate {0 0 1 1 2 4 3 9 4 16}
package require math::constants
math::constants::constants pi e radtodeg degtorad eps huge tiny; list $pi $e $radtodeg $degtorad $eps $huge $tiny
package require math::fuzzy
list [math::fuzzy::teq 0.3 [expr {0.1*3}]] [math::fuzzy::tround 2.5] [math::fuzzy::troundn 2.345 2]

package require math::interpolate
namespace path [linsert [namespace path] 0 math::interpolate]
set xy {0 0 1 2.5 2 3 4 1}; list [interp-linear $xy 1.4] [interp-lagrange $xy 1.4] [neville {0 1 2 4} {0 2.5 3 1} 1.4]
interp-cubic-splines [prepare-cubic-splines {0 1 2 4} {0 2.5 3 1}] 1.4
interp-1d-table [defineTable spectrum {T Sa Sd} {0 1 0 0.5 2.5 0.1 2 0.6 0.4}] 0.8
interp-table [defineTable grid {x a b} {- 0 1 0 1 2 1 3 5}] 0.3 0.6
interp-spatial {{0 0 1} {1 0 2} {0 1 4}} {0.2 0.3}

package require math::calculus
namespace path [linsert [namespace path] 0 math::calculus]; proc f x {expr {exp(-$x*$x) - 0.5}}; proc df x {expr {-2*$x*exp(-$x*$x)}}
list [integral 0 1 10 f] [integralExpr 0 1 10 {$x*$x}] [romberg f 0 1] [romberg_infinity df 1 1e9] [qk15 0 1 f] [qk15_detailed 0 1 f]
list [newtonRaphson f df 1] [regula_falsi f 0 2 1e-9]
proc g {x y args} {expr {$x*$y}}; list [integral2D {0 1 4} {0 2 4} g] [integral2D_accurate {0 1 2} {0 2 2} g] [integral3D {0 1 2} {0 1 2} {0 1 2} g]
proc spring {t s} {list [lindex $s 1] [expr {-4*[lindex $s 0]}]}; lmap m {eulerStep heunStep rungeKuttaStep} {$m 0 0.1 {1 0} spring}
proc k x {list 1.0 0.0 0.0}; boundaryValueSecondOrder k f {0 0} {1 0} 5
package require math::optimize
namespace path [linsert [namespace path] 0 math::optimize]; proc bowl {x y} {expr {($x - 1)**2 + 3*($y + $x)**2}}
list [min_bound_1d df 0 2] [min_unbound_1d df 0.1 0.2] [minimum 0 2 df] [maximum -1 1 f] [nelderMead bowl {0 0}]
solveLinearProgram {3.0 2.0} {{1.0 1.0 4.0} {1.0 3.0 6.0}}

package require math::geometry
namespace path math::geometry; set p {0 0 4 0 4 3 1 5}
list [areaPolygon $p] [bbox $p] [lengthOfPolyline $p] [pointInsidePolygon {2 2} $p] [calculateDistanceToPolygon {6 1} $p]
list [distance {0 0} {3 4}] [+ {1 2} {3 4}] [s* 2 {1 2}] [direction 30] [angle {0 0 1 2}] [rotate 30 $p] [reflect 45 $p]
list [findLineIntersection {0 0 1 1} {0 3 2 0}] [findClosestPointOnLine {1 4} {0 0 2 1}] [polylinesIntersect $p {2 -1 2 9}]
list [intersectionLineWithCircle {0 0 1 1} [circle {0 0} 2]] [tangentLinesToCircle {5 0} [circle {0 0} 2]]

package require math::special
namespace path [linsert [namespace path] 0 math::special]
list [erf 0.7] [erfc 0.7] [Gamma 4.5] [J0 1.2] [J1 1.2] [Jn 3 1.2] [elliptic_K 0.5] [elliptic_E 0.5] [fresnel_C 0.8] [sinc 2] [invnorm 0.84]
package require math::polynomials
namespace path [linsert [namespace path] 0 math::polynomials]; set p [polynomial {1 -3 0 2}]
list [evalPolyn $p 1.5] [derivPolyn $p] [multPolyn $p $p] [divPolyn $p [polynomial {1 1}]] [evalPolyn [legendre 4] 0.3]
package require math::complexnumbers
list [math::complexnumbers::* {1 2} {3 -1}] [math::complexnumbers::sqrt {1 2}] [math::complexnumbers::tostring {1 -2}]
package require math::fourier
math::fourier::inverse_dft [math::fourier::lowpass 2 [math::fourier::dft {0 1 4 2 -1 -3 0 2 1 1 5 0}]]
package require math::numtheory
list [math::numtheory::primeFactors 3600] [math::numtheory::isprime 7919] [math::numtheory::gcd 12 18]
package require math::bigfloat
math::bigfloat::tostr [math::bigfloat::sqrt [math::bigfloat::fromstr 2.000000000000000000000000]]
package require math::decimal
math::decimal::tostr [math::decimal::+ [math::decimal::fromstr 0.1] [math::decimal::fromstr 0.2]]
package require simulation::random
set normal [simulation::random::prng_Normal 5 2]; list [$normal] [$normal]
package require units
list [units::convert "2.5 kilonewton" newton] [units::convert "3 ft" m] [units::reduce "pascal"]

package require struct::set
list [lsort [struct::set union {a b} {b c}]] [struct::set intersect {a b} {b c}] [struct::set symdiff {a b} {b c}] [struct::set intersect3 {a b} {b c}]
struct::set include s a; struct::set add s {b c}; struct::set exclude s b; list $s [struct::set subsetof a $s] [struct::set size $s]
package require struct::matrix
struct::matrix m; m add columns 2; m add row {3 b}; m add row {1 a}; m insert row 0 {2 c}; m sort rows 0; m format 2string
m link view; set view(0,0) 9; m set cell 1 1 z; list [m get cell 0 0] $view(1,1) [m search all z] [m transpose] [m get rect 0 0 end end]
package require report
report::report r 3; r printmatrix m
package require struct::stack
struct::stack s; s push 1 2 3; list [s pop] [s peek 2] [s size]
package require struct::tree
struct::tree t; t insert root end a b; t insert a end c; t set c load 5; t walk root n {lappend seen $n}; list $seen [t depth c] [t serialize]
package require struct::graph
struct::graph g; g node insert a b c; g arc insert a b; g arc insert b c; list [lsort [g nodes -adj b]] [g node degree b]
package require struct::record
struct::record define member {length {E 200}}; member beam -length 4; beam configure -E 210; list [beam cget -E] [beam.length]
package require struct::prioqueue
struct::prioqueue p; p put a 1 b 5 c 3; p get 3

package require fileutil
fileutil::writeFile data/a.txt "one\ntwo\n"; fileutil::appendToFile data/a.txt three\n; fileutil::cat data/a.txt
fileutil::foreachLine line data/a.txt {lappend lines $line}; list $lines [fileutil::grep ^t data/a.txt] [fileutil::fileType data/a.txt]
fileutil::replaceInFile data/a.txt 0 3 1; fileutil::updateInPlace data/a.txt {string toupper}; fileutil::touch data/b.out; fileutil::cat data/a.txt
list [lsort [fileutil::find data]] [fileutil::findByPattern data *.out] [fileutil::relative /a/b /a/c/d] [fileutil::stripN a/b/c 1] [fileutil::test data/a.txt efr]
package require inifile
set ini [ini::open a.ini w+]; ini::set $ini frame bays 3; ini::commit $ini; ini::close $ini; set bays [ini::get [set ini [ini::open a.ini r]] frame]; ini::close $ini; set bays
file delete -force data a.ini

package require textutil
set text "A beam bends under its load, and the columns beneath it shorten a little."
list [textutil::adjust $text -length 24 -justify plain] [textutil::indent $text {  }] [textutil::undent "  a\n   b"]
list [textutil::splitx "1  2,3" {[ ,]+}] [textutil::splitn abcdefg 3] [textutil::trim "  a \n b "] [textutil::cap beam] [textutil::untabify2 "a\tb"]
list [textutil::longestCommonPrefix beam bear] [textutil::strRepeat ab 3] [textutil::tabify "        a"]
package require cmdline
set words {-bays 3 -quiet rest}; set options {{bays.arg 1 "bays"} {quiet "say less"} {E.arg 200 "modulus"}}
list [lsort -stride 2 [cmdline::getoptions words $options]] $words
set words -x; list [catch {cmdline::getKnownOptions words $options} m] [lsort -stride 2 $m] [cmdline::getopt words {a} o v] $v
package require base64; package require md5; package require crc32
list [base64::encode $text] [base64::decode YmVhbQ==] [md5::md5 -hex beam] [crc::crc32 beam]
package require control; package require lambda
set i 0; control::do {incr i} while {$i < 3}; {*}[lambda {a b} {expr {$a*$b}} $i] 2

package require math::combinatorics
namespace path math::combinatorics
list [permutations 5] [combinations 6 2] [catalan 5] [list-combinations 4 2]
permutationObj create p 3; list [p next] [p next] [p reset] [p next]
package require math::filters
set low [math::filters::filterButterworth 1 2 100 10]; math::filters::filter $low {0 1 0 -1 2 0.5}
math::filters::filterObject create f $low; lmap x {0 1 0 -1} {f filter $x}
package require math::quasirandom
math::quasirandom::qrpoints create q 2; proc area xy {tcl::mathop::* {*}$xy}; list [q next] [q integral area {{0 1} {0 2}}]
package require math::PCA
set pca [math::PCA::createPCA {{1 2.1 0} {2 3.9 1} {3 6.2 0.5} {4 7.7 2}}]; list [$pca eigenvalues] [$pca proportions]
package require math::changepoint
math::changepoint::cusum-online create c -target 1 -tolerance 0.5; lmap x {1 1.1 3 3.2 4 5} {c examine $x}
package require struct::disjointset
struct::disjointset d; d add-partition {a b}; d add-partition c; d merge a c; d num-partitions
package require math::exact
[[math::exact::exactexpr sqrt(2)] ref] asFloat 40
package require yaml
yaml::yaml2dict "bays: 3\nspans: \[6.0, 7.5\]\n"
