/** The extension's file, for another driver or for the sqlite3 shell's .load. */
export function loadablePath(): string;

/** Adds dpgraph to a connection. */
export function load(db: { loadExtension(path: string): unknown }): void;
