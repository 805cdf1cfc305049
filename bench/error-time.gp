# Draws error-time.dat, from `bench curves`, as error-time.png.
set terminal pngcairo size 1100,800 font "sans,11"
set output "error-time.png"
set datafile missing NaN
set logscale xy
set format xy "10^{%T}"
set xrange [1e-4:1e2]
set yrange [1e-16:1]
set ytics 1e-16, 1e4
unset mxtics
unset mytics
set grid linetype 1 linecolor "#e8e8e8"
set xlabel "seconds"
set ylabel "relative error of the cost"
set key bottom right

only(problem, method, value) = strcol(1) eq problem && strcol(2) eq method ? value : NaN

set multiplot layout 2,2
do for [problem in "agrawal van-der-pol bang-bang rsv-treatment"] {
    set title problem
    plot "error-time.dat" using 4:(only(problem, "baseline", $5)) with linespoints \
             linewidth 2 pointtype 5 linecolor "#d55e00" title "trapezoid rule and Ipopt", \
         "" using 4:(only(problem, "fracopt", $5)) with linespoints \
             linewidth 2 pointtype 7 linecolor "#0072b2" title "fracopt", \
         "" using (1e-4):(only(problem, "baseline", $6)):(1e2):(0) with vectors nohead \
             dashtype 2 linecolor "#606060" title "accuracy of the known cost"
    unset key
}
unset multiplot
