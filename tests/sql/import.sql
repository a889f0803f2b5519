CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices=10, seed=1);
SELECT writefile('edges.csv', 'source,target' || char(10) || '1, 2' || char(13, 10, 10) || '"3",4.0') > 0;
--> 1
.import --csv edges.csv g
--> ...unknown vertex 'source'...if this row is a header line, skip it (.import --skip 1)
--> ...expected 2 columns but found 1...
SELECT step FROM g_status;
--> 2

SELECT writefile('plain.csv', '1,2' || char(10)) > 0;
--> 1
.import plain.csv g
--> ...expected 2 columns but found 1...
--> ...the vertex '1,2' at one end and NULL at the other...--csv...
SELECT step FROM g_status;
--> 2
