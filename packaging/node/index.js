'use strict';
const fs = require('node:fs');
const path = require('node:path');

function loadablePath() {
  const platform = `${process.platform}-${process.arch}`;
  const file = path.join(__dirname, '..', '..', 'build', 'node', platform, 'dpgraph.so');
  if (!fs.existsSync(file)) {
    throw new Error(`this dpgraph package holds no build for ${platform}; install it from its ` +
      'git URL with scripts allowed, or run `make npm-package` on this platform');
  }
  return file;
}

function load(db) {
  if (typeof db?.loadExtension !== 'function') {
    throw new TypeError('dpgraph.load takes an open database with a loadExtension method, ' +
      'such as one from better-sqlite3');
  }
  db.loadExtension(loadablePath());
}

module.exports = { load, loadablePath };
