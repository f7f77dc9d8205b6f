# Plots what eos.py measured of the trees: a column for each workload, and a row for each figure.
set terminal svg size 900,760 font "sans-serif,13" background "white"
set multiplot layout 3,3
set border 3
set tics nomirror
set grid ytics linecolor "#dddddd" linetype 1
set lmargin 9
set logscale x 2
set xrange [1:64]

array WORKLOADS[3] = ["torus", "phold", "clusters"]
array FIGURES[3] = ["speed-up", "work lost to recovery, %", "root busy, %"]
array SHAPES[4] = ["flat", "two levels", "fours", "twos"]
array COLOURS[4] = ["#d55e00", "#0072b2", "#009e73", "#777777"]

do for [figure = 1:3] {
    do for [workload = 1:3] {
        if (figure == 1) { set logscale y 2; set yrange [1:64] } else { unset logscale y }
        if (figure == 2) { set yrange [0:50<*] }
        if (figure == 3) { set yrange [0:100]; set xlabel "processing processors" }
        if (figure == 1) { set title WORKLOADS[workload] } else { unset title }
        if (figure == 2 && workload == 3) { set key top left reverse Left samplen 2 } else { unset key }
        set ylabel FIGURES[figure]
        plot for [shape = 1:4] WORKLOADS[workload].".dat" using 1:(column(3 * shape + figure - 2)) \
            with linespoints linewidth 2 pointtype 3 + 2 * shape pointsize 0.6 \
            linecolor rgb COLOURS[shape] title SHAPES[shape]
    }
}
unset multiplot
