# Draws the output of history.sql:  gnuplot -c history.gnuplot history.csv > history.svg
set terminal svg size 960,330 font "Helvetica,Arial,sans-serif,13" background "white"
set datafile separator comma
set datafile missing NaN
value_of(series) = strcol(2) eq series ? $3 : NaN

set border 3 linecolor "#888888"
set tics nomirror out textcolor "#555555" scale 0.5
set xtics 20
set xlabel "rows inserted, in thousands" textcolor "#555555"
set yrange [0:*]
set offsets 0, 0, graph 0.02, 0
set object rectangle from 20, graph 0 to 50, graph 1 behind fillcolor "#f1f1f1" \
    fillstyle solid noborder
set label 1 "a ring forms" at 35, graph 0.06 center textcolor "#777777"
set key top left Left reverse samplen 1.5

array METRICS = ["degeneracy", "density", "matching"]
array TITLES = ["Largest core number", "Density of the densest set", "Size of a maximum matching"]
set multiplot layout 1,3 margins 0.05, 0.98, 0.2, 0.89 spacing 0.065
do for [i = 1:3] {
    set title TITLES[i] font ",15" offset 0, -0.4
    plot ARG1 using ($1 / 1000):(value_of("true_" . METRICS[i])) with lines \
             linewidth 2 linecolor "#444444" title "truth", \
         ARG1 using ($1 / 1000):(value_of(METRICS[i])) with steps \
             linewidth 2 linecolor "#d9541e" title "private, ε = 1"
    unset key
}
unset multiplot
