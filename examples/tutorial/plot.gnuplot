# Draws public.db, and reads nothing else:  gnuplot plot.gnuplot > plot.svg
set terminal svg size 960,330 font "Helvetica,Arial,sans-serif,13" background "white"
set datafile separator "|"
query(sql) = "< sqlite3 -init /dev/null -readonly public.db \"" . sql . "\""

EDGES = "SELECT time, edges / 1000.0 FROM releases ORDER BY step"
# The history lists changes only, so each release takes the latest one up to its step.
LARGEST_CORE = "SELECT time, (SELECT value FROM history WHERE metric = 'degeneracy' \
    AND history.step <= releases.step ORDER BY history.step DESC) FROM releases ORDER BY step"
SOME_CORES = "SELECT * FROM (SELECT row_number() OVER (ORDER BY core DESC) AS rank, core, low, \
    high FROM cores) WHERE rank % (SELECT 1 + count(*) / 50 FROM cores) = 0"

set border 3 linecolor "#888888"
set tics nomirror out textcolor "#555555" scale 0.5
set yrange [0:*]
set offsets 0, 0, graph 0.05, 0
set linetype 1 linecolor "#d9541e" linewidth 2 pointtype 7 pointsize 0.45
set linetype 2 linecolor "#f0bba5" linewidth 2
set multiplot layout 1,3 margins 0.05, 0.97, 0.2, 0.89 spacing 0.065
unset key

set xtics time format "%b\n%Y" 91 * 86400
unset mxtics
set title "Pairs who have talked, in thousands" font ",15" offset 0, -0.4
plot query(EDGES) with linespoints
set title "Largest core number"
plot query(LARGEST_CORE) with linespoints

set xtics numeric format "%g" autofreq
set xlabel "members, by private rank" textcolor "#555555"
set title "Core numbers at the last release"
set key top right samplen 1
plot query(SOME_CORES) using 1:3:(0):($4 - $3) with vectors nohead linetype 2 title "low to high", \
     query(SOME_CORES) using 1:2 with points linetype 1 title "core"
unset multiplot
