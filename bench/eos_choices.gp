# Plots what eos.py measured of the second engine and of the remedies.
set terminal svg size 900,600 font "sans-serif,13" background "white"
set multiplot layout 2,2
set border 3
set tics nomirror
set grid ytics linecolor "#dddddd" linetype 1
set lmargin 9

array WORKLOADS[3] = ["torus", "phold", "clusters"]
array COLOURS[3] = ["#d55e00", "#0072b2", "#009e73"]
LINES = "using 1:(column(i + 1)) with linespoints linewidth 2 pointtype 3 + 2 * i pointsize 0.6"
LOOKS = "linecolor rgb COLOURS[i] title WORKLOADS[i]"

set logscale x 10
set xlabel "cycles of an event"
set ylabel "gain from two engines"
set yrange [1:2]
set key top left reverse Left samplen 2
plot for [i = 1:3] "engines.dat" @LINES @LOOKS

unset key
set logscale x 2
set xlabel "events between saved states, on 4x4"
set ylabel "cycles, against no remedy"
set yrange [0:*]
plot for [i = 1:3] "intervals.dat" @LINES @LOOKS

unset logscale x
set xrange [-0.5:3.6]
set xtics font ",11"
set style data histograms
set style fill solid
do for [tree in "4x4 8x8"] {
    set xlabel "remedy, on ".tree
    plot for [i = 1:3] tree.".dat" using (column(i + 1)):xtic(1) @LOOKS
}
unset multiplot
