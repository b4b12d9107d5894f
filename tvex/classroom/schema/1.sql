-- Format 1. Times are ISO 8601 with an offset; lists and maps are JSON.
CREATE TABLE secret (value BLOB NOT NULL);

CREATE TABLE students (
    id TEXT PRIMARY KEY,
    first_name TEXT NOT NULL,
    last_name TEXT NOT NULL,
    email TEXT NOT NULL
);

CREATE TABLE sheets (
    name TEXT PRIMARY KEY,
    plan TEXT NOT NULL,  -- titles, exercises and topics, as first issued
    lang TEXT NOT NULL,
    engine TEXT NOT NULL  -- of the last printing
);

CREATE TABLE issues (
    sheet TEXT NOT NULL REFERENCES sheets ON DELETE CASCADE,
    student TEXT NOT NULL REFERENCES students,
    code TEXT NOT NULL UNIQUE,
    max_points REAL NOT NULL,
    record TEXT NOT NULL,  -- the printed givens; they never change
    numbers TEXT NOT NULL,  -- the numeric keys, to notice copying
    PRIMARY KEY (sheet, student)
);

CREATE TABLE figures (
    digest TEXT NOT NULL,  -- of an exercise with its givens
    sheet TEXT NOT NULL REFERENCES sheets ON DELETE CASCADE,
    PRIMARY KEY (digest, sheet)
) WITHOUT ROWID;

CREATE TABLE originals (digest TEXT PRIMARY KEY, data BLOB NOT NULL);

CREATE TABLE files (
    id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL UNIQUE,  -- of content, sender and a mail's time
    digest TEXT NOT NULL REFERENCES originals,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    sent TEXT NOT NULL,
    time_source TEXT NOT NULL,
    sender TEXT NOT NULL,  -- the address and the names that came with it
    senders TEXT NOT NULL,  -- the students whom these fit
    version INTEGER NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('marked', 'waiting', 'refused', 'dismissed')),
    cause TEXT NOT NULL,
    sheet TEXT,  -- this and the student are a guess while the file waits
    student TEXT,
    marking TEXT  -- the answers as typed, and their automatic marks
);
CREATE INDEX files_by_issue ON files (sheet, student);

-- What people did. Rows are only added to these three tables.
CREATE TABLE decisions (
    id INTEGER PRIMARY KEY,
    sheet TEXT NOT NULL,
    student TEXT NOT NULL,
    file INTEGER NOT NULL REFERENCES files,
    exercise TEXT NOT NULL,
    name TEXT NOT NULL,
    typed TEXT NOT NULL,
    reason TEXT NOT NULL,  -- of the automatic mark at the time
    points REAL,  -- NULL gives the answer back to the automatic mark
    max_points REAL NOT NULL,
    comment TEXT NOT NULL
);
CREATE INDEX decisions_by_issue ON decisions (sheet, student);

CREATE TABLE choices (
    id INTEGER PRIMARY KEY,
    sheet TEXT NOT NULL,
    student TEXT NOT NULL,
    file INTEGER REFERENCES files,  -- NULL: none counts
    among TEXT NOT NULL  -- the files that there were to choose from
);

CREATE TABLE events (
    id INTEGER PRIMARY KEY,
    time TEXT NOT NULL,
    author TEXT NOT NULL,
    sheet TEXT,
    student TEXT,
    text TEXT NOT NULL
);
