// Streams edges from Node, with answers after every row. The number and order of the rows are
// public; batch.js hides them.
'use strict';
const Database = require('better-sqlite3');
const dpgraph = require('dpgraph');

const db = new Database(':memory:'); // a file keeps the stream from run to run, and must stay secret
dpgraph.load(db);
db.exec('CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1)');

const people = Array.from({ length: 2000 }, (_, i) => `user${i}`);
const club = people.slice(0, 120);
const register = db.prepare('INSERT INTO g_vertices(vertex) VALUES (?)');
const link = db.prepare('INSERT INTO g(u, v) VALUES (?, ?)');
db.transaction(() => { // commit before publishing
  people.forEach((name) => register.run(name));
  people.slice(1).forEach((name, i) => link.run(people[i], name));
  club.forEach((a, i) => club.slice(i + 1).forEach((b) => link.run(a, b)));
})();

const coreOf = db.prepare('SELECT core, low, high FROM g_cores WHERE vertex = ?');
for (const name of ['user60', 'user1000']) {
  const { core, low, high } = coreOf.get(name);
  console.log(`core of ${name}: ${core.toFixed()} (${low.toFixed()} to ${high.toFixed()})`);
}
const value = (sql) => db.prepare(sql).pluck().get();
console.log(`densest set: ${value('SELECT count(*) FROM g_densest')} people`);
console.log(`matching: ${value('SELECT size FROM g_matching').toFixed()} pairs`);
