// better-sqlite3 carries a SQLite far newer than Debian's, and runs it in defensive mode.
'use strict';
const assert = require('node:assert/strict');
const Database = require('better-sqlite3');
const dpgraph = require('dpgraph');

function open(path, options) {
  const db = new Database(path, options);
  dpgraph.load(db);
  return db;
}

function releases(db, name) {
  return ['status', 'cores', 'densest', 'matching', 'budget', 'history'].map(
    (suffix) => db.prepare(`SELECT * FROM "${name}_${suffix}"`).all());
}

function insert(db, name, from, to) {
  const link = db.prepare(`INSERT INTO "${name}"(u, v) VALUES (?, ?)`);
  db.transaction(() => {
    for (let u = from; u < to; u++) {
      for (let v = 0; v < u; v++) link.run(u, v);
    }
  })();
}

const create = 'CREATE VIRTUAL TABLE g USING dpgraph(epsilon=1, vertices=300, seed=9)';
const clean = open(':memory:');
clean.exec(create);
insert(clean, 'g', 0, 120);

const db = open('g.db');
db.pragma('journal_mode = WAL');
db.exec(`${create}; CREATE VIEW top AS SELECT max(core) AS core FROM g_cores`);
insert(db, 'g', 0, 40);
db.exec('BEGIN; SAVEPOINT a');
insert(db, 'g', 200, 250);
releases(db, 'g');
db.exec('ALTER TABLE g RENAME TO gone; ROLLBACK TO a');
insert(db, 'g', 40, 60);
assert.deepEqual(db.pragma('integrity_check'), [{ integrity_check: 'ok' }]);
db.exec('ALTER TABLE g RENAME TO "new name"');
insert(db, 'new name', 60, 80);
assert.throws(() => db.exec('INSERT INTO "new name" VALUES (1, 299), (1, 300)'), /unknown vertex/);
db.exec('COMMIT; VACUUM');
insert(db, 'new name', 80, 120);

assert.deepEqual(releases(db, 'new name'), releases(clean, 'g'));
assert.ok(db.prepare('SELECT core FROM top').pluck().get() > 50);
const reader = open('g.db', { readonly: true });
assert.deepEqual(releases(reader, 'new name'), releases(clean, 'g'));
assert.deepEqual(reader.pragma('integrity_check'), [{ integrity_check: 'ok' }]);

const damage = 'UPDATE "new name_dpseen" SET checksum = checksum + 1';
assert.throws(() => db.exec(damage), /may not be modified/);
db.unsafeMode(true).exec(damage);
assert.match(reader.pragma('integrity_check', { simple: true }), /dpgraph.*damaged/);
db.exec('DROP VIEW top; DROP TABLE "new name"');
assert.deepEqual(db.prepare('SELECT name FROM sqlite_schema').all(), []);

assert.throws(() => dpgraph.load('g.db'), /takes an open database/);
console.log(db.prepare('SELECT sqlite_version()').pluck().get());
