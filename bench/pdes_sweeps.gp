# Plots what pdes_sweeps.py measured: a column for each sweep, and a row for each count.
set terminal svg size 900,720 font "sans-serif,13" background "white"
set multiplot layout 3,3
set border 3
set tics nomirror
set grid ytics linecolor "#dddddd" linetype 1
set yrange [0:*]
set offsets 0, 0, graph 0.1, 0
set lmargin 10

array FILES[3] = ["workers.dat", "least.dat", "mean.dat"]
array AXES[3] = ["workers", "least delay (mean 10)", "mean delay (least 0.9 of it)"]
array COUNTS[3] = ["rounds", "rollbacks", "barriers"]
array NAMES[3] = ["Time Driven", "BTB", "BSTB"]
array COLOURS[3] = ["#777777", "#d55e00", "#0072b2"]

do for [count = 1:3] {
    do for [sweep = 1:3] {
        if (sweep == 1) { set logscale x 2; set xtics 2 } else { unset logscale x; set xtics 2 }
        if (count == 1 && sweep == 3) { set key top right } else { unset key }
        set xlabel AXES[sweep]
        set ylabel COUNTS[count]
        plot for [sync = 1:3] FILES[sweep] using 1:(column(3 * count + sync - 2)) with linespoints \
            linewidth 2 pointtype 3 + 2 * sync pointsize 0.6 linecolor rgb COLOURS[sync] title NAMES[sync]
    }
}
unset multiplot
