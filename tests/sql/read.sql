.once calls.csv
.print "caller,callee,called_at,minutes\n1,2,2024-03-31,5\n2,3,2024-03-31T14:05:00.5+02:00,7\n3,4,20,9"
SELECT * FROM dpgraph_read('calls.csv') LIMIT 1;
--> 1|2|2
SELECT quote(time) FROM dpgraph_read('calls.csv', 'time=called_at');
--> 1711843200
--> 1711886700.5
--> 20
SELECT sum(time) FROM dpgraph_read('calls.csv', 'time=4');
--> 21
SELECT min(time), min(rowid), max(oid) FROM dpgraph_read('calls.csv');
--> 20|2|4
SELECT u FROM dpgraph_read('calls.csv', 'time=when');
--> error: ...line 1: time must name a column of the header...correct "when"...
SELECT u FROM dpgraph_read('calls.csv', 'time=5');
--> error: ...time is column 5, and the rows have 4...
SELECT u FROM dpgraph_read('calls.csv', '', 3);
--> error: too many arguments on dpgraph_read() - max 2; put all options in one text...

-- Without a header, dates and Unix times show themselves. Small numbers may be weights.
.once dated.txt
.print "1 2 7 2024-03-31 14:05:00 +0200\n2 3 8 2024-04-01 00:00:00 +0000"
SELECT group_concat(time) FROM dpgraph_read('dated.txt');
--> 1711886700,1711929600
.once small.txt
.print "1 2 30\n2 3 40"
SELECT time FROM dpgraph_read('small.txt');
--> error: ...line 1: time is selected...pass 'time=3' if '30' is this row's time
SELECT group_concat(u || '-' || v || '@' || time) FROM dpgraph_read('small.txt', 'time=1');
--> 2-30@1,3-40@2
.once plain.txt
.print "5 6\n6 7"
SELECT time FROM dpgraph_read('plain.txt');
--> error: ...no column is seen to hold times...
.once two.csv
.print "from,to,sent_at,read_at\n1,2,10,20\n2,3,03/04/2024,"
SELECT time FROM dpgraph_read('two.csv');
--> error: ...time is selected...
SELECT max(time) FROM dpgraph_read('two.csv', 'time=sent_at');
--> error: ...line 3: '03/04/2024' in column 3 is not a time; give a number, or ISO 8601 text...
SELECT max(time) FROM dpgraph_read('two.csv', 'time=read_at');
--> error: ...line 3: ...has no time in column 4...
.once local.csv
.print "from,to,called_at\n1,2,10/01/2025 09:30"
SELECT time FROM dpgraph_read('local.csv');
--> error: ...line 2: '10/01/2025 09:30' in column 3 is not a time...
.once names.csv
.print "Wann,Kunde,Lieferant\n2024-03-31T10:00,ann,bo\n2024-03-31T11:00,bo,cy"
SELECT u, v, time FROM dpgraph_read('names.csv', 'time=wann') LIMIT 1;
--> ann|bo|1711879200

-- Each arm of an OR may read another file, or the same one again.
SELECT count(*), sum(u) FROM dpgraph_read
WHERE (path = 'small.txt' AND u > 0) OR (path = 'plain.txt' AND v > 0);
--> 4|14
SELECT count(*), sum(u) FROM dpgraph_read
WHERE (path = 'plain.txt' AND u > 5) OR (path = 'small.txt' AND u > 1) OR (path = lower('PLAIN.txt') AND v > 0);
--> 3|13
SELECT count(*), sum(u) FROM dpgraph_read
WHERE (path = 'plain.txt' AND options = 'u=2, v=1') OR (path = 'plain.txt' AND options = '');
--> 4|24
SELECT count(*) FROM dpgraph_read('plain.txt') a FULL JOIN dpgraph_read('small.txt') b ON a.u = b.u + 3;
--> 3
