# Plots what eos.py measured of the second engine and of the remedies.
set terminal svg size 900,320 font "sans-serif,13" background "white"
set multiplot layout 1,3
set border 3
set tics nomirror
set grid ytics linecolor "#dddddd" linetype 1
set bmargin 5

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
set xlabel "events between saved states"
set ylabel "cycles, against no remedy"
set yrange [0:*]
plot for [i = 1:3] "intervals.dat" @LINES @LOOKS

unset logscale x
unset xlabel
set xtics rotate by -30
set style data histograms
set style fill solid
plot for [i = 1:3] "remedies.dat" using (column(i + 1)):xtic(1) @LOOKS
unset multiplot
